/* Reads a terminfo entry, and turns its capabilities into bytes. */
#include "src/bridge/caps.h"

#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/base/glyph.h"
#include "src/line/pace.h"
#include "src/terminfo/catalog.h"
#include "src/terminfo/entry.h"
#include "src/terminfo/expand.h"

/* The names that begin with a capital are vintty's extensions; vintty-bridge(7) describes them. */
/* clang-format off */
static const struct {
    const char *name;
    bool has_parameters;
} cap_table[CAP_COUNT] = {
    [CAP_CUU1] = {"cuu1"}, [CAP_CUU] = {"cuu", true}, [CAP_CUD1] = {"cud1"},
    [CAP_CUD] = {"cud", true}, [CAP_CUB1] = {"cub1"}, [CAP_CUB] = {"cub", true},
    [CAP_CUF1] = {"cuf1"}, [CAP_CUF] = {"cuf", true},
    [CAP_IND] = {"ind"}, [CAP_INDN] = {"indn", true}, [CAP_RI] = {"ri"}, [CAP_RIN] = {"rin", true},
    [CAP_IL1] = {"il1"}, [CAP_IL] = {"il", true}, [CAP_DL1] = {"dl1"}, [CAP_DL] = {"dl", true},
    [CAP_DCH1] = {"dch1"}, [CAP_DCH] = {"dch", true},
    [CAP_CUP] = {"cup", true}, [CAP_HOME] = {"home"}, [CAP_CR] = {"cr"}, [CAP_NEL] = {"nel"},
    [CAP_TSL] = {"tsl"}, [CAP_FSL] = {"fsl"},
    [CAP_CLEAR] = {"clear"}, [CAP_ED] = {"ed"}, [CAP_EL] = {"el"}, [CAP_ERASE_ROW] = {"Er"},
    [CAP_ICH1] = {"ich1"}, [CAP_SMIR] = {"smir"}, [CAP_RMIR] = {"rmir"}, [CAP_IP] = {"ip"},
    [CAP_SMAM] = {"smam"}, [CAP_RMAM] = {"rmam"},
    [CAP_REV] = {"rev"}, [CAP_SMUL] = {"smul"}, [CAP_BOLD] = {"bold"}, [CAP_BLINK] = {"blink"},
    [CAP_DIM] = {"dim"}, [CAP_SMSO] = {"smso"}, [CAP_SGR0] = {"sgr0"},
    [CAP_SETAF] = {"setaf", true}, [CAP_STYLE] = {"Sy", true},
    [CAP_SMACS] = {"smacs"}, [CAP_RMACS] = {"rmacs"}, [CAP_ACSC] = {"acsc"},
    [CAP_BEL] = {"bel"}, [CAP_CIVIS] = {"civis"}, [CAP_CNORM] = {"cnorm"},
    [CAP_IS2] = {"is2"}, [CAP_ENACS] = {"enacs"}, [CAP_SMKX] = {"smkx"}, [CAP_RMKX] = {"rmkx"},
    [CAP_PROGRAM_KEY] = {"Pk", true}, [CAP_MARK_END] = {"Me"}, [CAP_SEND] = {"Sd"},
};
/* clang-format on */

/*
 * Looks up a capability, preferring the name with a B before it. An entry uses such a name for a
 * string that is good enough for the bridge but does not do all that terminfo(5) promises.
 */
static const struct capability *find(const struct entry *entry, const char *name)
{
    char own[CAPABILITY_NAME_SIZE] = "B";

    string_append(own, sizeof own, "%s", name);
    return entry_find(entry, entry_find(entry, own) ? own : name);
}

static const char *find_string(const struct entry *entry, const char *name)
{
    const struct capability *capability = find(entry, name);

    return capability ? capability->string : NULL;
}

