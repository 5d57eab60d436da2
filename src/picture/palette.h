/* The colours that an output has, and how to come close to the others. */
#ifndef PICTURE_PALETTE_H
#define PICTURE_PALETTE_H

#include "models/colour.h"

/* So many quarters of `fg` on `bg`. */
struct shade {
    uint32_t fg, bg;
    int quarters;
};

/* All zeros but for `colours` at first. Searches are slow and pictures repeat, so it remembers. */
struct palette {
    int colours; /* as in struct block_style, but not 0 */
    struct {
        uint32_t wanted, found;
    } plain[256];
    struct {
        uint32_t wanted;
        struct shade found;
    } mixed[256];
};

/* Colours go in as 0xrrggbb and come out as in colour.h. */
uint32_t palette_nearest(struct palette *palette, uint32_t rgb);
/* The nearest that can be seen against `bg`, which stands for `paper`. */
uint32_t palette_contrasting(struct palette *palette, uint32_t rgb, uint32_t bg_rgb, uint32_t bg);
/* With 16 colours or fewer it may mix two; otherwise both are the same. */
struct shade palette_shade(struct palette *palette, uint32_t rgb);
uint32_t shade_rgb(struct shade shade);

#endif
