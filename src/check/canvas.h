/* What terminfo(5) promises, drawn on a frame; and whether the terminal's frame agrees. */
#ifndef CHECK_CANVAS_H
#define CHECK_CANVAS_H

#include "models/frame.h"

/* Flags in a canvas's cells, for what is not promised. */
enum { ANY_GLYPH = 1 << 14, ANY_LOOK = 1 << 15, ANYTHING = ANY_GLYPH | ANY_LOOK };
enum { CANVAS_LOOK_SIZE = 96 };

struct place {
    int row, col;
};

struct canvas {
    struct frame frame;
    struct cell blank;  /* what erasing leaves */
    struct cell pen;    /* how text looks */
    bool cursor_counts; /* the frame's cursor is promised too */
};

/* Ranges are [from, to). All but canvas_put leave the cursor alone. */
void canvas_move(struct canvas *canvas, int row, int col);
struct place canvas_cursor(const struct canvas *canvas);
/* The cursor stops in the last column. */
void canvas_put(struct canvas *canvas, const char *text);
void canvas_erase(struct canvas *canvas, int row, int from, int to);
void canvas_loosen(struct canvas *canvas, int row, int from, int to, unsigned what);
/* Moves the row from the cursor on, to the right or, by a negative count, to the left. */
void canvas_shift(struct canvas *canvas, int right);
/* Moves rows up or, by a negative count, down. */
void canvas_scroll(struct canvas *canvas, int from, int to, int up);

uint32_t canvas_foreground(const struct frame *frame, const struct cell *cell);
uint32_t canvas_background(const struct cell *cell);
bool canvas_same_look(const struct frame *frame, const struct cell *expected,
                      const struct cell *actual);
/* "plain", "bright reverse", "#ff0000 on #000000". */
void canvas_describe_look(const struct frame *frame, const struct cell *cell,
                          char text[CANVAS_LOOK_SIZE]);

bool canvas_cell_agrees(const struct canvas *canvas, const struct frame *actual, int row, int col);
bool canvas_cursor_agrees(const struct canvas *canvas, const struct frame *actual);
/* Finds the first cell that differs. The frames must be of one size. */
bool canvas_find_difference(const struct canvas *canvas, const struct frame *actual,
                            struct place *place);

#endif
