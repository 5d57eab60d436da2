/* Converts the pixels of a frame to block characters, which a text terminal can show. */
#ifndef PICTURE_BLOCKS_H
#define PICTURE_BLOCKS_H

#include "models/frame.h"

enum block_set {
    BLOCKS_SEXTANT,
    BLOCKS_QUADRANT,
    BLOCKS_HALF,
    BLOCKS_BRAILLE,
    BLOCKS_ASCII,
    BLOCK_SETS,
    BLOCKS_DEFAULT = BLOCKS_QUADRANT
};
extern const char *const block_set_names[BLOCK_SETS];

/* The number of colours of an output that accepts any 24-bit colour. */
enum { COLOURS_DIRECT = 1 << 24 };

struct block_style {
    enum block_set set;
    int colours; /* what the output can show: 0, 8, 16, 256 or COLOURS_DIRECT */
};

/* A converter. It keeps the last frame, so that only the cells that changed are converted. */
struct blocks;

struct blocks *blocks_new(void);
void blocks_free(struct blocks *blocks);
/* Gives every CELL_PIXELS cell a glyph and two colours, and draws the crosshair if it is shown. */
void blocks_convert(struct blocks *blocks, struct frame *frame, struct block_style style);
/* Returns how many cells the last blocks_convert() could not take from the previous frame. */
size_t blocks_converted(const struct blocks *blocks);

#endif
