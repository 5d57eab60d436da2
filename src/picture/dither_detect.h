/* Tests of the shape of one colour's pixels, in and around one cell. */
#ifndef PICTURE_DITHER_DETECT_H
#define PICTURE_DITHER_DETECT_H

#include "src/picture/font.h"

enum {
    DITHER_REACH = 2
}; /* in cells: how far dither_classify looks; the others look one cell away */

enum path {
    PATH_DASH,    /* a few pixels in line */
    PATH_CURVE,   /* longer than the ragged edge of a pattern */
    PATH_STRAIGHT /* longer still, and without zigzags */
};

/*
 * A cell within a plane of bits. A byte is one row of a cell, and each column of cells lies whole,
 * from top to bottom.
 */
struct plane_cell {
    const uint8_t *rows;
    ptrdiff_t column_size;
};

struct pixel_classes {
    struct dots patterned; /* repeated both across and down, but not solid */
    struct dots thin;      /* neither patterned nor solid */
    struct dots isolated;  /* loose, and without even one echo both across and down */
};

struct pixel_classes dither_classify(struct plane_cell colour);
/* The pixels that are in both planes and lie on such a path. */
struct dots dither_paths(struct plane_cell thin, struct plane_cell colour, enum path path);
/* All that are in both, but for the nibs and corners of solid areas. */
struct dots dither_thin_pixels(struct plane_cell thin, struct plane_cell colour);
int dither_count(const struct dots *dots);

#endif
