/*
 * The receiver, which splits the host's bytes into text and codes. It takes the longest code that
 * fits. Bytes that could still become a longer code are held until more arrive, never for a time,
 * so the result does not depend on how the bytes were split.
 */
#include "models/terminfo/terminfo.h"

#include <stdio.h>
#include <string.h>

#include "models/grid.h"

/* What `decode` says of each operation. A '#' stands for the next argument. */
static const char *const meanings[OP_COUNT] = {
    [OP_MODES] = "",
    [OP_SKIP] = "no effect on the screen",
    [OP_FILL] = "fill",
    [OP_BELL] = "bell",
    [OP_REPLY] = "ask for a report",
    [OP_FOREGROUND] = "foreground colour #",
    [OP_BACKGROUND] = "background colour #",
    [OP_SHOW_DIM_AS] = "choose how dim text is shown",
    [OP_RETURN] = "carriage return",
    [OP_LINE_FEED] = "line feed",
    [OP_REVERSE_FEED] = "reverse line feed",
    [OP_NEW_LINE] = "new line",
    [OP_UP] = "cursor up #",
    [OP_DOWN] = "cursor down #",
    [OP_LEFT] = "cursor left #",
    [OP_RIGHT] = "cursor right #",
    [OP_ADDRESS] = "cursor to row #, column #",
    [OP_ROW] = "cursor to row #",
    [OP_COLUMN] = "cursor to column #",
    [OP_HOME] = "cursor home",
    [OP_LOWER_LEFT] = "cursor to the lower left",
    [OP_TAB] = "tab",
    [OP_BACK_TAB] = "back tab",
    [OP_SET_TAB] = "set a tab stop",
    [OP_CLEAR_TAB] = "clear a tab stop",
    [OP_CLEAR_TABS] = "clear all tab stops",
    [OP_SAVE] = "save the cursor",
    [OP_RESTORE] = "restore the cursor",
    [OP_REGION] = "scroll only rows # to #",
    [OP_TO_STATUS] = "cursor to the status line, column #",
    [OP_STATUS_COLUMN] = "cursor to the status line, column #",
    [OP_RESET] = "reset",
    [OP_CLEAR] = "clear the screen",
    [OP_CLEAR_BRIGHT] = "clear the bright text",
    [OP_CLEAR_STATUS] = "clear the status line",
    [OP_ERASE_BELOW] = "erase to the end of the screen",
    [OP_ERASE_ABOVE] = "erase to the start of the screen",
    [OP_ERASE_RIGHT] = "erase to the end of the line",
    [OP_ERASE_LEFT] = "erase to the start of the line",
    [OP_ERASE_ROW] = "erase the whole line",
    [OP_ERASE_CHARACTERS] = "erase characters: #",
    [OP_INSERT_CHARACTERS] = "insert characters: #",
    [OP_DELETE_CHARACTERS] = "delete characters: #",
    [OP_INSERT_ROWS] = "insert lines: #",
    [OP_DELETE_ROWS] = "delete lines: #",
    [OP_SCROLL_UP] = "scroll up #",
    [OP_SCROLL_DOWN] = "scroll down #",
    [OP_REPEAT] = "repeat character # # times",
    [OP_GRAPHIC] = "graphic character #",
    [OP_INSERT_GIVEN] = "insert character #",
};

/* The names of the modes above the attributes, by bit number. */
static const char *const mode_names[MODE_COUNT] = {
    [ATTR_COUNT] = "alternate set",
    "insert mode",
    "delete mode",
    "auto wrap",
    "scrolling",
    "hidden cursor",
    "blinking cursor",
    "keypad mode",
    "auto line feed",
    "auto return",
    "inverse screen",
    "blank screen",
    "colours",
};

static void describe_modes(const struct terminfo_code *code, struct buffer *text)
{
    bool resets = (code->clear & MODE_COLOURS) && ((code->set | code->clear) & MODE_ATTRIBUTES);
    uint32_t clear = code->clear & ~(uint32_t)(resets ? MODE_ATTRIBUTES | MODE_COLOURS : 0);

    if (resets && !(code->set & MODE_ATTRIBUTES))
        buffer_printf(text, "%sattributes off", text->length ? ", " : "");
    for (int bit = 0; bit < MODE_COUNT; bit++) {
        bool on = code->set >> bit & 1, off = clear >> bit & 1;

        if (on || off)
            buffer_printf(text, "%s%s %s", text->length ? ", " : "",
                          bit < ATTR_COUNT ? attribute_names[bit] : mode_names[bit],
                          on == off ? "toggled"
                          : on      ? "on"
                                    : "off");
    }
}

