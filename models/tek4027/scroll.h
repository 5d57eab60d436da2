/* A scroll: a list of lines, a window onto it and a cursor. Lines and columns count from 0. */
#ifndef TEK4027_SCROLL_H
#define TEK4027_SCROLL_H

#include "models/tek4027/row.h"

enum { TEK_SCROLL_ROWS = 1000 };

struct tek_scroll {
    struct tek_row **rows; /* slides along `slots`; NULL is an empty line */
    int count;             /* at least 1, and more than `line` */
    int top, height;       /* the window */
    int row, col;          /* the cursor */
    bool drops_oldest;     /* it drops its oldest lines to make room */
    bool full;             /* text has run off its end, and is being lost */
    bool inserting;
    struct tek_row *spare;
    struct tek_row *slots[2 * TEK_SCROLL_ROWS];
};

/* Empties it. A scroll of all zeros must be erased before any other use. */
void tek_scroll_erase(struct tek_scroll *scroll);
void tek_scroll_free(struct tek_scroll *scroll);
/* A line to write in, which makes the scroll that long. */
struct tek_row *tek_scroll_row(struct tek_scroll *scroll, int row);
/* Moves the cursor, adding lines and rolling the window as needed. */
void tek_scroll_move(struct tek_scroll *scroll, int row, int col);
/* The same by a number of cells in reading order. */
void tek_scroll_step(struct tek_scroll *scroll, int cells);
/* Goes down a line, as text does. */
void tek_scroll_feed(struct tek_scroll *scroll, int col);
/* Moves the window; the cursor stays within it. */
void tek_scroll_roll(struct tek_scroll *scroll, int rows);
/* Inserts lines below the cursor's, and returns how many there was room for. */
int tek_scroll_insert(struct tek_scroll *scroll, int count);
/* Deletes lines from the cursor's on. */
void tek_scroll_delete(struct tek_scroll *scroll, int count);

/* NULL if it is empty. */
static inline const struct tek_row *tek_scroll_peek(const struct tek_scroll *scroll, int row)
{
    return row < scroll->count ? scroll->rows[row] : NULL;
}

#endif
