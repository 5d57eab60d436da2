/*
 * Writes a file without ever blocking the loop. What a FIFO or a device cannot take at once waits
 * in a bounded queue, and so does the output for a FIFO that has no reader yet. A failure is kept
 * for the caller to report, and never raises a signal.
 */
#ifndef BASE_WRITER_H
#define BASE_WRITER_H

#include "src/base/loop.h"

/* A write that would make the queue longer than this is dropped whole. */
enum { WRITER_QUEUE_LIMIT = 4 << 20 };

struct writer;

/* Opens `path` for appending, and creates it with mode 0600 if need be. Returns NULL on error. */
struct writer *writer_open(const char *path, struct loop *loop, struct error *error);
/* Writes as much as the file takes now. The loop writes the rest. */
void writer_write(struct writer *writer, const void *bytes, size_t length);
/*
 * Returns NULL, or a message if output has been lost. After a full queue, later writes go through
 * if the reader catches up. After any other failure they are dropped.
 */
const char *writer_error(const struct writer *writer);
/*
 * Gives a slow reader a few seconds to take the queue, then closes and frees `writer`, which may be
 * NULL. Returns false, and sets `error`, if any output was ever lost.
 */
bool writer_close(struct writer *writer, struct error *error);

/* Replaces the contents of `path` with `bytes`. It waits no longer than writer_close does. */
bool writer_save(const char *path, const void *bytes, size_t length, struct error *error);

#endif
