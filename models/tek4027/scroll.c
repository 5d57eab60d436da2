/* A scroll: a list of rows, a window onto them and a cursor. */
#include "models/tek4027/scroll.h"

#include <stdlib.h>
#include <string.h>

static size_t bytes_for(int rows)
{
    return (size_t)rows * sizeof(struct tek_row *);
}

/* Puts rows on the spare list for reuse, so that continuous output allocates no memory. */
static void recycle_rows(struct tek_scroll *scroll, int from, int to)
{
    for (int i = from; i < to; i++) {
        struct tek_row *row = scroll->rows[i];

        if (row) {
            row->next_spare = scroll->spare;
            scroll->spare = row;
        }
    }
}

static void lengthen(struct tek_scroll *scroll, int count)
{
    for (; scroll->count < count; scroll->count++)
        scroll->rows[scroll->count] = NULL;
}

static void drop_oldest(struct tek_scroll *scroll, int count)
{
    tek_scroll_save(scroll, count);
    scroll->saved -= count;
    recycle_rows(scroll, 0, count);
    scroll->rows += count;
    scroll->count -= count;
    scroll->row -= count;
    scroll->top = max_int(0, scroll->top - count);
    if (scroll->rows - scroll->slots > TEK_SCROLL_ROWS)
        scroll->rows = memmove(scroll->slots, scroll->rows, bytes_for(scroll->count));
}

void tek_scroll_erase(struct tek_scroll *scroll)
{
    tek_scroll_save_page(scroll);
    recycle_rows(scroll, 0, scroll->count);
    scroll->rows = scroll->slots;
    scroll->count = scroll->top = scroll->saved = 0;
    scroll->written = false;
    tek_scroll_move(scroll, 0, 0);
}

void tek_scroll_free(struct tek_scroll *scroll)
{
    recycle_rows(scroll, 0, scroll->count);
    while (scroll->spare) {
        struct tek_row *row = scroll->spare;

        scroll->spare = row->next_spare;
        free(row->pixels);
        free(row);
    }
}

struct tek_row *tek_scroll_row(struct tek_scroll *scroll, int row)
{
    lengthen(scroll, row + 1);
    if (!scroll->rows[row]) {
        struct tek_row *fresh = scroll->spare ? scroll->spare : must_calloc(1, sizeof(*fresh));

        scroll->spare = fresh->next_spare;
        tek_row_clear(fresh);
        scroll->rows[row] = fresh;
        scroll->written = true;
    }
    return scroll->rows[row];
}

void tek_scroll_move(struct tek_scroll *scroll, int row, int col)
{
    if (row >= TEK_SCROLL_ROWS && scroll->drops_oldest)
        drop_oldest(scroll, min_int(row - TEK_SCROLL_ROWS + 1, scroll->count));
    row = clamp_int(row, 0, TEK_SCROLL_ROWS - 1);
    lengthen(scroll, row + 1);
    scroll->row = row;
    scroll->col = col;

    int top = clamp_int(scroll->top, row - max_int(scroll->height, 1) + 1, row);

    /*
     * Rows go to the history only when the cursor moves the window. A roll does not count, because
     * hosts roll the window just to find its edge.
     */
    if (top > scroll->top)
        tek_scroll_save(scroll, top);
    scroll->top = top;
    scroll->full = false;
}

void tek_scroll_step(struct tek_scroll *scroll, int cells)
{
    int position = max_int(0, scroll->row * TEK_COLS + scroll->col + cells);

    tek_scroll_move(scroll, position / TEK_COLS, position % TEK_COLS);
}

void tek_scroll_feed(struct tek_scroll *scroll, int col)
{
    bool at_end = !scroll->drops_oldest && scroll->row == TEK_SCROLL_ROWS - 1;

    tek_scroll_move(scroll, scroll->row + 1, col);
    scroll->full = at_end;
}

void tek_scroll_roll(struct tek_scroll *scroll, int rows)
{
    scroll->top = clamp_int(scroll->top + rows, 0, scroll->count - 1);
    tek_scroll_move(scroll, clamp_int(scroll->row, scroll->top, scroll->top + scroll->height - 1),
                    scroll->col);
}

int tek_scroll_insert(struct tek_scroll *scroll, int count)
{
    if (scroll->drops_oldest)
        drop_oldest(scroll, clamp_int(scroll->count + count - TEK_SCROLL_ROWS, 0, scroll->row));
    count = min_int(count, TEK_SCROLL_ROWS - scroll->count);

    struct tek_row **below = scroll->rows + scroll->row + 1;

    memmove(below + count, below, bytes_for(scroll->count - scroll->row - 1));
    memset(below, 0, bytes_for(count));
    scroll->count += count;
    if (scroll->saved > scroll->row + 1)
        scroll->saved += count;
    tek_scroll_move(scroll, scroll->row + count, 0);
    return count;
}

void tek_scroll_delete(struct tek_scroll *scroll, int count)
{
    struct tek_row **first = scroll->rows + scroll->row;

    count = min_int(count, scroll->count - scroll->row);
    recycle_rows(scroll, scroll->row, scroll->row + count);
    scroll->count -= count;
    scroll->saved -= clamp_int(scroll->saved - scroll->row, 0, count);
    memmove(first, first + count, bytes_for(scroll->count - scroll->row));
    tek_scroll_move(scroll, scroll->row, 0);
}
