/* Attribute markers and the fields of a form. A form's rules apply to the host's text too. */
#include "models/tek4027/tek4027.h"

/* The colours that stand for the 4025's enhanced and underscored text. */
enum { ENHANCED_COLOUR = 2, UNDERSCORED_COLOUR = 3 };

/* One blink phase of a visual attribute, as given so far by ATTRIBUTE's parameters. */
struct phase {
    bool named, inverted;
    int colour; /* -1 if no colour was given */
};

static bool parse_visual(struct phase *phase, struct tek_parameter word)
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

static uint8_t visual_of(struct phase phase, uint8_t before)
{
    int colour = phase.colour >= 0 ? phase.colour : before & TEK_VISUAL_COLOUR;

    return (uint8_t)(colour | (phase.inverted ? TEK_VISUAL_INVERTED : 0));
}

static bool parse_logical(struct tek_mark *mark, struct tek_parameter word)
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
        } else if (!parse_logical(mark, word) && !parse_visual(phase, word)) {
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
            tek_row_attributes(tek_scroll_peek(scroll, scroll->row), scroll->col);

        mark.sets |= TEK_SETS_VISUAL;
        mark.visuals[0] = visual_of(phases[0], before.visuals[0]);
        mark.visuals[1] = phases[1].named ? visual_of(phases[1], mark.visuals[0]) : mark.visuals[0];
        tek->graphics.string_visual = visual_of(phases[0], tek->graphics.string_visual);
    }
    if (tek->routes[call->source] != scroll || scroll->full)
        return false;

    struct tek_row *row = tek_scroll_row(scroll, scroll->row);

    tek_row_apply_mark(tek_row_mark(row, scroll->col), &mark);
    row->length = max_int(row->length, scroll->col);
    return true;
}

static void format_visual(char before, uint8_t visual, struct buffer *text)
{
    buffer_printf(text, "%cC%d%s", before, visual & TEK_VISUAL_COLOUR,
                  visual & TEK_VISUAL_INVERTED ? " I" : "");
}

void tek_form_format_mark(const struct tek *tek, const struct tek_mark *mark, struct buffer *text)
{
    static const char *const logicals[] = {"A", "N", "P", "PM"};

    buffer_printf(text, "%cATT", tek->command_char);
    if (mark->sets & TEK_SETS_FONT)
        buffer_printf(text, " %d", mark->font);
    if (mark->sets & TEK_SETS_LOGICAL)
        buffer_printf(text, " %s", logicals[mark->logical]);
    if (mark->sets & TEK_SETS_VISUAL)
        format_visual(' ', mark->visuals[0], text);
    if (mark->visuals[1] != mark->visuals[0])
        format_visual('-', mark->visuals[1], text);
    buffer_append_byte(text, ';');
}

struct tek_field tek_form_field(const struct tek *tek, int row, int col)
{
    const struct tek_row *stored = tek_scroll_peek(&tek->workspace, row);
    struct tek_field field = {row, 0, TEK_COLS, TEK_ANY};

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

static bool is_unprotected(struct tek_field field)
{
    return field.logical < TEK_PROTECTED;
}

static struct tek_field cursor_field(const struct tek *tek)
{
    return tek_form_field(tek, tek->workspace.row, tek->workspace.col);
}

/*
 * Moves the cursor to an unprotected field, searching once round the form in either direction from
 * `position`, which counts cells from the start of the workspace. Returns false on failure.
 */
static bool seek(struct tek *tek, int position, bool forward)
{
    int size = tek->workspace.count * TEK_COLS;

    for (int passed = 0; passed <= size + TEK_COLS;) {
        position = position >= size ? 0 : position < 0 ? size - 1 : position;

        struct tek_field field = tek_form_field(tek, position / TEK_COLS, position % TEK_COLS);
        int start = field.row * TEK_COLS + field.from, width = field.to - field.from;

        if (is_unprotected(field) && (!forward || start == position)) {
            tek_scroll_move(&tek->workspace, field.row, field.from);
            return true;
        }
        tek_work(&tek->model, 1, TEK_WORK_FIELD + width);
        position = forward ? start + width : start - 1;
        passed += width;
    }
    return false;
}

bool tek_form_seek(struct tek *tek, int row, int col)
{
    return seek(tek, row * TEK_COLS + col, true);
}

/* Moves `count` fields. Once the cursor has been right round the form, further laps are left out.
 */
static void seek_repeatedly(struct tek *tek, int count, int direction)
{
    const struct tek_scroll *scroll = &tek->workspace;
    int first = -1;

    for (int i = 0; i < count; i++) {
        tek_work(&tek->model, 1, TEK_WORK_SEARCH);
        if (!seek(tek, scroll->row * TEK_COLS + scroll->col + direction, direction > 0))
            return;

        int position = scroll->row * TEK_COLS + scroll->col;

        if (i == 0)
            first = position;
        else if (position == first)
            count = i + 1 + (count - i - 1) % i;
    }
}

void tek_form_tab(struct tek *tek, int count)
{
    seek_repeatedly(tek, count, 1);
}

void tek_form_backtab(struct tek *tek, int count)
{
    seek_repeatedly(tek, count, -1);
}

bool tek_form_begin_edit(struct tek *tek, enum tek_source source, struct tek_field *field)
{
    *field = cursor_field(tek);
    if (is_unprotected(*field) && source == TEK_KEYBOARD)
        tek_row_mark(tek_scroll_row(&tek->workspace, field->row), field->from)->modified = true;
    return is_unprotected(*field);
}

void tek_form_put(struct tek *tek, enum tek_source source, uint8_t code)
{
    struct tek_scroll *scroll = &tek->workspace;
    struct tek_field field = cursor_field(tek);

    if (!is_unprotected(field) && tek_form_seek(tek, scroll->row, scroll->col))
        field = cursor_field(tek);
    if (!is_unprotected(field) || (field.logical == TEK_NUMERIC && (code < ' ' || code > '?'))) {
        tek->model.bells++;
        return;
    }

    struct tek_row *row = tek_scroll_row(scroll, scroll->row);

    if (source == TEK_KEYBOARD)
        tek_row_mark(row, field.from)->modified = true;
    if (scroll->inserting)
        tek_row_insert(row, scroll->col, field.to, false);
    row->cells[scroll->col] = code;
    row->length = max_int(row->length, scroll->col + 1);
    if (scroll->col + 1 < field.to)
        scroll->col++;
    else
        tek_form_seek(tek, field.row, field.to);
}

void tek_form_erase(struct tek *tek)
{
    struct tek_scroll *scroll = &tek->workspace;

    tek_work(&tek->model, scroll->count, TEK_WORK_FLOOD);
    for (int number = 0; number < scroll->count; number++) {
        struct tek_row *row = scroll->rows[number];

        for (int col = 0; row && col < row->length;) {
            struct tek_field field = tek_form_field(tek, number, col);

            if (is_unprotected(field))
                tek_row_blank(row, field.from, min_int(field.to, row->length));
            row->marks[field.from].modified = false;
            col = field.to;
        }
    }
    tek_form_seek(tek, 0, 0);
}

bool tek_form_fillout(struct tek *tek, const struct tek_call *call)
{
    if (!tek_has_workspace(tek))
        return false;
    tek->form = !tek_is_word(call, 0, 'N');
    if (tek->form) {
        tek->routes[TEK_KEYBOARD] = &tek->workspace;
        tek_form_seek(tek, 0, 0);
    }
    return true;
}
