#include "models/grid.h"

#include <string.h>

/* The compiler turns a loop over CHUNK cells into one vector instruction. */
enum { CHUNK = 8 };

void grid_init(struct grid *grid, int rows, uint16_t blank)
{
    grid->rows = rows;
    for (int row = 0; row < GRID_MAX_ROWS; row++) {
        grid->order[row] = (uint8_t)row;
        grid_fill_row(grid, row, blank);
    }
}

void grid_fill_row(struct grid *grid, int row, uint16_t blank)
{
    uint16_t *cells = grid_row(grid, row);

    for (int col = 0; col < GRID_COLS; col++)
        cells[col] = blank;
}

void grid_rotate_up(struct grid *grid, int from, int to)
{
    uint8_t first = grid->order[from];

    memmove(&grid->order[from], &grid->order[from + 1], (size_t)(to - from - 1));
    grid->order[to - 1] = first;
}

void grid_rotate_down(struct grid *grid, int from, int to)
{
    uint8_t last = grid->order[to - 1];

    memmove(&grid->order[from + 1], &grid->order[from], (size_t)(to - from - 1));
    grid->order[from] = last;
}

void grid_scroll_up(struct grid *grid, int from, int to, uint16_t blank)
{
    grid_fill_row(grid, from, blank);
    grid_rotate_up(grid, from, to);
}

void grid_scroll_down(struct grid *grid, int from, int to, uint16_t blank)
{
    grid_fill_row(grid, to - 1, blank);
    grid_rotate_down(grid, from, to);
}

void grid_swap_rows(struct grid *grid, int a, int b)
{
    uint8_t held = grid->order[a];

    grid->order[a] = grid->order[b];
    grid->order[b] = held;
}

/* Counts the cells of [from, to) that lie in the same row as `from`. */
static int part_in_row(int from, int to)
{
    return min_int(to - from, GRID_COLS - from % GRID_COLS);
}

void grid_fill(struct grid *grid, int from, int to, uint16_t blank)
{
    for (int count; from < to; from += count) {
        uint16_t *cells = grid_at(grid, from);

        count = part_in_row(from, to);
        if (count == GRID_COLS)
            grid_fill_row(grid, from / GRID_COLS, blank);
        else
            for (int i = 0; i < count; i++)
                cells[i] = blank;
    }
}

void grid_insert(struct grid *grid, int from, int to, uint16_t cell)
{
    for (int count; from < to; from += count) {
        uint16_t *cells = grid_at(grid, from);

        count = part_in_row(from, to);
        uint16_t pushed_out = cells[count - 1];
        memmove(cells + 1, cells, (size_t)(count - 1) * sizeof *cells);
        cells[0] = cell;
        cell = pushed_out;
    }
}

void grid_delete(struct grid *grid, int from, int to, uint16_t cell)
{
    for (int count; from < to; from += count) {
        uint16_t *cells = grid_at(grid, from);

        count = part_in_row(from, to);
        memmove(cells, cells + 1, (size_t)(count - 1) * sizeof *cells);
        cells[count - 1] = from + count < to ? *grid_at(grid, from + count) : cell;
    }
}

static bool chunk_is_printable(const uint8_t *bytes)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t word;

    memcpy(&word, bytes, sizeof word);
    /*
     * The subtraction sets the top bit of a byte below a space, the addition that of DEL, and
     * `word` itself that of a byte above DEL.
     */
    return (((word - ' ' * ones) | (word + ones) | word) & 0x80 * ones) == 0;
}

size_t printable_run(const uint8_t *bytes, size_t length)
{
    size_t run = 0;

    while (run + CHUNK <= length && chunk_is_printable(bytes + run))
        run += CHUNK;
    while (run < length && ascii_printable(bytes[run]))
        run++;
    return run;
}

static void put_chunk(uint16_t *restrict cells, const uint8_t *restrict bytes, uint16_t bits)
{
    for (size_t i = 0; i < CHUNK; i++)
        cells[i] = bytes[i] | bits;
}

size_t grid_put_run(uint16_t *cells, const uint8_t *bytes, size_t length, uint16_t bits)
{
    size_t run = 0;

    for (; run + CHUNK <= length && chunk_is_printable(bytes + run); run += CHUNK)
        put_chunk(cells + run, bytes + run, bits);
    for (; run < length && ascii_printable(bytes[run]); run++)
        cells[run] = bytes[run] | bits;
    return run;
}
