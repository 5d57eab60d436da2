/* The exact picture of a frame: TILE_WIDTH by TILE_HEIGHT pixels a cell, without the cursor. */
#ifndef PICTURE_RASTER_H
#define PICTURE_RASTER_H

#include <stdio.h>

#include "models/frame.h"

/* 0xrrggbb at a place within the screen, counted from its top left. */
uint32_t raster_pixel(const struct frame *frame, int x, int y);
bool raster_write_png(const struct frame *frame, FILE *stream, struct error *error);

#endif
