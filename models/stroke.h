/* The keys of a modern keyboard, as ACTION_STROKE carries them. */
#ifndef MODELS_STROKE_H
#define MODELS_STROKE_H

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
    STROKE_BEGIN, /* the middle of the keypad, with Num Lock off */
    STROKE_F1,
    STROKE_F24 = STROKE_F1 + 23
};

/*
 * The first three have the values of xterm's modifier bits. STROKE_KEYPAD marks a digit, an
 * operator or Enter of the numeric keypad. It is known only in application keypad mode.
 */
enum stroke_modifier {
    STROKE_SHIFT = 1,
    STROKE_ALT = 2,
    STROKE_CTRL = 4,
    STROKE_KEYPAD = 8,
    STROKE_MODIFIERS = 15 /* all of them */
};

#endif
