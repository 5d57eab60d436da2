#include "models/frame.h"

#include <stdlib.h>
#include <string.h>

const char *const attribute_names[ATTR_COUNT] = {"bright",    "dim",       "blink",    "reverse",
                                                 "underline", "invisible", "protected"};

static size_t cell_count(const struct frame *frame)
{
    return (size_t)frame->rows * (size_t)frame->cols;
}

uint64_t stamp_add(uint64_t stamp, const void *bytes, size_t size)
{
    const uint64_t multiplier = UINT64_C(0x9e3779b97f4a7c15);

    stamp = (stamp + size) * multiplier;
    for (size_t at = 0; at < size; at += sizeof stamp) {
        uint64_t word = 0;

        if (size - at >= sizeof word)
            memcpy(&word, (const uint8_t *)bytes + at, sizeof word);
        else
            memcpy(&word, (const uint8_t *)bytes + at, size - at);
        stamp = (stamp ^ stamp >> 29 ^ word) * multiplier;
        stamp = (stamp ^ stamp >> 32) * multiplier;
    }
    return stamp > STAMP_BLANK ? stamp : ~stamp;
}

void frame_remove_stamps(struct frame *frame)
{
    for (int row = 0; row < frame->rows; row++)
        frame->origins[row].stamp = STAMP_NONE;
}

/*
 * Copies every member of `from` except its cells, tiles and origins, and makes room for as many
 * cells. The rows keep their stamps unless the size changes.
 */
static void copy_header(struct frame *frame, const struct frame *from)
{
    size_t capacity = frame->capacity;
    struct cell *cells = frame->cells;
    struct tile *tiles = frame->tiles;
    struct row_origin *origins = frame->origins;

    if (cell_count(from) >= capacity) {
        free(cells);
        free(tiles);
        capacity = cell_count(from) + 1;
        cells = must_calloc(capacity, sizeof *cells);
        tiles = NULL;
    }
    if (!origins || from->rows != frame->rows || from->cols != frame->cols) {
        free(origins);
        origins = must_calloc((size_t)from->rows + 1, sizeof *origins);
    }
    *frame = *from;
    frame->cells = cells;
    frame->tiles = tiles;
    frame->capacity = capacity;
    frame->origins = origins;
}

void frame_renew(struct frame *frame, int rows, int cols)
{
    copy_header(frame, &(struct frame){.rows = rows, .cols = cols, .cursor.visible = true});
}

struct cell *frame_renew_row(struct frame *frame, int row, uint64_t stamp)
{
    struct cell *cells = frame_cell(frame, row, 0);

    if (stamp_matches(frame->origins[row].stamp, stamp))
        return NULL;
    frame->origins[row].stamp = stamp;
    for (int col = 0, cols = frame->cols; col < cols; col++)
        cells[col] = (struct cell){.glyph = ' '};
    return cells;
}

void frame_reset(struct frame *frame, int rows, int cols)
{
    frame_renew(frame, rows, cols);
    for (int row = 0; row < rows; row++)
        frame_renew_row(frame, row, STAMP_NONE);
}

static struct tile *tiles(struct frame *frame)
{
    if (!frame->tiles)
        frame->tiles = must_calloc(frame->capacity, sizeof *frame->tiles);
    return frame->tiles;
}

static void copy_row(struct frame *to, const struct frame *from, int row)
{
    int start = row * from->cols;

    to->origins[row] = from->origins[row];
    memcpy(&to->cells[start], &from->cells[start], (size_t)from->cols * sizeof *from->cells);
    for (int i = start; from->tiles && i < start + from->cols; i++)
        if (from->cells[i].flags & CELL_PIXELS)
            tiles(to)[i] = from->tiles[i];
}

void frame_update(struct frame *to, const struct frame *from)
{
    copy_header(to, from);
    for (int row = 0; from->cells && row < from->rows; row++)
        if (!stamp_matches(to->origins[row].stamp, from->origins[row].stamp))
            copy_row(to, from, row);
}

void frame_copy(struct frame *to, const struct frame *from)
{
    frame_update(to, from);
    frame_remove_stamps(to);
}

void frame_free(struct frame *frame)
{
    free(frame->cells);
    free(frame->tiles);
    free(frame->origins);
    *frame = (struct frame){0};
}

bool frame_has_pixels(const struct frame *frame)
{
    for (int row = 0; frame->tiles && row < frame->rows; row++)
        for (int col = 0; frame->origins[row].stamp == STAMP_NONE && col < frame->cols; col++)
            if (frame_cell(frame, row, col)->flags & CELL_PIXELS)
                return true;
    return false;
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

static bool same_row(const struct frame *a, const struct frame *b, int row)
{
    for (int i = row * a->cols; i < (row + 1) * a->cols; i++) {
        if (memcmp(&a->cells[i], &b->cells[i], sizeof a->cells[i]) != 0)
            return false;
        if (a->cells[i].flags & CELL_PIXELS &&
            memcmp(&a->tiles[i], &b->tiles[i], sizeof a->tiles[i]) != 0)
            return false;
    }
    return true;
}

bool frame_equal(const struct frame *a, const struct frame *b)
{
    if (a->rows != b->rows || a->cols != b->cols || !same_cursor(a->cursor, b->cursor) ||
        a->crosshair.shown != b->crosshair.shown || a->crosshair.x != b->crosshair.x ||
        a->crosshair.y != b->crosshair.y || !same_indicators(a, b) ||
        memcmp(a->palette, b->palette, sizeof a->palette) != 0)
        return false;
    for (int row = 0; row < a->rows; row++)
        if (!stamp_matches(a->origins[row].stamp, b->origins[row].stamp) && !same_row(a, b, row))
            return false;
    return true;
}

struct tile *frame_add_tile(struct frame *frame, int row, int col)
{
    frame_cell(frame, row, col)->flags |= CELL_PIXELS;
    frame->origins[row].stamp = STAMP_NONE;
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
