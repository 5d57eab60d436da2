#include "models/ring_history.h"

#include <string.h>

void ring_history_wrap(struct ring_history *ring, const struct ring_history_type *type,
                       struct model *model, const struct grid *page)
{
    if (!model->sink.history)
        return;
    for (int row = 0; row < page->rows; row++)
        type->add_row(model, row);
    ring->wrapped = page;
    ring->passed = *page;
}

static bool is_blank(const uint16_t *cells, uint16_t blank)
{
    bool found = false;

    for (int col = 0; col < GRID_COLS; col++)
        found |= cells[col] != blank && cells[col] != ' ';
    return !found;
}

/* Returns whether `row` is unchanged since the page last wrapped and was passed to the history. */
static bool is_stale(const struct ring_history *ring, const struct grid *page, int row)
{
    return ring->wrapped == page &&
           memcmp(grid_read_row(page, row), grid_read_row(&ring->passed, row),
                  sizeof page->cells[0]) == 0;
}

void ring_history_flush(struct ring_history *ring, const struct ring_history_type *type,
                        struct model *model, const struct grid *page, int cursor_row)
{
    int rows = model->sink.history ? page->rows : 0;

    /* A row above the cursor counts as new, since it may have been rewritten with the same text. */
    while (rows > 0 && (is_blank(grid_read_row(page, rows - 1), type->blank) ||
                        (rows > cursor_row && is_stale(ring, page, rows - 1))))
        rows--;
    for (int row = 0; row < rows; row++)
        type->add_row(model, row);
    ring->wrapped = NULL;
}
