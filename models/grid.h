/*
 * A page of 16-bit cells, whose meaning is up to the model. Scrolling reorders the indices of the
 * rows and copies no cells. A range [from, to) includes `from` and excludes `to`.
 */
#ifndef MODELS_GRID_H
#define MODELS_GRID_H

#include "models/frame.h"
#include "models/util.h"

enum { GRID_MAX_ROWS = 32, GRID_COLS = 80 };

struct grid {
    int rows;
    uint8_t order[GRID_MAX_ROWS];
    uint16_t cells[GRID_MAX_ROWS][GRID_COLS];
};

void grid_init(struct grid *grid, int rows, uint16_t blank);
void grid_fill_row(struct grid *grid, int row, uint16_t blank);
/*
 * Rotating up moves row `from` to the end of the range. Rotating down moves the last row of the
 * range to `from`. The other rows shift by one.
 */
void grid_rotate_up(struct grid *grid, int from, int to);
void grid_rotate_down(struct grid *grid, int from, int to);
/* These rotate as above, and then fill the row that wrapped around with `blank`. */
void grid_scroll_up(struct grid *grid, int from, int to, uint16_t blank);
void grid_scroll_down(struct grid *grid, int from, int to, uint16_t blank);
void grid_swap_rows(struct grid *grid, int a, int b);

/*
 * The next three take positions in reading order, row * GRID_COLS + col, so a range may span rows.
 */
void grid_fill(struct grid *grid, int from, int to, uint16_t blank);
/* Inserts `cell` at `from`, shifting the range right. The last cell of the range is lost. */
void grid_insert(struct grid *grid, int from, int to, uint16_t cell);
/* Removes the cell at `from`, shifting the range left. `cell` fills the end of the range. */
void grid_delete(struct grid *grid, int from, int to, uint16_t cell);

/* Counts the printable bytes (20 to 7E) at the start of `bytes`. Models use it for runs of text. */
size_t printable_run(const uint8_t *bytes, size_t length);
/*
 * Stores the printable bytes at the start of `bytes` in `cells`, each combined with `bits`, and
 * returns how many there were. `length` must not exceed the room in the row.
 */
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

/* Returns `stamp` combined with the cells of `row`. */
static inline uint64_t grid_stamp_row(const struct grid *grid, int row, uint64_t stamp)
{
    return stamp_add(stamp, grid_read_row(grid, row), sizeof grid->cells[0]);
}

static inline uint16_t grid_read(const struct grid *grid, int position)
{
    return grid_read_row(grid, position / GRID_COLS)[position % GRID_COLS];
}

#endif
