/* A keystroke on the modern keyboard, and its name in bindings, scripts and help. */
#ifndef KEYS_KEYSTROKE_H
#define KEYS_KEYSTROKE_H

#include "models/stroke.h"

/* Codes for input that is no key, besides those of enum stroke_code. */
enum {
    STROKE_MOUSE = STROKE_F24 + 1, /* a click or drag with the left button */
    STROKE_NONE                    /* input that is to be ignored */
};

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
