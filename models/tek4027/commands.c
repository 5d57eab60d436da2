/* Every command: its keyword, its parameters, its handler and its meaning. */
#include <string.h>

#include "models/tek4027/tek4027.h"

#define KIND(kind) (UINT64_C(1) << (kind))
#define WORD(letter) KIND(TEK_WORD(letter))
#define NUMBER KIND(TEK_NUMBER)
#define COLOUR KIND(TEK_COLOUR)
#define INK (COLOUR | KIND(TEK_PATTERN))
#define ANY_WORD (NUMBER - 1)
#define ATTRIBUTES                                                                                 \
    (NUMBER | COLOUR | WORD('A') | WORD('N') | WORD('P') | WORD('I') | WORD('S') | WORD('E') |     \
     WORD('U'))
#define MANY INT32_MAX

static const struct tek_syntax
    nothing = {0, 0, 0, 0},
    anything = {KIND(TEK_UNPARSED), 0, 0, 1}, number = {NUMBER, 0, 0, 1},
    two_numbers = {NUMBER, NUMBER, 0, 2}, numbers = {NUMBER, NUMBER, 0, MANY},
    rule = {NUMBER, NUMBER, 1, 2}, region = {NUMBER, NUMBER, 2, 4}, arc = {NUMBER, NUMBER, 1, 4},
    routing = {NUMBER | WORD('H') | WORD('K'), WORD('H') | WORD('K'), 0, 3},
    yes_no = {WORD('Y') | WORD('N'), 0, 0, 1},
    shrinking = {WORD('Y') | WORD('N') | WORD('H') | WORD('B') | WORD('R'), 0, 0, 1},
    erasing = {WORD('W') | WORD('M') | WORD('G'), INK, 0, 2},
    sending = {WORD('A') | WORD('M'), 0, 0, 1}, echoing = {WORD('L') | WORD('R'), 0, 0, 1},
    style = {NUMBER | WORD('P') | WORD('E'), 0, 0, 1},
    setting = {ANY_WORD, ANY_WORD | NUMBER, 0, MANY}, character = {KIND(TEK_CHARACTER), 0, 0, 1},
    string = {KIND(TEK_STRING), 0, 0, 1}, key = {KIND(TEK_KEY), 0, 1, 1},
    key_and_string = {KIND(TEK_KEY), KIND(TEK_STRING), 1, 2},
    attributes = {ATTRIBUTES, ATTRIBUTES | KIND(TEK_DASH), 0, 16}, inks = {INK, INK, 1, 2},
    mapping = {COLOUR, NUMBER, 4, 4}, pattern = {KIND(TEK_PATTERN), COLOUR | NUMBER, 1, MANY},
    symbol = {NUMBER, COLOUR | NUMBER, 1, MANY};

