/*
 * Copies a session's scrollback to a client. The client asks for one part at a time, from the
 * newest row backwards, so the server keeps no copy for it. If the server drops rows meanwhile, the
 * client's copy is shorter, and still has no gap.
 */
#ifndef SERVER_SCROLLBACK_SYNC_H
#define SERVER_SCROLLBACK_SYNC_H

#include "models/scrollback.h"
#include "src/server/protocol.h"

/* The client's side. A zeroed structure is ready to ask for the first part. */
struct scrollback_fetch {
    struct scrollback newest_first;
    uint64_t before; /* what to ask for next */
    bool refused;    /* the session does not show its scrollback to this client */
    bool complete;
};

/*
 * Appends a SCROLLBACK with the rows before the number `before`, or with the newest rows if that is
 * 0. If `scrollback` is NULL, the message is a refusal.
 */
void scrollback_sync_put(const struct scrollback *scrollback, uint64_t before, struct buffer *out);
/* Adds the rows of a SCROLLBACK to `fetch`. Returns false if the message is malformed. */
bool scrollback_sync_read(struct scrollback_fetch *fetch, struct wire *message);
/* Returns the rows in their own order, for the caller to clear, and zeroes `fetch`. */
struct scrollback scrollback_sync_finish(struct scrollback_fetch *fetch);

#endif
