/*
 * The far screen. Each operation appends the terminal's codes to `out` and notes what they should
 * do; remote_screen_check holds that against a private copy of the terminal.
 */
#ifndef BRIDGE_REMOTE_SCREEN_H
#define BRIDGE_REMOTE_SCREEN_H

#include "models/loopback.h"
#include "src/bridge/caps.h"

struct remote_cell {
    uint8_t code;  /* see repertoire.h */
    uint8_t style; /* how it looks; with cookies, only a cookie has one */
    bool marked;   /* a marker stands here */
};

struct remote_screen {
    const struct caps *caps;
    struct loopback *loopback;
    struct remote_cell *cells;
    int row, col;
    bool lost; /* the cursor may be anywhere */
    uint8_t pen;
    bool alternate;
    struct buffer out;
    size_t checked; /* how much of `out` the loopback has had */
};

void remote_screen_open(struct remote_screen *screen, const struct caps *caps,
                        const struct model *terminal);
void remote_screen_close(struct remote_screen *screen);
/* Sets the terminal up as its repertoire assumes, and clears it. */
void remote_screen_start(struct remote_screen *screen, bool with_keys);
/* Moves `out` to the end of a buffer. */
void remote_screen_flush(struct remote_screen *screen, struct buffer *bytes);
/* Whether all went as expected. If not, it takes the true cursor and doubts each wrong cell. */
bool remote_screen_check(struct remote_screen *screen);

/* Sends a capability as it is. Those that move, erase or shift take effect at the cursor. */
void remote_screen_do(struct remote_screen *screen, enum cap cap, int a, int b);
/* Does `one` so many times, or its counted form once. */
void remote_screen_repeat(struct remote_screen *screen, enum cap one, int count);
/* Writes at the cursor, which must not be in a corner that would scroll. */
void remote_screen_put(struct remote_screen *screen, struct remote_cell cell);
void remote_screen_insert(struct remote_screen *screen, const struct remote_cell *cells, int count);
/* The cost beyond the characters themselves, or COST_IMPOSSIBLE. */
int remote_screen_insert_cost(const struct remote_screen *screen, int count);
/* Fills the last cell of a row by the repertoire's method. That may spoil the first row. */
void remote_screen_put_corner(struct remote_screen *screen, int row, struct remote_cell cell);
/* Leaves the terminal writing plain text. */
void remote_screen_reset_style(struct remote_screen *screen);

static inline struct remote_cell *remote_screen_row(const struct remote_screen *screen, int row)
{
    return &screen->cells[row * screen->caps->cols];
}

/* Whether writing the last cell of this row might scroll. */
static inline bool row_has_corner(const struct caps *caps, int row)
{
    return row >= caps->scroll_rows - 1;
}

static inline bool remote_cell_is_blank(struct remote_cell cell)
{
    return cell.code == CODE_ERASED || cell.code == ' ';
}

#endif
