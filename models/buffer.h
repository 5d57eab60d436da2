/*
 * A queue of bytes that grows as needed. A structure of all zeros is an empty buffer. The owner
 * must bound its length, because running out of memory aborts the program.
 */
#ifndef MODELS_BUFFER_H
#define MODELS_BUFFER_H

#include <stdarg.h>

#include "models/util.h"

struct buffer {
    uint8_t *bytes; /* The contents. A NUL follows them once anything has been appended. */
    size_t length;
    uint8_t *storage;
    size_t capacity;
};

void buffer_append(struct buffer *buffer, const void *bytes, size_t length);
void buffer_append_byte(struct buffer *buffer, uint8_t byte);
void buffer_append_utf8(struct buffer *buffer, uint32_t codepoint);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(struct buffer *buffer, const char *format, va_list values) PRINTF_LIKE(2, 0);
/* Removes `length` bytes from the front, in constant time. */
void buffer_consume(struct buffer *buffer, size_t length);
/* Shortens the buffer to its first `length` bytes. */
void buffer_truncate(struct buffer *buffer, size_t length);
/* Returns the contents as a C string, which is "" for an empty buffer. */
const char *buffer_string(const struct buffer *buffer);
/* Frees the memory. The buffer is then empty, and can be used again. */
void buffer_free(struct buffer *buffer);

#endif