static bool is_cookie(const struct terminfo *terminal, const struct terminfo_code *code)
{
    return (code->flags & FLAG_COOKIE) && terminal->model.options[TERMINFO_COOKIES];
}

static void explain(struct terminfo *terminal, const struct terminfo_code *code, int a, int b)
{
    struct buffer text = {0};

    for (const char *at = meanings[code->op]; *at; at++) {
        if (*at == '#') {
            buffer_printf(&text, "%d", a);
            a = b;
        } else {
            buffer_append_byte(&text, (uint8_t)*at);
        }
    }
    describe_modes(code, &text);
    model_tell(&terminal->model, code->op == OP_FILL ? CODE_IGNORED : CODE_COMMAND, "%s: %s%s",
               code->name, buffer_string(&text), is_cookie(terminal, code) ? ", in a cookie" : "");
    buffer_free(&text);
}

static void change_modes(struct terminfo *terminal, const struct terminfo_code *code)
{
    uint32_t set = code->set, clear = code->clear;

    if (is_cookie(terminal, code)) {
        terminfo_write_cookie(terminal, set & MODE_ATTRIBUTES, clear & MODE_ATTRIBUTES);
        set &= ~(uint32_t)MODE_ATTRIBUTES;
        clear &= ~(uint32_t)MODE_ATTRIBUTES;
    }
    terminal->modes = terminfo_change_modes(terminal->modes, set, clear);
    if (clear & MODE_COLOURS)
        terminal->fg = terminal->bg = 0;
}

static void reply(struct terminfo *terminal, int slot, bool by_position)
{
    const struct model *model = &terminal->model;

    if (by_position)
        slot += min_int(terminal->row, model->rows - 1) * model->cols + terminal->col;
    const struct terminfo_message *message = &terminal->table->replies[slot];
    model_send(&terminal->model, message->bytes, message->length);
}

static int argument(const struct code_match *match, int value)
{
    if (value >= 0)
        return value;
    return max_int(match->numbers[value == SECOND_NUMBER] - !!(match->code->flags & FLAG_FROM_ONE),
                   0);
}

static void obey(struct terminfo *terminal, const struct code_match *match)
{
    const struct terminfo_code *code = match->code;
    int a = argument(match, code->a), b = argument(match, code->b);

    if ((code->flags & FLAG_ENDS_STATUS) && terminfo_on_status(terminal)) {
        terminfo_move(terminal, terminal->saved.row, terminal->saved.col);
        MODEL_EXPLAIN(&terminal->model, CODE_COMMAND, "fsl: cursor back from the status line");
        return;
    }
    if (code->op >= OP_RESET)
        terminfo_edit(terminal, code->op, a, b);
    else if (code->op >= OP_RETURN)
        terminfo_motion(terminal, code->op, a, b);
    else if (code->op == OP_BELL)
        terminal->model.bells++;
    else if (code->op == OP_REPLY)
        reply(terminal, a, b);
    else if (code->op == OP_FOREGROUND)
        terminal->fg = (uint32_t)a + 1;
    else if (code->op == OP_BACKGROUND)
        terminal->bg = (uint32_t)a + 1;
    else if (code->op == OP_SHOW_DIM_AS)
        terminal->dim_as = (uint16_t)a;
    if (code->set | code->clear)
        change_modes(terminal, code);
    if (terminal->model.sink.explain)
        explain(terminal, code, a, b);
}

/* Whether `byte`, which starts no complete code, is a character for the screen. */
static bool is_text(const struct terminfo *terminal, uint8_t byte)
{
    const struct terminfo_table *table = terminal->table;

    return table->glyphs[!!(terminal->modes & MODE_ALTERNATE)][byte] &&
           byte != table->host.command_char;
}

/*
 * Returns the length of the unknown code at the start of `bytes`, whose first `reach` bytes match
 * the start of some code. The length includes the first byte that did not match, unless that byte
 * is a control code or follows only a printable lead-in such as a tilde.
 */
