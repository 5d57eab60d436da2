/*
 * Finds the pixels of a picture that belong to thin lines, and the cells that hold dithering.
 *
 * A block character has only a few parts, each of which stands for many pixels. Averaging those
 * pixels is right for a fill or a dither pattern, but it would fade a line one pixel wide to almost
 * nothing. So cell_fit.c thickens lines and averages the rest, and needs to be told which pixels
 * are which. line_detect.c explains the method.
 */
#ifndef PICTURE_LINE_DETECT_H
#define PICTURE_LINE_DETECT_H

#include "src/picture/font.h"

/* The result of the detection for one cell. */
struct tile_analysis {
    struct dots lines; /* the pixels that belong to thin lines */
    bool dithered;     /* pixels outside `lines` may belong to a fine pattern */
    bool tiled;        /* the pattern or lines repeat in the neighbouring cells */
    bool changed;      /* the last update changed the pixels or the members above */
};

/* A detector keeps the last frame, and analyses again only the cells in or near a change. */
struct line_detect;

struct line_detect *line_detect_new(void);
void line_detect_free(struct line_detect *detector);
/* Analyses `frame`, which must have tiles. */
void line_detect_update(struct line_detect *detector, const struct frame *frame);
/* Returns the last update's result for a cell. It is meaningful only for a CELL_PIXELS cell. */
const struct tile_analysis *line_detect_at(const struct line_detect *detector, int row, int col);
/* Returns whether cells `col` and `other_col` of `row` have equal pixels and equal results. */
bool line_detect_alike(const struct line_detect *detector, int row, int col, int other_col);

#endif
