/* Chooses the character and the two colours for a rectangle of pixels. */
#ifndef PICTURE_CELL_FIT_H
#define PICTURE_CELL_FIT_H

#include "src/picture/block_glyphs.h"
#include "src/picture/line_detect.h"
#include "src/picture/palette.h"

/* Added to the 0xrrggbb of a pixel that belongs to a thin line. */
enum { PIXEL_LINE = 1 << 24 };

/* Pixels along one side, without `to`. */
struct span {
    int from, to;
};

/* The pixels that one cell is to show, divided as its block set divides it. */
struct patch {
    const uint32_t *pixels;
    int stride;
    const struct span *across, *down;
    uint32_t background;  /* 0xrrggbb of the screen where nothing is drawn */
    bool dithered, tiled; /* as in struct tile_analysis */
};

/* Where there are no colours, both are COLOUR_DEFAULT. */
struct fitted_cell {
    uint32_t glyph, fg, bg;
};

/* All zeros is ready for cell_fit_set_style. */
struct cell_fitter {
    struct block_style style;
    struct palette palette;
};

/* Returns whether that changed it. */
bool cell_fit_set_style(struct cell_fitter *fitter, struct block_style style);
struct fitted_cell cell_fit_patch(struct cell_fitter *fitter, const struct patch *patch);
/* The pixels under one of `parts` equal parts of a length. There is always at least one. */
struct span cell_fit_span(int part, int parts, int length);
/* Adds PIXEL_LINE to a cell's pixels. */
void cell_fit_mark_lines(const struct dots *lines, uint32_t *pixels, int stride);
/* Makes plain cells of those that have been given their look. */
void cell_fit_finish(struct frame *frame);

#endif
