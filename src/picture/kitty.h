/* Encodes images in the graphics protocol of the kitty terminal. No command asks for a reply. */
#ifndef PICTURE_KITTY_H
#define PICTURE_KITTY_H

#include "models/buffer.h"
#include "src/picture/image.h"

/*
 * Appends the commands that show `image` at the cursor, over `cols` cells of one row, without
 * moving the cursor. It lies over images with a lower `id`.
 */
void kitty_encode(const struct image *image, uint32_t id, int cols, struct buffer *output);
/* Appends the command that removes image `id` and frees its memory. */
void kitty_delete(uint32_t id, struct buffer *output);

#endif