static char *copy_string(const struct entry *entry, enum cap cap)
{
    const char *value = find_string(entry, cap_table[cap].name);
    enum parameter_kind kind = cap_table[cap].has_parameters ? PARAMETERS_NUMBERS : PARAMETERS_NONE;

    return value && *value && !expand_fault(value, kind) ? xstrdup(value) : NULL;
}

/*
 * is2 begins with the command character that the entry assumes (cmdch). If the terminal is set to
 * another, this function puts that one in its place.
 */
static void fit_command_character(char *is2, const char *assumed, uint8_t actual)
{
    if (is2 && assumed && actual && is2[0] == assumed[0])
        is2[0] = (char)actual;
}

/* Sets `cap` to the capabilities in `names`, one after another. Those that are absent are left out.
 */
static void join(struct caps *caps, enum cap cap, const struct entry *entry,
                 const char *const names[])
{
    struct buffer joined = {0};

    for (; *names; names++) {
        const char *part = find_string(entry, *names);

        if (part && !expand_fault(part, PARAMETERS_NONE))
            buffer_printf(&joined, "%s", part);
    }
    caps_drop(caps, cap);
    if (joined.length > 0)
        caps->strings[cap] = xstrdup(buffer_string(&joined));
    buffer_free(&joined);
}

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Whether the entry starts a style with `start` and ends it with a different string, `end`. */
static bool has_pair(const struct entry *entry, const char *start, const char *end)
{
    const char *on = find_string(entry, start), *off = find_string(entry, end);

    return on && off && strcmp(on, off) != 0;
}

/*
 * Makes an sgr0 of rmso and rmul. A cookie that ends a style has only one cell, so a terminal with
 * cookies is then left with only one style.
 */
static void make_sgr0(struct caps *caps, const struct entry *entry)
{
    bool standout = has_pair(entry, "smso", "rmso");

    for (enum cap cap = CAP_BOLD; cap <= CAP_DIM; cap++)
        caps_drop(caps, cap);
    join(caps, CAP_REV, entry, NAMES(standout ? "smso" : NULL));
    if (!has_pair(entry, "smul", "rmul") || (standout && caps->rendition == RENDITION_COOKIE))
        caps_drop(caps, CAP_SMUL);
    if (caps->strings[CAP_SMUL])
        join(caps, CAP_SGR0, entry, NAMES("rmul", standout ? "rmso" : NULL));
    else if (standout)
        join(caps, CAP_SGR0, entry, NAMES("rmso"));
}

/*
 * Builds missing capabilities from related ones in `entry`, and drops capabilities whose faults
 * probe_caps could not detect.
 */
static void complete(struct caps *caps, const struct entry *entry)
{
    char **strings = caps->strings;

    if (!strings[CAP_REV])
        strings[CAP_REV] = copy_string(entry, CAP_SMSO);
    if (!strings[CAP_SGR0] && !strings[CAP_STYLE])
        make_sgr0(caps, entry);
    if (strings[CAP_DCH1])
        join(caps, CAP_DCH1, entry, NAMES("smdc", "dch1", "rmdc"));
    /* A space that moves right also erases, and a terminal with `in` inserts only up to a gap. */
    if (strings[CAP_CUF1] && strings[CAP_CUF1][0] == ' ')
        caps_drop(caps, CAP_CUF1);
    if (find(entry, "in")) {
        caps_drop(caps, CAP_SMIR);
        caps_drop(caps, CAP_ICH1);
    }
}

static struct caps *read_entry(const struct entry *entry, const struct model *terminal, long speed)
{
    struct caps *caps = xcalloc(1, sizeof *caps);
    char **strings = caps->strings;
    const char *pad = find_string(entry, "pad");

