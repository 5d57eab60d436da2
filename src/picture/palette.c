/* Searches the output's palette for single colours and for mixtures of two, and caches them. */
#include "src/picture/palette.h"

#include "src/picture/blocks.h"
#include "src/picture/rgb.h"

enum {
    MAX_COLOURS_TO_MIX = 16,
    /* An rgb_contrast() that is easy to see. */
    CLEAR_CONTRAST = 64,
    MIX_PENALTY_DIVISOR =
        /*
         * A mixture of two distant colours looks coarse, so their distance divided by this number
         * is added to its error.
         */
    48
};

/* Hashes `rgb` to a number from 0 to 255, by Fibonacci hashing. */
static size_t cache_index(uint32_t rgb)
{
    return rgb * UINT32_C(0x9e3779b1) >> 24;
}

/*
 * Returns the palette index for `rgb`. With eight colours, the nearest to a middle grey would be a
 * saturated colour, so greys are first rounded to black or white.
 */
static int nearest_index(uint32_t rgb, int colours)
{
    uint32_t grey = (rgb >> 8 & 0xff) * 0x010101;

    if (colours < MAX_COLOURS_TO_MIX && rgb_contrast(rgb, grey) < CLEAR_CONTRAST / 2)
        rgb = rgb_opposite(rgb_opposite(grey));
    return colour_nearest(rgb, colours);
}

uint32_t palette_nearest(struct palette *palette, uint32_t rgb)
{
    size_t index = cache_index(rgb);

    if (palette->colours == COLOURS_DIRECT)
        return COLOUR_RGB(rgb);
    if (palette->plain[index].wanted != COLOUR_RGB(rgb)) {
        palette->plain[index].wanted = COLOUR_RGB(rgb);
        palette->plain[index].found = COLOUR_INDEXED(nearest_index(rgb, palette->colours));
    }
    return palette->plain[index].found;
}

/* Returns the colour twice as far from `bg_rgb` as `rgb` is, in the same direction. */
static uint32_t exaggerate(uint32_t rgb, uint32_t bg_rgb)
{
    struct rgb_sum far = rgb_sum_subtract(rgb_sum_of(rgb, 2), rgb_sum_of(bg_rgb, 1));

    return rgb_sum_mean((struct rgb_sum){clamp_int(far.red, 0, 255), clamp_int(far.green, 0, 255),
                                         clamp_int(far.blue, 0, 255), 1});
}

uint32_t palette_contrasting(struct palette *palette, uint32_t rgb, uint32_t bg_rgb, uint32_t bg)
{
    int needed = min_int(rgb_contrast(rgb, bg_rgb), CLEAR_CONTRAST);
    uint32_t shown_bg_rgb = colour_to_rgb(bg, 0);

    for (int tries = 0; tries < 6; tries++, rgb = exaggerate(rgb, bg_rgb)) {
        uint32_t fg = palette_nearest(palette, rgb);

        if (rgb_contrast(colour_to_rgb(fg, 0), shown_bg_rgb) >= needed)
            return fg;
    }
    return palette_nearest(palette, rgb_opposite(shown_bg_rgb));
}

uint32_t shade_rgb(struct shade shade)
{
    return rgb_mix(colour_to_rgb(shade.fg, 0), colour_to_rgb(shade.bg, 0), shade.quarters);
}

static struct shade search_mixtures(uint32_t rgb, uint32_t nearest, int colours)
{
    struct shade best = {nearest, nearest, 4};
    int least = rgb_distance(rgb, colour_to_rgb(nearest, 0));

    for (int bg = 0; bg < colours; bg++) {
        for (int fg = bg + 1; fg < colours; fg++) {
            uint32_t fg_rgb = colour_to_rgb(COLOUR_INDEXED(fg), 0);
            uint32_t bg_rgb = colour_to_rgb(COLOUR_INDEXED(bg), 0);
            int penalty = rgb_distance(fg_rgb, bg_rgb) / MIX_PENALTY_DIVISOR;

            for (int quarters = 1; quarters < 4 && penalty < least; quarters++) {
                int error = penalty + rgb_distance(rgb, rgb_mix(fg_rgb, bg_rgb, quarters));

                if (error < least) {
                    least = error;
                    best = (struct shade){COLOUR_INDEXED(fg), COLOUR_INDEXED(bg), quarters};
                }
            }
        }
    }
    return best;
}

struct shade palette_shade(struct palette *palette, uint32_t rgb)
{
    uint32_t nearest = palette_nearest(palette, rgb);
    size_t index = cache_index(rgb);

    if (palette->colours > MAX_COLOURS_TO_MIX)
        return (struct shade){nearest, nearest, 4};
    if (palette->mixed[index].wanted != COLOUR_RGB(rgb)) {
        palette->mixed[index].wanted = COLOUR_RGB(rgb);
        palette->mixed[index].found = search_mixtures(rgb, nearest, palette->colours);
    }
    return palette->mixed[index].found;
}
