/*
 * The far screen. Each operation appends the terminal's codes to `out` and notes what they should
 * do; canvas_check holds that against a private copy of the terminal.
 */
#ifndef BRIDGE_REMOTE_SCREEN_H
#define BRIDGE_REMOTE_SCREEN_H

#include "models/loopback.h"
#include "src/bridge/caps.h"

struct slot {
    uint8_t code;  /* see repertoire.h */
    uint8_t style; /* how it looks; with cookies, only a cookie has one */
    bool marked;   /* a marker stands here */
};

struct canvas {
    const struct repertoire *can;
    struct shadow *shadow;
    struct slot *slots;
    int row, col;
    bool lost; /* the cursor may be anywhere */
    uint8_t pen;
    bool alternate;
    struct buffer out;
    size_t checked; /* how much of `out` the shadow has had */
};

void canvas_open(struct canvas *canvas, const struct repertoire *can, const struct model *terminal);
void canvas_close(struct canvas *canvas);
/* Sets the terminal up as its repertoire assumes, and clears it. */
void canvas_start(struct canvas *canvas, bool with_keys);
/* Moves `out` to the end of a buffer. */
void canvas_flush(struct canvas *canvas, struct buffer *bytes);
/* Whether all went as expected. If not, it takes the true cursor and doubts each wrong cell. */
bool canvas_check(struct canvas *canvas);

/* Sends a capability as it is. Those that move, erase or shift take effect at the cursor. */
void canvas_do(struct canvas *canvas, enum cap cap, int a, int b);
/* Does `one` so many times, or its counted form once. */
void canvas_repeat(struct canvas *canvas, enum cap one, int count);
/* Writes at the cursor, which must not be in a corner that would scroll. */
void canvas_put(struct canvas *canvas, struct slot slot);
void canvas_insert(struct canvas *canvas, const struct slot *slots, int count);
/* The cost beyond the characters themselves, or COST_IMPOSSIBLE. */
int canvas_insert_cost(const struct canvas *canvas, int count);
/* Fills the last cell of a row by the repertoire's method. That may spoil the first row. */
void canvas_put_corner(struct canvas *canvas, int row, struct slot slot);
/* Leaves the terminal writing plain text. */
void canvas_rest(struct canvas *canvas);

static inline struct slot *canvas_row(const struct canvas *canvas, int row)
{
    return &canvas->slots[row * canvas->can->cols];
}

/* Whether writing the last cell of this row might scroll. */
static inline bool row_has_corner(const struct repertoire *can, int row)
{
    return row >= can->area - 1;
}

static inline bool slot_is_blank(struct slot slot)
{
    return slot.code == CODE_ERASED || slot.code == ' ';
}

#endif
