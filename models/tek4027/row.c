/* One line of a scroll: its characters, its attribute markers and its pixels. */
#include "models/tek4027/row.h"

#include <string.h>

static void fill_cells(struct tek_row *line, int from, int to, uint16_t cell)
{
    for (int col = from; col < to; col++)
        line->cells[col] = cell;
}

void tek_row_clear(struct tek_row *line)
{
    line->length = 0;
    line->has_marks = line->has_pixels = false;
    fill_cells(line, 0, TEK_COLS, ' ');
}

void tek_row_blank(struct tek_row *line, int from, int to)
{
    fill_cells(line, from, to, ' ');
}

static void move_cells(struct tek_row *line, int to, int from, int count, bool with_pixels)
{
    memmove(line->cells + to, line->cells + from, (size_t)count * sizeof(line->cells[0]));
    if (!with_pixels || !line->has_pixels)
        return;
    for (int y = 0; y < TILE_HEIGHT; y++) {
        uint32_t *row = line->pixels->rows[y];

        memmove(row + to, row + from, (size_t)count * sizeof(*row));
    }
}

void tek_row_insert(struct tek_row *line, int from, int to, bool whole)
{
    move_cells(line, from + 1, from, to - from - 1, whole);
    line->cells[from] = ' ';
    if (from < line->length && line->length < to)
        line->length++;
    /* A marker at the place itself stays, to govern what is inserted. */
    if (whole && line->has_marks && from + 1 < to) {
        struct tek_mark *next = line->marks + from + 1;

        memmove(next + 1, next, (size_t)(to - from - 2) * sizeof(*next));
        *next = (struct tek_mark){0};
    }
}

/* Markers among the deleted characters still govern the text that is left, if any is. */
static void delete_marks(struct tek_row *line, int from, int count)
{
    struct tek_mark *marks = line->marks;
    int kept = max_int(0, TEK_COLS - from - count - 1);

    if (from + count <= line->length)
        for (int col = from + 1; col <= min_int(from + count, TEK_COLS - 1); col++)
            tek_mark_apply(&marks[from], &marks[col]);
    memmove(marks + from + 1, marks + TEK_COLS - kept, (size_t)kept * sizeof(*marks));
    memset(marks + from + 1 + kept, 0, (size_t)(TEK_COLS - from - 1 - kept) * sizeof(*marks));
}

void tek_row_delete(struct tek_row *line, int from, int to, int count, bool whole)
{
    count = min_int(count, to - from);
    move_cells(line, from, from + count, to - from - count, whole);
    tek_row_blank(line, to - count, to);
    if (!whole)
        return;
    if (line->has_marks)
        delete_marks(line, from, count);
    if (from < line->length)
        line->length = max_int(from, line->length - count);
}

struct tek_mark *tek_row_mark(struct tek_row *line, int col)
{
    if (!line->has_marks)
        memset(line->marks, 0, sizeof(line->marks));
    line->has_marks = true;
    return &line->marks[col];
}

void tek_mark_apply(struct tek_mark *state, const struct tek_mark *mark)
{
    state->sets |= mark->sets;
    if (mark->sets & TEK_SETS_FONT)
        state->font = mark->font;
    if (mark->sets & TEK_SETS_LOGICAL)
        state->logical = mark->logical;
    if (mark->sets & TEK_SETS_VISUAL)
        memcpy(state->looks, mark->looks, sizeof(state->looks));
}

struct tek_mark tek_row_attributes(const struct tek_row *line, int col)
{
    struct tek_mark state = {0};

    for (int at = 0; line && line->has_marks && at <= col; at++)
        if (line->marks[at].sets)
            tek_mark_apply(&state, &line->marks[at]);
    return state;
}

void tek_row_add_pixels(struct tek_row *line)
{
    if (!line->pixels)
        line->pixels = must_calloc(1, sizeof(*line->pixels));
    memset(line->pixels, (uint8_t)tek_solid(TEK_BACKGROUND), sizeof(*line->pixels));
    line->has_pixels = true;
}

void tek_row_flood(struct tek_row *line, int from, int to, const struct tek_tile *ink)
{
    fill_cells(line, from, to, TEK_CELL_PIXELS);
    if (!ink && (!line->has_pixels || to - from == TEK_COLS)) {
        line->has_pixels = false;
        return;
    }
    if (!line->has_pixels)
        tek_row_add_pixels(line);
    for (int y = 0; y < TILE_HEIGHT; y++)
        tek_fill_words(line->pixels->rows[y] + from, to - from,
                       ink ? ink->rows[y] : tek_solid(TEK_BACKGROUND));
}
