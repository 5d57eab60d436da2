/* The crosshair in characters. */
#ifndef PICTURE_CROSSHAIR_H
#define PICTURE_CROSSHAIR_H

#include "src/picture/blocks.h"

/*
 * Draws it through a place, which may be off the frame. The characters of cells without CELL_PIXELS
 * are text, and stay.
 */
void crosshair_draw(struct frame *frame, int row, int col, struct block_style style);

#endif
