/*
 * A frame is what a person would see on a terminal at one moment. Everything that shows or checks a
 * screen reads frames, and never a model's own state.
 */
#ifndef MODELS_FRAME_H
#define MODELS_FRAME_H

#include "models/buffer.h"
#include "models/colour.h"

enum {
    FRAME_MAX_ROWS = 500,
    FRAME_MAX_COLS = 1000,
    FRAME_MAX_OPTIONS = 40,
    FRAME_PALETTE_SIZE = 8,
    TILE_WIDTH = 8,
    TILE_HEIGHT = 14
};

enum attribute {
    ATTR_BRIGHT = 1 << 0,
    ATTR_DIM = 1 << 1,
    ATTR_BLINK = 1 << 2,
    ATTR_REVERSE = 1 << 3,
    ATTR_UNDERLINE = 1 << 4,
    ATTR_INVISIBLE = 1 << 5, /* the model has already replaced the glyph with a space */
    ATTR_PROTECTED = 1 << 6
};
enum { ATTR_COUNT = 7 };
/* The names of the attributes, by bit number. */
extern const char *const attribute_names[ATTR_COUNT];

enum cell_flag {
    CELL_PIXELS = 1 << 0,     /* shows pixels; it has no glyph until it is converted to blocks */
    CELL_MARKED = 1 << 1,     /* `code` is always drawn, faintly, but does not count as text */
    CELL_ALTERNATES = 1 << 2, /* blinks by changing to the `blink_` colours */
    CELL_WIDE = 1 << 3,       /* covers the next cell too */
    CELL_COVERED = 1 << 4     /* lies under the wide cell before it */
};

/* One character position. The structure has no padding, so cells can be compared by memcmp. */
struct cell {
    uint32_t glyph;     /* Unicode; a space where there is nothing to read */
    uint32_t combining; /* one mark over the glyph, or 0 */
    uint32_t code;      /* shown for an attribute or control cell in the reveal view; or 0 */
    uint32_t fg, bg;    /* see colour.h */
    uint32_t blink_fg, blink_bg;
    uint16_t attrs;
    uint16_t flags;
};

/* The pixels of one cell. Each is an index into the frame's palette. */
struct tile {
    uint8_t pixel[TILE_HEIGHT][TILE_WIDTH];
};

enum cursor_shape { CURSOR_BLOCK, CURSOR_UNDERLINE };

struct cursor {
    int row, col; /* within the screen while it is visible */
    bool visible;
    bool blinks;
    enum cursor_shape shape;
};

/* The graphics cursor. Its position is in pixels from the screen's top left. */
struct crosshair {
    bool shown;
    int x, y;
};

/*
 * A row's stamp is a hash of everything that the row was drawn from. Two rows of one width that
 * have the same stamp have the same cells, so a row need not be drawn, copied or compared again
 * while its stamp stays the same. STAMP_NONE matches nothing, and every row with pixels has it.
 * Code that changes the cells of a stamped row must take its stamp away.
 */
enum { STAMP_NONE, STAMP_BLANK };

struct row_origin {
    uint64_t stamp;
    uint16_t running; /* for the model: the attributes that the row leaves in force for the next */
};

/* A structure of all zeros is an empty frame. Filling a frame again reuses its memory. */
struct frame {
    const struct model_type *type;
    int rows, cols;
    struct cursor cursor;
    struct crosshair crosshair;
    uint32_t lamps;                       /* a bit for each of the type's lamps */
    uint32_t palette[FRAME_PALETTE_SIZE]; /* 0xrrggbb */
    uint64_t bells;                       /* how often the bell has rung */
    uint64_t unknown;                     /* how many codes the terminal has not understood */
    int32_t options[FRAME_MAX_OPTIONS];
    uint8_t erase;           /* what the modern Backspace key should type */
    bool block_mode;         /* typing stays on the screen until it is sent */
    bool modern_keys;        /* the host takes modern keys as they are, by ACTION_STROKE */
    bool application_keypad; /* the host has asked for the keypad's application codes */
    bool bracketed_paste;    /* the host has asked for pastes to be bracketed */
    bool has_status;         /* the terminal shows a line of its own under the page */
    char status[324];        /* its text, in UTF-8, without trailing blanks */
    char modes[64];          /* for the bar: "BLOCK  PAGE 2" */
    char notice[128];        /* for the bar: what the terminal waits for, or why it ignores input */
    bool stalled;            /* the notice explains a dead screen or keyboard, so it must be seen */
    char hint[256]; /* a flag or option that may suit the host better; the session fills it in */

    struct cell *cells;
    struct tile *tiles;         /* by cell, valid under CELL_PIXELS; NULL until there is one */
    size_t capacity;            /* in cells */
    struct row_origin *origins; /* by row */
    uint64_t basis; /* the stamp of the type and the options, on which a model's stamps build */
};

/* Sets the frame's size and makes it blank. No row has a stamp afterwards. */
void frame_reset(struct frame *frame, int rows, int cols);
/* Makes a copy that the caller may change, and that therefore has no stamps. */
void frame_copy(struct frame *to, const struct frame *from);
void frame_free(struct frame *frame);
/* Whether the two frames look the same. */
bool frame_equal(const struct frame *a, const struct frame *b);
/* Sets CELL_PIXELS, and returns the cell's tile for the caller to fill. */
struct tile *frame_add_tile(struct frame *frame, int row, int col);
/* Appends the text of `row` in UTF-8, without trailing blanks. */
void frame_row_text(const struct frame *frame, int row, struct buffer *text);

/* Returns `stamp` combined with `size` bytes. The result is never STAMP_NONE or STAMP_BLANK. */
uint64_t stamp_add(uint64_t stamp, const void *bytes, size_t size);
/* Like frame_reset, but leaves the cells as they are. Call frame_renew_row for every row next. */
void frame_renew(struct frame *frame, int rows, int cols);
/*
 * Returns NULL if `row` already has `stamp`. Otherwise it gives the row that stamp, makes the row
 * blank, and returns its cells for the caller to draw.
 */
struct cell *frame_renew_row(struct frame *frame, int row, uint64_t stamp);
/* Like frame_copy, but keeps the stamps, and skips the rows that `to` already has. */
void frame_update(struct frame *to, const struct frame *from);
void frame_remove_stamps(struct frame *frame);
bool frame_has_pixels(const struct frame *frame);

static inline bool stamp_matches(uint64_t a, uint64_t b)
{
    return a == b && a != STAMP_NONE;
}

static inline struct cell *frame_cell(const struct frame *frame, int row, int col)
{
    return &frame->cells[row * frame->cols + col];
}

static inline const struct tile *frame_tile(const struct frame *frame, int row, int col)
{
    return &frame->tiles[row * frame->cols + col];
}

#endif
