#include "src/check/expected.h"

#include <stdlib.h>
#include <string.h>

#include "models/model.h"
#include "models/utf8.h"

void sketch_move(struct sketch *sketch, int row, int col)
{
    sketch->frame.cursor.row = row;
    sketch->frame.cursor.col = col;
}

struct place sketch_cursor(const struct sketch *sketch)
{
    return (struct place){sketch->frame.cursor.row, sketch->frame.cursor.col};
}

void sketch_put(struct sketch *sketch, const char *text)
{
    struct cursor *cursor = &sketch->frame.cursor;

    while (*text) {
        struct cell *cell = frame_cell(&sketch->frame, cursor->row, cursor->col);

        *cell = sketch->pen;
        cell->glyph = utf8_next(&text);
        cursor->col = min_int(cursor->col + 1, sketch->frame.cols - 1);
    }
}

void sketch_erase(struct sketch *sketch, int row, int from, int to)
{
    for (int col = from; col < to; col++)
        *frame_cell(&sketch->frame, row, col) = sketch->blank;
}

void sketch_loosen(struct sketch *sketch, int row, int from, int to, unsigned what)
{
    for (int col = from; col < to; col++)
        frame_cell(&sketch->frame, row, col)->flags |= (uint16_t)what;
}

void sketch_shift(struct sketch *sketch, int right)
{
    struct place at = sketch_cursor(sketch);
    struct cell *cells = frame_cell(&sketch->frame, at.row, at.col);
    int cols = sketch->frame.cols, count = abs(right);
    size_t size = (size_t)(cols - at.col - count) * sizeof *cells;

    if (right > 0) {
        memmove(cells + count, cells, size);
        sketch_erase(sketch, at.row, at.col, at.col + count);
    } else {
        memmove(cells, cells + count, size);
        sketch_erase(sketch, at.row, cols - count, cols);
    }
}

void sketch_scroll(struct sketch *sketch, int from, int to, int up)
{
    struct cell *cells = frame_cell(&sketch->frame, from, 0);
    int cols = sketch->frame.cols, count = abs(up), first = up > 0 ? to - count : from;
    size_t size = (size_t)((to - from - count) * cols) * sizeof *cells;

    if (up > 0)
        memmove(cells, cells + count * cols, size);
    else
        memmove(cells + count * cols, cells, size);
    for (int row = first; row < first + count; row++)
        sketch_erase(sketch, row, 0, cols);
}

uint32_t sketch_foreground(const struct frame *frame, const struct cell *cell)
{
    return colour_to_rgb(cell->fg, frame->type->phosphor);
}

uint32_t sketch_background(const struct cell *cell)
{
    return colour_to_rgb(cell->bg, 0);
}

/* Protection cannot be seen, so it counts only where it is promised. */
bool sketch_same_look(const struct frame *frame, const struct cell *expected,
                      const struct cell *actual)
{
    unsigned unseen = ATTR_PROTECTED & ~expected->attrs;
    bool inked = actual->glyph != ' ' || actual->attrs & (ATTR_REVERSE | ATTR_UNDERLINE);

    return expected->attrs == (actual->attrs & ~unseen) &&
           sketch_background(expected) == sketch_background(actual) &&
           (!inked || sketch_foreground(frame, expected) == sketch_foreground(frame, actual));
}

void sketch_describe_look(const struct frame *frame, const struct cell *cell,
                          char text[SKETCH_LOOK_SIZE])
{
    uint32_t foreground = sketch_foreground(frame, cell), background = sketch_background(cell);

    text[0] = '\0';
    for (size_t bit = 0; bit < ATTR_COUNT; bit++)
        if (cell->attrs & 1U << bit)
            string_append(text, SKETCH_LOOK_SIZE, "%s%s", *text ? " " : "", attribute_names[bit]);
    if (foreground != frame->type->phosphor || background)
        string_append(text, SKETCH_LOOK_SIZE, "%s#%06x on #%06x", *text ? " " : "", foreground,
                      background);
    if (!*text)
        string_append(text, SKETCH_LOOK_SIZE, "plain");
}

bool sketch_cell_agrees(const struct sketch *sketch, const struct frame *actual, int row, int col)
{
    const struct cell *expected = frame_cell(&sketch->frame, row, col);
    const struct cell *cell = frame_cell(actual, row, col);

    return (expected->flags & ANY_GLYPH || expected->glyph == cell->glyph) &&
           (expected->flags & ANY_LOOK || sketch_same_look(actual, expected, cell));
}

bool sketch_cursor_agrees(const struct sketch *sketch, const struct frame *actual)
{
    struct cursor expected = sketch->frame.cursor, cursor = actual->cursor;

    return !sketch->cursor_counts ||
           (expected.visible == cursor.visible &&
            (!cursor.visible || (expected.row == cursor.row && expected.col == cursor.col)));
}

bool sketch_find_difference(const struct sketch *sketch, const struct frame *actual,
                            struct place *place)
{
    size_t row_size = (size_t)actual->cols * sizeof(struct cell);

    for (int row = 0; row < actual->rows; row++) {
        if (!memcmp(frame_cell(&sketch->frame, row, 0), frame_cell(actual, row, 0), row_size))
            continue;
        for (int col = 0; col < actual->cols; col++) {
            if (!sketch_cell_agrees(sketch, actual, row, col)) {
                *place = (struct place){row, col};
                return true;
            }
        }
    }
    return false;
}
