/*
 * The terminal that a terminfo entry describes: its type, its power-on state and its keyboard. It
 * does what terminfo(5) says of each capability. Departures:
 * - Attributes belong to characters, even where xhp says that they belong to positions. ncurses
 *   cannot follow those, and text that is written from left to right looks the same either way.
 * - Memory above and below the screen (da, db) is not kept, and nothing overstrikes (os, ul).
 * - Codes for printers, labels, programmable keys and set-up are recognised, and do nothing.
 */
#include "models/terminfo/terminfo.h"

#include <string.h>

void terminfo_reset(struct terminfo *terminal)
{
    const struct model *model = &terminal->model;

    terminal->row = terminal->col = terminal->top = 0;
    terminal->bottom = model->rows - 1;
    terminal->saved = (struct terminfo_position){0};
    terminal->wrap_pending = terminal->status_used = false;
    terminal->modes = MODE_ROLL | (model->options[TERMINFO_AUTO_WRAP] ? MODE_WRAP : 0);
    terminal->fg = terminal->bg = terminal->history_attrs = 0;
    terminal->dim_as = ATTR_DIM;
    for (int col = 0; col < model->cols; col++)
        terminal->tab_stops[col] = col % terminal->table->tab_width == 0;
    for (int row = 0; row <= model->rows; row++)
        terminal->order[row] = (uint8_t)row;
    memset(terminal->cells, 0, model->type->size - sizeof *terminal);
}

static void power_on(struct model *model)
{
    struct terminfo *terminal = (struct terminfo *)model;

    terminal->table = (const struct terminfo_table *)model->type;
    terminal->held_length = 0;
    terminfo_keep_page(terminal);
    terminfo_reset(terminal);
}

static void option_changed(struct model *model, size_t option)
{
    struct terminfo *terminal = (struct terminfo *)model;

    if (option == TERMINFO_AUTO_WRAP)
        terminal->modes = (terminal->modes & ~(uint32_t)MODE_WRAP) |
                          (model->options[TERMINFO_AUTO_WRAP] ? MODE_WRAP : 0);
}

static void type_character(struct model *model, uint32_t codepoint)
{
    if (model->options[TERMINFO_ALL_CAP] && codepoint >= 'a' && codepoint <= 'z')
        codepoint -= 'a' - 'A';
    if (codepoint <= ASCII_DEL)
        model_send_byte(model, (uint8_t)codepoint);
}

static void press(struct model *model, const struct model_key *key)
{
    const struct terminfo *terminal = (const struct terminfo *)model;
    const struct terminfo_key *sends = &terminal->table->keys[key->code];
    const struct terminfo_message *message =
        (terminal->modes & MODE_KEYPAD) && sends->keypad.length ? &sends->keypad : &sends->normal;

    if (message->length)
        model_send(model, message->bytes, message->length);
    else
        model_line_event(model, LINE_BREAK);
}

static void describe_host(const struct model *model, struct model_host *host)
{
    *host = ((const struct terminfo *)model)->table->host;
}

/*
 * Fills in `plain`, `all_plain` and `line_ends`, which let the receiver take ordinary text, CR and
 * LF without searching the trie.
 */
static void find_shortcuts(struct terminfo_table *table)
{
    const struct codes *codes = &table->codes;

    table->all_plain = true;
    for (uint8_t byte = ' '; ascii_printable(byte); byte++) {
        table->plain[byte] = !codes_start_with(codes, ROOT_NORMAL, byte) &&
                             !codes_start_with(codes, ROOT_DELETE_MODE, byte);
        table->all_plain = table->all_plain && table->plain[byte];
    }
    for (uint8_t byte = 0; byte < (uint8_t)' '; byte++) {
        const struct terminfo_code *code = codes_lone(codes, byte);

        if (code && (code->op == OP_RETURN || code->op == OP_LINE_FEED) &&
            !(code->set | code->clear) && !codes_start_with(codes, ROOT_DELETE_MODE, byte))
            table->line_ends[byte] = code->op;
    }
}

void terminfo_table_finish(struct terminfo_table *table)
{
    struct model_type *type = &table->type;

    table->options[TERMINFO_AUTO_WRAP] =
        (struct model_option){"auto-wrap", OPTION_SWITCH, table->wraps ? "on" : "off",
                              "a full row continues on the next"};
    table->options[TERMINFO_COOKIES] =
        (struct model_option){"cookies", OPTION_SWITCH, table->has_cookies ? "on" : "off",
                              "each change of attributes takes up a cell"};
    table->options[TERMINFO_ALL_CAP] =
        (struct model_option){"all-cap", OPTION_SWITCH, "off", "letters are typed as capitals"};
    find_shortcuts(table);
    type->phosphor = PHOSPHOR_GREEN;
    type->options = table->options;
    type->option_count = TERMINFO_OPTIONS;
    type->size =
        sizeof(struct terminfo) + (size_t)((type->rows + 1) * type->cols) * sizeof(uint32_t);
    type->power_on = power_on;
    type->receive = terminfo_receive;
    type->type_character = type_character;
    type->press = press;
    type->draw = terminfo_draw;
    type->describe_host = describe_host;
    type->option_changed = option_changed;
}
