/*
 * The bridge's record of the vintage terminal's screen. Each operation appends the terminal's codes
 * to `out`, and applies their expected effect to `cells` and the cursor. remote_screen_check
 * compares that record with a model of the terminal that has received the same codes.
 */
#ifndef BRIDGE_REMOTE_SCREEN_H
#define BRIDGE_REMOTE_SCREEN_H

#include "models/loopback.h"
#include "src/bridge/caps.h"

struct remote_cell {
    uint8_t code;  /* a printable byte or a CODE_ constant of caps.h */
    uint8_t style; /* enum style; on a terminal with cookies, only a cookie has one */
    bool marked;   /* this position holds a marker; see RENDITION_MARKER */
};

struct remote_screen {
    const struct caps *caps;
    struct loopback *loopback;
    struct remote_cell *cells;
    int row, col;
    bool lost;      /* the cursor's position is unknown, despite `row` and `col` */
    uint8_t pen;    /* the current style, for RENDITION_PEN */
    uint8_t marker; /* the style of the last marker sent, for `caps->may_be_pen` */
    bool alternate; /* the alternate character set is selected */
    struct buffer out;
    size_t checked;                    /* how many bytes of `out` have been written to `loopback` */
    uint64_t verified[FRAME_MAX_ROWS]; /* by row, the stamp of the last comparison that succeeded */
};

void remote_screen_open(struct remote_screen *screen, const struct caps *caps,
                        const struct model *terminal);
void remote_screen_close(struct remote_screen *screen);
/* Initialises and clears the terminal. `with_keys` also sets keypad mode and programs the keys. */
void remote_screen_start(struct remote_screen *screen, bool with_keys);
/* Appends `out` to `bytes`, and empties `out`. */
void remote_screen_flush(struct remote_screen *screen, struct buffer *bytes);
/*
 * Returns true if the model's text and cursor are as expected. Otherwise it adopts the model's
 * cursor, and marks each wrong cell as CODE_UNCERTAIN so that it is painted again.
 */
bool remote_screen_check(struct remote_screen *screen);

/* Sends `cap` with the parameters `a` and `b`, and records any motion, erasure or shift. */
void remote_screen_do(struct remote_screen *screen, enum cap cap, int a, int b);
/* Does the single step `one` `count` times, using its form with a count if that is cheaper. */
void remote_screen_repeat(struct remote_screen *screen, enum cap one, int count);
/* Writes `cell` at the cursor. For a last cell that might scroll, use remote_screen_put_corner. */
void remote_screen_put(struct remote_screen *screen, struct remote_cell cell);
/* Inserts `count` cells at the cursor, by insert mode or by ich1, whichever is cheaper. */
void remote_screen_insert(struct remote_screen *screen, const struct remote_cell *cells, int count);
/*
 * The cost of inserting `count` cells, less the characters; COST_IMPOSSIBLE or more if it cannot.
 */
int remote_screen_insert_cost(const struct remote_screen *screen, int count);
/* Writes the last cell of `row` by the method `caps->corner`, which may erase the first row. */
void remote_screen_put_corner(struct remote_screen *screen, int row, struct remote_cell cell);
/* Selects the plain style and the normal character set. */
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
