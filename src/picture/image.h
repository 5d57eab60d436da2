/* Images in direct colour, and their reduction to the indexed colour that encoders need. */
#ifndef PICTURE_IMAGE_H
#define PICTURE_IMAGE_H

#include "models/util.h"

enum { IMAGE_MAX_COLOURS = 256 };

struct rectangle {
    int x, y, width, height;
};

/* A structure of all zeros is an empty image. */
struct image {
    int width, height;
    uint32_t *pixels; /* 0xrrggbb, row by row */
};

struct indexed_image {
    int width, height;
    uint8_t *pixels; /* indexes into `palette`, row by row */
    int colours;
    uint32_t palette[IMAGE_MAX_COLOURS]; /* the commonest colour comes first */
};

/* Sets the size, which must not be 0. The pixels are then undefined. */
void image_resize(struct image *image, int width, int height);
/*
 * Makes `indexed` from `image`, which must not be empty. If there are more than `limit` colours,
 * the rarer ones are replaced by the nearest of the rest. The caller frees `indexed->pixels`.
 */
void image_index(const struct image *image, int limit, struct indexed_image *indexed);

static inline uint32_t *image_row(const struct image *image, int y)
{
    return image->pixels + (size_t)y * (size_t)image->width;
}

#endif
