/* A file or a pipe, read once from start to end, with a bounded look ahead. */
#ifndef CAPTURE_INPUT_H
#define CAPTURE_INPUT_H

#include "models/util.h"

enum { INPUT_WINDOW = 1 << 20 };

struct input {
    const uint8_t *bytes; /* read, and not yet skipped; they move when more are read */
    size_t length;
    uint64_t offset; /* of `bytes` in the file */
    bool ended;      /* nothing follows them */
    int failure;     /* the errno that ended it, or 0 */
    int fd;
    uint8_t *storage;
};

void input_start(struct input *input, int fd);
/* It does not close the descriptor. */
void input_free(struct input *input);
/* Reads until `length` bytes are at hand. False if the file or the window ends first. */
bool input_need(struct input *input, size_t length);
/* Whether these bytes come at `at`. It waits for no more input than it takes to tell. */
bool input_matches(struct input *input, size_t at, const char *text);
/* Passes over bytes that are at hand, and returns them. They last until more are read. */
const uint8_t *input_take(struct input *input, size_t length);

#endif
