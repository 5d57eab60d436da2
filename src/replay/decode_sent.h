/* Explains what a terminal sent: its reports and frames, its keys, and plain typing. */
#ifndef REPLAY_DECODE_SENT_H
#define REPLAY_DECODE_SENT_H

#include "src/replay/listing.h"

struct decode_sent;

struct decode_sent *decode_sent_new(const struct model *model, struct listing *listing);
void decode_sent_free(struct decode_sent *sent);

/* The bytes wait, since the rest of their code may be in the next event. */
void decode_sent_add(struct decode_sent *sent, int64_t time, const uint8_t *bytes, size_t length);
/* Lists all that waits. */
void decode_sent_flush(struct decode_sent *sent);
/* Of keys that send the same, the one that was pressed last is named. */
void decode_sent_note_key(struct decode_sent *sent, size_t key);

#endif
