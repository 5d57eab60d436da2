/* Frames of pixels for the tests of src/picture. */
#ifndef UNIT_PICTURE_H
#define UNIT_PICTURE_H

#include "models/frame.h"

enum test_colour { WHITE, RED, GREEN, BLUE, YELLOW, CYAN, MAGENTA, BLACK };

struct segment {
    int x0, y0, x1, y1;
};

static inline int picture_random(uint64_t *seed, int limit)
{
    return (int)random_below(seed, (uint32_t)limit);
}

/* Resets `frame` so that every cell has pixels, all of `colour`, on a black screen. */
void picture_start(struct frame *frame, int rows, int cols, enum test_colour colour);
void picture_plot(struct frame *frame, int x, int y, enum test_colour colour);
/* Colours the pixels of a rectangle that lie on diagonals `period` apart, as a pattern would. */
void picture_hatch(struct frame *frame, struct segment corners, int period,
                   enum test_colour colour);
void picture_line(struct frame *frame, struct segment line, enum test_colour colour);
/* Sets `x` and `y` to pixel number `step` of `line`. Returns false past the end of the line. */
bool picture_along(struct segment line, int step, int *x, int *y);
void picture_text(struct frame *frame, int row, int col, const char *text);

#endif
