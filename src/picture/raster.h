/* Draws a frame as pixels, TILE_WIDTH by TILE_HEIGHT for each cell, without the cursor. */
#ifndef PICTURE_RASTER_H
#define PICTURE_RASTER_H

#include <stdio.h>

#include "models/frame.h"
#include "src/picture/image.h"

/* Returns the number of cell rows to draw: the frame's, plus one if the status line has text. */
int raster_rows(const struct frame *frame);
/* Returns the cell at `row` and `col`. The row after the frame's last is the status line. */
struct cell raster_cell(const struct frame *frame, int row, int col);
/* Writes one cell to `pixels` as 0xrrggbb values, with its rows `stride` pixels apart. */
void raster_paint(const struct frame *frame, int row, int col, uint32_t *pixels, int stride);
/* Returns the 0xrrggbb of the pixel at `x` and `y`, counted from the top left of the screen. */
uint32_t raster_pixel(const struct frame *frame, int x, int y);
/* Draws the whole of `frame` in `image`, which gets the size for it. */
void raster_draw(const struct frame *frame, struct image *image);
bool raster_write_png(const struct frame *frame, FILE *stream, struct error *error);

#endif
