/*
 * Passes the rows that leave the TDV 2115's screen to the history. When an invisible attribute cell
 * rolls off, the text that it hid appears on the screen, but it must stay out of the history.
 */
#include "models/history.h"

#include "models/tdv2115/tdv2115.h"

/* Returns whether a cell without BIT_FLAG shows as its ASCII character. */
static bool shows_ascii(const struct tdv2115 *tdv)
{
    return !tdv->video_off && !tdv->model.options[OPT_CHARSET];
}

/*
 * Passes `row` to the history. `hidden` says whether an invisible attribute cell is in force at the
 * start of the row, and the result says whether one is in force at its end.
 */
static bool add_row(struct tdv2115 *tdv, int row, bool hidden)
{
    if (!hidden && shows_ascii(tdv) &&
        history_add_plain(&tdv->model, grid_read_row(&tdv->grid, row), COLS, 0))
        return false;

    struct cell cells[COLS] = {{0}};
    uint16_t running = tdv2115_draw_row(tdv, row, hidden ? ATTR_INVISIBLE : 0, cells);
    history_add_cells(&tdv->model, cells, COLS);
    return running & ATTR_INVISIBLE;
}

static bool has_flagged_cell(const uint16_t *cells)
{
    uint16_t bits = 0;

    for (int col = 0; col < COLS; col++)
        bits |= cells[col];
    return bits & BIT_FLAG;
}

void tdv2115_history_roll(struct tdv2115 *tdv)
{
    if (!tdv->model.sink.history)
        return;
    if (!add_row(tdv, 0, tdv->hidden_rows > 0))
        tdv->hidden_rows = 0;
    else if (has_flagged_cell(grid_read_row(&tdv->grid, 0)))
        tdv->hidden_rows = ROWS - 1;
    else
        tdv->hidden_rows--;
}

void tdv2115_flush_history(struct model *model)
{
    struct tdv2115 *tdv = (struct tdv2115 *)model;
    int row = 0;

    for (bool hidden = true; hidden && row < tdv->hidden_rows; row++)
        hidden = add_row(tdv, row, true);
    tdv->hidden_rows = 0;
    if (shows_ascii(tdv))
        history_add_grid_page(model, &tdv->grid, row, ROWS, 0);
    else
        history_add_page(model, row, ROWS);
}
