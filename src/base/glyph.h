/* ASCII look-alikes for characters that a terminal cannot show. */
#ifndef BASE_GLYPH_H
#define BASE_GLYPH_H

#include <stdint.h>

/* Returns the printable ASCII character that looks most like `codepoint`, or '?' if none does. */
char glyph_ascii(uint32_t codepoint);

#endif
