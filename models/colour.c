#include "models/colour.h"

#include <limits.h>

/* xterm's palette holds 16 basic colours, a 6 x 6 x 6 colour cube and a ramp of 24 greys. */
enum { CUBE_START = 16, GREYS_START = 232, GREYS = 24 };
/* colour_ansi_hue() takes a colour for black if no channel is above this level. */
enum { BLACK_LEVEL = 0x30 };

static uint32_t cube_level(int step)
{
    return step == 0 ? 0 : (uint32_t)(55 + 40 * step);
}

static uint32_t indexed_rgb(int index)
{
    static const uint32_t basic[CUBE_START] = {
        0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5,
        0x7f7f7f, 0xff0000, 0x00ff00, 0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff};

    if (index < CUBE_START)
        return basic[index];
    if (index >= GREYS_START)
        return (uint32_t)(8 + 10 * (index - GREYS_START)) * 0x010101;
    index -= CUBE_START;
    return cube_level(index / 36) << 16 | cube_level(index / 6 % 6) << 8 | cube_level(index % 6);
}

uint32_t colour_to_rgb(uint32_t colour, uint32_t default_rgb)
{
    if (colour & COLOUR_IS_INDEXED)
        return indexed_rgb((int)(colour & 0xff));
    return colour & COLOUR_IS_RGB ? colour & 0xffffff : default_rgb;
}

static int distance_to_entry(uint32_t rgb, int index)
{
    return colour_distance(rgb, indexed_rgb(index), METRIC_PERCEPTUAL);
}

/*
 * Rounds `rgb` to the colour cube and to the grey ramp, and returns the nearer of the two entries.
 * The first 16 entries are left out because users often redefine them.
 */
static int nearest_of_256(uint32_t rgb)
{
    int cube = 0, sum = 0;

    for (int i = 0; i < 3; i++) {
        int level = colour_channel(rgb, i);
        cube = 6 * cube + (level < 48 ? 0 : level < 115 ? 1 : (level - 35) / 40);
        sum += level;
    }
    cube += CUBE_START;
    int grey = GREYS_START + clamp_int((sum / 3 - 3) / 10, 0, GREYS - 1);
    return distance_to_entry(rgb, grey) < distance_to_entry(rgb, cube) ? grey : cube;
}

int colour_nearest(uint32_t rgb, int colours)
{
    int best = 0, best_distance = INT_MAX;

    if (colours >= 256)
        return nearest_of_256(rgb);
    for (int index = 0; index < min_int(colours, CUBE_START); index++) {
        int this_distance = distance_to_entry(rgb, index);
        if (this_distance < best_distance) {
            best = index;
            best_distance = this_distance;
        }
    }
    return best;
}

int colour_ansi_hue(uint32_t rgb)
{
    int brightest = 0, ansi = 0;

    for (int i = 0; i < 3; i++)
        brightest = max_int(brightest, colour_channel(rgb, i));
    /* Bits 0, 1 and 2 of an ANSI colour number stand for red, green and blue. */
    for (int i = 0; i < 3 && brightest > BLACK_LEVEL; i++)
        ansi |= (2 * colour_channel(rgb, i) > brightest) << i;
    return ansi;
}
