/* What to type in place of a character that the emulated terminal's keyboard lacks. */
#ifndef KEYS_LOOKALIKE_H
#define KEYS_LOOKALIKE_H

#include "models/model.h"

enum { LOOKALIKE_SIZE = 8 };

/*
 * Writes to `text`, in UTF-8, what stands for `codepoint` on the terminal of `frame`: the character
 * itself, a national letter, ASCII, or nothing for a character that has no width. Returns false if
 * the terminal has nothing like it. `codepoint` must not be ASCII.
 */
bool lookalike_find(const struct frame *frame, uint32_t codepoint, char text[LOOKALIKE_SIZE]);

#endif
