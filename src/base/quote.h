/* Quoted strings as scripts and traces write them, with C's escapes and \e. */
#ifndef BASE_QUOTE_H
#define BASE_QUOTE_H

#include "models/buffer.h"

/* Appends the bytes as one quoted string of printable ASCII. */
void quote_bytes(struct buffer *text, const uint8_t *bytes, size_t length);
/* Reads the quoted string at `*text`, appends its bytes, and moves `*text` past it. */
bool unquote_bytes(const char **text, struct buffer *bytes, struct error *error);

#endif
