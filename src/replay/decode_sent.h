/* Explains what a terminal sent: its reports and frames, its keys, and plain typing. */
#ifndef REPLAY_DECODE_SENT_H
#define REPLAY_DECODE_SENT_H

#include "src/replay/listing.h"

struct sent;

struct sent *sent_new(const struct model *model, struct listing *listing);
void sent_free(struct sent *sent);

/* The bytes wait, since the rest of their code may be in the next event. */
void sent_add(struct sent *sent, int64_t time, const uint8_t *bytes, size_t length);
/* Lists all that waits. */
void sent_flush(struct sent *sent);
/* Of keys that send the same, the one that was pressed last is named. */
void sent_note_key(struct sent *sent, size_t key);

#endif
