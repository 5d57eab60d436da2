/* Attribute markers, and the fields of a form. The form's rules bind the host's text too. */
#include "models/tek4027/tek4027.h"

/* The colours that stand for the 4025's enhanced and underscored text. */
enum { ENHANCED_COLOUR = 2, UNDERSCORED_COLOUR = 3 };

/* One phase of a visual attribute, as far as it has been named. */
struct phase {
    bool named, inverted;
    int colour; /* or -1 */
};

static bool name_visual(struct phase *phase, struct tek_parameter word)
{
    phase->named = true;
    if (word.kind == TEK_WORD('I'))
        phase->inverted = true;
    else if (word.kind == TEK_WORD('E'))
        phase->colour = ENHANCED_COLOUR;
    else if (word.kind == TEK_WORD('U'))
        phase->colour = UNDERSCORED_COLOUR;
    else
        phase->colour = word.kind == TEK_COLOUR ? word.value : 0;
    return phase->colour < TEK_COLOURS;
}

static uint8_t look_of(struct phase phase, uint8_t before)
{
    int colour = phase.colour >= 0 ? phase.colour : before & TEK_LOOK_COLOUR;

    return (uint8_t)(colour | (phase.inverted ? TEK_LOOK_INVERTED : 0));
}

static bool name_logical(struct tek_mark *mark, struct tek_parameter word)
{
    if (word.kind == TEK_WORD('P'))
        mark->logical = word.value == 'M' ? TEK_PROTECTED_MODIFIED : TEK_PROTECTED;
    else if (word.kind == TEK_WORD('N') || word.kind == TEK_WORD('A'))
        mark->logical = word.kind == TEK_WORD('N') ? TEK_NUMERIC : TEK_ANY;
    else
        return false;
    mark->sets |= TEK_SETS_LOGICAL;
    return true;
}

static bool read_attributes(const struct tek_call *call, struct tek_mark *mark,
                            struct phase phases[2])
{
    struct phase *phase = phases;

    for (int i = 0; i < call->count; i++) {
        struct tek_parameter word = call->parameters[i];

        if (word.kind == TEK_DASH) {
            phase = phases + 1;
        } else if (word.kind == TEK_NUMBER) {
            if (word.value < 0 || word.value >= TEK_FONTS)
                return false;
            mark->sets |= TEK_SETS_FONT;
            mark->font = (uint8_t)word.value;
        } else if (!name_logical(mark, word) && !name_visual(phase, word)) {
            return false;
        }
    }
    return true;
}

bool tek_form_attribute(struct tek *tek, const struct tek_call *call)
{
    struct tek_scroll *scroll = &tek->workspace;
    struct phase phases[2] = {{.colour = -1}, {.colour = -1}};
    struct tek_mark mark = {0};

    if (tek->form || !read_attributes(call, &mark, phases))
        return false;
    if (phases[0].named || phases[1].named) {
        struct tek_mark before =
            tek_row_attributes(tek_scroll_peek(scroll, scroll->line), scroll->col);

        mark.sets |= TEK_SETS_VISUAL;
        mark.looks[0] = look_of(phases[0], before.looks[0]);
        mark.looks[1] = phases[1].named ? look_of(phases[1], mark.looks[0]) : mark.looks[0];
        tek->graphics.string_look = look_of(phases[0], tek->graphics.string_look);
    }
    if (tek->routes[call->source] != scroll || scroll->full)
        return false;

    struct tek_row *line = tek_scroll_line(scroll, scroll->line);

    tek_mark_apply(tek_row_mark(line, scroll->col), &mark);
    line->length = max_int(line->length, scroll->col);
    return true;
}

static void spell_look(char before, uint8_t look, struct buffer *text)
{
    buffer_printf(text, "%cC%d%s", before, look & TEK_LOOK_COLOUR,
                  look & TEK_LOOK_INVERTED ? " I" : "");
}

void tek_form_spell(const struct tek *tek, const struct tek_mark *mark, struct buffer *text)
{
    static const char *const logicals[] = {"A", "N", "P", "PM"};

    buffer_printf(text, "%cATT", tek->command_char);
    if (mark->sets & TEK_SETS_FONT)
        buffer_printf(text, " %d", mark->font);
    if (mark->sets & TEK_SETS_LOGICAL)
        buffer_printf(text, " %s", logicals[mark->logical]);
    if (mark->sets & TEK_SETS_VISUAL)
        spell_look(' ', mark->looks[0], text);
    if (mark->looks[1] != mark->looks[0])
        spell_look('-', mark->looks[1], text);
    buffer_append_byte(text, ';');
}

