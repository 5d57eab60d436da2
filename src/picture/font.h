/* The dots of a character. */
#ifndef PICTURE_FONT_H
#define PICTURE_FONT_H

#include "models/frame.h"

/* One bit for each pixel of a cell; bit 0 is the leftmost. */
struct dots {
    uint8_t row[TILE_HEIGHT];
};

/* `mark` is a combining character or 0. A character that the font lacks gets a stand-in. */
struct dots font_dots(uint32_t codepoint, uint32_t mark);

#endif
