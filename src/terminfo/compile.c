#include "src/terminfo/compile.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/terminfo/attributes.h"
#include "src/terminfo/expand.h"
#include "src/terminfo/meaning.h"

enum {
    /* An address of one byte has this many printable values, whatever the size of the screen. */
    BYTE_VALUES = 96,
    MAX_COLOURS = 16
};

struct interval {
    int first, last;
};

static bool expand_path(struct compiler *compiler, const char *string, int first, int second,
                        struct code_path *path)
{
    return path_from_bytes(
        path, compiler_expand(compiler, string, (int[EXPAND_PARAMETERS]){first, second}));
}

static struct interval interval_of(const struct compiler *compiler, enum parameter_range range)
{
    int rows = compiler->table->type.rows, cols = compiler->table->type.cols;
    int colours = min_int(entry_number(compiler->entry, "colors"), MAX_COLOURS);
    const struct interval intervals[] = {
        [RANGE_NONE] = {0, 0},
        [RANGE_ROW] = {0, rows - 1},
        [RANGE_COLUMN] = {0, cols - 1},
        [RANGE_ROW_COUNT] = {1, rows},
        [RANGE_COLUMN_COUNT] = {1, cols},
        [RANGE_CHARACTER] = {' ', compiler->table->codes.fold[UINT8_MAX] - 1},
        [RANGE_COLOUR] = {0, colours - 1},
        [RANGE_OLD_COLOUR] = {0, colours - 1},
    };

    return intervals[range];
}

static void add_each_value(struct compiler *compiler, const struct meaning *meaning,
                           const char *string, struct terminfo_code code)
{
    struct interval first = interval_of(compiler, meaning->first);
    struct interval second = interval_of(compiler, meaning->second);
    struct code_path path;

    for (int a = first.first; a <= first.last && !compiler->too_large; a++) {
        for (int b = second.first; b <= second.last; b++) {
            const char *expansion =
                compiler_expand(compiler, string, (int[EXPAND_PARAMETERS]){a, b});

            if (!path_from_bytes(&path, expansion))
                continue;
            code.a =
                meaning->first == RANGE_OLD_COLOUR ? (a & ~5) | (a & 1) << 2 | (a & 4) >> 2 : a;
            code.b = b;
            compiler_add(compiler, &path, code);
            if (strstr(expansion, "$$") && path_from_missed_delay(&path, expansion))
                compiler_add(compiler, &path, code);
        }
    }
}

/* Adds a capability as a pattern, if it is one that the model can read the numbers from. */
static bool add_decimal(struct compiler *compiler, const struct meaning *meaning,
                        const char *string, struct terminfo_code code)
{
    struct code_path path;

    if (meaning->first > RANGE_COLUMN_COUNT || !path_from_pattern(&path, string) ||
        !path.numbers[0] || !path.numbers[1] != (meaning->second == RANGE_NONE))
        return false;
    code.a = path.numbers[0];
    code.b = path.numbers[1];
    code.flags |= path.from_one ? FLAG_FROM_ONE : 0;
    compiler_add(compiler, &path, code);
    return true;
}

static void add_plain(struct compiler *compiler, const struct meaning *meaning, const char *string,
                      struct terminfo_code code)
{
    bool has_parameters = meaning->first != RANGE_NONE && strchr(string, '%');
    struct code_path path;

    if (!has_parameters) {
        /*
         * A tsl that takes no column goes to column 0 and erases the status line. Any other code
         * without parameters gets a count of 1.
         */
        code.b = meaning->first == RANGE_COLUMN;
        code.a = !code.b;
        if ((meaning->first == RANGE_NONE || code.b) && path_from_any(&path, string))
            compiler_add(compiler, &path, code);
    } else if (!expand_fault(string, PARAMETERS_NUMBERS) &&
               !add_decimal(compiler, meaning, string, code)) {
        add_each_value(compiler, meaning, string, code);
    }
}

