/* What terminfo(5) promises, drawn on a frame; and whether the terminal's frame agrees. */
#ifndef CHECK_EXPECTED_H
#define CHECK_EXPECTED_H

#include "models/frame.h"

/* Flags in a sketch's cells, for what is not promised. */
enum { ANY_GLYPH = 1 << 14, ANY_LOOK = 1 << 15, ANYTHING = ANY_GLYPH | ANY_LOOK };
enum { SKETCH_LOOK_SIZE = 96 };

struct place {
    int row, col;
};

struct sketch {
    struct frame frame;
    struct cell blank;  /* what erasing leaves */
    struct cell pen;    /* how text looks */
    bool cursor_counts; /* the frame's cursor is promised too */
};

/* Ranges are [from, to). All but sketch_put leave the cursor alone. */
void sketch_move(struct sketch *sketch, int row, int col);
struct place sketch_cursor(const struct sketch *sketch);
/* The cursor stops in the last column. */
void sketch_put(struct sketch *sketch, const char *text);
void sketch_erase(struct sketch *sketch, int row, int from, int to);
void sketch_loosen(struct sketch *sketch, int row, int from, int to, unsigned what);
/* Moves the row from the cursor on, to the right or, by a negative count, to the left. */
void sketch_shift(struct sketch *sketch, int right);
/* Moves rows up or, by a negative count, down. */
void sketch_scroll(struct sketch *sketch, int from, int to, int up);

uint32_t sketch_foreground(const struct frame *frame, const struct cell *cell);
uint32_t sketch_background(const struct cell *cell);
bool sketch_same_look(const struct frame *frame, const struct cell *expected,
                      const struct cell *actual);
/* "plain", "bright reverse", "#ff0000 on #000000". */
void sketch_describe_look(const struct frame *frame, const struct cell *cell,
                          char text[SKETCH_LOOK_SIZE]);

bool sketch_cell_agrees(const struct sketch *sketch, const struct frame *actual, int row, int col);
bool sketch_cursor_agrees(const struct sketch *sketch, const struct frame *actual);
/* Finds the first cell that differs. The frames must be of one size. */
bool sketch_find_difference(const struct sketch *sketch, const struct frame *actual,
                            struct place *place);

#endif
