/*
 * A page of cells. What a cell's 16 bits mean is up to the model. Scrolling moves row indices, not
 * cells. Ranges are [from, to).
 */
#ifndef MODELS_GRID_H
#define MODELS_GRID_H

#include "models/util.h"

enum { GRID_MAX_ROWS = 32, GRID_COLS = 80 };

struct grid {
    int rows;
    uint8_t order[GRID_MAX_ROWS];
    uint16_t cells[GRID_MAX_ROWS][GRID_COLS];
};

void grid_init(struct grid *grid, int rows, uint16_t blank);
void grid_fill_row(struct grid *grid, int row, uint16_t blank);
/* Row `from` reappears as the last of the range, or the last as row `from`. */
void grid_rotate_up(struct grid *grid, int from, int to);
void grid_rotate_down(struct grid *grid, int from, int to);
/* The same, but the row that reappears is blank. */
void grid_scroll_up(struct grid *grid, int from, int to, uint16_t blank);
void grid_scroll_down(struct grid *grid, int from, int to, uint16_t blank);
void grid_swap_rows(struct grid *grid, int a, int b);

/* These take positions in reading order, row * GRID_COLS + col, and so may span rows. */
void grid_fill(struct grid *grid, int from, int to, uint16_t blank);
/* Puts `cell` at `from`; the last cell of the range is lost. */
void grid_insert(struct grid *grid, int from, int to, uint16_t cell);
/* Removes the cell at `from`; `cell` enters at the end of the range. */
void grid_delete(struct grid *grid, int from, int to, uint16_t cell);

/* The fast path: how many of the first `length` bytes are 20-7E. */
size_t printable_run(const uint8_t *bytes, size_t length);
/* Stores such a run in a row's cells, each with `bits` added, and returns its length. */
size_t grid_put_run(uint16_t *cells, const uint8_t *bytes, size_t length, uint16_t bits);

static inline uint16_t *grid_row(struct grid *grid, int row)
{
    return grid->cells[grid->order[row]];
}

static inline uint16_t *grid_at(struct grid *grid, int position)
{
    return &grid_row(grid, position / GRID_COLS)[position % GRID_COLS];
}

static inline const uint16_t *grid_read_row(const struct grid *grid, int row)
{
    return grid->cells[grid->order[row]];
}

static inline uint16_t grid_read(const struct grid *grid, int position)
{
    return grid_read_row(grid, position / GRID_COLS)[position % GRID_COLS];
}

#endif
