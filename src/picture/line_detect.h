/*
 * Tells thin lines from dithering and fills. A line must be drawn thicker than it is to be seen in
 * block characters, whereas dithering must be averaged away.
 */
#ifndef PICTURE_LINE_DETECT_H
#define PICTURE_LINE_DETECT_H

#include "src/picture/font.h"

/* What is known of the pixels of one cell. */
struct tile_reading {
    struct dots strokes; /* the pixels that belong to thin lines */
    bool dithered;       /* others of its pixels may belong to a fine pattern */
    bool even;           /* that pattern, or those lines, repeat from cell to cell */
    bool changed;        /* the last update changed the pixels or any of the above */
};

/* Remembers the last frame, and looks again only at what changed and at its surroundings. */
struct strokes;

struct strokes *strokes_new(void);
void strokes_free(struct strokes *strokes);
void strokes_update(struct strokes *strokes, const struct frame *frame);
const struct tile_reading *strokes_at(const struct strokes *strokes, int row, int col);
/* Whether two cells of a row have the same pixels, read in the same way. */
bool strokes_alike(const struct strokes *strokes, int row, int col, int other_col);

#endif