/* Returns the reply to the query `name`, or NULL if the entry does not say exactly what it is. */
static const char *find_reply(const struct entry *entry, const char *name)
{
    char *own = xasprintf("reply%s", name + strcspn(name, "_"));
    bool standard = name[0] == 'u';
    const char *reply = entry_string(entry, !standard ? own : name[1] == '7' ? "u6" : "u8");

    free(own);
    /* u6 and u8 are often patterns for reading a reply, from which none can be made. */
    if (!reply || expand_fault(reply, PARAMETERS_NUMBERS) ||
        (standard && !strstr(reply, "%p") && strpbrk(reply, "%[")))
        return NULL;
    return reply;
}

static void add_query(struct compiler *compiler, const char *string, struct terminfo_code code)
{
    struct terminfo_table *table = compiler->table;
    const char *reply = find_reply(compiler->entry, code.name);
    struct code_path path;

    if (!path_from_bytes(&path, string))
        return;
    code.op = reply ? OP_REPLY : OP_SKIP;
    code.a = (int32_t)compiler->reply_count;
    code.b = reply && strstr(reply, "%p");
    compiler_add(compiler, &path, code);
    if (!reply)
        return;

    int cols = table->type.cols, count = code.b ? table->type.rows * cols : 1;
    table->codes.size += (size_t)count * sizeof *table->replies;
    if (table->codes.size > CODES_SIZE_LIMIT) {
        compiler->too_large = true;
        return;
    }
    compiler->reply_count += (size_t)count;
    table->replies = xreallocarray(table->replies, compiler->reply_count, sizeof *table->replies);
    for (int i = 0; i < count; i++) {
        table->replies[code.a + i].length = 0;
        path_to_message(
            &table->replies[code.a + i],
            compiler_expand(compiler, reply, (int[EXPAND_PARAMETERS]){i / cols, i % cols}));
    }
}

/* Whether `path` is only codes that are already known, one after another. */
static bool is_composite(const struct compiler *compiler, const struct code_path *path)
{
    uint8_t bytes[CODES_LONGEST];

    for (size_t i = 0; i < path->length; i++) {
        if (path->symbols[i] >= WILD_ANY)
            return false;
        bytes[i] = (uint8_t)path->symbols[i];
    }
    for (size_t at = 0, length; at < path->length; at += length) {
        length =
            codes_match(&compiler->table->codes, ROOT_NORMAL, bytes + at, path->length - at).length;
        if (!length)
            return false;
    }
    return true;
}

static void add_skipped(struct compiler *compiler, const char *string, struct terminfo_code code,
                        bool setup)
{
    struct code_path path;

    if (!path_from_any(&path, string))
        return;
    /* A set-up string that starts with text would swallow the same text from any program. */
    if (!setup ||
        (!is_composite(compiler, &path) && (!ascii_printable(path.symbols[0]) ||
                                            path.symbols[0] == compiler->table->host.command_char)))
        compiler_add(compiler, &path, code);
}

/* Adds the parts of a set-up string between its delays, since a long delay is many NULs. */
static void add_setup(struct compiler *compiler, const char *string, struct terminfo_code code)
{
    while (*string) {
        size_t length = 0;

        while (string[length] && !expand_delay_length(string + length))
            length++;
        char *part = xasprintf("%.*s", (int)length, string);
        add_skipped(compiler, part, code, true);
        free(part);
        string += length + expand_delay_length(string + length);
    }
}

/* Whether the string of `name` is that of `first` and then that of `second`, but for delays. */
static bool is_joined(const struct entry *entry, const char *name, const char *first,
                      const char *second)
{
    struct code_path whole, parts;

    if (!entry_string(entry, first) || !entry_string(entry, second))
        return false;
    char *joined = xasprintf("%s%s", entry_string(entry, first), entry_string(entry, second));
    bool same = path_from_bytes(&whole, entry_string(entry, name)) &&
                path_from_bytes(&parts, joined) && whole.length == parts.length &&
                memcmp(whole.symbols, parts.symbols, whole.length * sizeof *whole.symbols) == 0;
    free(joined);
    return same;
}