/* The table must stay in alphabetical order, because tek_commands_find does a binary search. */
static const struct tek_command commands[] = {
    {"ALLOCATE", NULL, &anything, "allocate a file on a peripheral"},
    {"ATTRIBUTE", tek_form_attribute, &attributes, "place an attribute marker"},
    {"BACKTAB", tek_edit_backtab, &number, "back to a tab stop or field"},
    {"BAUD", tek_send_set_baud, &two_numbers, "set the line's speed"},
    {"BELL", tek_setup_bell, &nothing, "ring the bell"},
    {"BUFFERED", tek_send_set_buffered, &yes_no, "send by lines, or by keys"},
    {"CIRCLE", tek_graphics_circle, &arc, "draw a circle or arc about the beam"},
    {"CLEAR", tek_receive_clear, &nothing, "forget programmed keys and macros"},
    {"COLOR", tek_palette_colour, &inks, "choose the ink"},
    {"COMMAND", tek_setup_command, &character, "change the command character"},
    {"COPY", NULL, &anything, "copy between peripherals"},
    {"DCHAR", tek_edit_delete_characters, &number, "delete characters"},
    {"DELAY", tek_send_set_delay, &number, "set the pause after a prompt"},
    {"DFONT", tek_palette_release_font, &number, "release a font"},
    {"DIRECTORY", NULL, &anything, "list a peripheral's files"},
    {"DISABLE", tek_crosshair_disable, &nothing, "end crosshair input"},
    {"DISCONNECT", NULL, &anything, "disconnect a half-duplex line"},
    {"DLINE", tek_edit_delete_lines, &number, "delete lines"},
    {"DOWN", tek_edit_down, &number, "cursor down"},
    {"DUPLEX", tek_send_set_duplex, &setting, "set full or half duplex"},
    {"ECHO", tek_send_set_echo, &echoing, "set local or remote echo"},
    {"ENABLE", tek_crosshair_enable, &number, "start crosshair input"},
    {"EOF", tek_send_set_end_of_file, &string, "set the end-of-file string"},
    {"EOL", tek_send_set_end_of_line, &string, "set the end-of-line string"},
    {"ERASE", tek_edit_erase, &erasing, "erase a scroll or the graphic region"},
    {"EXPAND", tek_receive_macro, &key, "run a macro"},
    {"FIELD", tek_send_set_field, &character, "set the field separator"},
    {"FONT", tek_palette_font, &symbol, "set every cell of a font"},
    {"FORM", tek_form_fillout, &yes_no, "turn form fillout on or off"},
    {"GRAPHIC", tek_graphics_region, &region, "define a graphic region"},
    {"GTEST", NULL, &anything, "test the graphics memory"},
    {"HCOPY", NULL, &anything, "make a hard copy"},
    {"HRULE", tek_edit_rule_across, &rule, "rule a line to the right"},
    {"ICHAR", tek_edit_insert_characters, &nothing, "start insert mode"},
    {"ILINE", tek_edit_insert_lines, &number, "insert lines below the cursor"},
    {"INK", tek_crosshair_ink, &yes_no, "join reported points, or stop"},
    {"JUMP", tek_edit_jump, &two_numbers, "move the workspace's cursor"},
    {"KILL", NULL, &anything, "delete a peripheral's file"},
    {"LEARN", tek_receive_learn, &key_and_string, "program a key or macro"},
    {"LEFT", tek_edit_left, &number, "cursor left"},
    {"LINE", tek_graphics_line, &style, "choose the line style"},
    {"MAP", tek_palette_map, &mapping, "set a colour by hue, lightness and saturation"},
    {"MARGINS", tek_setup_margins, &two_numbers, "set the workspace's margins"},
    {"MIX", tek_palette_mix, &mapping, "set a colour by red, green and blue"},
    {"MONITOR", tek_setup_monitor, &routing, "size the monitor, or route text to it"},
    {"PAD", tek_setup_pad, &number, "lock the keyboard, or ignore DEL"},
    {"PARITY", tek_send_set_parity, &setting, "set the line's parity"},
    {"PASS", NULL, &anything, "pass over a peripheral's files"},
    {"PATTERN", tek_palette_pattern, &pattern, "define a pattern"},
    {"PERIPHERALS", NULL, &anything, "list the peripherals"},
    {"PIE", tek_graphics_pie, &arc, "fill a sector about the beam"},
    {"POLYGON", tek_graphics_polygon, &numbers, "fill a polygon"},
    {"PROMPT", tek_send_set_prompt, &string, "set the host's prompt"},
    {"RDOWN", tek_edit_roll_down, &number, "roll the text down"},
    {"REPORT", tek_report_answer, &number, "ask for a report"},
    {"RIGHT", tek_edit_right, &number, "cursor right"},
    {"RMAP", tek_palette_remap, &mapping, "change a colour's hue, lightness and saturation"},
    {"RPOLYGON", tek_graphics_relative_polygon, &numbers, "fill a polygon by relative points"},
    {"RSS", tek_send_set_rss, &setting, "set which end controls sending"},
    {"RUP", tek_edit_roll_up, &number, "roll the text up"},
    {"RVECTOR", tek_graphics_relative_vector, &numbers, "draw through relative points"},
    {"SEND", tek_report_send, &sending, "send the workspace or the form"},
    {"SET", NULL, &anything, "set up a peripheral"},
    {"SHRINK", tek_graphics_shrink, &shrinking, "scale coordinates by 5/8, or stop"},
    {"SNOOPY", tek_setup_snoopy, &yes_no, "show control codes, or stop"},
    {"STOPS", tek_setup_stops, &numbers, "set the tab stops"},
    {"STRING", tek_graphics_string, &string, "write text at the beam"},
    {"SYMBOL", tek_palette_symbol, &symbol, "define a cell of a font"},
    {"SYSTAT", tek_setup_systat, &nothing, "show the settings"},
    {"TAB", tek_edit_tab, &number, "on to a tab stop or field"},
    {"TEST", NULL, &anything, "test the terminal"},
    {"UP", tek_edit_up, &number, "cursor up"},
    {"VECTOR", tek_graphics_vector, &numbers, "draw through points"},
    {"VRULE", tek_edit_rule_down, &rule, "rule a line downward"},
    {"WORKSPACE", tek_setup_workspace, &routing, "size the workspace, or route text to it"},
};

/* Packs the first three letters of `name` into a number that sorts in the same order. */
static int stem(const char *name)
{
    return name[0] << 16 | name[1] << 8 | name[2];
}

const struct tek_command *tek_commands_find(const char keyword[TEK_MAX_KEYWORD + 1], size_t length)
{
    const struct tek_command *found = commands, *end = commands + COUNT(commands);
    int wanted = stem(keyword);

    if (length > TEK_MAX_KEYWORD)
        return NULL;
    for (size_t left = COUNT(commands); left > 1; left -= left / 2)
        if (stem(found[left / 2 - 1].name) < wanted)
            found += left / 2;
    for (; found < end && stem(found->name) == wanted; found++)
        if (length <= 3 || memcmp(found->name, keyword, length) == 0)
            return found;
    return NULL;
}
