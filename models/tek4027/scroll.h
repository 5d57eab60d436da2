/*
 * A scroll, which is the 4027's term for the workspace or the monitor: a list of rows, a window
 * that displays some of them, and a cursor. Rows and columns count from 0.
 */
#ifndef TEK4027_SCROLL_H
#define TEK4027_SCROLL_H

#include "models/model.h"
#include "models/tek4027/row.h"

enum { TEK_SCROLL_ROWS = 1000 };

struct tek_scroll {
    struct model *model;   /* the terminal, whose sink takes the history */
    struct tek_row **rows; /* points into `slots`; a NULL entry is an empty row */
    int count;             /* the number of rows, which is always more than `row` */
    int top, height;       /* the window's first row and its number of rows */
    int row, col;          /* the cursor */
    int saved;             /* the rows before this one have been given to the history */
    bool written;          /* a row has been written since the scroll was erased */
    bool drops_oldest;     /* when out of rows, drop the oldest to make room */
    bool full;             /* text has run off the last row, and is being discarded */
    bool inserting;
    struct tek_row *spare; /* a list of rows that are free for reuse */
    /* Twice the size needed, so that dropping the oldest row usually just advances `rows`. */
    struct tek_row *slots[2 * TEK_SCROLL_ROWS];
};

/* Empties the scroll. A zeroed scroll must be erased before any other use. */
void tek_scroll_erase(struct tek_scroll *scroll);
void tek_scroll_free(struct tek_scroll *scroll);
/* Returns row number `row` for writing, after allocating it and extending the scroll if needed. */
struct tek_row *tek_scroll_row(struct tek_scroll *scroll, int row);
/* Moves the cursor, adding rows and rolling the window as needed. */
void tek_scroll_move(struct tek_scroll *scroll, int row, int col);
/* Like tek_scroll_move, but moves by a number of cells in reading order. */
void tek_scroll_step(struct tek_scroll *scroll, int cells);
/* Moves the cursor to `col` in the next row. Sets `full` if there can be no next row. */
void tek_scroll_feed(struct tek_scroll *scroll, int col);
/* Moves the window down the scroll by `rows`, and moves the cursor to stay within it. */
void tek_scroll_roll(struct tek_scroll *scroll, int rows);
/* Inserts up to `count` rows below the cursor. Returns the number for which there was room. */
int tek_scroll_insert(struct tek_scroll *scroll, int count);
/* Deletes `count` rows, starting with the cursor's row. */
void tek_scroll_delete(struct tek_scroll *scroll, int count);

/* history.c: gives rows to the sink's `history`, each once. */
/* Saves the rows before row number `end`. */
void tek_scroll_save(struct tek_scroll *scroll, int end);
/* Saves the rows up to the last one that has text. */
void tek_scroll_save_page(struct tek_scroll *scroll);

/* Returns row number `row` for reading, or NULL if that row is empty. */
static inline const struct tek_row *tek_scroll_peek(const struct tek_scroll *scroll, int row)
{
    return row < scroll->count ? scroll->rows[row] : NULL;
}

#endif
