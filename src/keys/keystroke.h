/* A key on the modern keyboard. */
#ifndef KEYS_KEYSTROKE_H
#define KEYS_KEYSTROKE_H

#include "models/util.h"

/* Ctrl with a letter is its control code; Enter, Tab, Escape and Backspace are theirs. */
enum stroke_code {
    STROKE_TAB = ASCII_HT,
    STROKE_ENTER = ASCII_CR,
    STROKE_ESCAPE = ASCII_ESC,
    STROKE_BACKSPACE = ASCII_DEL,
    STROKE_UP = 0x110000, /* past Unicode */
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
    STROKE_MOUSE,
    STROKE_NONE
};

enum stroke_modifier { STROKE_SHIFT = 1, STROKE_ALT = 2, STROKE_CTRL = 4 };
enum { KEYSTROKE_NAME_SIZE = 32 };

struct keystroke {
    uint32_t code;
    unsigned modifiers;
    int row, col; /* of the mouse */
};

/* Folds Shift into a letter, and Ctrl into a control code. */
struct keystroke keystroke_make(uint32_t code, unsigned modifiers);
/* Takes names such as "F5", "Shift-Home", "Ctrl-]" and "^]". */
bool keystroke_parse(const char *name, struct keystroke *stroke, struct error *error);
void keystroke_format(struct keystroke stroke, char name[KEYSTROKE_NAME_SIZE]);
bool keystroke_equal(struct keystroke a, struct keystroke b);

#endif
