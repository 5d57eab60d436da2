/* Lets tests run shell commands and keep files in a scratch folder. */
#ifndef SUPPORT_SHELL_H
#define SUPPORT_SHELL_H

#include <stdio.h>

#include "models/buffer.h"

struct outcome {
    int status; /* or 128 + the signal */
    const char *out, *err;
    size_t out_length;
};

/*
 * Runs a shell command in the scratch folder, with no input. In it, $VINTTY is the program under
 * test, and $SRCDIR and $BUILDDIR are the top of each tree. The outcome is valid until the next
 * call.
 */
struct outcome shell(const char *format, ...) PRINTF_LIKE(1, 2);
/* Returns a stream socket that blocks and is closed on exec, or -1. */
int blocking_socket(int family);
/* Turns a status from waitpid into the exit status that a shell would report. */
int exit_status(int wait_status);
/*
 * Returns the test's scratch folder. The first call creates it and makes it the current folder,
 * HOME and the XDG folders. It is removed when the test ends.
 */
const char *scratch_folder(void);
/* A relative path is within the scratch folder. */
void file_write(const char *path, const void *bytes, size_t length);
void file_write_text(const char *path, const char *text);
void file_read(const char *path, struct buffer *contents);
/* The path of a capture of real host software. Skips the test, saying so, if it is absent. */
const char *capture_path(const char *name);

#endif
