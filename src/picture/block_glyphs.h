/* Maps the lit parts of a cell, or a shade, to a character of a block set. */
#ifndef PICTURE_BLOCK_GLYPHS_H
#define PICTURE_BLOCK_GLYPHS_H

#include "src/picture/blocks.h"

enum { BLOCK_MAX_COLS = 3, BLOCK_MAX_ROWS = 4, BLOCK_MAX_PARTS = 9, BLOCK_FULL_SHADE = 4 };

/* How a set divides a cell into parts, which are numbered in reading order. */
struct block_grid {
    int cols, rows;
};

struct block_grid block_grid_of(enum block_set set);
/*
 * Returns the character that shows the parts whose bits are set in `lit`. For BLOCKS_ASCII, this is
 * the character that looks most like a line through those parts.
 */
uint32_t block_glyph(enum block_set set, unsigned lit);
/* Returns the character that evenly covers `quarters` / 4 of its cell. */
uint32_t block_shade(enum block_set set, int quarters);

#endif