    *caps = (struct caps){
        .rows = terminal->rows,
        .cols = terminal->cols,
        .scroll_rows = terminal->rows - (entry_find(entry, "Sl") != NULL),
        .speed = speed ? speed : max_int(0, entry_number(entry, "Bd")),
        .moves_in_style = entry_find(entry, "msgr"),
        .keeps_rows_below = find(entry, "db") || find(entry, "da"),
        .pad = pad ? (uint8_t)pad[0] & 0x7f : ASCII_NUL,
        .rendition = entry_number(entry, "xmc") > 0 ? RENDITION_COOKIE
                     : find(entry, "xhp")           ? RENDITION_MARKER
                                                    : RENDITION_PEN,
        .styles = UINT8_MAX,
        .ends_styles = true,
        .wraps = true,
        .inserts_at_top = true,
    };
    for (enum cap cap = 0; cap < CAP_COUNT; cap++)
        strings[cap] = copy_string(entry, cap);
    caps->may_be_pen = caps->rendition == RENDITION_MARKER && terminal->type->entry;
    complete(caps, entry);
    /* On an ANSI terminal, smcup only selects a screen that would hide the last picture. */
    if (terminal->type->entry && !registry_is_reference(terminal->type))
        join(caps, CAP_IS2, entry, NAMES("is1", "is2", "is3", "smcup"));
    fit_command_character(strings[CAP_IS2], find_string(entry, "cmdch"),
                          model_describe_host(terminal).command_char);
    return caps;
}

static const char *choose_entry(const struct model *terminal)
{
    const char *stems[] = {model_describe_host(terminal).term, terminal->type->name};

    for (size_t i = 0; i < COUNT(stems); i++) {
        char *name = xasprintf("%s-bridge", stems[i]);
        const struct builtin_entry *entry = builtin_find(name);

        free(name);
        if (entry)
            return entry->name;
    }
    return stems[0];
}

static bool load_entry(struct entry *entry, const struct model *terminal, const char *name,
                       struct error *error)
{
    if (!name && terminal->type->entry)
        return entry_parse(entry, terminal->type->entry, error);
    if (!name)
        name = choose_entry(terminal);
    catalog_export(name);
    return entry_load(entry, name, NULL, error) ||
           error_set(error, "cannot find the terminfo entry %s; see vintty terminfo", name);
}

struct caps *caps_load(const struct model *terminal, const char *name, long speed,
                       struct error *error)
{
    struct entry entry, styled;

    if (!load_entry(&entry, terminal, name, error))
        return NULL;
    struct caps *caps = read_entry(&entry, terminal, speed);
    const char *styled_name = entry_string(&entry, "Rc");

    if (styled_name && load_entry(&styled, terminal, styled_name, error)) {
        caps->styled = read_entry(&styled, terminal, speed);
        entry_free(&styled);
    }
    entry_free(&entry);
    return caps;
}

void caps_free(struct caps *caps)
{
    while (caps) {
        struct caps *styled = caps->styled;

        for (size_t i = 0; i < CAP_COUNT; i++)
            free(caps->strings[i]);
        free(caps);
        caps = styled;
    }
}

void caps_drop(struct caps *caps, enum cap cap)
{
    free(caps->strings[cap]);
    caps->strings[cap] = NULL;
}

void caps_clear_by_erasing(struct caps *caps)
{
    const char *home = caps->strings[CAP_HOME], *cup = caps->strings[CAP_CUP];
    const char *erase = caps->strings[caps->strings[CAP_ED] ? CAP_ED : CAP_CLEAR];

    if (!home && cup)
        home = expand_parameters(cup, (const int[EXPAND_PARAMETERS]){0});
    if (!home || !erase)
        return;
    char *clear = xasprintf("%s%s", home, erase);

    caps_drop(caps, CAP_CLEAR);
    caps->strings[CAP_CLEAR] = clear;
}

/* Rounds to the nearest whole character. Returns 0 if `baud` is 0. */
static int64_t characters_per_second(long baud)
{
    int64_t time = character_time(baud);

    return time > 0 ? (SECOND + time / 2) / time : 0;
}

/*
 * If `*text` starts with a delay such as $<2.5*>, skips it and returns the number of characters
 * that fill that time. Otherwise returns -1. `count` is the number of rows or cells affected.
 */
