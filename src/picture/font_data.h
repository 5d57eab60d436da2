/* The characters that are drawn dot by dot. */
#ifndef PICTURE_FONT_DATA_H
#define PICTURE_FONT_DATA_H

#include "src/picture/font.h"

/* The rows of the cell on which capitals and small letters begin. */
enum { CAPITAL_TOP = 2, SMALL_TOP = 5 };

enum face {
    FACE_TEXT,  /* 7 by 9, in place */
    FACE_MARKS, /* accents, in place for a small letter */
    FACE_TINY   /* 3 by 5, at the top left */
};

/* Adds the character's dots, moved right and down. False if the face lacks it. */
bool font_data_draw(struct dots *dots, enum face face, uint32_t codepoint, int right, int down);

#endif
