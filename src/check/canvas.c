#include "src/check/canvas.h"

#include <stdlib.h>
#include <string.h>

#include "models/model.h"
#include "models/utf8.h"

void canvas_move(struct canvas *canvas, int row, int col)
{
    canvas->frame.cursor.row = row;
    canvas->frame.cursor.col = col;
}

struct place canvas_cursor(const struct canvas *canvas)
{
    return (struct place){canvas->frame.cursor.row, canvas->frame.cursor.col};
}

void canvas_put(struct canvas *canvas, const char *text)
{
    struct cursor *cursor = &canvas->frame.cursor;

    while (*text) {
        struct cell *cell = frame_cell(&canvas->frame, cursor->row, cursor->col);

        *cell = canvas->pen;
        cell->glyph = utf8_next(&text);
        cursor->col = min_int(cursor->col + 1, canvas->frame.cols - 1);
    }
}

void canvas_erase(struct canvas *canvas, int row, int from, int to)
{
    for (int col = from; col < to; col++)
        *frame_cell(&canvas->frame, row, col) = canvas->blank;
}

void canvas_loosen(struct canvas *canvas, int row, int from, int to, unsigned what)
{
    for (int col = from; col < to; col++)
        frame_cell(&canvas->frame, row, col)->flags |= (uint16_t)what;
}

void canvas_shift(struct canvas *canvas, int right)
{
    struct place at = canvas_cursor(canvas);
    struct cell *cells = frame_cell(&canvas->frame, at.row, at.col);
    int cols = canvas->frame.cols, count = abs(right);
    size_t size = (size_t)(cols - at.col - count) * sizeof *cells;

    if (right > 0) {
        memmove(cells + count, cells, size);
        canvas_erase(canvas, at.row, at.col, at.col + count);
    } else {
        memmove(cells, cells + count, size);
        canvas_erase(canvas, at.row, cols - count, cols);
    }
}

void canvas_scroll(struct canvas *canvas, int from, int to, int up)
{
    struct cell *cells = frame_cell(&canvas->frame, from, 0);
    int cols = canvas->frame.cols, count = abs(up), first = up > 0 ? to - count : from;
    size_t size = (size_t)((to - from - count) * cols) * sizeof *cells;

    if (up > 0)
        memmove(cells, cells + count * cols, size);
    else
        memmove(cells + count * cols, cells, size);
    for (int row = first; row < first + count; row++)
        canvas_erase(canvas, row, 0, cols);
}

uint32_t canvas_foreground(const struct frame *frame, const struct cell *cell)
{
    return colour_to_rgb(cell->fg, frame->type->phosphor);
}

uint32_t canvas_background(const struct cell *cell)
{
    return colour_to_rgb(cell->bg, 0);
}

/* Protection cannot be seen, so it counts only where it is promised. */
bool canvas_same_look(const struct frame *frame, const struct cell *expected,
                      const struct cell *actual)
{
    unsigned unseen = ATTR_PROTECTED & ~expected->attrs;
    bool inked = actual->glyph != ' ' || actual->attrs & (ATTR_REVERSE | ATTR_UNDERLINE);

    return expected->attrs == (actual->attrs & ~unseen) &&
           canvas_background(expected) == canvas_background(actual) &&
           (!inked || canvas_foreground(frame, expected) == canvas_foreground(frame, actual));
}

void canvas_describe_look(const struct frame *frame, const struct cell *cell,
                          char text[CANVAS_LOOK_SIZE])
{
    uint32_t foreground = canvas_foreground(frame, cell), background = canvas_background(cell);

    text[0] = '\0';
    for (size_t bit = 0; bit < ATTR_COUNT; bit++)
        if (cell->attrs & 1U << bit)
            string_append(text, CANVAS_LOOK_SIZE, "%s%s", *text ? " " : "", attribute_names[bit]);
    if (foreground != frame->type->phosphor || background)
        string_append(text, CANVAS_LOOK_SIZE, "%s#%06x on #%06x", *text ? " " : "", foreground,
                      background);
    if (!*text)
        string_append(text, CANVAS_LOOK_SIZE, "plain");
}

bool canvas_cell_agrees(const struct canvas *canvas, const struct frame *actual, int row, int col)
{
    const struct cell *expected = frame_cell(&canvas->frame, row, col);
    const struct cell *cell = frame_cell(actual, row, col);

    return (expected->flags & ANY_GLYPH || expected->glyph == cell->glyph) &&
           (expected->flags & ANY_LOOK || canvas_same_look(actual, expected, cell));
}

bool canvas_cursor_agrees(const struct canvas *canvas, const struct frame *actual)
{
    struct cursor expected = canvas->frame.cursor, cursor = actual->cursor;

    return !canvas->cursor_counts ||
           (expected.visible == cursor.visible &&
            (!cursor.visible || (expected.row == cursor.row && expected.col == cursor.col)));
}

bool canvas_find_difference(const struct canvas *canvas, const struct frame *actual,
                            struct place *place)
{
    size_t row_size = (size_t)actual->cols * sizeof(struct cell);

    for (int row = 0; row < actual->rows; row++) {
        if (!memcmp(frame_cell(&canvas->frame, row, 0), frame_cell(actual, row, 0), row_size))
            continue;
        for (int col = 0; col < actual->cols; col++) {
            if (!canvas_cell_agrees(canvas, actual, row, col)) {
                *place = (struct place){row, col};
                return true;
            }
        }
    }
    return false;
}