static int read_delay(const struct caps *caps, const char **text, int count)
{
    size_t length = expand_delay_length(*text);

    if (length == 0)
        return -1;
    const char *number = *text + 2;

    *text += length;
    length -= 2;
    long ms = strtol(number, NULL, 10) + (memchr(number, '.', length) != NULL);

    if (memchr(number, '*', length))
        ms *= max_int(count, 1);
    return (int)((ms * characters_per_second(caps->speed) + 999) / 1000);
}

/* Appends a capability to `out`, unless `out` is NULL. Returns its length, or COST_IMPOSSIBLE. */
static int expand(const struct caps *caps, struct buffer *out, enum cap cap, int a, int b)
{
    const char *text = caps->strings[cap];
    int length = 0;

    if (text && cap_table[cap].has_parameters)
        text = expand_parameters(text, (const int[EXPAND_PARAMETERS]){a, b});
    if (!text)
        return COST_IMPOSSIBLE;
    int affected = cap == CAP_CLEAR || cap == CAP_ED ? caps->rows : cap < CAP_CUP ? a : 1;

    while (*text) {
        int fill = *text == '$' ? read_delay(caps, &text, affected) : -1;

        for (int i = 0; out && i < fill; i++)
            buffer_append_byte(out, caps->pad);
        if (fill < 0 && out)
            buffer_append_byte(out, (uint8_t)*text);
        text += fill < 0;
        length += fill < 0 ? 1 : fill;
    }
    return length;
}

void caps_put(const struct caps *caps, struct buffer *out, enum cap cap, int a, int b)
{
    expand(caps, out, cap, a, b);
}

int caps_cost(const struct caps *caps, enum cap cap, int a, int b)
{
    return expand(caps, NULL, cap, a, b);
}

int caps_repeat_cost(const struct caps *caps, enum cap one, int count, bool *counted)
{
    int once = count ? caps_cost(caps, one, 1, 0) : 0;
    int singly = once == COST_IMPOSSIBLE ? once : once * count;
    int at_once = count ? caps_cost(caps, one + 1, count, 0) : 0;

    if (counted)
        *counted = at_once < singly;
    return min_int(singly, at_once);
}

static uint8_t find_code(const struct caps *caps, uint32_t glyph)
{
    if (ascii_printable(glyph) && caps->glyphs[glyph] == glyph)
        return (uint8_t)glyph;
    for (size_t code = ' '; code < CODE_COUNT; code++)
        if (caps->glyphs[code] == glyph)
            return (uint8_t)code;
    return 0;
}

/* Returns the first character of the family of similar shapes that has `glyph`, or '?'. */
static uint32_t similar_glyph(uint32_t glyph)
{
    static const char *const families[] = {
        "─━═┄┅┈┉╌╍", "│┃║┆┇┊┋╎╏", "┌┏╔╭",  "┐┓╗╮", "└┗╚╰", "┘┛╝╯", "├┣╠╞╟", "┤┫╣╡╢",
        "┬┳╦╤╥",     "┴┻╩╧╨",     "┼╋╬╪╫", "([{",  ")]}",  "/\\",  "!|",    "-~",
    };
    char text[UTF8_MAX + 1] = {0};

    utf8_encode(glyph, text);
    for (size_t i = 0; i < COUNT(families); i++) {
        const char *family = families[i];

        if (strstr(family, text))
            return utf8_next(&family);
    }
    return '?';
}

uint8_t caps_code(const struct caps *caps, uint32_t glyph)
{
    uint8_t code = find_code(caps, glyph);

    if (code)
        return code;
    uint32_t similar = similar_glyph(glyph), ascii = (uint8_t)glyph_ascii(glyph);

    if (similar != '?')
        code = find_code(caps, similar);
    if (!code)
        code = find_code(caps, ascii);
    if (!code)
        code = find_code(caps, similar_glyph(ascii));
    return code ? code : ' ';
}
