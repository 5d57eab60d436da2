/* The state of a terminal that a terminfo entry drives, and what the files of this folder share. */
#ifndef MODELS_TERMINFO_TERMINFO_H
#define MODELS_TERMINFO_TERMINFO_H

#include "models/terminfo/table.h"

/*
 * A cell has 32 bits, and a blank one is 0. From the lowest bit, it holds the character, the
 * attributes with MODE_ALTERNATE, and two colours, each of which is 0 or an ANSI colour plus 1. A
 * cookie is a change of attributes that takes up a cell (xmc). Its cell holds the attributes that
 * it ends in place of the character, and then the attributes that it starts.
 */
enum {
    CELL_CHARACTER = 0xff,
    CELL_MODE_SHIFT = 8,
    CELL_FG_SHIFT = 16,
    CELL_BG_SHIFT = 21,
    CELL_COLOUR_MASK = 0x1f,
    CELL_COOKIE = 1 << 26
};

struct terminfo_position {
    int row, col;
};

struct terminfo {
    struct model model;
    const struct terminfo_table *table;
    int row, col;      /* the row is model.rows on the status line */
    bool wrap_pending; /* with `wraps_late`, the last column has just been written */
    struct terminfo_position saved;
    int top, bottom; /* the rows that scroll, both included */
    uint32_t modes;  /* enum terminfo_mode */
    uint32_t fg, bg; /* as in a cell */
    uint16_t dim_as; /* the attributes with which dim text is shown */
    bool status_used;
    bool tab_stops[TERMINFO_MAX_COLS];
    uint16_t history_attrs; /* what the cookies that have scrolled off leave in force */

    /*
     * Bytes that are not yet obeyed, because they may be the start of a code. They may already be a
     * whole code, if a longer one starts with them.
     */
    uint8_t held[CODES_LONGEST];
    size_t held_length;

    /* The rows are stored in any order, with the status line last. Scrolling changes `order`. */
    uint8_t order[TERMINFO_MAX_ROWS + 1];
    uint32_t cells[];
};

static inline size_t terminfo_row_start(const struct terminfo *terminal, int row)
{
    return (size_t)terminal->order[row] * (size_t)terminal->model.cols;
}

static inline bool terminfo_on_status(const struct terminfo *terminal)
{
    return terminal->row == terminal->model.rows;
}

/* A mode that is in both `set` and `clear` is toggled. */
static inline uint32_t terminfo_change_modes(uint32_t modes, uint32_t set, uint32_t clear)
{
    return (modes & ~(set | clear)) | (set & ~(modes & clear));
}

/* terminfo.c */
/* Returns the screen, the cursor and the modes to their state at power-on. */
void terminfo_reset(struct terminfo *terminal);

/* receive.c */
void terminfo_receive(struct model *model, const uint8_t *bytes, size_t length);
/* Acts on the held bytes as if no more could follow. An unfinished code at their end stays held. */
void terminfo_settle(struct terminfo *terminal);

/* motion.c */
/* Moves the cursor to the nearest position on the page. */
void terminfo_move(struct terminfo *terminal, int row, int col);
void terminfo_new_line(struct terminfo *terminal);
/* Performs one of the operations from OP_RETURN to OP_STATUS_COLUMN. */
void terminfo_motion(struct terminfo *terminal, enum terminfo_op op, int a, int b);

/* edit.c */
/* Writes a run of characters, as far as the row has room, and returns how many it wrote. */
size_t terminfo_write(struct terminfo *terminal, const uint8_t *bytes, size_t length);
void terminfo_write_cookie(struct terminfo *terminal, uint32_t set, uint32_t clear);
/* Moves the scrolling region up by `count` rows, or down if `count` is negative. */
void terminfo_scroll(struct terminfo *terminal, int count);
/* Performs one of the operations from OP_RESET on. */
void terminfo_edit(struct terminfo *terminal, enum terminfo_op op, int a, int b);

/* draw.c */
void terminfo_draw(const struct model *model, struct frame *frame);
/* Passes the first row to the sink's history, before it scrolls off. */
void terminfo_keep_top_row(struct terminfo *terminal);
/* Passes the page to the sink's history, before it is cleared. */
void terminfo_keep_page(struct terminfo *terminal);

#endif