static uint32_t resolve_standout(const struct compiler *compiler, uint32_t modes)
{
    return modes & MODE_STANDOUT ? compiler->standout : modes;
}

static void add_capability(struct compiler *compiler, const struct meaning *meaning,
                           const struct capability *capability)
{
    const struct entry *entry = compiler->entry;
    const char *name = capability->name, *string = capability->string;
    const char *rmir = entry_string(entry, "rmir");
    struct terminfo_code code = {.name = name,
                                 .set = resolve_standout(compiler, meaning->set),
                                 .clear = resolve_standout(compiler, meaning->clear),
                                 .op = (uint8_t)meaning->op,
                                 .flags = meaning->flags};

    if ((code.op == OP_CLEAR && is_joined(entry, name, "home", "ed")) ||
        (strcmp(name, "nel") == 0 && is_joined(entry, name, "cr", "ind")))
        return;
    if (code.op == OP_DOWN && string[0] == '\n' && !string[1 + expand_delay_length(string + 1)])
        code.op = OP_LINE_FEED;
    /* An insert mode that nothing ends is really the insertion of one character. */
    if (code.set == MODE_INSERT && (!rmir || !*rmir))
        code = (struct terminfo_code){.name = name, .op = OP_INSERT_CHARACTERS};

    switch (meaning->kind) {
    case MEANING_PLAIN:
        add_plain(compiler, meaning, string, code);
        break;
    case MEANING_ATTRIBUTE:
        attributes_add_one(compiler, string, code);
        break;
    case MEANING_SGR:
        attributes_add_sgr(compiler, string, code);
        break;
    case MEANING_QUERY:
        add_query(compiler, string, code);
        break;
    case MEANING_SKIP:
        add_skipped(compiler, string, code, false);
        break;
    case MEANING_SETUP:
        add_setup(compiler, string, code);
    }
}

/* Gives the usual meanings to the control codes that the entry does not use. */
static void add_usual_codes(struct compiler *compiler)
{
    static const struct {
        uint8_t byte;
        struct terminfo_code code;
    } usual[] = {
        {ASCII_NUL, {"pad", .op = OP_FILL}}, {ASCII_DEL, {"pad", .op = OP_FILL}},
        {ASCII_BEL, {"bel", .op = OP_BELL}}, {ASCII_BS, {"cub1", .a = 1, .op = OP_LEFT}},
        {ASCII_HT, {"ht", .op = OP_TAB}},    {ASCII_LF, {"ind", .op = OP_LINE_FEED}},
        {ASCII_CR, {"cr", .op = OP_RETURN}},
    };

    for (size_t i = 0; i < COUNT(usual); i++) {
        struct terminfo_code *code =
            compiler_place(compiler, &(struct code_path){{usual[i].byte}, 1});

        if (code &&
            (code->op == OP_NONE || (code->flags & FLAG_ENDS_STATUS && code->op == OP_SKIP))) {
            uint8_t flags = code->flags;

            *code = usual[i].code;
            code->flags = flags;
        }
    }
}

/*
 * Makes the code of `clear` also turn off any attribute or insert mode that one code toggles.
 * Programs start by sending the code that ends each mode, which would turn a toggled mode on, and
 * then they clear the screen.
 */
static void end_toggles_at_clear(struct compiler *compiler)
{
    const struct capability *clear = entry_find(compiler->entry, "clear");
    uint32_t toggled = compiler->toggled & (MODE_ATTRIBUTES | MODE_ALTERNATE | MODE_INSERT);
    struct code_path path;

    if (toggled && clear && clear->string && path_from_bytes(&path, clear->string))
        compiler_add(compiler, &path,
                     (struct terminfo_code){clear->name, .clear = toggled, .op = OP_CLEAR});
}

/*
 * Adds the addresses beyond the screen that a cup of single bytes can express. They outnumber those
 * on the screen, so each is put together from the bytes that its row and its column change.
 */
