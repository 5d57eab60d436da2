/* A colour is the default, 24 bits of red, green and blue, or an entry of xterm's 256. */
#ifndef MODELS_COLOUR_H
#define MODELS_COLOUR_H

#include "models/util.h"

enum { COLOUR_DEFAULT = 0, COLOUR_IS_RGB = 1 << 24, COLOUR_IS_INDEXED = 1 << 25 };

#define COLOUR_RGB(rgb) ((uint32_t)COLOUR_IS_RGB | (uint32_t)(rgb))
#define COLOUR_INDEXED(index) ((uint32_t)COLOUR_IS_INDEXED | (uint32_t)(index))

enum { PHOSPHOR_GREEN = 0x33ff66, PHOSPHOR_AMBER = 0xffb000, PHOSPHOR_WHITE = 0xffffff };

/* As 0xrrggbb. */
uint32_t colour_to_rgb(uint32_t colour, uint32_t default_rgb);
/* The closest to 0xrrggbb on a terminal of 8, 16 or 256 colours. */
int colour_nearest(uint32_t rgb, int colours);

#endif
