/* The codes that a message may hold: what each does, and what it is called. */
#include "models/td850/td850.h"

#include <string.h>

enum { FIXED_STOP = 8 };

static bool is_stop(const struct td850 *td, int col)
{
    if (td850_option(td, TD850_VARIABLE_TABS))
        return td->tabs[col] || col == 0;
    return col % FIXED_STOP == 0;
}

void td850_commands_tab(struct td850 *td, struct td850_page *page)
{
    int col = td850_page_col(page) + 1;

    if (page->forms) {
        td850_form_next_field(page);
        return;
    }
    while (col < TD850_COLS && !is_stop(td, col))
        col++;
    if (col < TD850_COLS)
        page->position = td850_page_row_start(page) + col;
    else
        td850_page_new_line(page);
}

void td850_commands_back_tab(struct td850 *td, struct td850_page *page)
{
    if (page->forms) {
        td850_form_previous_field(page);
        return;
    }
    do
        td850_page_left(page);
    while (!is_stop(td, td850_page_col(page)));
}

void td850_commands_return(struct td850 *td, struct td850_page *page, bool store)
{
    if (store && td850_page_is_unprotected(page))
        td850_page_put(page, ASCII_CR);
    if (td850_option(td, TD850_CR_SAME_ROW))
        td850_page_return(page);
    else
        td850_page_new_line(page);
}

static void carriage_return(struct td850 *td, struct td850_page *page)
{
    td850_commands_return(td, page, td850_option(td, TD850_STORE_CR));
}

static void tab(struct td850 *td, struct td850_page *page)
{
    if (td850_option(td, TD850_STORE_HT) && td850_page_is_unprotected(page))
        td850_page_put(page, ASCII_HT);
    td850_commands_tab(td, page);
}

static void toggle_tab(struct td850 *td, struct td850_page *page)
{
    td->tabs[td850_page_col(page)] ^= true;
}

static void clear_tabs(struct td850 *td, struct td850_page *page)
{
    (void)page;
    memset(td->tabs, 0, sizeof td->tabs);
}

static void form_feed(struct td850 *td, struct td850_page *page)
{
    td850_history_clear(td, page);
    td850_page_clear(page);
    if (td850_option(td, TD850_FF_CLEARS_TABS))
        clear_tabs(td, page);
}

void td850_commands_erase_rest(struct td850 *td, struct td850_page *page)
{
    if (page->position <= (page->forms ? td850_form_first_entry(page) : 0))
        td850_history_clear(td, page);
    td850_page_erase_rest(page);
}

static void roll_up(struct td850 *td, struct td850_page *page)
{
    td850_history_roll(td, page);
    td850_page_roll_up(page);
}

static void show_pointer(struct td850 *td, struct td850_page *page)
{
    (void)page;
    td->shown = td->addressed;
}

static void ring(struct td850 *td, struct td850_page *page)
{
    (void)page;
    td->model.bells++;
}

#define SETTER(name, member, value)                                                                \
    static void name(struct td850 *td, struct td850_page *page)                                    \
    {                                                                                              \
        (void)page;                                                                                \
        td->member = (value);                                                                      \
    }

SETTER(stay_in_receive, parser.stay_in_receive, true)
SETTER(transmit_at_end, parser.transmit, true)
SETTER(discard_rest, parser.state, PARSE_DISCARD)
SETTER(lower_case_on, lower_case, true)
SETTER(lower_case_off, lower_case, false)
SETTER(search_on, searching, true)
SETTER(search_off, searching, false)

/* Decodes an argument, which is sent with 32 added. Codes below 32 count as 0. */
static int value(uint8_t argument)
{
    return max_int(argument - ' ', 0);
}

static void go_to(struct td850 *td, const uint8_t *arguments)
{
    struct td850_page *page = td->addressed;

    td850_page_go(page, value(arguments[1]), value(arguments[0]));
    MODEL_EXPLAIN(&td->model, CODE_COMMAND, "go to row %d, column %d", td850_page_row(page),
                  td850_page_col(page));
}

static void select_page(struct td850 *td, const uint8_t *arguments)
{
    int page = value(arguments[0]);

    if (page >= td850_option(td, TD850_PAGES)) {
        MODEL_EXPLAIN(&td->model, CODE_IGNORED, "write on page %d, which is missing", page + 1);
        return;
    }
    td->addressed = &td->pages[page];
    td->addressed->position = 0;
    MODEL_EXPLAIN(&td->model, CODE_COMMAND, "write on page %d", page + 1);
}

