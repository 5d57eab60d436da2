/*
 * A growing queue of bytes. All zeros is an empty buffer. Its owner bounds it, so running out of
 * memory aborts.
 */
#ifndef MODELS_BUFFER_H
#define MODELS_BUFFER_H

#include <stdarg.h>

#include "models/util.h"

struct buffer {
    uint8_t *bytes; /* followed by a NUL once anything was appended */
    size_t length;
    uint8_t *storage;
    size_t capacity;
};

void buffer_append(struct buffer *buffer, const void *bytes, size_t length);
void buffer_append_byte(struct buffer *buffer, uint8_t byte);
void buffer_append_utf8(struct buffer *buffer, uint32_t codepoint);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(struct buffer *buffer, const char *format, va_list values) PRINTF_LIKE(2, 0);
/* Drops bytes from the front, in constant time. */
void buffer_consume(struct buffer *buffer, size_t length);
/* Keeps the first `length` bytes. */
void buffer_truncate(struct buffer *buffer, size_t length);
const char *buffer_string(const struct buffer *buffer);
/* Leaves the buffer empty and ready for use. */
void buffer_free(struct buffer *buffer);

#endif
