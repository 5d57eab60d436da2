/* The characters of each block set. */
#ifndef PICTURE_BLOCK_GLYPHS_H
#define PICTURE_BLOCK_GLYPHS_H

#include "src/picture/blocks.h"

enum { BLOCK_MAX_COLS = 3, BLOCK_MAX_ROWS = 4, BLOCK_MAX_PARTS = 9, BLOCK_FULL_SHADE = 4 };

/* How a set divides a cell into parts, which are numbered in reading order. */
struct block_grid {
    int cols, rows;
};

struct block_grid block_grid_of(enum block_set set);
/* The character with ink in the parts whose bits are set; in ASCII, the most similar line. */
uint32_t block_glyph(enum block_set set, unsigned lit);
/* The character that is evenly covered by so many quarters of ink. */
uint32_t block_shade(enum block_set set, int quarters);

#endif
