/* Stand-ins for characters that a terminal cannot show. */
#ifndef BASE_GLYPH_H
#define BASE_GLYPH_H

#include <stdint.h>

/* The printable ASCII character that looks most like it, or '?'. */
char glyph_ascii(uint32_t codepoint);

#endif