static void add_outer_addresses(struct compiler *compiler)
{
    const struct model_type *type = &compiler->table->type;
    const struct capability *cup = entry_find(compiler->entry, "cup");
    int rows = max_int(type->rows, BYTE_VALUES), cols = max_int(type->cols, BYTE_VALUES);
    struct code_path home, by_row, path;

    if (!cup || !cup->string || expand_fault(cup->string, PARAMETERS_NUMBERS) ||
        !strstr(cup->string, "%c") || !expand_path(compiler, cup->string, 0, 0, &home))
        return;
    struct code_path *by_col = xcalloc((size_t)cols, sizeof *by_col);
    for (int col = 0; col < cols; col++)
        expand_path(compiler, cup->string, 0, col, &by_col[col]);
    path.length = home.length;
    for (int row = 0; row < rows; row++) {
        if (!expand_path(compiler, cup->string, row, 0, &by_row) || by_row.length != home.length)
            continue;
        for (int col = row < type->rows ? type->cols : 0; col < cols; col++) {
            if (by_col[col].length != home.length)
                continue;
            for (size_t i = 0; i < home.length; i++)
                path.symbols[i] = by_row.symbols[i] != home.symbols[i] ? by_row.symbols[i]
                                                                       : by_col[col].symbols[i];
            compiler_add(compiler, &path,
                         (struct terminfo_code){cup->name, .a = row, .b = col, .op = OP_ADDRESS});
        }
    }
    free(by_col);
}

/*
 * Adds capabilities in their order of rank: those of MEANING_SETUP if `setup` is set, and otherwise
 * all the others.
 */
static void add_capabilities(struct compiler *compiler, bool setup)
{
    const struct entry *entry = compiler->entry;
    struct found {
        const struct meaning *meaning;
        enum code_root root;
    } *found = xcalloc(entry->count + 1, sizeof *found);
    const struct meaning *meaning;

    for (size_t i = 0; i < entry->count; i++)
        found[i].meaning = meaning_find(entry->capabilities[i].name, &found[i].root);
    for (size_t rank = 0; (meaning = meaning_at(rank)); rank++) {
        for (size_t i = 0; i < entry->count && (meaning->kind == MEANING_SETUP) == setup; i++) {
            if (found[i].meaning != meaning || !entry->capabilities[i].string ||
                compiler->too_large)
                continue;
            compiler->root = found[i].root;
            compiler->notes_line = !strchr(entry->capabilities[i].name, '_');
            add_capability(compiler, meaning, &entry->capabilities[i]);
        }
    }
    compiler->root = ROOT_NORMAL;
    compiler->notes_line = false;
    free(found);
}

/* Whether bit 7 must be kept: for addresses past 127, for line drawing, or to start a code. */
static bool needs_eight_bits(struct compiler *compiler)
{
    const struct model_type *type = &compiler->table->type;
    const char *cup = entry_string(compiler->entry, "cup");
    const char *acsc = entry_string(compiler->entry, "acsc");

    if (cup && strstr(cup, "%c") && max_int(type->rows, type->cols) > 128)
        return true;
    for (; acsc && *acsc; acsc++)
        if ((uint8_t)*acsc > 0x80)
            return true;
    return cup && (uint8_t)cup[0] > 0x80;
}

bool compile_codes(struct terminfo_table *table, const struct entry *entry, struct error *error)
{
    struct compiler compiler = {table, entry, attributes_standout(entry)};

    /* ncurses keeps the variables %PA to %PZ from one expansion to the next, even between entries.
     */
    for (int letter = 'A'; letter <= 'Z'; letter++)
        compiler_expand(&compiler, (char[]){'%', '{', '0', '}', '%', 'P', (char)letter, '\0'},
                        (int[EXPAND_PARAMETERS]){0});
    table->host.flow_control = true;
    codes_init(&table->codes, needs_eight_bits(&compiler));
    add_capabilities(&compiler, false);
    add_usual_codes(&compiler);
    end_toggles_at_clear(&compiler);
    add_outer_addresses(&compiler);
    add_capabilities(&compiler, true);
    return !compiler.too_large ||
           error_set(error, "its table of codes would pass %d MiB, or take too long to build",
                     CODES_SIZE_LIMIT >> 20);
}
