/*
 * The bytes between a session and its windows. A message is its kind, its length in four bytes from
 * the lowest, and a body of numbers and strings. A number takes seven bits a byte, from the lowest.
 */
#ifndef SERVER_WIRE_H
#define SERVER_WIRE_H

#include "models/buffer.h"

/* A message being read. After one bad field, all read as zero. */
struct wire {
    uint8_t kind;
    const uint8_t *at, *end;
    bool bad;
};

enum wire_result { WIRE_MESSAGE, WIRE_INCOMPLETE, WIRE_TOO_LONG };

/* Returns where the message starts, for wire_end. */
size_t wire_begin(struct buffer *out, uint8_t kind);
void wire_end(struct buffer *out, size_t start);
void wire_put_number(struct buffer *out, uint64_t number);
void wire_put_string(struct buffer *out, const char *text);

/* Takes the first message off `in`. It is good until something is appended there. */
enum wire_result wire_take(struct buffer *in, size_t limit, struct wire *message);
uint64_t wire_number(struct wire *message, uint64_t max);
/* NULL if there are not so many. */
const uint8_t *wire_bytes(struct wire *message, size_t length);
/* What does not fit is cut. */
void wire_string(struct wire *message, char *text, size_t size);
/* Whether every field was good, and none is left. */
bool wire_finished(const struct wire *message);

#endif
