/* Draws the graphics crosshair with characters. */
#ifndef PICTURE_CROSSHAIR_H
#define PICTURE_CROSSHAIR_H

#include "src/picture/blocks.h"

/*
 * Draws the crosshair through `row` and `col`, which may lie outside the frame. Text, meaning the
 * characters of cells without CELL_PIXELS, is kept and shown in reverse video.
 */
void crosshair_draw(struct frame *frame, int row, int col, struct block_style style);

#endif
