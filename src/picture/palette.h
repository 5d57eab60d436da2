/* The colours that an output has, and how to come close to the others. */
#ifndef PICTURE_PALETTE_H
#define PICTURE_PALETTE_H

#include "models/colour.h"

/* So many quarters of `fg` on `bg`. */
struct tint {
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
        struct tint found;
    } mixed[256];
};

/* Colours go in as 0xrrggbb and come out as in colour.h. */
uint32_t palette_nearest(struct palette *inks, uint32_t rgb);
/* The nearest that can be seen against `bg`, which stands for `paper`. */
uint32_t palette_apart(struct palette *inks, uint32_t rgb, uint32_t paper, uint32_t bg);
/* With 16 colours or fewer it may mix two; otherwise both are the same. */
struct tint palette_tint(struct palette *inks, uint32_t rgb);
uint32_t tint_rgb(struct tint tint);

#endif