static void store_code(struct td850 *td, const uint8_t *arguments)
{
    td850_page_store(td->addressed, (uint8_t)value(arguments[0]));
    MODEL_EXPLAIN(&td->model, CODE_COMMAND, "store the code %02x", value(arguments[0]));
}

static void set_search_character(struct td850 *td, const uint8_t *arguments)
{
    td->search_character = arguments[0];
    MODEL_EXPLAIN(&td->model, CODE_COMMAND, "search for the code %02x", arguments[0]);
}

static int hex_digit(uint8_t code)
{
    if (code >= '0' && code <= '9')
        return code - '0';
    code |= 'a' - 'A';
    return code >= 'a' && code <= 'f' ? code - 'a' + 10 : -1;
}

/* Sets the number of bytes to follow: `width` times the value of two hexadecimal digits. */
static bool expect_bytes(struct td850 *td, const uint8_t *digits, int width)
{
    int high = hex_digit(digits[0]), low = hex_digit(digits[1]);

    if (high < 0 || low < 0) {
        MODEL_UNKNOWN(&td->model, "%s, with a count that is not hexadecimal",
                      td->parser.code->meaning);
        return false;
    }
    td->parser.remaining = (high * 16 + low) * width;
    return true;
}

static void write_status(struct td850 *td, const uint8_t *arguments)
{
    if (!expect_bytes(td, arguments, 1))
        return;
    memset(td->status, ' ', sizeof td->status);
    td->parser.count = 0;
    if (td->parser.remaining > 0)
        td->parser.state = PARSE_STATUS;
    MODEL_EXPLAIN(&td->model, CODE_COMMAND, "write %d characters on the status line",
                  td->parser.remaining);
}

static void skip_memory(struct td850 *td, const uint8_t *count, int width)
{
    if (!expect_bytes(td, count, width))
        return;
    if (td->parser.remaining > 0)
        td->parser.state = PARSE_MEMORY;
    MODEL_EXPLAIN(&td->model, CODE_IGNORED, "%s", td->parser.code->meaning);
}

static void write_memory(struct td850 *td, const uint8_t *arguments)
{
    skip_memory(td, arguments + 4, 1);
}

static void write_memory_in_hex(struct td850 *td, const uint8_t *arguments)
{
    skip_memory(td, arguments + 4, 2);
}

static const struct td850_code lf_new_line = {"new line", td850_page_new_line};
static const struct td850_code vertical_tab = {"vertical tab", td850_page_vertical_tab};
static const struct td850_code cr_same_row = {"start of the row", .run = carriage_return};
static const struct td850_code dc1_erase = {"erase to the end of the row", td850_page_erase_row};
static const struct td850_code dc2_right = {"right", td850_page_right};

/* A code that has a meaning but no function is stored in a cell, unless it is CODE_IGNORED. */
const struct td850_code td850_controls[0x20] = {
    [ASCII_BEL] = {"alarm", .run = ring},
    [ASCII_BS] = {"left", td850_page_left},
    [ASCII_HT] = {"next tab stop or field", .run = tab},
    [ASCII_LF] = {"down", td850_page_down, .alternative = &lf_new_line, TD850_LF_NEW_LINE},
    [ASCII_VT] = {"vertical tab, which is switched off", .kind = CODE_IGNORED, &vertical_tab,
                  TD850_VERTICAL_TABS},
    [ASCII_FF] = {"clear the page, or a form's fields", .run = form_feed},
    [ASCII_CR] = {"new line", .run = carriage_return, .alternative = &cr_same_row,
                  TD850_CR_SAME_ROW},
    [ASCII_SO] = {"start reverse"},
    [ASCII_SI] = {"start underline"},
    [ASCII_DC1] = {"stay in RCV", .run = stay_in_receive, .alternative = &dc1_erase,
                   TD850_DC1_ERASES},
    [ASCII_DC2] = {"toggle forms", td850_form_toggle, .alternative = &dc2_right, TD850_DC2_MOVES},
    [ASCII_DC3] = {"up", td850_page_up},
    [ASCII_DC4] = {"home", td850_page_home},
    [ASCII_CAN] = {"start blink"},
    [ASCII_EM] = {"start secure"},
    [ASCII_SUB] = {"start bright"},
    [ASCII_FS] = {"start a protected field that is sent"},
    [ASCII_GS] = {"start a right-justified field"},
    [ASCII_RS] = {"end the field and the highlights"},
    [ASCII_US] = {"start a left-justified field"},
};

