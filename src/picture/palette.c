/* Colours for an output that lacks most of them. */
#include "src/picture/palette.h"

#include "src/picture/blocks.h"
#include "src/picture/rgb.h"

enum {
    MOST_TO_MIX = 16,
    CLEAR_CONTRAST = 64,
    DITHER_DISCOUNT = 48 /* two colours far apart make a coarse mixture, which counts against it */
};

static size_t slot_of(uint32_t rgb)
{
    return rgb * UINT32_C(0x9e3779b1) >> 24;
}

/* Among eight colours the nearest to a middle grey is a bright one, which would be a stain. */
static int nearest_index(uint32_t rgb, int colours)
{
    uint32_t grey = (rgb >> 8 & 0xff) * 0x010101;

    if (colours < MOST_TO_MIX && rgb_contrast(rgb, grey) < CLEAR_CONTRAST / 2)
        rgb = rgb_opposite(rgb_opposite(grey));
    return colour_nearest(rgb, colours);
}

uint32_t palette_nearest(struct palette *inks, uint32_t rgb)
{
    size_t slot = slot_of(rgb);

    if (inks->colours == COLOURS_DIRECT)
        return COLOUR_RGB(rgb);
    if (inks->plain[slot].wanted != COLOUR_RGB(rgb)) {
        inks->plain[slot].wanted = COLOUR_RGB(rgb);
        inks->plain[slot].found = COLOUR_INDEXED(nearest_index(rgb, inks->colours));
    }
    return inks->plain[slot].found;
}

/* Twice as far from the paper, in the same direction. */
static uint32_t exaggerate(uint32_t rgb, uint32_t paper)
{
    struct blend far = blend_less(blend_of(rgb, 2), blend_of(paper, 1));

    return blend_mean((struct blend){clamp_int(far.red, 0, 255), clamp_int(far.green, 0, 255),
                                     clamp_int(far.blue, 0, 255), 1});
}

uint32_t palette_apart(struct palette *inks, uint32_t rgb, uint32_t paper, uint32_t bg)
{
    int needed = min_int(rgb_contrast(rgb, paper), CLEAR_CONTRAST);
    uint32_t shown_paper = colour_to_rgb(bg, 0);

    for (int tries = 0; tries < 6; tries++, rgb = exaggerate(rgb, paper)) {
        uint32_t fg = palette_nearest(inks, rgb);

        if (rgb_contrast(colour_to_rgb(fg, 0), shown_paper) >= needed)
            return fg;
    }
    return palette_nearest(inks, rgb_opposite(shown_paper));
}

uint32_t tint_rgb(struct tint tint)
{
    return rgb_mix(colour_to_rgb(tint.fg, 0), colour_to_rgb(tint.bg, 0), tint.quarters);
}

static struct tint search_mixtures(uint32_t rgb, uint32_t nearest, int colours)
{
    struct tint best = {nearest, nearest, 4};
    int least = rgb_distance(rgb, colour_to_rgb(nearest, 0));

    for (int bg = 0; bg < colours; bg++) {
        for (int fg = bg + 1; fg < colours; fg++) {
            uint32_t ink = colour_to_rgb(COLOUR_INDEXED(fg), 0);
            uint32_t paper = colour_to_rgb(COLOUR_INDEXED(bg), 0);
            int grain = rgb_distance(ink, paper) / DITHER_DISCOUNT;

            for (int quarters = 1; quarters < 4 && grain < least; quarters++) {
                int error = grain + rgb_distance(rgb, rgb_mix(ink, paper, quarters));

                if (error < least) {
                    least = error;
                    best = (struct tint){COLOUR_INDEXED(fg), COLOUR_INDEXED(bg), quarters};
                }
            }
        }
    }
    return best;
}

struct tint palette_tint(struct palette *inks, uint32_t rgb)
{
    uint32_t nearest = palette_nearest(inks, rgb);
    size_t slot = slot_of(rgb);

    if (inks->colours > MOST_TO_MIX)
        return (struct tint){nearest, nearest, 4};
    if (inks->mixed[slot].wanted != COLOUR_RGB(rgb)) {
        inks->mixed[slot].wanted = COLOUR_RGB(rgb);
        inks->mixed[slot].found = search_mixtures(rgb, nearest, inks->colours);
    }
    return inks->mixed[slot].found;
}
