/* Draws the characters that must join their neighbours: box drawing, blocks and braille. */
#ifndef PICTURE_SHAPES_H
#define PICTURE_SHAPES_H

#include "src/picture/font.h"

/* Draws `codepoint` into `dots`. Returns false if it is not one of these characters. */
bool shapes_draw(struct dots *dots, uint32_t codepoint);

#endif
