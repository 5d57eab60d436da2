/*
 * The line that the user is typing at a prompt, on a terminal in block mode that is shown in the
 * window. The terminal's keys edit its screen, so the line is read from frames of that screen.
 */
#ifndef BRIDGE_TYPED_LINE_H
#define BRIDGE_TYPED_LINE_H

#include "models/frame.h"

/*
 * All zeros is a line that has not been begun. An offset counts cells from the start of the
 * prompt's row, and runs on from the bottom of the screen to the top, as the cursor does.
 */
struct typed_line {
    bool begun;
    struct frame before; /* the screen before the first key; its cursor is at the prompt */
    int reach;           /* the offset after the furthest character that was typed */
};

/* The places in a line that an editing key moves the cursor to, or erases up to. */
enum line_place { PLACE_START, PLACE_WORD_START, PLACE_PREVIOUS, PLACE_NEXT, PLACE_END };

void typed_line_begin(struct typed_line *line, const struct frame *screen);
void typed_line_free(struct typed_line *line);

/* In the functions below, `screen` is the terminal's screen at present. */

/* Whether the cursor is in one of the line's rows. */
bool typed_line_has_cursor(const struct typed_line *line, const struct frame *screen);
/*
 * Returns the number of cells from the cursor to `place`, which is negative if that is to the left.
 * The cursor must be in the line.
 */
int typed_line_distance(const struct typed_line *line, const struct frame *screen,
                        enum line_place place);
/* Call this before a character is typed at the cursor. */
void typed_line_note_character(struct typed_line *line, const struct frame *screen);
/* Call this before the character to the left of the cursor is erased. */
void typed_line_note_erasure(struct typed_line *line, const struct frame *screen);
/* Appends the line's text to `text`, and returns how many of its cells are from the cursor on. */
int typed_line_read(const struct typed_line *line, const struct frame *screen, struct buffer *text);
/*
 * Returns the number of cells from the prompt to the end of the line's last row. Returns -1 if the
 * cursor is outside the line, or a cell outside that range has changed.
 */
int typed_line_extent(const struct typed_line *line, const struct frame *screen);

#endif
