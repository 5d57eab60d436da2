/* Buffered reading of a file or a pipe from start to end, with a limited amount of lookahead. */
#ifndef CAPTURE_INPUT_H
#define CAPTURE_INPUT_H

#include "models/util.h"

/* The most bytes that can be buffered at once. */
enum { INPUT_WINDOW = 1 << 20 };

struct input {
    const uint8_t *bytes; /* the buffered bytes; reading more may move them */
    size_t length;
    uint64_t offset; /* the number of bytes taken so far */
    bool ended;      /* the end of the file was reached, or a read failed */
    int failure;     /* the errno of the failed read, or 0 */
    int fd;
    uint8_t *storage;
};

void input_start(struct input *input, int fd);
/* Frees the buffer, but does not close the descriptor. */
void input_free(struct input *input);
/*
 * Reads until `length` bytes are buffered. Returns false if the file ends first, or if `length` is
 * more than INPUT_WINDOW.
 */
bool input_need(struct input *input, size_t length);
/*
 * Returns whether `text` is found at offset `at` in the buffer. It reads more input as needed, but
 * stops at the first byte that differs, so that it does not block on a pipe for no reason.
 */
bool input_matches(struct input *input, size_t at, const char *text);
/* Consumes `length` buffered bytes and returns them. They are valid until more input is read. */
const uint8_t *input_take(struct input *input, size_t length);

#endif
