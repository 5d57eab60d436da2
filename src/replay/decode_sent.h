/* Lists and explains the bytes that a terminal sent: reports, frames, keys and typed text. */
#ifndef REPLAY_DECODE_SENT_H
#define REPLAY_DECODE_SENT_H

#include "src/replay/listing.h"

struct decode_sent;

struct decode_sent *decode_sent_new(const struct model *model, struct listing *listing);
void decode_sent_free(struct decode_sent *sent);

/* Queues sent bytes. They are not listed at once, because a code may continue in the next event. */
void decode_sent_add(struct decode_sent *sent, int64_t time, const uint8_t *bytes, size_t length);
/* Lists all the queued bytes. */
void decode_sent_flush(struct decode_sent *sent);
/*
 * Notes that the key with index `key` was pressed. It is preferred if several keys send one code.
 */
void decode_sent_note_key(struct decode_sent *sent, size_t key);

#endif
