/* A scroll: a list of lines, a window onto it and a cursor. */
#include "models/tek4027/scroll.h"

#include <stdlib.h>
#include <string.h>

static size_t bytes_for(int lines)
{
    return (size_t)lines * sizeof(struct tek_row *);
}

/* Lines are kept for use again, so a flood allocates nothing. */
static void retire(struct tek_scroll *scroll, int from, int to)
{
    for (int i = from; i < to; i++) {
        struct tek_row *line = scroll->lines[i];

        if (line) {
            line->next_spare = scroll->spare;
            scroll->spare = line;
        }
    }
}

static void lengthen(struct tek_scroll *scroll, int count)
{
    for (; scroll->count < count; scroll->count++)
        scroll->lines[scroll->count] = NULL;
}

static void forget(struct tek_scroll *scroll, int count)
{
    retire(scroll, 0, count);
    scroll->lines += count;
    scroll->count -= count;
    scroll->line -= count;
    scroll->top = max_int(0, scroll->top - count);
    if (scroll->lines - scroll->slots > TEK_MAX_LINES)
        scroll->lines = memmove(scroll->slots, scroll->lines, bytes_for(scroll->count));
}

void tek_scroll_erase(struct tek_scroll *scroll)
{
    retire(scroll, 0, scroll->count);
    scroll->lines = scroll->slots;
    scroll->count = scroll->top = 0;
    tek_scroll_move(scroll, 0, 0);
}

void tek_scroll_free(struct tek_scroll *scroll)
{
    retire(scroll, 0, scroll->count);
    while (scroll->spare) {
        struct tek_row *line = scroll->spare;

        scroll->spare = line->next_spare;
        free(line->pixels);
        free(line);
    }
}

struct tek_row *tek_scroll_line(struct tek_scroll *scroll, int line)
{
    lengthen(scroll, line + 1);
    if (!scroll->lines[line]) {
        struct tek_row *fresh = scroll->spare ? scroll->spare : must_calloc(1, sizeof(*fresh));

        scroll->spare = fresh->next_spare;
        tek_row_clear(fresh);
        scroll->lines[line] = fresh;
    }
    return scroll->lines[line];
}

void tek_scroll_move(struct tek_scroll *scroll, int line, int col)
{
    if (line >= TEK_MAX_LINES && scroll->forgets)
        forget(scroll, min_int(line - TEK_MAX_LINES + 1, scroll->count));
    line = clamp_int(line, 0, TEK_MAX_LINES - 1);
    lengthen(scroll, line + 1);
    scroll->line = line;
    scroll->col = col;
    scroll->top = clamp_int(scroll->top, line - max_int(scroll->height, 1) + 1, line);
    scroll->full = false;
}

void tek_scroll_step(struct tek_scroll *scroll, int cells)
{
    int place = max_int(0, scroll->line * TEK_COLS + scroll->col + cells);

    tek_scroll_move(scroll, place / TEK_COLS, place % TEK_COLS);
}

void tek_scroll_feed(struct tek_scroll *scroll, int col)
{
    bool at_end = !scroll->forgets && scroll->line == TEK_MAX_LINES - 1;

    tek_scroll_move(scroll, scroll->line + 1, col);
    scroll->full = at_end;
}

void tek_scroll_roll(struct tek_scroll *scroll, int lines)
{
    scroll->top = clamp_int(scroll->top + lines, 0, scroll->count - 1);
    tek_scroll_move(scroll, clamp_int(scroll->line, scroll->top, scroll->top + scroll->height - 1),
                    scroll->col);
}

int tek_scroll_insert(struct tek_scroll *scroll, int count)
{
    if (scroll->forgets)
        forget(scroll, clamp_int(scroll->count + count - TEK_MAX_LINES, 0, scroll->line));
    count = min_int(count, TEK_MAX_LINES - scroll->count);

    struct tek_row **below = scroll->lines + scroll->line + 1;

    memmove(below + count, below, bytes_for(scroll->count - scroll->line - 1));
    memset(below, 0, bytes_for(count));
    scroll->count += count;
    tek_scroll_move(scroll, scroll->line + count, 0);
    return count;
}

void tek_scroll_delete(struct tek_scroll *scroll, int count)
{
    struct tek_row **first = scroll->lines + scroll->line;

    count = min_int(count, scroll->count - scroll->line);
    retire(scroll, scroll->line, scroll->line + count);
    scroll->count -= count;
    memmove(first, first + count, bytes_for(scroll->count - scroll->line));
    tek_scroll_move(scroll, scroll->line, 0);
}
