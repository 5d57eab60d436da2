/*
 * Colours, and how to compare them. The colour of a cell is COLOUR_DEFAULT, a COLOUR_RGB() or a
 * COLOUR_INDEXED() entry of xterm's 256. A value called `rgb` is a plain 0xrrggbb with no flag.
 */
#ifndef MODELS_COLOUR_H
#define MODELS_COLOUR_H

#include "models/util.h"

enum { COLOUR_DEFAULT = 0, COLOUR_IS_RGB = 1 << 24, COLOUR_IS_INDEXED = 1 << 25 };

#define COLOUR_RGB(rgb) ((uint32_t)COLOUR_IS_RGB | (uint32_t)(rgb))
#define COLOUR_INDEXED(index) ((uint32_t)COLOUR_IS_INDEXED | (uint32_t)(index))

enum { PHOSPHOR_GREEN = 0x33ff66, PHOSPHOR_AMBER = 0xffb000, PHOSPHOR_WHITE = 0xffffff };

/* Returns `colour` as 0xrrggbb, or `default_rgb` if it is COLOUR_DEFAULT. */
uint32_t colour_to_rgb(uint32_t colour, uint32_t default_rgb);

/* Returns the red (0), green (1) or blue (2) level of `rgb`, from 0 to 255. */
static inline int colour_channel(uint32_t rgb, int channel)
{
    return (int)(rgb >> (16 - 8 * channel) & 0xff);
}

/*
 * The two ways to weigh the channels in colour_distance(). METRIC_PERCEPTUAL counts green most, as
 * the eye does, and is for choosing the palette entry that looks most like a colour.
 * METRIC_EUCLIDEAN counts all channels alike. The picture code needs it, because it adds these
 * distances to unweighted sums of squared errors over pixels.
 */
enum colour_metric { METRIC_PERCEPTUAL, METRIC_EUCLIDEAN };

/* Returns the squared distance between the 0xrrggbb colours `a` and `b`. */
static inline int colour_distance(uint32_t a, uint32_t b, enum colour_metric metric)
{
    int red = colour_channel(a, 0) - colour_channel(b, 0);
    int green = colour_channel(a, 1) - colour_channel(b, 1);
    int blue = colour_channel(a, 2) - colour_channel(b, 2);

    return metric == METRIC_PERCEPTUAL ? 3 * red * red + 4 * green * green + 2 * blue * blue
                                       : red * red + green * green + blue * blue;
}

/* Returns the luma (perceived brightness) of `rgb`, from 0 for black to 2550 for white. */
static inline int colour_luma(uint32_t rgb)
{
    return 3 * colour_channel(rgb, 0) + 6 * colour_channel(rgb, 1) + colour_channel(rgb, 2);
}

/* Returns the index of the entry nearest to `rgb` in xterm's palette of 8, 16 or 256 `colours`. */
int colour_nearest(uint32_t rgb, int colours);
/*
 * Returns the ANSI colour, 0 to 7, that has the hue of `rgb`. Unlike colour_nearest(), this ignores
 * brightness, so a dark red is red and a grey is white. Only a very dark colour is black.
 */
int colour_ansi_hue(uint32_t rgb);

#endif
