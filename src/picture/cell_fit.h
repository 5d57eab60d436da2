/* Chooses the character and the two colours that best show a rectangle of pixels in one cell. */
#ifndef PICTURE_CELL_FIT_H
#define PICTURE_CELL_FIT_H

#include "src/picture/block_glyphs.h"
#include "src/picture/line_detect.h"
#include "src/picture/palette.h"

/* A flag in a pixel's 0xrrggbb value that marks the pixel as part of a thin line. */
enum { PIXEL_LINE = 1 << 24 };

/* A range along one axis, which includes `from` and excludes `to`. */
struct span {
    int from, to;
};

/*
 * The pixels that one cell is to show. `across` has a span for each column of the block set's grid
 * and `down` a span for each row. Pixel (x, y) is pixels[y * stride + x].
 */
struct patch {
    const uint32_t *pixels;
    int stride;
    const struct span *across, *down;
    uint32_t background;  /* 0xrrggbb of the screen where nothing is drawn */
    bool dithered, tiled; /* as in struct tile_analysis */
};

/* The result of a fit. If the output has no colours, `fg` and `bg` are COLOUR_DEFAULT. */
struct fitted_cell {
    uint32_t glyph, fg, bg;
};

/* The output style and its colour cache. Zero it, and then call cell_fit_set_style(). */
struct cell_fitter {
    struct block_style style;
    struct palette palette;
};

/* Sets the style of `fitter`. Returns whether it differs from the previous style. */
bool cell_fit_set_style(struct cell_fitter *fitter, struct block_style style);
struct fitted_cell cell_fit_patch(struct cell_fitter *fitter, const struct patch *patch);
/*
 * Divides `length` pixels into `parts` equal spans and returns span `part`, which is never empty.
 */
struct span cell_fit_span(int part, int parts, int length);
/* Sets PIXEL_LINE in those of a cell's `pixels` that are set in `lines`. */
void cell_fit_mark_lines(const struct dots *lines, uint32_t *pixels, int stride);
/* Clears CELL_PIXELS in every cell of `frame`. Call it once all the cells have been fitted. */
void cell_fit_finish(struct frame *frame);

#endif
