/*
 * Tells thin lines from dithering and fills. A line must be drawn thicker than it is to be seen in
 * block characters, whereas dithering must be averaged away.
 */
#ifndef PICTURE_LINE_DETECT_H
#define PICTURE_LINE_DETECT_H

#include "src/picture/font.h"

/* What is known of the pixels of one cell. */
struct tile_analysis {
    struct dots lines; /* the pixels that belong to thin lines */
    bool dithered;     /* others of its pixels may belong to a fine pattern */
    bool tiled;        /* that pattern, or those lines, repeat from cell to cell */
    bool changed;      /* the last update changed the pixels or any of the above */
};

/* Remembers the last frame, and looks again only at what changed and at its surroundings. */
struct line_detect;

struct line_detect *line_detect_new(void);
void line_detect_free(struct line_detect *detector);
void line_detect_update(struct line_detect *detector, const struct frame *frame);
const struct tile_analysis *line_detect_at(const struct line_detect *detector, int row, int col);
/* Whether two cells of a row have the same pixels, read in the same way. */
bool line_detect_alike(const struct line_detect *detector, int row, int col, int other_col);

#endif
