/* The built-in bitmap font, which is used to draw text as pixels. */
#ifndef PICTURE_FONT_H
#define PICTURE_FONT_H

#include "models/frame.h"

/* One bit for each pixel of a cell; bit 0 is the leftmost. */
struct dots {
    uint8_t row[TILE_HEIGHT];
};

/*
 * Returns the bitmap of `codepoint` with the combining character `mark`, which may be 0. If the
 * font lacks `codepoint`, a similar character or the replacement character is drawn.
 */
struct dots font_dots(uint32_t codepoint, uint32_t mark);

#endif