static size_t unknown_length(const struct terminfo *terminal, const uint8_t *bytes, size_t length,
                             size_t reach)
{
    if (reach == 0 || (reach == 1 && ascii_printable(terminal->table->codes.fold[bytes[0]])))
        return 1;
    return reach + (reach < min_size(length, CODES_LONGEST) &&
                    terminal->table->codes.fold[bytes[reach]] >= ' ');
}

/* Writes `character`, which is the first of the `length` bytes that are left. */
static size_t take_character(struct terminfo *terminal, uint8_t character, size_t length)
{
    terminal->model.lag = length - 1;
    MODEL_EXPLAIN_TEXT(&terminal->model);
    return terminfo_write(terminal, &character, 1);
}

/*
 * Acts on the code or the character at the start of `bytes`, and returns its length. Returns 0 if
 * the meaning depends on bytes to come. With `settling`, a whole code or character is taken even if
 * more bytes could make it part of a longer code.
 */
static size_t take_code(struct terminfo *terminal, const uint8_t *bytes, size_t length,
                        bool settling)
{
    const struct codes *codes = &terminal->table->codes;

    if (bytes[0] > ASCII_DEL && terminal->table->pixel_blocks)
        return take_character(terminal, bytes[0], length);
    bool special =
        (terminal->modes & MODE_DELETE) && codes_start_with(codes, ROOT_DELETE_MODE, bytes[0]);
    struct code_match match =
        codes_match(codes, special ? ROOT_DELETE_MODE : ROOT_NORMAL, bytes, length);
    uint8_t first = codes->fold[bytes[0]];

    if (match.open && !(settling && (match.code || is_text(terminal, first))))
        return 0;
    if (match.code) {
        terminal->model.lag = length - match.length;
        obey(terminal, &match);
        return match.length;
    }
    if (is_text(terminal, first))
        return take_character(terminal, first, length);
    size_t taken = unknown_length(terminal, bytes, length, match.reach);
    terminal->model.lag = length - taken;
    MODEL_UNKNOWN(&terminal->model, "not in the entry");
    return taken;
}

static size_t take_text(struct terminfo *terminal, const uint8_t *bytes, size_t length)
{
    const struct terminfo_table *table = terminal->table;
    size_t limit = min_size(length, (size_t)terminal->model.cols), run = 1;

    if (table->all_plain)
        run = printable_run(bytes, limit);
    else
        while (run < limit && table->plain[bytes[run]])
            run++;
    run = terminfo_write(terminal, bytes, run);
    terminal->model.lag = length - run;
    MODEL_EXPLAIN_TEXT(&terminal->model);
    return run;
}

/* Acts on as many of `bytes` as it can, and returns their number. */
static size_t take_bytes(struct terminfo *terminal, const uint8_t *bytes, size_t length,
                         bool settling)
{
    const struct terminfo_table *table = terminal->table;
    size_t done = 0;

    for (size_t taken = 1; taken && done < length; done += taken) {
        uint8_t byte = bytes[done];

        if (table->plain[byte]) {
            taken = take_text(terminal, bytes + done, length - done);
        } else if (byte < ' ' && table->line_ends[byte] && !terminal->model.sink.explain &&
                   !terminfo_on_status(terminal)) {
            terminfo_motion(terminal, table->line_ends[byte], 1, 0);
            taken = 1;
        } else {
            taken = take_code(terminal, bytes + done, length - done, settling);
        }
    }
    terminal->model.lag = 0;
    return done;
}

/* Acts on `bytes`, which may be the held bytes themselves, and holds what is left of them. */
static void take_and_hold(struct terminfo *terminal, const uint8_t *bytes, size_t length)
{
    size_t done = take_bytes(terminal, bytes, length, false);

    terminal->held_length = length - done;
    memmove(terminal->held, bytes + done, terminal->held_length);
}

void terminfo_receive(struct model *model, const uint8_t *bytes, size_t length)
{
    struct terminfo *terminal = (struct terminfo *)model;

    for (; terminal->held_length && length; bytes++, length--) {
        terminal->held[terminal->held_length] = *bytes;
        take_and_hold(terminal, terminal->held, terminal->held_length + 1);
    }
    if (length)
        take_and_hold(terminal, bytes, length);
}

void terminfo_settle(struct terminfo *terminal)
{
    take_bytes(terminal, terminal->held, terminal->held_length, true);
    terminal->held_length = 0;
}
