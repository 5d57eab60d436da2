/* Passes the DIDS-400's page to the history when it wraps, and before it is erased. */
#include "models/dids400/dids400.h"

static void add_row(struct model *model, int row)
{
    const uint16_t *cells = grid_read_row(&((struct dids400 *)model)->page, row);
    char text[GRID_COLS];

    for (int col = 0; col < GRID_COLS; col++)
        text[col] = (char)(ascii_printable(cells[col]) ? cells[col] : ' ');
    history_add_text(model, text, sizeof text);
}

static const struct ring_history_type type = {DIDS400_IDLE, add_row};

void dids400_history_wrap(struct dids400 *dids)
{
    ring_history_wrap(&dids->history, &type, &dids->model, &dids->page);
}

void dids400_flush_history(struct model *model)
{
    struct dids400 *dids = (struct dids400 *)model;

    ring_history_flush(&dids->history, &type, model, &dids->page, dids->cursor / GRID_COLS);
}
