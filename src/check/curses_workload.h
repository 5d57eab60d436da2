/*
 * A curses program that edits its screen at random. After each refresh it reports a snapshot of
 * what curses expects the terminal to show.
 */
#ifndef CHECK_CURSES_WORKLOAD_H
#define CHECK_CURSES_WORKLOAD_H

#include "models/util.h"

/* SNAPSHOT_DIM is the value of `rendition` for dim text. */
enum { SNAPSHOT_NONE = -1, SNAPSHOT_DIM = 4 };

struct curses_snapshot_cell {
    char character; /* ASCII or, if `line` is set, the shape's code in acsc */
    bool line;
    int8_t rendition; /* the index of a parameter of sgr, from 0; or SNAPSHOT_NONE */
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
    /* Called after each refresh. `snapshot` is valid only during the call. */
    void (*refreshed)(void *context, const struct curses_snapshot *snapshot);
    void *context;
    bool no_lines; /* draw no lines with the alternate character set */
};

/*
 * Runs the workload on standard output, for the terminal that $TERM names. It does not call endwin,
 * so that the screen stays as it was drawn. Returns false if curses cannot start.
 */
bool curses_workload_run(struct curses_workload_plan plan);

#endif
