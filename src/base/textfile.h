/* Files that people type: scripts, configuration, keys, terminfo source. */
#ifndef BASE_TEXTFILE_H
#define BASE_TEXTFILE_H

#include "models/buffer.h"

enum { TEXTFILE_LIMIT = 64 << 20 };

/*
 * Appends a file, or standard input for "-", as UTF-8 with LF line ends. It takes a byte-order
 * mark, UTF-16 and CRLF or CR. The error names the file, and the line of a bad character.
 */
bool textfile_read(const char *path, struct buffer *text, struct error *error);
/* The same for bytes in memory; `name` is for messages. */
bool textfile_decode(const char *name, const uint8_t *bytes, size_t length, struct buffer *text,
                     struct error *error);
/* Cuts the next line off `*rest`, in place, without its outer blanks; NULL after the last. */
char *textfile_next_line(char **rest);

#endif
