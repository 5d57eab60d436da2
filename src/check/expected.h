/* What terminfo(5) promises, drawn on a frame; and whether the terminal's frame agrees. */
#ifndef CHECK_EXPECTED_H
#define CHECK_EXPECTED_H

#include "models/frame.h"

/* Flags in a sketch's cells, for what is not promised. */
enum { ANY_GLYPH = 1 << 14, ANY_STYLE = 1 << 15, ANYTHING = ANY_GLYPH | ANY_STYLE };
enum { EXPECTED_STYLE_SIZE = 96 };

struct position {
    int row, col;
};

struct expected {
    struct frame frame;
    struct cell blank;   /* what erasing leaves */
    struct cell pen;     /* how text looks */
    bool compare_cursor; /* the frame's cursor is promised too */
};

/* Ranges are [from, to). All but expected_put leave the cursor alone. */
void expected_move(struct expected *expected, int row, int col);
struct position expected_cursor(const struct expected *expected);
/* The cursor stops in the last column. */
void expected_put(struct expected *expected, const char *text);
void expected_erase(struct expected *expected, int row, int from, int to);
void expected_ignore(struct expected *expected, int row, int from, int to, unsigned what);
/* Moves the row from the cursor on, to the right or, by a negative count, to the left. */
void expected_shift(struct expected *expected, int right);
/* Moves rows up or, by a negative count, down. */
void expected_scroll(struct expected *expected, int from, int to, int up);

uint32_t expected_foreground(const struct frame *frame, const struct cell *cell);
uint32_t expected_background(const struct cell *cell);
bool expected_same_style(const struct frame *frame, const struct cell *expected,
                         const struct cell *actual);
/* "plain", "bright reverse", "#ff0000 on #000000". */
void expected_describe_style(const struct frame *frame, const struct cell *cell,
                             char text[EXPECTED_STYLE_SIZE]);

bool expected_cell_matches(const struct expected *expected, const struct frame *actual, int row,
                           int col);
bool expected_cursor_matches(const struct expected *expected, const struct frame *actual);
/* Finds the first cell that differs. The frames must be of one size. */
bool expected_find_difference(const struct expected *expected, const struct frame *actual,
                              struct position *position);

#endif
