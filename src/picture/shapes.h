/* The characters that fill their cell and join their neighbours: rulings and blocks. */
#ifndef PICTURE_SHAPES_H
#define PICTURE_SHAPES_H

#include "src/picture/font.h"

/* False if the character is no such shape. */
bool shapes_draw(struct dots *dots, uint32_t codepoint);

#endif
