/*
 * Approximates any colour with the colours that the output terminal has. Arguments named `rgb` or
 * `bg_rgb` are 0xrrggbb. Results are cell colours, as models/colour.h defines them.
 */
#ifndef PICTURE_PALETTE_H
#define PICTURE_PALETTE_H

#include "models/colour.h"

/* A mixture of two colours: `fg` covers `quarters` / 4 of the cell, and `bg` the rest. */
struct shade {
    uint32_t fg, bg;
    int quarters;
};

/*
 * The output's number of colours, with two caches of results, because searches are slow and
 * pictures repeat their colours. To start, set `colours` and zero the rest.
 */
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

/* Returns the output's colour that is nearest to `rgb`. */
uint32_t palette_nearest(struct palette *palette, uint32_t rgb);
/*
 * Returns a colour close to `rgb` that is still visible on the cell colour `bg`. `bg_rgb` is the
 * true background, of which `bg` is the approximation.
 */
uint32_t palette_contrasting(struct palette *palette, uint32_t rgb, uint32_t bg_rgb, uint32_t bg);
/* Returns the best shade for `rgb`. Two colours are mixed only if the output has at most 16. */
struct shade palette_shade(struct palette *palette, uint32_t rgb);
/* Returns the mean colour of `shade` as 0xrrggbb. */
uint32_t shade_rgb(struct shade shade);

#endif
