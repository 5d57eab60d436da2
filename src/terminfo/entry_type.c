#include "src/terminfo/entry_type.h"

#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/terminfo/compile.h"
#include "src/terminfo/expand.h"
#include "src/terminfo/keyboard.h"

/* A type, and all that it points to. An ANSI type uses only `type` and `host.term` of the table. */
struct entry_type {
    struct terminfo_table table;
    struct entry entry;
    char name[CATALOG_NAME_SIZE];
    struct buffer text;
    struct entry_keyboard keyboard;
    struct model_option ansi_options[FRAME_MAX_OPTIONS];
    char rows[16], cols[16];
};

static bool has(const struct entry *entry, const char *name)
{
    const struct capability *capability = entry_find(entry, name);

    return capability && (!capability->string || *capability->string);
}

int entry_type_rows(const struct entry *entry)
{
    return entry_number(entry, "lines") > 0 ? entry_number(entry, "lines") : 24;
}

int entry_type_cols(const struct entry *entry)
{
    return entry_number(entry, "cols") > 0 ? entry_number(entry, "cols") : 80;
}

static bool has_csi(const char *string)
{
    return string && strstr(string, "\033[");
}

/* Whether `cup` is the address of ECMA-48 in seven bits, with nothing but digits in its numbers. */
static bool is_ansi_address(const char *cup)
{
    char row[8], col[8], final[2];
    const char *sent = has_csi(cup) && !expand_fault(cup, PARAMETERS_NUMBERS)
                           ? expand_parameters(cup, (const int[EXPAND_PARAMETERS]){4, 5})
                           : NULL;

    return has_csi(sent) &&
           sscanf(strstr(sent, "\033["), "\033[%7[0-9];%7[0-9]%1[Hf]", row, col, final) == 3 &&
           strtol(row, NULL, 10) == 5 && strtol(col, NULL, 10) == 6;
}

bool entry_type_is_ansi(const struct entry *entry)
{
    const char *clear = entry_string(entry, "clear");

    /*
     * `clear` is tested too, because some terminals mix the ANSI address with their own codes.
     */
    return (has(entry, "cup") ? is_ansi_address(entry_string(entry, "cup"))
                              : has_csi(entry_string(entry, "cuu1"))) &&
           (!clear || has_csi(clear) || strstr(clear, "\033c"));
}

/* Whether `name` is safe in TERM, in a message and as a word of a trace. */
static bool is_sound_name(const char *name, size_t size)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-_.:*";

    return *name && strlen(name) < size && !name[strspn(name, allowed)];
}

const char *entry_type_refusal(const struct entry *entry)
{
    bool addresses = has(entry, "cup") || (has(entry, "hpa") && has(entry, "vpa"));
    bool steps = (has(entry, "cuu1") || has(entry, "cuu") || has(entry, "home")) &&
                 (has(entry, "cuf1") || has(entry, "cuf"));

    if (!is_sound_name(entry->name, ENTRY_NAME_SIZE))
        return "its name is too long, or has unusual characters";
    if (has(entry, "hc"))
        return "it is for a hardcopy terminal, which has no screen";
    if (has(entry, "gn"))
        return "it is for a generic kind of line, and not for a terminal";
    if (!addresses && !steps)
        return "it cannot move the cursor about the screen";
    if (!has(entry, "clear") && !has(entry, "ed") && !(addresses && has(entry, "el")))
        return "it cannot clear the screen";
    if (entry_type_rows(entry) > TERMINFO_MAX_ROWS || entry_type_cols(entry) > TERMINFO_MAX_COLS ||
        entry_type_cols(entry) < 2)
        return "its screen is not from 2 to 255 columns by at most 255 rows";
    return NULL;
}

static void describe_ansi_host(const struct model *model, struct model_host *host)
{
    registry_reference()->describe_host(model, host);
    host->term = ((const struct terminfo_table *)model->type)->host.term;
}

