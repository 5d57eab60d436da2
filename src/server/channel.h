/* One end of the Unix socket between the server and a client, with buffers. It never blocks. */
#ifndef SERVER_CHANNEL_H
#define SERVER_CHANNEL_H

#include "models/buffer.h"
#include "src/base/loop.h"

struct channel {
    struct watch *watch;
    struct buffer in, out;
    bool held;  /* set by the channel's user to stop reading for a while */
    bool ended; /* the other end has closed, or reading has failed */
};

/* Takes ownership of `fd`. The loop calls `ready` when the socket can be read or written. */
void channel_open(struct channel *channel, int fd, struct loop *loop,
                  void (*ready)(void *context, short revents), void *context);
void channel_close(struct channel *channel);
/* Reads once, and appends the bytes to `in`. Does nothing if `held` or `ended` is set. */
void channel_receive(struct channel *channel);
/*
 * Writes as much of `out` as the socket takes, then sets the events that the loop waits for. Call
 * it after appending to `out` or changing `held`.
 */
void channel_flush(struct channel *channel);

#endif
