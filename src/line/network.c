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

enum { DISCARD_READS = 64, GREETING_LIMIT = 1024 };
/* A line that retries probes a silent host after KEEP_IDLE seconds, to notice that it is gone. */
enum { KEEP_IDLE = 30, KEEP_INTERVAL = 10, KEEP_PROBES = 6 };

#define LONGEST_RETRY (8 * SECOND)
/* How long raw output waits for a telnet server to answer the offer of BINARY. */
#define BINARY_TIMEOUT (2 * SECOND)

struct outgoing {
    struct stream stream;
    char host[ADDRESS_TEXT_SIZE];
    struct dialler dialler;
    struct telnet_client *client; /* NULL on a raw connection */
    struct buffer greeting; /* the first bytes on a raw connection, in case they are telnet's */
    bool awaiting_binary;   /* output is held for BINARY_TIMEOUT */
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
#ifdef TCP_KEEPIDLE
    if (stream->line.retrying) {
        setsockopt(fd, IPPROTO_TCP, TCP_KEEPIDLE, &(int){KEEP_IDLE}, sizeof(int));
        setsockopt(fd, IPPROTO_TCP, TCP_KEEPINTVL, &(int){KEEP_INTERVAL}, sizeof(int));
        setsockopt(fd, IPPROTO_TCP, TCP_KEEPCNT, &(int){KEEP_PROBES}, sizeof(int));
    }
#endif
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
    buffer_free(&outgoing->greeting);
    stream->line.telnet_seen = false;
    if (stream->settings.kind == LINE_TELNET) {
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
    buffer_free(&outgoing->greeting);
}

static void decode_tcp(struct stream *stream, uint8_t *bytes, size_t length)
{
    struct buffer *greeting = &((struct outgoing *)stream)->greeting;

    if (greeting->length < GREETING_LIMIT) {
        buffer_append(greeting, bytes, min_size(length, GREETING_LIMIT - greeting->length));
        if (stream->coding == CODING_TEXT &&
            telnet_is_negotiating(greeting->bytes, greeting->length))
            stream->line.telnet_seen = true;
    }
    stream_deliver(stream, bytes, length);
}

static void decode_telnet(struct stream *stream, uint8_t *bytes, size_t length)
{
    struct outgoing *outgoing = (struct outgoing *)stream;

    length = telnet_client_receive(outgoing->client, bytes, length);
    if (outgoing->awaiting_binary && !telnet_client_awaits_answer(outgoing->client)) {
        outgoing->awaiting_binary = false;
        stream_hold(stream, 0);
    }
    if (stream->wire.length > 0)
        stream_wake_writer(stream);
    stream_deliver(stream, bytes, length);
}

/* Delays and pacing can separate a CR from its LF. The LF is then at the head of the queue. */
static void encode_telnet(struct stream *stream, const uint8_t *bytes, size_t length)
{
    bool lf_follows = stream->queue.length > 0 &&
                      parity_add(stream->settings.parity, stream->queue.bytes[0]) == ASCII_LF;

    telnet_client_send(((struct outgoing *)stream)->client, bytes, length, lf_follows);
}

/* Until the server answers, we cannot know whether it would take a NUL after CR for data. */
static void recode_telnet(struct stream *stream)
{
    struct outgoing *outgoing = (struct outgoing *)stream;
    bool raw = stream->coding != CODING_TEXT;

    telnet_client_set_raw(outgoing->client, raw);
    outgoing->awaiting_binary = raw && telnet_client_awaits_answer(outgoing->client);
    stream_hold(stream, outgoing->awaiting_binary ? clock_now() + BINARY_TIMEOUT : 0);
}

static void telnet_event(struct stream *stream, enum line_event event)
{
    if (event == LINE_BREAK)
        telnet_client_break(((struct outgoing *)stream)->client);
}

static const struct stream_kind tcp_kind = {.size = sizeof(struct outgoing),
                                            .socket = true,
                                            .longest_retry = LONGEST_RETRY,
                                            .ended = outgoing_ended,
                                            .release = release_outgoing,
                                            .decode = decode_tcp,
                                            .reconnect = dial};

static const struct stream_kind telnet_kind = {.size = sizeof(struct outgoing),
                                               .socket = true,
                                               .longest_retry = LONGEST_RETRY,
                                               .ended = outgoing_ended,
                                               .release = release_outgoing,
                                               .decode = decode_telnet,
                                               .encode = encode_telnet,
                                               .event = telnet_event,
                                               .reconnect = dial,
                                               .recode = recode_telnet};

static void name_outgoing(struct outgoing *outgoing)
{
    struct stream *stream = &outgoing->stream;

    snprintf(stream->line.name, sizeof stream->line.name, "%s %s",
             stream->settings.kind == LINE_TELNET ? "telnet" : "tcp", outgoing->host);
}

struct line *network_open_outgoing(const struct line_settings *settings, struct loop *loop,
                                   struct line_sink sink, struct error *error)
{
    struct outgoing *outgoing =
        stream_new(settings->kind == LINE_TELNET ? &telnet_kind : &tcp_kind, settings, loop, sink);

    (void)error;
    address_format(&settings->address, outgoing->host);
    name_outgoing(outgoing);
    dialler_init(&outgoing->dialler, loop, dialled, outgoing);
    dial(&outgoing->stream);
    return &outgoing->stream.line;
}

void network_start_telnet(struct line *line)
{
    struct outgoing *outgoing = (struct outgoing *)line;
    struct stream *stream = &outgoing->stream;

    stream->kind = &telnet_kind;
    stream->settings.kind = LINE_TELNET;
    line->telnet_seen = false;
    name_outgoing(outgoing);
    if (line->state != LINE_UP)
        return;
    /*
     * The sink already has the greeting's text. The greeting is decoded only to answer the telnet
     * requests in it.
     */
    outgoing->client = telnet_client_new(&stream->settings, &stream->wire);
    telnet_client_receive(outgoing->client, outgoing->greeting.bytes, outgoing->greeting.length);
    stream_wake_writer(stream);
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
    if (event == LINE_DTR_OFF && stream->settings.hosting && stream->line.state == LINE_UP)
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
