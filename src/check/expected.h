/*
 * The expected screen: a frame on which a test draws the result that terminfo(5) specifies, and its
 * comparison with the terminal's frame.
 */
#ifndef CHECK_EXPECTED_H
#define CHECK_EXPECTED_H

#include "models/frame.h"

/*
 * Flags in an expected cell that leave its glyph, its style or both out of the comparison. A cell's
 * style is its attributes and colours.
 */
enum { ANY_GLYPH = 1 << 14, ANY_STYLE = 1 << 15, ANYTHING = ANY_GLYPH | ANY_STYLE };
enum { EXPECTED_STYLE_SIZE = 96 };

struct position {
    int row, col;
};

struct expected {
    struct frame frame;
    struct cell blank;   /* the cell that erasing leaves */
    struct cell pen;     /* the style in which expected_put writes */
    bool compare_cursor; /* the cursors are compared as well as the cells */
    bool skip_cells;     /* the cells cannot be read, and are not compared */
};

/*
 * Of the functions that draw, only expected_move and expected_put move the cursor. Every range
 * includes `from` and excludes `to`.
 */
void expected_move(struct expected *expected, int row, int col);
struct position expected_cursor(const struct expected *expected);
/* Writes UTF-8 `text` at the cursor. The cursor stops in the last column and does not wrap. */
void expected_put(struct expected *expected, const char *text);
void expected_erase(struct expected *expected, int row, int from, int to);
/* Sets the flags `what`, such as ANY_GLYPH, on a range of cells. */
void expected_ignore(struct expected *expected, int row, int from, int to, unsigned what);
/* Shifts the cells from the cursor to the end of the row right, or left if `right` is negative. */
void expected_shift(struct expected *expected, int right);
/* Scrolls a range of rows up, or down if `up` is negative. */
void expected_scroll(struct expected *expected, int from, int to, int up);

/* These two return a cell's colour as 0xRRGGBB. */
uint32_t expected_foreground(const struct frame *frame, const struct cell *cell);
uint32_t expected_background(const struct cell *cell);
/* Returns whether two cells have the same visible attributes and colours. */
bool expected_same_style(const struct frame *frame, const struct cell *expected,
                         const struct cell *actual);
/* Describes a cell's style, as in "plain", "bright reverse" or "#ff0000 on #000000". */
void expected_describe_style(const struct frame *frame, const struct cell *cell,
                             char text[EXPECTED_STYLE_SIZE]);

bool expected_cell_matches(const struct expected *expected, const struct frame *actual, int row,
                           int col);
bool expected_cursor_matches(const struct expected *expected, const struct frame *actual);
/*
 * Sets `position` to the first cell that differs, or returns false if there is none. The frames
 * must be of the same size.
 */
bool expected_find_difference(const struct expected *expected, const struct frame *actual,
                              struct position *position);

#endif
