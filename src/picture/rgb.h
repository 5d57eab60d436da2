/* Arithmetic on colours. */
#ifndef PICTURE_RGB_H
#define PICTURE_RGB_H

#include "models/colour.h"

enum { RGB_MASK = 0xffffff };

/* So many pixels, added up channel by channel. */
struct blend {
    int red, green, blue;
    int count;
};

static inline struct blend blend_of(uint32_t rgb, int count)
{
    return (struct blend){(int)(rgb >> 16 & 0xff) * count, (int)(rgb >> 8 & 0xff) * count,
                          (int)(rgb & 0xff) * count, count};
}

static inline struct blend blend_add(struct blend a, struct blend b)
{
    return (struct blend){a.red + b.red, a.green + b.green, a.blue + b.blue, a.count + b.count};
}

static inline struct blend blend_less(struct blend a, struct blend b)
{
    return (struct blend){a.red - b.red, a.green - b.green, a.blue - b.blue, a.count - b.count};
}

/* The mean as 0xrrggbb; black if there are no pixels. */
static inline uint32_t blend_mean(struct blend blend)
{
    int count = max_int(blend.count, 1), half = count / 2;

    return (uint32_t)((blend.red + half) / count << 16 | (blend.green + half) / count << 8 |
                      (blend.blue + half) / count);
}

/* So many quarters of `ink`, and `paper` for the rest. */
static inline uint32_t rgb_mix(uint32_t ink, uint32_t paper, int quarters)
{
    return blend_mean(blend_add(blend_of(ink, quarters), blend_of(paper, 4 - quarters)));
}

/* The square of the distance. */
static inline int rgb_distance(uint32_t a, uint32_t b)
{
    return colour_distance(a, b, METRIC_EUCLIDEAN);
}

/* The difference in the channel that differs most. */
static inline int rgb_contrast(uint32_t a, uint32_t b)
{
    struct blend gap = blend_less(blend_of(a, 1), blend_of(b, 1));

    return max_int(max_int(gap.red, max_int(gap.green, gap.blue)),
                   -min_int(gap.red, min_int(gap.green, gap.blue)));
}

/* Black or white, whichever shows better on it. */
static inline uint32_t rgb_opposite(uint32_t rgb)
{
    return colour_luma(rgb) > 1500 ? 0 : RGB_MASK;
}

#endif