struct tek_field tek_form_field(const struct tek *tek, int line, int col)
{
    const struct tek_row *stored = tek_scroll_peek(&tek->workspace, line);
    struct tek_field field = {line, 0, TEK_COLS, TEK_ANY};

    if (!stored || !stored->has_marks)
        return field;
    field.from = col;
    while (field.from > 0 && !(stored->marks[field.from].sets & TEK_SETS_LOGICAL))
        field.from--;
    field.to = col + 1;
    while (field.to < TEK_COLS && !(stored->marks[field.to].sets & TEK_SETS_LOGICAL))
        field.to++;
    field.logical = stored->marks[field.from].logical;
    return field;
}

static bool is_open(struct tek_field field)
{
    return field.logical < TEK_PROTECTED;
}

static struct tek_field cursor_field(const struct tek *tek)
{
    return tek_form_field(tek, tek->workspace.line, tek->workspace.col);
}

/* Looks once round the form, forward or back, from the field that covers a place. */
static bool seek(struct tek *tek, int place, bool forward)
{
    int size = tek->workspace.count * TEK_COLS;

    for (int passed = 0; passed <= size + TEK_COLS;) {
        place = place >= size ? 0 : place < 0 ? size - 1 : place;

        struct tek_field field = tek_form_field(tek, place / TEK_COLS, place % TEK_COLS);
        int start = field.line * TEK_COLS + field.from, width = field.to - field.from;

        if (is_open(field) && (!forward || start == place)) {
            tek_scroll_move(&tek->workspace, field.line, field.from);
            return true;
        }
        if (!tek_budget_spend(&tek->budget, TEK_PRICE_FIELD + width))
            return false;
        place = forward ? start + width : start - 1;
        passed += width;
    }
    return false;
}

bool tek_form_seek(struct tek *tek, int line, int col)
{
    return seek(tek, line * TEK_COLS + col, true);
}

static void seek_repeatedly(struct tek *tek, int count, int direction)
{
    const struct tek_scroll *scroll = &tek->workspace;

    for (int i = 0; i < count; i++)
        if (!tek_budget_spend(&tek->budget, TEK_PRICE_LINE) ||
            !seek(tek, scroll->line * TEK_COLS + scroll->col + direction, direction > 0))
            return;
}

void tek_form_tab(struct tek *tek, int count)
{
    seek_repeatedly(tek, count, 1);
}

void tek_form_backtab(struct tek *tek, int count)
{
    seek_repeatedly(tek, count, -1);
}

bool tek_form_open(struct tek *tek, enum tek_source source, struct tek_field *field)
{
    *field = cursor_field(tek);
    if (is_open(*field) && source == TEK_KEYBOARD)
        tek_row_mark(tek_scroll_line(&tek->workspace, field->line), field->from)->modified = true;
    return is_open(*field);
}

void tek_form_put(struct tek *tek, enum tek_source source, uint8_t code)
{
    struct tek_scroll *scroll = &tek->workspace;
    struct tek_field field = cursor_field(tek);

    if (!is_open(field) && tek_form_seek(tek, scroll->line, scroll->col))
        field = cursor_field(tek);
    if (!is_open(field) || (field.logical == TEK_NUMERIC && (code < ' ' || code > '?'))) {
        tek->model.bells++;
        return;
    }

    struct tek_row *line = tek_scroll_line(scroll, scroll->line);

    if (source == TEK_KEYBOARD)
        tek_row_mark(line, field.from)->modified = true;
    if (scroll->inserting)
        tek_row_insert(line, scroll->col, field.to, false);
    line->cells[scroll->col] = code;
    line->length = max_int(line->length, scroll->col + 1);
    if (scroll->col + 1 < field.to)
        scroll->col++;
    else
        tek_form_seek(tek, field.line, field.to);
}

bool tek_form_erase(struct tek *tek)
{
    struct tek_scroll *scroll = &tek->workspace;

    if (!tek_budget_spend(&tek->budget, scroll->count * TEK_PRICE_FLOOD))
        return false;
    for (int number = 0; number < scroll->count; number++) {
        struct tek_row *line = scroll->lines[number];

        for (int col = 0; line && col < line->length;) {
            struct tek_field field = tek_form_field(tek, number, col);

            if (is_open(field))
                tek_row_blank(line, field.from, min_int(field.to, line->length));
            line->marks[field.from].modified = false;
            col = field.to;
        }
    }
    tek_form_seek(tek, 0, 0);
    return true;
}

bool tek_form_fillout(struct tek *tek, const struct tek_call *call)
{
    if (!tek_has_workspace(tek))
        return false;
    tek->form = !tek_says(call, 0, 'N');
    if (tek->form) {
        tek->routes[TEK_KEYBOARD] = &tek->workspace;
        tek_form_seek(tek, 0, 0);
    }
    return true;
}
