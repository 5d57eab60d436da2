/* One end of the socket between a session and a window. It never blocks. */
#ifndef SERVER_CHANNEL_H
#define SERVER_CHANNEL_H

#include "models/buffer.h"
#include "src/base/loop.h"

struct channel {
    struct watch *watch;
    struct buffer in, out;
    bool held;  /* its owner wants no more input for now */
    bool ended; /* nothing more will come */
};

/* Takes over the descriptor. */
void channel_open(struct channel *channel, int fd, struct loop *loop,
                  void (*ready)(void *context, short revents), void *context);
void channel_close(struct channel *channel);
/* Adds to `in` some of what has come, unless it is held. */
void channel_receive(struct channel *channel);
/* Writes what it can of `out`, and has the loop wait for what is needed next. */
void channel_flush(struct channel *channel);

#endif