#define T27_ONLY(what, count)                                                                      \
    {                                                                                              \
        what " of the later T27", .arguments = (count), CODE_UNKNOWN                               \
    }

const struct td850_code td850_escapes[0x80] = {
    ['"'] = {"go to a column and row", .take = go_to, 2},
    ['C'] = {"right", td850_page_right},
    ['K'] = {"erase to the end of the row or field", td850_page_erase_row},
    ['J'] = {"erase to the end of the page", .run = td850_commands_erase_rest},
    ['!'] = {"insert a space in the row", td850_page_insert_in_row},
    ['@'] = {"insert a space in the page", td850_page_insert_in_page},
    ['%'] = {"delete a character from the row", td850_page_delete_in_row},
    ['P'] = {"delete a character from the page", td850_page_delete_in_page},
    ['L'] = {"insert a row", td850_page_insert_row},
    ['M'] = {"delete the row", td850_page_delete_row},
    ['>'] = {"exchange the row with the one above", td850_page_raise_row},
    ['<'] = {"exchange the row with the one below", td850_page_lower_row},
    ['S'] = {"roll up", .run = roll_up},
    ['T'] = {"roll down", td850_page_roll_down},
    ['W'] = {"forms on", td850_form_enter},
    ['X'] = {"forms off", td850_form_leave},
    ['N'] = {"negative video", td850_page_negative_video},
    ['O'] = {"normal video", td850_page_normal_video},
    ['Y'] = {"lower case off", .run = lower_case_off},
    ['Z'] = {"lower case on", .run = lower_case_on},
    ['.'] = {"toggle a variable tab stop", .run = toggle_tab},
    ['#'] = {"clear the variable tab stops", .run = clear_tabs},
    ['$'] = {"write on a page", .take = select_page, 1},
    ['&'] = {"bring the cursor to the data comm pointer", .run = show_pointer},
    ['D'] = {"set the mobile home", td850_page_set_mobile_home},
    ['('] = {"transmit when this message ends", .run = transmit_at_end},
    ['?'] = {"alarm", .run = ring},
    ['\''] = {"store a code", .take = store_code, 1},
    ['E'] = {"search mode on", .run = search_on},
    ['F'] = {"search mode off", .run = search_off},
    ['-'] = {"set the search character", .take = set_search_character, 1},
    [';'] = {"print up to the cursor", .run = td850_send_print},
    [':'] = {"print the unprotected data", .run = td850_send_print_unprotected},
    [' '] = {"a test or version display", .arguments = 1, CODE_IGNORED},
    ['^'] = T27_ONLY("hexadecimal addressing", 4),
    ['_'] = T27_ONLY("page fill", 1),
    ['['] = {"an ANSI code, or space compression of the later T27", .arguments = 2, CODE_UNKNOWN},
    ['3'] = T27_ONLY("underline", 0),
    ['4'] = T27_ONLY("reverse", 0),
    ['6'] = T27_ONLY("pointer hold", 0),
    ['='] = T27_ONLY("keyboard lock", 0),
    [')'] = T27_ONLY("printer status", 0),
    [ASCII_SO] = T27_ONLY("shift out", 0),
    [ASCII_SI] = T27_ONLY("shift in", 0),
};

/* After ESC R. */
const struct td850_code td850_registers[0x80] = {
    ['S'] = {"write on the status line", .take = write_status, 2},
    ['A'] = {"write memory", .take = write_memory, 6},
    ['H'] = {"write memory in hexadecimal", .take = write_memory_in_hex, 6},
    ['T'] = {"transmit memory", .arguments = 6, CODE_IGNORED},
    ['C'] = {"reconfigure", .kind = CODE_IGNORED},
    ['P'] = {"save the configuration", .kind = CODE_IGNORED},
    ['L'] = {"send the error log", .kind = CODE_IGNORED},
    ['B'] = {"set buffer sizes", .run = discard_rest, .kind = CODE_IGNORED},
    ['D'] = {"set buffer sizes", .run = discard_rest, .kind = CODE_IGNORED},
    ['K'] = {"program keys", .run = discard_rest, .kind = CODE_IGNORED},
};
