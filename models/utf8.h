/* UTF-8, whatever the locale. */
#ifndef MODELS_UTF8_H
#define MODELS_UTF8_H

#include "models/util.h"

enum { UTF8_MAX = 4, UTF8_REPLACEMENT = 0xfffd };

/* Returns the length. What is no character comes out as UTF8_REPLACEMENT. */
size_t utf8_encode(uint32_t codepoint, char bytes[UTF8_MAX]);
/* Returns the bytes used, or 0 if more are needed. One bad byte gives UTF8_REPLACEMENT. */
size_t utf8_decode(const uint8_t *bytes, size_t length, uint32_t *codepoint);
/* The next character of a string, which must not be at its end. */
uint32_t utf8_next(const char **text);
/* Whether a terminal would take it for text: a character, and no C0 or C1 control. */
bool codepoint_is_text(uint32_t codepoint);

#endif
