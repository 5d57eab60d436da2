/* Recognises compressed files and archives, which are refused with advice on unpacking them. */
#ifndef CAPTURE_ARCHIVE_H
#define CAPTURE_ARCHIVE_H

#include "src/capture/input.h"

struct archive_format {
    const char *description; /* completes "it is " */
    const char *command;     /* writes the contents to standard output */
    const char *signature;   /* pairs of hex digits, with ".." for any byte */
    size_t offset;           /* of the signature */
};

/* Returns the format that the input is in, or NULL. It consumes nothing. */
const struct archive_format *archive_recognise(struct input *input);

#endif
