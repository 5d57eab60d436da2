#include "src/server/channel.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "src/base/compat.h"

enum { READ_SIZE = 32 << 10 };

void channel_open(struct channel *channel, int fd, struct loop *loop,
                  void (*ready)(void *context, short revents), void *context)
{
    *channel = (struct channel){loop_watch(loop, ready, context)};
    channel->watch->fd = fd;
    channel->watch->events = POLLIN;
}

void channel_close(struct channel *channel)
{
    close(channel->watch->fd);
    loop_unwatch(channel->watch);
    buffer_free(&channel->in);
    buffer_free(&channel->out);
}

void channel_receive(struct channel *channel)
{
    uint8_t bytes[READ_SIZE];

    if (channel->held || channel->ended)
        return;
    ssize_t length = read(channel->watch->fd, bytes, sizeof bytes);
    if (length > 0)
        buffer_append(&channel->in, bytes, (size_t)length);
    else
        channel->ended = length == 0 || (errno != EAGAIN && errno != EINTR);
}

void channel_flush(struct channel *channel)
{
    struct buffer *out = &channel->out;

    if (out->length > 0) {
        ssize_t sent = compat_send(channel->watch->fd, out->bytes, out->length);

        /* After a write error, discard the output but keep reading: input may still be waiting. */
        if (sent >= 0 || (errno != EAGAIN && errno != EINTR))
            buffer_consume(out, sent >= 0 ? (size_t)sent : out->length);
    }
    channel->watch->events =
        (short)((channel->held || channel->ended ? 0 : POLLIN) | (out->length > 0 ? POLLOUT : 0));
}
