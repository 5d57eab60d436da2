/* The DIDS-400's page and its single cursor, which typing, receiving and sending all move. */
#include "models/dids400/dids400.h"

static int row_end(const struct dids400 *dids)
{
    return (dids->cursor / GRID_COLS + 1) * GRID_COLS;
}

/*
 * Moves the cursor, wrapping around the page. `position` must be less than one page out of range.
 */
static void move_to(struct dids400 *dids, int position)
{
    if (position >= DIDS400_CELLS)
        position -= DIDS400_CELLS;
    dids->cursor = position < 0 ? position + DIDS400_CELLS : position;
}

void dids400_right(struct dids400 *dids)
{
    move_to(dids, dids->cursor + 1);
}

static void left(struct dids400 *dids)
{
    move_to(dids, dids->cursor - 1);
}

static void down(struct dids400 *dids)
{
    move_to(dids, dids->cursor + GRID_COLS);
}

static void up(struct dids400 *dids)
{
    move_to(dids, dids->cursor - GRID_COLS);
}

static void home(struct dids400 *dids)
{
    dids->cursor = 0;
}

void dids400_advance(struct dids400 *dids)
{
    move_to(dids, row_end(dids));
}

static void new_line(struct dids400 *dids)
{
    *grid_at(&dids->page, dids->cursor) = ASCII_LF;
    dids400_advance(dids);
}

void dids400_erase_line(struct dids400 *dids)
{
    grid_fill(&dids->page, dids->cursor, row_end(dids), DIDS400_IDLE);
}

static void erase_message(struct dids400 *dids)
{
    if (dids->cursor == 0)
        dids400_flush_history(&dids->model);
    grid_fill(&dids->page, dids->cursor, DIDS400_CELLS, DIDS400_IDLE);
}

const struct dids400_function dids400_functions[' '] = {
    [ASCII_BS] = {left, "cursor left"},
    [ASCII_HT] = {dids400_right, "cursor right"},
    [ASCII_LF] = {new_line, "new line: store LF and go to the start of the next row"},
    [ASCII_VT] = {down, "cursor down"},
    [ASCII_FF] = {home, "cursor home"},
    [ASCII_CR] = {dids400_advance, "advance to the start of the next row"},
    [ASCII_DC1] = {dids400_erase_line, "erase to the end of the row"},
    [ASCII_DC3] = {up, "cursor up"},
    [ASCII_CAN] = {erase_message, "erase to the end of the screen"},
};

void dids400_store(struct dids400 *dids, uint8_t code)
{
    *grid_at(&dids->page, dids->cursor) = code;
    dids400_right(dids);
}

size_t dids400_store_run(struct dids400 *dids, const uint8_t *bytes, size_t length)
{
    size_t room = (size_t)(row_end(dids) - dids->cursor);
    size_t run = grid_put_run(grid_at(&dids->page, dids->cursor), bytes, min_size(length, room), 0);

    move_to(dids, dids->cursor + (int)run);
    return run;
}

bool dids400_holds_etx(const struct dids400 *dids)
{
    uint16_t found = 0;

    /* With no early exit, the compiler can compare many cells at once. */
    for (int row = 0; row < DIDS400_ROWS; row++)
        for (int col = 0; col < GRID_COLS; col++)
            found |= dids->page.cells[row][col] == ASCII_ETX;
    return found;
}
