/* One row of a scroll: its characters, its attribute markers and its pixels. */
#include "models/tek4027/row.h"

#include <string.h>

static void fill_cells(struct tek_row *row, int from, int to, uint16_t cell)
{
    for (int col = from; col < to; col++)
        row->cells[col] = cell;
}

void tek_row_clear(struct tek_row *row)
{
    row->length = 0;
    row->has_marks = row->has_pixels = false;
    fill_cells(row, 0, TEK_COLS, ' ');
}

void tek_row_blank(struct tek_row *row, int from, int to)
{
    fill_cells(row, from, to, ' ');
}

static void move_cells(struct tek_row *row, int to, int from, int count, bool with_pixels)
{
    memmove(row->cells + to, row->cells + from, (size_t)count * sizeof(row->cells[0]));
    if (!with_pixels || !row->has_pixels)
        return;
    for (int y = 0; y < TILE_HEIGHT; y++) {
        uint32_t *words = row->pixels->rows[y];

        memmove(words + to, words + from, (size_t)count * sizeof(*words));
    }
}

void tek_row_insert(struct tek_row *row, int from, int to, bool move_all)
{
    move_cells(row, from + 1, from, to - from - 1, move_all);
    row->cells[from] = ' ';
    if (from < row->length && row->length < to)
        row->length++;
    /* A marker at `from` does not move, so that it applies to the inserted character. */
    if (move_all && row->has_marks && from + 1 < to) {
        struct tek_mark *next = row->marks + from + 1;

        memmove(next + 1, next, (size_t)(to - from - 2) * sizeof(*next));
        *next = (struct tek_mark){0};
    }
}

/*
 * Shifts markers left after a deletion. If text remains after the deleted characters, their markers
 * are merged into the one at `from`, so that the text keeps its attributes.
 */
static void delete_marks(struct tek_row *row, int from, int count)
{
    struct tek_mark *marks = row->marks;
    int kept = max_int(0, TEK_COLS - from - count - 1);

    if (from + count <= row->length)
        for (int col = from + 1; col <= min_int(from + count, TEK_COLS - 1); col++)
            tek_row_apply_mark(&marks[from], &marks[col]);
    memmove(marks + from + 1, marks + TEK_COLS - kept, (size_t)kept * sizeof(*marks));
    memset(marks + from + 1 + kept, 0, (size_t)(TEK_COLS - from - 1 - kept) * sizeof(*marks));
}

void tek_row_delete(struct tek_row *row, int from, int to, int count, bool move_all)
{
    count = min_int(count, to - from);
    move_cells(row, from, from + count, to - from - count, move_all);
    tek_row_blank(row, to - count, to);
    if (!move_all)
        return;
    if (row->has_marks)
        delete_marks(row, from, count);
    if (from < row->length)
        row->length = max_int(from, row->length - count);
}

struct tek_mark *tek_row_mark(struct tek_row *row, int col)
{
    if (!row->has_marks)
        memset(row->marks, 0, sizeof(row->marks));
    row->has_marks = true;
    return &row->marks[col];
}

void tek_row_apply_mark(struct tek_mark *state, const struct tek_mark *mark)
{
    state->sets |= mark->sets;
    if (mark->sets & TEK_SETS_FONT)
        state->font = mark->font;
    if (mark->sets & TEK_SETS_LOGICAL)
        state->logical = mark->logical;
    if (mark->sets & TEK_SETS_VISUAL)
        memcpy(state->visuals, mark->visuals, sizeof(state->visuals));
}

struct tek_mark tek_row_attributes(const struct tek_row *row, int col)
{
    struct tek_mark state = {0};

    for (int at = 0; row && row->has_marks && at <= col; at++)
        if (row->marks[at].sets)
            tek_row_apply_mark(&state, &row->marks[at]);
    return state;
}

void tek_row_add_pixels(struct tek_row *row)
{
    if (!row->pixels)
        row->pixels = must_calloc(1, sizeof(*row->pixels));
    memset(row->pixels, (uint8_t)tek_solid(TEK_BACKGROUND), sizeof(*row->pixels));
    row->has_pixels = true;
}

void tek_row_flood(struct tek_row *row, int from, int to, const struct tek_tile *ink)
{
    fill_cells(row, from, to, TEK_CELL_PIXELS);
    if (!ink && (!row->has_pixels || to - from == TEK_COLS)) {
        row->has_pixels = false;
        return;
    }
    if (!row->has_pixels)
        tek_row_add_pixels(row);
    for (int y = 0; y < TILE_HEIGHT; y++)
        tek_fill_words(row->pixels->rows[y] + from, to - from,
                       ink ? ink->rows[y] : tek_solid(TEK_BACKGROUND));
}
