/* Encodes images in DEC's sixel format. */
#ifndef PICTURE_SIXEL_H
#define PICTURE_SIXEL_H

#include "models/buffer.h"
#include "src/picture/image.h"

/* Appends the control string that draws `image` at the cursor, in at most `colours` colours. */
void sixel_encode(const struct image *image, int colours, struct buffer *output);

#endif
