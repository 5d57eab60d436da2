#include "models/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/utf8.h"

/* Makes room for `length` more bytes and a NUL, and returns where they go. */
static uint8_t *reserve(struct buffer *buffer, size_t length)
{
    size_t start = buffer->storage ? (size_t)(buffer->bytes - buffer->storage) : 0;
    size_t needed = buffer->length + length + 1;

    if (buffer->storage && start + needed <= buffer->capacity)
        return buffer->bytes + buffer->length;
    if (start > 0)
        memmove(buffer->storage, buffer->bytes, buffer->length);
    /* Half of the storage is kept free, so that the contents are not moved on every append. */
    if (!buffer->storage || 2 * needed > buffer->capacity) {
        buffer->capacity = 2 * needed + 64;
        uint8_t *larger = realloc(buffer->storage, buffer->capacity);
        if (!larger)
            abort();
        buffer->storage = larger;
    }
    buffer->bytes = buffer->storage;
    return buffer->bytes + buffer->length;
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t length)
{
    uint8_t *end = reserve(buffer, length);

    if (length > 0)
        memcpy(end, bytes, length);
    end[length] = '\0';
    buffer->length += length;
}

void buffer_append_byte(struct buffer *buffer, uint8_t byte)
{
    buffer_append(buffer, &byte, 1);
}

void buffer_append_utf8(struct buffer *buffer, uint32_t codepoint)
{
    char bytes[UTF8_MAX];

    buffer_append(buffer, bytes, utf8_encode(codepoint, bytes));
}

void buffer_vprintf(struct buffer *buffer, const char *format, va_list values)
{
    va_list again;

    va_copy(again, values);
    int length = vsnprintf(NULL, 0, format, values);
    if (length >= 0) {
        vsnprintf((char *)reserve(buffer, (size_t)length), (size_t)length + 1, format, again);
        buffer->length += (size_t)length;
    }
    va_end(again);
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    buffer_vprintf(buffer, format, values);
    va_end(values);
}

void buffer_consume(struct buffer *buffer, size_t length)
{
    if (length >= buffer->length) {
        buffer->bytes = buffer->storage;
        buffer_truncate(buffer, 0);
        return;
    }
    buffer->bytes += length;
    buffer->length -= length;
}

void buffer_truncate(struct buffer *buffer, size_t length)
{
    buffer->length = min_size(length, buffer->length);
    if (buffer->bytes)
        buffer->bytes[buffer->length] = '\0';
}

const char *buffer_string(const struct buffer *buffer)
{
    return buffer->bytes ? (const char *)buffer->bytes : "";
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->storage);
    *buffer = (struct buffer){0};
}
