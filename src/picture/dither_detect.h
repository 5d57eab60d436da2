/*
 * Tests of the shape that the pixels of one colour form in and around one cell. line_detect.c uses
 * them to tell lines from dithering, and dither_detect.c explains them.
 */
#ifndef PICTURE_DITHER_DETECT_H
#define PICTURE_DITHER_DETECT_H

#include "src/picture/font.h"

/* How many cells away dither_classify() reads. The other functions read one cell away. */
enum { DITHER_REACH = 2 };

/* The kinds of chain of touching pixels that dither_paths() can search for. */
enum path {
    PATH_DASH,    /* 4 pixels without a zigzag */
    PATH_CURVE,   /* 9 pixels, which is longer than the ragged edge of a pattern; may zigzag */
    PATH_STRAIGHT /* 12 pixels without a zigzag */
};

/*
 * The address of a cell in a bit plane. Each byte is one pixel row of a cell. The plane is stored
 * one column of cells after another, so rows[-1] is the last row of the cell above, and
 * rows[column_size] is the first row of the cell to the right.
 */
struct plane_cell {
    const uint8_t *rows;
    ptrdiff_t column_size;
};

struct pixel_classes {
    struct dots patterned; /* repeated both across and down, but not solid */
    struct dots thin;      /* neither patterned nor solid */
    struct dots isolated;  /* thin, and lacking a copy in at least one direction */
};

/* Classifies the pixels that are set in one cell of the plane `colour`. */
struct pixel_classes dither_classify(struct plane_cell colour);
/*
 * Returns the pixels of `colour` on a `path` that runs through pixels set in both `thin` and
 * `colour`. The path may extend into the neighbouring cells.
 */
struct dots dither_paths(struct plane_cell thin, struct plane_cell colour, enum path path);
/*
 * Returns the pixels set in both `thin` and `colour`, and the joints between them. Pixels close to
 * a solid area are left out as its corners, unless they lie on a PATH_CURVE.
 */
struct dots dither_thin_pixels(struct plane_cell thin, struct plane_cell colour);
/* Returns the number of pixels that are set in `dots`. */
int dither_count(const struct dots *dots);

#endif
