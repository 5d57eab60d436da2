/* Scales an image, so that thin lines survive. */
#ifndef PICTURE_SCALE_H
#define PICTURE_SCALE_H

#include "src/picture/image.h"

/* The flags that a source pixel may have above its colour. */
enum {
    SCALE_SMOOTH = 1 << 24,  /* it belongs to a letter or a pattern, and not to a line */
    SCALE_REVERSE = 1 << 25, /* it is in reverse video, so the background's colour is the ink */
    SCALE_FLAGS = SCALE_SMOOTH | SCALE_REVERSE
};

/*
 * Returns the rectangle that an image takes at the top left of a window, in the same proportions.
 * It is the largest whole multiple of the image that fits, so that every pixel is exact; or, if
 * the image itself does not fit, the largest reduction that does.
 */
struct rectangle scale_to_fit(int width, int height, int window_width, int window_height);

/*
 * Makes `part` the `area` of a window in which `source` is stretched over `place`. The rest of the
 * window is black. Where pixels have to be mixed, those that stand out from `background` count for
 * more.
 */
void scale_image(const struct image *source, uint32_t background, struct rectangle place,
                 struct rectangle area, struct image *part);

#endif
