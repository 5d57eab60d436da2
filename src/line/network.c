/* Lines over TCP: outgoing connections, raw or telnet, and incoming ones, one at a time. */
#include "src/line/network.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/line/dialler.h"
#include "src/line/listener.h"
#include "src/line/stream.h"
#include "src/line/telnet.h"

enum { DISCARD_READS = 64 };

struct outgoing {
    struct stream stream;
    char host[ADDRESS_TEXT_SIZE];
    struct dialler dialler;
    struct telnet_client *client; /* NULL on a raw connection */
};

struct incoming {
    struct stream stream;
    struct listener *listener;
    char port[ADDRESS_TEXT_SIZE], caller[ADDRESS_TEXT_SIZE];
};

static void attach(struct stream *stream, int fd)
{
    int on = 1;

    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &on, sizeof on);
    /* Without SO_OOBINLINE, a byte that is marked urgent, as in telnet's Synch, would be lost. */
    setsockopt(fd, SOL_SOCKET, SO_OOBINLINE, &on, sizeof on);
    stream_attach(stream, fd, fd);
}

static void hang_up(struct stream *stream)
{
    uint8_t unread[4096];

    if (stream->input >= 0) {
        /* Closing with input unread resets the connection, which may lose what we last sent. */
        for (int i = 0; i < DISCARD_READS && read(stream->input, unread, sizeof unread) > 0; i++)
            continue;
        close(stream->input);
    }
    stream_detach(stream);
}

/* Outgoing connections. */

static void dial(struct stream *stream)
{
    struct outgoing *outgoing = (struct outgoing *)stream;

    stream->refusing = false;
    stream_report(stream, LINE_WAITING, STATUS_OK, "connecting to %s", outgoing->host);
    dialler_start(&outgoing->dialler, &stream->settings.address);
}

static void dialled(void *context, int fd, const char *cause)
{
    struct outgoing *outgoing = context;
    struct stream *stream = &outgoing->stream;

    if (fd < 0) {
        stream_detach(stream);
        stream_report(stream, LINE_DOWN, STATUS_BROKEN, "cannot connect to %s: %s", outgoing->host,
                      cause);
        return;
    }
    if (stream->kind->decode) {
        telnet_client_free(outgoing->client);
        outgoing->client = telnet_client_new(&stream->settings, &stream->wire);
    }
    stream->write_error = outgoing->dialler.error;
    attach(stream, fd);
}

static void outgoing_ended(struct stream *stream, int error)
{
    const char *host = ((struct outgoing *)stream)->host;

    hang_up(stream);
    if (error)
        stream_report(stream, LINE_DOWN, STATUS_BROKEN, "lost %s: %s", host, strerror(error));
    else
        stream_report(stream, LINE_DOWN, STATUS_OK, "%s closed the connection", host);
}

static void release_outgoing(struct stream *stream)
{
    struct outgoing *outgoing = (struct outgoing *)stream;

    hang_up(stream);
    dialler_release(&outgoing->dialler);
    telnet_client_free(outgoing->client);
}

static struct line *open_outgoing(struct outgoing *outgoing, const char *protocol)
{
    struct line *line = &outgoing->stream.line;

    address_format(&outgoing->stream.settings.address, outgoing->host);
    snprintf(line->name, sizeof line->name, "%s %s", protocol, outgoing->host);
    dialler_init(&outgoing->dialler, outgoing->stream.loop, dialled, outgoing);
    dial(&outgoing->stream);
    return line;
}

struct line *network_open_tcp(const struct line_settings *settings, struct loop *loop,
                              struct line_sink sink, struct error *error)
{
    static const struct stream_kind kind = {.size = sizeof(struct outgoing),
                                            .socket = true,
                                            .ended = outgoing_ended,
                                            .release = release_outgoing,
                                            .reconnect = dial};

    (void)error;
    return open_outgoing(stream_new(&kind, settings, loop, sink), "tcp");
}

static void decode_telnet(struct stream *stream, uint8_t *bytes, size_t length)
{
    length = telnet_client_receive(((struct outgoing *)stream)->client, bytes, length);
    if (stream->wire.length > 0)
        stream_wake_writer(stream);
    stream_deliver(stream, bytes, length);
}

static void encode_telnet(struct stream *stream, const uint8_t *bytes, size_t length)
{
    telnet_client_send(((struct outgoing *)stream)->client, bytes, length);
}

static void telnet_event(struct stream *stream, enum line_event event)
{
    if (event == LINE_BREAK)
        telnet_client_break(((struct outgoing *)stream)->client);
}

struct line *network_open_telnet(const struct line_settings *settings, struct loop *loop,
                                 struct line_sink sink, struct error *error)
{
    static const struct stream_kind kind = {.size = sizeof(struct outgoing),
                                            .socket = true,
                                            .ended = outgoing_ended,
                                            .release = release_outgoing,
                                            .decode = decode_telnet,
                                            .encode = encode_telnet,
                                            .event = telnet_event,
                                            .reconnect = dial};

    (void)error;
    return open_outgoing(stream_new(&kind, settings, loop, sink), "telnet");
}

/* Incoming connections. */

static void accepted(void *context, int fd, const struct address *peer)
{
    struct incoming *incoming = context;

    listener_pause(incoming->listener, true);
    address_format(peer, incoming->caller);
    attach(&incoming->stream, fd);
}

static void caller_left(struct stream *stream, int error)
{
    struct incoming *incoming = (struct incoming *)stream;

    hang_up(stream);
    listener_pause(incoming->listener, false);
    stream_report(stream, LINE_WAITING, STATUS_OK, "waiting for a caller on %s (%s: %s)",
                  incoming->port, incoming->caller, error ? strerror(error) : "hung up");
}

/* When vintty is the host, dropping DTR disconnects the caller, as it would with a modem. */
static void incoming_event(struct stream *stream, enum line_event event)
{
    if (event == LINE_DTR_OFF && stream->settings.hosting)
        caller_left(stream, 0);
}

static void release_incoming(struct stream *stream)
{
    hang_up(stream);
    listener_close(((struct incoming *)stream)->listener);
}

struct line *network_open_listen(const struct line_settings *settings, struct loop *loop,
                                 struct line_sink sink, struct error *error)
{
    static const struct stream_kind kind = {.size = sizeof(struct incoming),
                                            .socket = true,
                                            .ended = caller_left,
                                            .release = release_incoming,
                                            .event = incoming_event};
    struct incoming *incoming = stream_new(&kind, settings, loop, sink);
    struct stream *stream = &incoming->stream;

    incoming->listener = listener_open(&settings->address, loop, accepted, incoming, error);
    if (!incoming->listener) {
        error->status = STATUS_BROKEN;
        line_close(&stream->line);
        return NULL;
    }
    address_format(listener_address(incoming->listener), incoming->port);
    snprintf(stream->line.name, sizeof stream->line.name, "listen %s", incoming->port);
    stream_report(stream, LINE_WAITING, STATUS_OK, "waiting for a caller on %s", incoming->port);
    return &stream->line;
}
