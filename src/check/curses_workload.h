/* A curses program that edits its screen at random, and says what it believes the screen shows. */
#ifndef CHECK_CURSES_WORKLOAD_H
#define CHECK_CURSES_WORKLOAD_H

#include "models/util.h"

enum { SNAPSHOT_NONE = -1, SNAPSHOT_DIM = 4 };

struct curses_snapshot_cell {
    char character; /* ASCII, or for a line the code by which acsc names it */
    bool line;
    int8_t rendition; /* as sgr's parameters are numbered, from 0; or SNAPSHOT_NONE */
    int8_t colour;    /* an ANSI colour, or SNAPSHOT_NONE */
};

struct curses_snapshot {
    int rows, cols, cursor_row, cursor_col;
    struct curses_snapshot_cell *cells;
};

struct curses_workload_plan {
    uint64_t seed;
    int refreshes;
    bool plain; /* use no renditions */
    void (*refreshed)(void *context, const struct curses_snapshot *snapshot);
    void *context;
};

/*
 * Draws on standard output for $TERM, and leaves curses running so that the screen stays. Returns
 * false if curses cannot start.
 */
bool curses_workload_run(struct curses_workload_plan plan);

#endif
