/*
 * Reads the lines of a capture that is text, in UTF-8 or UTF-16 and with any line endings. It reads
 * one line at a time, and does not use textfile_read, because a capture may be larger than memory.
 */
#ifndef CAPTURE_TEXT_READER_H
#define CAPTURE_TEXT_READER_H

#include "src/capture/capture.h"

enum text_encoding { TEXT_UTF8, TEXT_UTF16_LITTLE, TEXT_UTF16_BIG };

/* Looks ahead in an input without consuming it, to detect its format. */
struct text_peek {
    struct input *input;
    enum text_encoding encoding;
    size_t at; /* the offset of the next code unit */
};

/* Detects the encoding, and starts after any byte-order mark. */
struct text_peek text_peek_start(struct input *input);
/* Returns the next code unit, or -1 at the end of the input or of its window. */
int text_peek_next(struct text_peek *peek);

static inline bool text_is_line_end(int unit)
{
    return unit == '\n' || unit == '\r';
}

struct text_reader {
    struct buffer line; /* in UTF-8, without its line end */
    bool unterminated;  /* the file ended before `line` did */

    enum text_encoding encoding;
    size_t limit;
    struct buffer utf16;
};

/* Consumes any byte-order mark. A line of `limit` bytes or more, in whole MiB, will be an error. */
void text_reader_start(struct text_reader *reader, struct capture *capture, size_t limit);
/* Reads and counts a line. Returns false at the end of the file, or after capture_fail. */
bool text_reader_next(struct text_reader *reader, struct capture *capture);
void text_reader_free(struct text_reader *reader);

#endif
