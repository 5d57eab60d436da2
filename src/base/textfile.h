/* Reads the text files that people write: scripts, configuration, keys and terminfo source. */
#ifndef BASE_TEXTFILE_H
#define BASE_TEXTFILE_H

#include "models/buffer.h"

enum { TEXTFILE_LIMIT = 64 << 20 };

/*
 * Appends the file at `path`, or standard input for "-", to `text` as UTF-8 with LF line ends. The
 * file may have a byte-order mark, be UTF-16, and end its lines with CRLF or CR. An error names the
 * file, and the line if a character is invalid.
 */
bool textfile_read(const char *path, struct buffer *text, struct error *error);
/*
 * Like textfile_read, but a NUL or an invalid character is read as U+FFFD. It is for files whose
 * lines are independent, so that one bad line does not spoil the others. If the file has any LF, a
 * CR is read as a blank, so that what other programs take for one line is one line here too.
 */
bool textfile_read_lenient(const char *path, struct buffer *text, struct error *error);
/* Like textfile_read, for bytes that are already in memory. Errors call the file `name`. */
bool textfile_decode(const char *name, const uint8_t *bytes, size_t length, struct buffer *text,
                     struct error *error);
/*
 * Returns the next line of `*rest` without its leading and trailing blanks, and advances `*rest`.
 * It ends the line in place with a NUL. Returns NULL after the last line.
 */
char *textfile_next_line(char **rest);

#endif
