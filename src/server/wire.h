/*
 * The encoding of messages between the server and its clients.
 *
 * A message is one byte for its kind, the length of its body in four bytes (little-endian), and a
 * body of numbers and strings. A number is unsigned LEB128: seven bits to a byte, lowest first,
 * with the top bit set in all bytes but the last. A string is its length as a number, then its
 * bytes.
 */
#ifndef SERVER_WIRE_H
#define SERVER_WIRE_H

#include "models/buffer.h"

/* A message being read. A malformed field sets `bad`, and every later field then reads as zero. */
struct wire {
    uint8_t kind;
    const uint8_t *at, *end;
    bool bad;
};

enum wire_result { WIRE_MESSAGE, WIRE_INCOMPLETE, WIRE_TOO_LONG };

/* Appends a message's header, and returns its offset in `out`, to be passed to wire_end. */
size_t wire_begin(struct buffer *out, uint8_t kind);
/* Fills in the length of the message that starts at offset `start`. */
void wire_end(struct buffer *out, size_t start);
void wire_put_number(struct buffer *out, uint64_t number);
void wire_put_string(struct buffer *out, const char *text);

/*
 * Removes the first message from `in`, if it is complete and its body is at most `limit` bytes.
 * `message` points into the memory of `in`, and is valid until something is appended to `in`.
 */
enum wire_result wire_take(struct buffer *in, size_t limit, struct wire *message);
/* Reads a number. One that is above `max` makes the message bad. */
uint64_t wire_number(struct wire *message, uint64_t max);
/* Reads `length` bytes. If fewer remain, makes the message bad and returns NULL. */
const uint8_t *wire_bytes(struct wire *message, size_t length);
/* Reads a string into `text`, truncating it to fit in `size` bytes with its NUL. */
void wire_string(struct wire *message, char *text, size_t size);
/* Whether the whole body has been read, with no malformed field. */
bool wire_finished(const struct wire *message);

#endif
