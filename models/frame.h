/*
 * A frame is what a person would see at one moment. Everything that shows or checks a screen reads
 * frames only.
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
    ATTR_INVISIBLE = 1 << 5, /* the model has already taken the glyph away */
    ATTR_PROTECTED = 1 << 6
};
enum { ATTR_COUNT = 7 };
/* By bit number. */
extern const char *const attribute_names[ATTR_COUNT];

enum cell_flag {
    CELL_PIXELS = 1 << 0,     /* shows its tile, until a conversion gives it a glyph */
    CELL_MARKED = 1 << 1,     /* `code` is always drawn, faintly, but is not text */
    CELL_ALTERNATES = 1 << 2, /* blinks by changing to the `blink_` colours */
    CELL_WIDE = 1 << 3,       /* covers the next cell too */
    CELL_COVERED = 1 << 4     /* lies under the wide cell before it */
};

/* It has no padding, so cells may be compared as memory. */
struct cell {
    uint32_t glyph;     /* Unicode; a space where there is nothing to read */
    uint32_t combining; /* one mark over the glyph, or 0 */
    uint32_t code;      /* what revealing shows of an attribute or control cell, or 0 */
    uint32_t fg, bg;    /* see colour.h */
    uint32_t blink_fg, blink_bg;
    uint16_t attrs;
    uint16_t flags;
};

/* The pixels of one cell, as palette entries. */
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

/* In pixels from the screen's top left. */
struct crosshair {
    bool shown;
    int x, y;
};

/* All zeros is an empty frame. Taking a frame into it again reuses its memory. */
struct frame {
    const struct model_type *type;
    int rows, cols;
    struct cursor cursor;
    struct crosshair crosshair;
    uint32_t lamps;                       /* a bit for each of the type's lamps */
    uint32_t palette[FRAME_PALETTE_SIZE]; /* 0xrrggbb */
    uint64_t bells;                       /* so far */
    uint64_t unknown;                     /* codes not understood so far */
    int32_t options[FRAME_MAX_OPTIONS];
    uint8_t erase;    /* what the modern Backspace key should type */
    bool block_mode;  /* typing stays on the screen until it is sent */
    bool has_status;  /* the terminal shows a line of its own under the page */
    char status[324]; /* its text, in UTF-8, without trailing blanks */
    char modes[64];   /* for the bar: "BLOCK  PAGE 2" */
    char notice[128]; /* for the bar: what the terminal waits for, or why it ignores input */
    bool stalled;     /* the notice explains a dead screen or keyboard, so it must be seen */

    struct cell *cells;
    struct tile *tiles; /* by cell, valid under CELL_PIXELS; NULL until there is one */
    size_t capacity;    /* in cells */
};

/* Makes the frame blank, at the given size. */
void frame_reset(struct frame *frame, int rows, int cols);
void frame_copy(struct frame *to, const struct frame *from);
void frame_free(struct frame *frame);
/* Whether a person could tell the two apart. */
bool frame_equal(const struct frame *a, const struct frame *b);
/* Sets CELL_PIXELS, and returns the cell's tile for the caller to fill. */
struct tile *frame_add_tile(struct frame *frame, int row, int col);
/* Appends the row in UTF-8, without trailing blanks. */
void frame_row_text(const struct frame *frame, int row, struct buffer *text);

static inline struct cell *frame_cell(const struct frame *frame, int row, int col)
{
    return &frame->cells[row * frame->cols + col];
}

static inline const struct tile *frame_tile(const struct frame *frame, int row, int col)
{
    return &frame->tiles[row * frame->cols + col];
}

#endif