static void build_ansi(struct entry_type *made)
{
    struct model_type *type = &made->table.type;
    const char *kbs = entry_string(&made->entry, "kbs");

    snprintf(made->rows, sizeof made->rows, "%d", type->rows);
    snprintf(made->cols, sizeof made->cols, "%d", type->cols);
    for (size_t i = 0; i < type->option_count; i++) {
        struct model_option *option = &made->ansi_options[i];

        *option = type->options[i];
        if (strcmp(option->name, "rows") == 0)
            option->initial = made->rows;
        else if (strcmp(option->name, "cols") == 0)
            option->initial = made->cols;
        else if (strcmp(option->name, "backspace") == 0 && kbs && strcmp(kbs, "\b") == 0)
            option->initial = "bs";
    }
    type->options = made->ansi_options;
    type->describe_host = describe_ansi_host;
    type->scenes = NULL;
    type->scene_count = 0;
}

/* Returns the shape that `code` stands for in acsc, or 0. */
static uint32_t acs_glyph(char code)
{
    static const char codes[] = "+,-.0`afghijklmnopqrstuvwxyz{|}~";
    static const uint16_t glyphs[] = u"→←↑↓█◆▒°±░§┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·";
    const char *found = strchr(codes, code);

    return found ? glyphs[found - codes] : 0;
}

/* Whether `glyph` is a letter, sign, arrow, line or block that takes exactly one cell. */
static bool is_narrow_glyph(unsigned long glyph)
{
    static const uint16_t ranges[][2] = {{0x20, 0x7e},     {0xa1, 0x2ff},    {0x391, 0x3c9},
                                         {0x2010, 0x2027}, {0x2070, 0x209c}, {0x2100, 0x2319},
                                         {0x23ba, 0x23bd}, {0x2500, 0x25fc}};

    for (size_t i = 0; i < COUNT(ranges); i++)
        if (glyph >= ranges[i][0] && glyph <= ranges[i][1])
            return true;
    return false;
}

/* Reads acs_glyphs, which is pairs of numbers in hex such as "61:2500", separated by spaces. */
static void read_own_glyphs(struct terminfo_table *table, const char *pairs)
{
    for (char *end; pairs; pairs = end) {
        unsigned long byte = strtoul(pairs, &end, 16);
        unsigned long glyph = *end == ':' ? strtoul(end + 1, &end, 16) : 0;

        if (byte > UINT8_MAX || !is_narrow_glyph(glyph))
            return;
        table->glyphs[1][byte] = (uint32_t)glyph;
    }
}

/* Returns the braille pattern for a block whose bits 0 to 6 are pixels from the top right. */
static uint32_t block_glyph(uint32_t byte)
{
    static const uint8_t dots[] = {0x08, 0x01, 0x10, 0x02, 0x20, 0x04, 0x80};
    uint32_t pattern = 0;

    for (size_t bit = 0; bit < COUNT(dots); bit++)
        pattern |= byte >> bit & 1 ? dots[bit] : 0;
    return pattern ? 0x2800 + pattern : ' ';
}

static void build_glyphs(struct terminfo_table *table, const struct entry *entry)
{
    const char *acsc = entry_string(entry, "acsc");
    /* An entry may have an alternate set and yet draw every corner as '+'. */
    bool shifts = has(entry, "smacs") && !(acsc && strstr(acsc, "l+m+"));

    for (uint32_t byte = ' '; byte <= UINT8_MAX; byte++)
        table->glyphs[0][byte] = table->glyphs[1][byte] = codepoint_is_text(byte) ? byte : 0;
    for (; acsc && acsc[0] && acsc[1]; acsc += 2) {
        uint8_t byte = table->codes.fold[(uint8_t)acsc[1]];
        uint32_t glyph = acs_glyph(acsc[0]);

        /* Where several shapes share a byte, a line or a corner is the likeliest. */
        if (!glyph || !byte || (table->glyphs[1][byte] >= u'─' && table->glyphs[1][byte] <= u'┼'))
            continue;
        if (shifts || !ascii_printable(byte))
            table->glyphs[1][byte] = glyph;
        if (!ascii_printable(byte) && (!shifts || byte > ASCII_DEL))
            table->glyphs[0][byte] = glyph;
    }
    for (uint32_t byte = 0x80; byte <= UINT8_MAX && table->pixel_blocks; byte++)
        table->glyphs[0][byte] = table->glyphs[1][byte] = block_glyph(byte);
    read_own_glyphs(table, entry_string(entry, "acs_glyphs"));
}

