/*
 * The test fixture: what the terminal was measured to be like, and the means to set up a known
 * screen on it. Screens are set up only with strings that were first seen to work, so that a
 * failure can be blamed on the capability under test. Rows are counted from the top of the text
 * area.
 */
#ifndef CHECK_FIXTURE_H
#define CHECK_FIXTURE_H

#include "src/check/expected.h"
#include "src/terminfo/entry.h"

struct check;

/*
 * Most test cases start at MIDDLE_ROW, MIDDLE_COL. The smallest screen allowed includes that cell.
 */
enum { MIDDLE_ROW = 2, MIDDLE_COL = 4, FIXTURE_MIN_ROWS = 6, FIXTURE_MIN_COLS = 24 };

/* The screens that a test case can start from. */
enum screen_kind {
    SCREEN_FULL,
    SCREEN_RAGGED, /* short rows, with gaps that were never written */
    SCREEN_BLANK,
    SCREEN_OVERFLOWED /* full, after other rows were pushed off the bottom */
};

/* The rows of the screen that the host's text can reach. */
struct text_area {
    int top, rows;
    bool wraps; /* text wraps at the right edge */
};

/* How the terminal was seen to behave, whatever the entry claims. */
struct fixture {
    struct buffer init;       /* those of is1, is2, is3, smcup and enacs that work, in that order */
    size_t login_length;      /* the length of the part of `init` that comes before smcup */
    bool needs_init;          /* the terminal shows no text until it has received `init` */
    bool uses_driver;         /* text reaches the screen only through the line procedure */
    int top, rows, cols;      /* the text area */
    struct position start;    /* where `init` leaves the cursor */
    bool cursor_tracked;      /* the visible cursor is where the host's text goes */
    bool wraps;               /* text wraps at the right edge */
    struct cell plain, blank; /* a cell of plain text, and an erased cell */
    const struct entry *motion_entry; /* the entry whose strings move the cursor, or NULL */
    bool uses_cup;                    /* the cursor is moved by cup, not by single steps */
    struct buffer pattern;            /* the text of a full screen */
};

/*
 * Fills in check->fixture by experiment. Fails if the terminal shows no text, if its screen is
 * too small, or if it is a remote one whose cursor cannot be moved.
 */
bool fixture_measure(struct check *check, struct error *error);
void fixture_free(struct fixture *fixture);
/* Writes two screenfuls of text, and returns the rows that the text reached. */
struct text_area fixture_find_text_area(struct check *check);
/*
 * Moves both the terminal's cursor and the expected cursor. Returns false if there are no working
 * strings to do so.
 */
bool fixture_move(struct check *check, int row, int col);
/*
 * Draws `screen` on the terminal, and leaves the expected cursor where the terminal's should be.
 * Returns false if the screen cannot be drawn.
 */
bool fixture_paint(struct check *check, enum screen_kind screen);

#endif
