/*
 * The pixels on a terminal that shows sixels and kitty images. It follows the program's output, and
 * has the images decoded by programs and libraries that are not ours.
 */
#ifndef SUPPORT_PIXEL_SCREEN_H
#define SUPPORT_PIXEL_SCREEN_H

#include "models/buffer.h"
#include "src/picture/image.h"

enum { PIXEL_SCREEN_MAX_IMAGES = 1024 };

struct placed_image {
    long id; /* kitty's, or 0 */
    int x, y;
    struct image image;
};

/* The caller sets the size of a cell, and the rest to zeros. */
struct pixel_screen {
    int cell_width, cell_height;
    size_t seen;  /* how much of the output has been followed */
    int bottom;   /* the y under the lowest image that there has been */
    size_t count; /* of `images`, which are in the order in which they came */
    struct placed_image images[PIXEL_SCREEN_MAX_IMAGES];
};

/* Takes all the output so far. Clearing the screen removes sixels, and a deletion a kitty image. */
void pixel_screen_follow(struct pixel_screen *screen, const struct buffer *output);
/* Returns the colour at `x` and `y`, or -1 if no image is there. */
int32_t pixel_screen_at(const struct pixel_screen *screen, int x, int y);
void pixel_screen_free(struct pixel_screen *screen);
void png_file_read(const char *path, struct image *image);

#endif