static void read_flags(struct terminfo_table *table, const struct entry *entry)
{
    int tab_width = entry_number(entry, "it"), status_width = entry_number(entry, "wsl");

    table->cookie_width = clamp_int(entry_number(entry, "xmc"), 1, TERMINFO_MAX_COOKIE);
    table->tab_width = tab_width > 0 ? tab_width : 8;
    table->status_width = min_int(status_width > 0 ? status_width : INT32_MAX, table->type.cols);
    table->status_editable = has(entry, "eslok");
    table->has_cookies = entry_number(entry, "xmc") > 0;
    table->wraps = has(entry, "am");
    table->wraps_late = has(entry, "xenl");
    table->left_wraps = has(entry, "bw");
    table->erases_in_colour = has(entry, "bce");
    table->right_wraps = has(entry, "wrap_right");
    table->up_wraps = has(entry, "wrap_up");
    table->down_wraps = has(entry, "wrap_down");
    table->keeps_row = has(entry, "keep_row");
    table->rows_keep_column = has(entry, "keep_column");
    table->pixel_blocks = has(entry, "pixel_blocks");
    table->cookies_end = has(entry, "short_cookies");
}

static bool build_table(struct entry_type *made, struct error *error)
{
    struct terminfo_table *table = &made->table;
    const struct entry *entry = &made->entry;
    struct entry_keyboard *keyboard = &made->keyboard;
    const char *cup = entry_string(entry, "cup");

    read_flags(table, entry);
    if (cup && ascii_printable((uint8_t)cup[0]) && !strchr("%$", cup[0]))
        table->host.command_char = (uint8_t)cup[0];
    if (!compile_codes(table, entry, error))
        return false;
    build_glyphs(table, entry);
    keyboard_build(keyboard, entry);
    table->keys = keyboard->sends;
    table->type.keys = keyboard->keys;
    table->type.key_count = keyboard->count;
    table->host.erase = keyboard->erase;
    table->host.reserved = *keyboard->reserved ? keyboard->reserved : NULL;
    table->host.flow_control = table->host.flow_control && !keyboard->sends_flow_control;
    table->host.scrolls = true;
    terminfo_table_finish(table);
    return true;
}

static bool build(struct entry_type *made, const char *name, const char *text, struct error *error)
{
    struct model_type *type = &made->table.type;
    struct entry *entry = &made->entry;

    if (!is_sound_name(name, CATALOG_NAME_SIZE))
        return error_set(error, "its name is too long, or has unusual characters");
    if (!entry_parse(entry, text, error))
        return false;
    if (entry_type_refusal(entry))
        return error_set(error, "%s", entry_type_refusal(entry));
    /* The entry is written out and read again, which leaves only printable text in its title. */
    entry_format(entry, &made->text);
    entry_free(entry);
    if (!entry_parse(entry, buffer_string(&made->text), error))
        return false;

    bool ansi = entry_type_is_ansi(entry);
    if (ansi)
        *type = *registry_reference();
    snprintf(made->name, sizeof made->name, "%s", name);
    type->name = made->name;
    type->title = entry->title;
    type->entry = buffer_string(&made->text);
    type->rows = entry_type_rows(entry);
    type->cols = entry_type_cols(entry);
    made->table.host.term = entry->name;
    if (ansi)
        build_ansi(made);
    return ansi || build_table(made, error);
}

struct model_type *entry_type_new(const char *name, const char *text, struct error *error)
{
    struct entry_type *made = xcalloc(1, sizeof *made);
    struct error cause;

    if (build(made, name, text, &cause))
        return &made->table.type;
    error_set(error, "cannot use the terminfo entry '%.80s': %.200s", name, cause.text);
    entry_type_free(&made->table.type);
    return NULL;
}

void entry_type_free(struct model_type *type)
{
    struct entry_type *made = (struct entry_type *)type;

    if (!made)
        return;
    codes_free(&made->table.codes);
    free(made->table.replies);
    entry_free(&made->entry);
    buffer_free(&made->text);
    free(made);
}
