/* Passes the displayed page to the history when it wraps or rolls, and before it is cleared. */
#include "models/td850/td850.h"

static void add_row(struct model *model, int row)
{
    const struct td850 *td = (const struct td850 *)model;
    const uint16_t *codes = grid_read_row(&td->shown->grid, row);

    if (history_add_plain(model, codes, TD850_COLS, 0))
        return;

    struct cell cells[TD850_COLS] = {{0}};
    td850_draw_row(td, codes, NULL, cells);
    history_add_cells(model, cells, TD850_COLS);
}

static const struct ring_history_type type = {' ', add_row};

void td850_history_wrap(struct td850 *td, const struct td850_page *page)
{
    if (page == td->shown)
        ring_history_wrap(&td->history, &type, &td->model, &page->grid);
}

void td850_history_roll(struct td850 *td, const struct td850_page *page)
{
    if (page == td->shown && !page->forms)
        add_row(&td->model, 0);
}

void td850_history_clear(struct td850 *td, const struct td850_page *page)
{
    if (page && page == td->shown)
        ring_history_flush(&td->history, &type, &td->model, &page->grid, td850_page_row(page));
}

void td850_flush_history(struct model *model)
{
    struct td850 *td = (struct td850 *)model;

    td850_history_clear(td, td->shown);
}
