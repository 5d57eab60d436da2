/* The zoom view, which shows a frame's pixels scaled to a window and can magnify and pan them. */
#ifndef PICTURE_ZOOM_H
#define PICTURE_ZOOM_H

#include "src/picture/blocks.h"
#include "src/picture/image.h"

struct zoom;

/* Returns a new view, in which the whole picture fits the window. */
struct zoom *zoom_new(void);
void zoom_free(struct zoom *zoom);
/* Zooms in by `steps`, or out if `steps` is negative. */
void zoom_magnify(struct zoom *zoom, int steps);
/* Moves the view by `right` and `down` steps. The next zoom_draw() applies the move. */
void zoom_pan(struct zoom *zoom, int right, int down);
/* Makes `window` a frame of plain cells, `rows` by `cols`, that shows `frame`. */
void zoom_draw(struct zoom *zoom, const struct frame *frame, struct block_style style,
               struct frame *window, int rows, int cols);
/* Takes the place of zoom_draw for a window of pixels. Returns where the picture lies in it. */
struct rectangle zoom_place(struct zoom *zoom, const struct frame *frame, int width, int height);
/*
 * Sets `x` and `y` to the picture's pixel under a cell of the window that was last drawn. Returns
 * false if the cell lies outside the picture.
 */
bool zoom_locate(const struct zoom *zoom, int row, int col, int *x, int *y);
/* Writes the scale and the range of pixels in view to `text`, for the status bar. */
void zoom_describe(const struct zoom *zoom, char *text, size_t size);

#endif
