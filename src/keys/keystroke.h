/* A keystroke on the modern keyboard, and its name in bindings, scripts and help. */
#ifndef KEYS_KEYSTROKE_H
#define KEYS_KEYSTROKE_H

#include "models/util.h"

/*
 * The code of a keystroke is a Unicode code point or one of these. Tab, Enter, Escape and Backspace
 * have their ASCII codes, and Ctrl with a letter has the control code.
 */
enum stroke_code {
    STROKE_TAB = ASCII_HT,
    STROKE_ENTER = ASCII_CR,
    STROKE_ESCAPE = ASCII_ESC,
    STROKE_BACKSPACE = ASCII_DEL,
    STROKE_UP = 0x110000, /* the first value past Unicode */
    STROKE_DOWN,
    STROKE_RIGHT,
    STROKE_LEFT,
    STROKE_HOME,
    STROKE_END,
    STROKE_PAGE_UP,
    STROKE_PAGE_DOWN,
    STROKE_INSERT,
    STROKE_DELETE,
    STROKE_F1,
    STROKE_F24 = STROKE_F1 + 23,
    STROKE_MOUSE, /* a click or drag with the left button */
    STROKE_NONE   /* input that is to be ignored */
};

enum stroke_modifier { STROKE_SHIFT = 1, STROKE_ALT = 2, STROKE_CTRL = 4 };
enum { KEYSTROKE_NAME_SIZE = 32 };

struct keystroke {
    uint32_t code;
    unsigned modifiers; /* a set of enum stroke_modifier */
    int row, col;       /* for STROKE_MOUSE, the cell under the pointer, from 0 */
};

/*
 * Returns a keystroke in canonical form, so that equal keys compare equal: Shift with a letter
 * becomes the capital, and Ctrl with a character that has a control code becomes that code.
 */
struct keystroke keystroke_make(uint32_t code, unsigned modifiers);
/* Parses a name such as "F5", "Shift-Home", "Ctrl-]" or "^]". The error lists the valid names. */
bool keystroke_parse(const char *name, struct keystroke *stroke, struct error *error);
/* Writes the name of `stroke`, such as "Ctrl-Right", to `name`. */
void keystroke_format(struct keystroke stroke, char name[KEYSTROKE_NAME_SIZE]);
bool keystroke_equal(struct keystroke a, struct keystroke b);

#endif
