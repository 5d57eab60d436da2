/* The hand-drawn bitmaps of the built-in font. */
#ifndef PICTURE_FONT_DATA_H
#define PICTURE_FONT_DATA_H

#include "src/picture/font.h"

/* The rows of the cell on which capitals and small letters begin. */
enum { CAPITAL_TOP = 2, SMALL_TOP = 5 };

enum face {
    FACE_TEXT,  /* 7 by 9, at their final position in the cell */
    FACE_MARKS, /* accents, positioned for a small letter */
    FACE_TINY   /* 3 by 5, at the top left */
};

/*
 * Adds the bitmap of `codepoint` to `dots`, moved by `right` and `down` pixels. Returns false if
 * `face` lacks the character.
 */
bool font_data_draw(struct dots *dots, enum face face, uint32_t codepoint, int right, int down);

#endif
