/* A curses program that edits its screen at random, and says what it believes the screen shows. */
#ifndef CHECK_CURSES_WORKLOAD_H
#define CHECK_CURSES_WORKLOAD_H

#include "models/util.h"

enum { BELIEF_NONE = -1, BELIEF_DIM = 4 };

struct belief_cell {
    char character; /* ASCII, or for a line the code by which acsc names it */
    bool line;
    int8_t rendition; /* as sgr's parameters are numbered, from 0; or BELIEF_NONE */
    int8_t colour;    /* an ANSI colour, or BELIEF_NONE */
};

struct belief {
    int rows, cols, cursor_row, cursor_col;
    struct belief_cell *cells;
};

struct scribble_plan {
    uint64_t seed;
    int refreshes;
    bool plain; /* use no renditions */
    void (*refreshed)(void *context, const struct belief *belief);
    void *context;
};

/*
 * Draws on standard output for $TERM, and leaves curses running so that the screen stays. Returns
 * false if curses cannot start.
 */
bool scribble_run(struct scribble_plan plan);

#endif
