#include "models/frame.h"

#include <stdlib.h>
#include <string.h>

const char *const attribute_names[ATTR_COUNT] = {"bright",    "dim",       "blink",    "reverse",
                                                 "underline", "invisible", "protected"};

static size_t cell_count(const struct frame *frame)
{
    return (size_t)frame->rows * (size_t)frame->cols;
}

/* Copies every member of `from` except its cells and tiles, and makes room for as many cells. */
static void copy_header(struct frame *frame, const struct frame *from)
{
    size_t capacity = frame->capacity;
    struct cell *cells = frame->cells;
    struct tile *tiles = frame->tiles;

    if (cell_count(from) >= capacity) {
        free(cells);
        free(tiles);
        capacity = cell_count(from) + 1;
        cells = must_calloc(capacity, sizeof *cells);
        tiles = NULL;
    }
    *frame = *from;
    frame->cells = cells;
    frame->tiles = tiles;
    frame->capacity = capacity;
}

void frame_reset(struct frame *frame, int rows, int cols)
{
    copy_header(frame, &(struct frame){.rows = rows, .cols = cols, .cursor.visible = true});
    for (int col = 0; rows > 0 && col < cols; col++)
        frame->cells[col] = (struct cell){.glyph = ' '};
    for (int row = 1; row < rows; row++)
        memcpy(frame_cell(frame, row, 0), frame->cells, (size_t)cols * sizeof *frame->cells);
}

static struct tile *tiles(struct frame *frame)
{
    if (!frame->tiles)
        frame->tiles = must_calloc(frame->capacity, sizeof *frame->tiles);
    return frame->tiles;
}

void frame_copy(struct frame *to, const struct frame *from)
{
    copy_header(to, from);
    if (from->cells)
        memcpy(to->cells, from->cells, cell_count(from) * sizeof *from->cells);
    if (!from->cells || !from->tiles)
        return;
    for (size_t i = 0; i < cell_count(from); i++)
        if (from->cells[i].flags & CELL_PIXELS)
            tiles(to)[i] = from->tiles[i];
}

void frame_free(struct frame *frame)
{
    free(frame->cells);
    free(frame->tiles);
    *frame = (struct frame){0};
}

static bool same_cursor(struct cursor a, struct cursor b)
{
    return a.row == b.row && a.col == b.col && a.visible == b.visible && a.blinks == b.blinks &&
           a.shape == b.shape;
}

static bool same_indicators(const struct frame *a, const struct frame *b)
{
    return a->lamps == b->lamps && a->has_status == b->has_status && a->stalled == b->stalled &&
           strcmp(a->status, b->status) == 0 && strcmp(a->modes, b->modes) == 0 &&
           strcmp(a->notice, b->notice) == 0 && strcmp(a->hint, b->hint) == 0 &&
           a->bells == b->bells;
}

bool frame_equal(const struct frame *a, const struct frame *b)
{
    if (a->rows != b->rows || a->cols != b->cols || !same_cursor(a->cursor, b->cursor) ||
        a->crosshair.shown != b->crosshair.shown || a->crosshair.x != b->crosshair.x ||
        a->crosshair.y != b->crosshair.y || !same_indicators(a, b) ||
        memcmp(a->palette, b->palette, sizeof a->palette) != 0)
        return false;
    for (size_t i = 0; i < cell_count(a); i++) {
        if (memcmp(&a->cells[i], &b->cells[i], sizeof a->cells[i]) != 0)
            return false;
        if (a->cells[i].flags & CELL_PIXELS &&
            memcmp(&a->tiles[i], &b->tiles[i], sizeof a->tiles[i]) != 0)
            return false;
    }
    return true;
}

struct tile *frame_add_tile(struct frame *frame, int row, int col)
{
    frame_cell(frame, row, col)->flags |= CELL_PIXELS;
    return &tiles(frame)[row * frame->cols + col];
}

void frame_row_text(const struct frame *frame, int row, struct buffer *text)
{
    const struct cell *cells = frame_cell(frame, row, 0);
    int end = frame->cols;

    while (end > 0 && cells[end - 1].glyph == ' ' && !cells[end - 1].combining)
        end--;
    for (int col = 0; col < end; col++) {
        if (cells[col].flags & CELL_COVERED)
            continue;
        buffer_append_utf8(text, cells[col].glyph);
        if (cells[col].combining)
            buffer_append_utf8(text, cells[col].combining);
    }
}
