/* The exact picture of a frame, scaled to a window, magnified and panned. */
#ifndef PICTURE_ZOOM_H
#define PICTURE_ZOOM_H

#include "src/picture/blocks.h"

struct zoom;

/* At first the whole picture fits the window. */
struct zoom *zoom_new(void);
void zoom_free(struct zoom *zoom);
/* Steps in, or out for a negative number. */
void zoom_magnify(struct zoom *zoom, int steps);
/* Steps to the right and down. */
void zoom_pan(struct zoom *zoom, int right, int down);
/* Makes `window` a frame of plain cells, `rows` by `cols`, that shows `frame`. */
void zoom_draw(struct zoom *zoom, const struct frame *frame, struct block_style style,
               struct frame *window, int rows, int cols);
/* The picture's pixel under a cell of the window last drawn; false if there is none. */
bool zoom_locate(const struct zoom *zoom, int row, int col, int *x, int *y);
/* For the bar: the scale and the part in view. */
void zoom_describe(const struct zoom *zoom, char *text, size_t size);

#endif
