#include "src/server/wire.h"

#include <string.h>

enum { LENGTH_SIZE = 4, HEADER_SIZE = 1 + LENGTH_SIZE, MORE = 0x80 };

size_t wire_begin(struct buffer *out, uint8_t kind)
{
    buffer_append(out, (const uint8_t[HEADER_SIZE]){kind}, HEADER_SIZE);
    return out->length - HEADER_SIZE;
}

void wire_end(struct buffer *out, size_t start)
{
    size_t length = out->length - start - HEADER_SIZE;

    for (size_t i = 0; i < LENGTH_SIZE; i++)
        out->bytes[start + 1 + i] = (uint8_t)(length >> 8 * i);
}

void wire_put_number(struct buffer *out, uint64_t number)
{
    for (; number >= MORE; number >>= 7)
        buffer_append_byte(out, (uint8_t)(number | MORE));
    buffer_append_byte(out, (uint8_t)number);
}

void wire_put_string(struct buffer *out, const char *text)
{
    wire_put_number(out, strlen(text));
    buffer_append(out, text, strlen(text));
}

enum wire_result wire_take(struct buffer *in, size_t limit, struct wire *message)
{
    size_t length = 0;

    if (in->length < HEADER_SIZE)
        return WIRE_INCOMPLETE;
    for (size_t i = 0; i < LENGTH_SIZE; i++)
        length |= (size_t)in->bytes[1 + i] << 8 * i;
    if (length > limit)
        return WIRE_TOO_LONG;
    if (in->length < HEADER_SIZE + length)
        return WIRE_INCOMPLETE;
    *message =
        (struct wire){in->bytes[0], in->bytes + HEADER_SIZE, in->bytes + HEADER_SIZE + length};
    buffer_consume(in, HEADER_SIZE + length);
    return WIRE_MESSAGE;
}

uint64_t wire_number(struct wire *message, uint64_t max)
{
    uint64_t number = 0;

    for (int shift = 0; shift < 64 && !message->bad && message->at < message->end; shift += 7) {
        uint8_t byte = *message->at++;

        number |= (uint64_t)(byte & ~MORE) << shift;
        if (number > max)
            break;
        if (!(byte & MORE))
            return number;
    }
    message->bad = true;
    return 0;
}

const uint8_t *wire_bytes(struct wire *message, size_t length)
{
    message->bad |= length > (size_t)(message->end - message->at);
    if (message->bad)
        return NULL;
    message->at += length;
    return message->at - length;
}

void wire_string(struct wire *message, char *text, size_t size)
{
    size_t length = (size_t)wire_number(message, UINT32_MAX);
    const uint8_t *bytes = wire_bytes(message, length);

    memset(text, 0, size);
    if (bytes)
        memcpy(text, bytes, min_size(length, size - 1));
}

bool wire_finished(const struct wire *message)
{
    return !message->bad && message->at == message->end;
}
