#include "src/check/expected.h"

#include <stdlib.h>
#include <string.h>

#include "models/model.h"
#include "models/utf8.h"

void expected_move(struct expected *expected, int row, int col)
{
    expected->frame.cursor.row = row;
    expected->frame.cursor.col = col;
}

struct position expected_cursor(const struct expected *expected)
{
    return (struct position){expected->frame.cursor.row, expected->frame.cursor.col};
}

void expected_put(struct expected *expected, const char *text)
{
    struct cursor *cursor = &expected->frame.cursor;

    while (*text) {
        struct cell *cell = frame_cell(&expected->frame, cursor->row, cursor->col);

        *cell = expected->pen;
        cell->glyph = utf8_next(&text);
        cursor->col = min_int(cursor->col + 1, expected->frame.cols - 1);
    }
}

void expected_erase(struct expected *expected, int row, int from, int to)
{
    for (int col = from; col < to; col++)
        *frame_cell(&expected->frame, row, col) = expected->blank;
}

void expected_ignore(struct expected *expected, int row, int from, int to, unsigned what)
{
    for (int col = from; col < to; col++)
        frame_cell(&expected->frame, row, col)->flags |= (uint16_t)what;
}

void expected_shift(struct expected *expected, int right)
{
    struct position at = expected_cursor(expected);
    struct cell *cells = frame_cell(&expected->frame, at.row, at.col);
    int cols = expected->frame.cols, count = abs(right);
    size_t size = (size_t)(cols - at.col - count) * sizeof *cells;

    if (right > 0) {
        memmove(cells + count, cells, size);
        expected_erase(expected, at.row, at.col, at.col + count);
    } else {
        memmove(cells, cells + count, size);
        expected_erase(expected, at.row, cols - count, cols);
    }
}

void expected_scroll(struct expected *expected, int from, int to, int up)
{
    struct cell *cells = frame_cell(&expected->frame, from, 0);
    int cols = expected->frame.cols, count = abs(up), first = up > 0 ? to - count : from;
    size_t size = (size_t)((to - from - count) * cols) * sizeof *cells;

    if (up > 0)
        memmove(cells, cells + count * cols, size);
    else
        memmove(cells + count * cols, cells, size);
    for (int row = first; row < first + count; row++)
        expected_erase(expected, row, 0, cols);
}

uint32_t expected_foreground(const struct frame *frame, const struct cell *cell)
{
    return colour_to_rgb(cell->fg, frame->type->phosphor);
}

uint32_t expected_background(const struct cell *cell)
{
    return colour_to_rgb(cell->bg, 0);
}

/*
 * Protection is invisible, so it is compared only if `expected` is protected. The foreground colour
 * is compared only if `actual` shows it.
 */
bool expected_same_style(const struct frame *frame, const struct cell *expected,
                         const struct cell *actual)
{
    unsigned unseen = ATTR_PROTECTED & ~expected->attrs;
    bool shows_foreground = actual->glyph != ' ' || actual->attrs & (ATTR_REVERSE | ATTR_UNDERLINE);

    return expected->attrs == (actual->attrs & ~unseen) &&
           expected_background(expected) == expected_background(actual) &&
           (!shows_foreground ||
            expected_foreground(frame, expected) == expected_foreground(frame, actual));
}

void expected_describe_style(const struct frame *frame, const struct cell *cell,
                             char text[EXPECTED_STYLE_SIZE])
{
    uint32_t foreground = expected_foreground(frame, cell), background = expected_background(cell);

    text[0] = '\0';
    for (size_t bit = 0; bit < ATTR_COUNT; bit++)
        if (cell->attrs & 1U << bit)
            string_append(text, EXPECTED_STYLE_SIZE, "%s%s", *text ? " " : "",
                          attribute_names[bit]);
    if (foreground != frame->type->phosphor || background)
        string_append(text, EXPECTED_STYLE_SIZE, "%s#%06x on #%06x", *text ? " " : "", foreground,
                      background);
    if (!*text)
        string_append(text, EXPECTED_STYLE_SIZE, "plain");
}

bool expected_cell_matches(const struct expected *expected, const struct frame *actual, int row,
                           int col)
{
    const struct cell *wanted = frame_cell(&expected->frame, row, col);
    const struct cell *cell = frame_cell(actual, row, col);

    if (expected->skip_cells)
        return true;
    return (wanted->flags & ANY_GLYPH || wanted->glyph == cell->glyph) &&
           (wanted->flags & ANY_STYLE || expected_same_style(actual, wanted, cell));
}

bool expected_cursor_matches(const struct expected *expected, const struct frame *actual)
{
    struct cursor wanted = expected->frame.cursor, cursor = actual->cursor;

    return !expected->compare_cursor ||
           (wanted.visible == cursor.visible &&
            (!cursor.visible || (wanted.row == cursor.row && wanted.col == cursor.col)));
}

bool expected_find_difference(const struct expected *expected, const struct frame *actual,
                              struct position *position)
{
    size_t row_size = (size_t)actual->cols * sizeof(struct cell);

    for (int row = 0; row < actual->rows; row++) {
        if (!memcmp(frame_cell(&expected->frame, row, 0), frame_cell(actual, row, 0), row_size))
            continue;
        for (int col = 0; col < actual->cols; col++) {
            if (!expected_cell_matches(expected, actual, row, col)) {
                *position = (struct position){row, col};
                return true;
            }
        }
    }
    return false;
}
