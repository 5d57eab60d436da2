/* Encoding and decoding of UTF-8, independent of the locale. */
#ifndef MODELS_UTF8_H
#define MODELS_UTF8_H

#include "models/util.h"

enum { UTF8_MAX = 4, UTF8_REPLACEMENT = 0xfffd };

/* Encodes a character and returns its length. An invalid one is encoded as UTF8_REPLACEMENT. */
size_t utf8_encode(uint32_t codepoint, char bytes[UTF8_MAX]);
/*
 * Decodes one character. Returns how many bytes it took, or 0 if the character is incomplete. An
 * invalid byte is taken alone, and gives UTF8_REPLACEMENT.
 */
size_t utf8_decode(const uint8_t *bytes, size_t length, uint32_t *codepoint);
/* Decodes the character at `*text`, which must not be the final NUL, and advances `*text`. */
uint32_t utf8_next(const char **text);
/* Whether `codepoint` is safe to print: a valid character that is not a C0 or C1 control. */
bool codepoint_is_text(uint32_t codepoint);

#endif
