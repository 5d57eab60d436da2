#include "models/colour.h"

#include <limits.h>

enum { CUBE_START = 16, GREYS_START = 232, GREYS = 24 };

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

static int channel(uint32_t rgb, int index)
{
    return (int)(rgb >> (16 - 8 * index) & 0xff);
}

/* The eye is keenest for green. */
static int distance(uint32_t a, uint32_t b)
{
    static const int weights[] = {3, 4, 2};
    int sum = 0;

    for (int i = 0; i < 3; i++)
        sum += weights[i] * (channel(a, i) - channel(b, i)) * (channel(a, i) - channel(b, i));
    return sum;
}

/* Users redefine the first sixteen, so only the cube and the greys can be trusted. */
static int nearest_of_256(uint32_t rgb)
{
    int cube = 0, sum = 0;

    for (int i = 0; i < 3; i++) {
        int level = channel(rgb, i);
        cube = 6 * cube + (level < 48 ? 0 : level < 115 ? 1 : (level - 35) / 40);
        sum += level;
    }
    cube += CUBE_START;
    int grey = GREYS_START + clamp_int((sum / 3 - 3) / 10, 0, GREYS - 1);
    return distance(rgb, indexed_rgb(grey)) < distance(rgb, indexed_rgb(cube)) ? grey : cube;
}

int colour_nearest(uint32_t rgb, int colours)
{
    int best = 0, best_distance = INT_MAX;

    if (colours >= 256)
        return nearest_of_256(rgb);
    for (int index = 0; index < min_int(colours, CUBE_START); index++) {
        int this_distance = distance(rgb, indexed_rgb(index));
        if (this_distance < best_distance) {
            best = index;
            best_distance = this_distance;
        }
    }
    return best;
}
