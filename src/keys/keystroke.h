/* A keystroke on the modern keyboard, and its name in bindings, scripts and help. */
#ifndef KEYS_KEYSTROKE_H
#define KEYS_KEYSTROKE_H

#include "models/stroke.h"

/* STROKE_NONE is the code of no key. The others are in enum stroke_code. */
enum { STROKE_NONE = STROKE_F24 + 1, KEYSTROKE_NAME_SIZE = 32 };

struct keystroke {
    uint32_t code;
    unsigned modifiers; /* a set of enum stroke_modifier */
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
/*
 * Returns the other name of a shifted function key, or else `stroke`. Terminals differ in whether
 * they report Shift-F1 to Shift-F12 as such or as F13 to F24.
 */
struct keystroke keystroke_synonym(struct keystroke stroke);
/* Whether common terminals send `stroke` as bytes that no other key sends. Ctrl-Enter is not. */
bool keystroke_is_distinct(struct keystroke stroke);

#endif
