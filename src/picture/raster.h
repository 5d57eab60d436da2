/* The exact picture of a frame: TILE_WIDTH by TILE_HEIGHT pixels a cell, without the cursor. */
#ifndef PICTURE_RASTER_H
#define PICTURE_RASTER_H

#include <stdio.h>

#include "models/frame.h"

/* The rows of cells in the picture: the frame's, and one for a status line that has text. */
int raster_rows(const struct frame *frame);
/* The cell at a place in the picture, which may be on the status line. */
struct cell raster_cell(const struct frame *frame, int row, int col);
/* Paints one cell in 0xrrggbb, with its rows `stride` pixels apart. */
void raster_paint(const struct frame *frame, int row, int col, uint32_t *pixels, int stride);
/* 0xrrggbb at a place within the screen, counted from its top left. */
uint32_t raster_pixel(const struct frame *frame, int x, int y);
bool raster_write_png(const struct frame *frame, FILE *stream, struct error *error);

#endif
