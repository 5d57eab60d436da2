/* Arithmetic on 0xrrggbb colours: sums, means, mixtures and contrast. */
#ifndef PICTURE_RGB_H
#define PICTURE_RGB_H

#include "models/colour.h"

enum { RGB_MASK = 0xffffff };

/* The sum of `count` pixels, channel by channel. */
struct rgb_sum {
    int red, green, blue;
    int count;
};

static inline struct rgb_sum rgb_sum_of(uint32_t rgb, int count)
{
    return (struct rgb_sum){(int)(rgb >> 16 & 0xff) * count, (int)(rgb >> 8 & 0xff) * count,
                            (int)(rgb & 0xff) * count, count};
}

static inline struct rgb_sum rgb_sum_add(struct rgb_sum a, struct rgb_sum b)
{
    return (struct rgb_sum){a.red + b.red, a.green + b.green, a.blue + b.blue, a.count + b.count};
}

static inline struct rgb_sum rgb_sum_subtract(struct rgb_sum a, struct rgb_sum b)
{
    return (struct rgb_sum){a.red - b.red, a.green - b.green, a.blue - b.blue, a.count - b.count};
}

/* Returns the mean colour as 0xrrggbb, or black if `sum` has no pixels. */
static inline uint32_t rgb_sum_mean(struct rgb_sum sum)
{
    int count = max_int(sum.count, 1), half = count / 2;

    return (uint32_t)((sum.red + half) / count << 16 | (sum.green + half) / count << 8 |
                      (sum.blue + half) / count);
}

/* Returns a mixture that is `quarters` / 4 of `fg`, and `bg` for the rest. */
static inline uint32_t rgb_mix(uint32_t fg, uint32_t bg, int quarters)
{
    return rgb_sum_mean(rgb_sum_add(rgb_sum_of(fg, quarters), rgb_sum_of(bg, 4 - quarters)));
}

/* Returns the squared distance between `a` and `b`, with all channels weighted alike. */
static inline int rgb_distance(uint32_t a, uint32_t b)
{
    return colour_distance(a, b, METRIC_EUCLIDEAN);
}

/* Returns the largest difference between `a` and `b` in any one channel, from 0 to 255. */
static inline int rgb_contrast(uint32_t a, uint32_t b)
{
    struct rgb_sum difference = rgb_sum_subtract(rgb_sum_of(a, 1), rgb_sum_of(b, 1));

    return max_int(max_int(difference.red, max_int(difference.green, difference.blue)),
                   -min_int(difference.red, min_int(difference.green, difference.blue)));
}

/* Returns black or white, whichever is easier to see on `rgb`. */
static inline uint32_t rgb_opposite(uint32_t rgb)
{
    return colour_luma(rgb) > 1500 ? 0 : RGB_MASK;
}

#endif
