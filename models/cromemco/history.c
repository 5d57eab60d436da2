/*
 * Passes the rows that leave a Cromemco terminal's screen to the history. When a 3102's invisible
 * marker scrolls off, the text that it hid appears on the screen, but it must stay out of the
 * history.
 */
#include "models/history.h"

#include "models/cromemco/cromemco.h"

/* The bits of a cell that do not change its text. */
enum { BITS_UNREAD = BIT_PROTECT | BIT_BLINK };

/*
 * Passes `row` to the history. `hidden` says whether an invisible marker is in force at the start
 * of the row, and the result says whether one is in force at its end.
 */
static bool add_row(struct cromemco *term, int row, bool hidden)
{
    if (!hidden &&
        history_add_plain(&term->model, grid_read_row(&term->grid, row), COLS, BITS_UNREAD))
        return false;

    struct cell cells[COLS] = {{0}};
    uint16_t running = cromemco_draw_row(term, row, hidden ? ATTR_INVISIBLE : 0, cells);
    history_add_cells(&term->model, cells, COLS);
    return running & ATTR_INVISIBLE;
}

/* Returns the last cell in the rows [from, to) that has a marker, or 0. */
static uint16_t last_marker(const struct cromemco *term, int from, int to)
{
    for (int at = to * COLS - 1; at >= from * COLS; at--)
        if (grid_read(&term->grid, at) & MARKER_SET)
            return grid_read(&term->grid, at);
    return 0;
}

void cromemco_history_scroll(struct cromemco *term)
{
    uint32_t locked = term->locked_rows | term->memory_locked_rows;
    int row = __builtin_ctz(~locked); /* the first row that moves is the one that leaves */

    if (!term->model.sink.history || row >= ROWS)
        return;
    if (!add_row(term, row,
                 row < term->hidden_rows || (last_marker(term, 0, row) & MARKER_INVISIBLE)))
        term->hidden_rows = 0;
    else if (last_marker(term, row, row + 1))
        term->hidden_rows = ROWS - 1;
    else
        term->hidden_rows = max_int(term->hidden_rows - 1, 0);
}

void cromemco_flush_history(struct model *model)
{
    struct cromemco *term = (struct cromemco *)model;
    uint32_t locked = term->locked_rows | term->memory_locked_rows;
    int row = 0;

    /* A marker in a locked row does not end the hidden text, which lies below it. */
    for (bool hidden = true; hidden && row < term->hidden_rows; row++)
        hidden = add_row(term, row, true) || (locked >> row & 1);
    term->hidden_rows = 0;
    history_add_grid_page(model, &term->grid, row, ROWS, BITS_UNREAD);
}
