/*
 * The sending half of a stream. Bytes wait in a bounded queue and are written from the loop, so a
 * key's whole sequence goes in one write, and a host that does not read blocks nothing else.
 */
#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "src/line/stream.h"

enum { WRITE_SIZE = 4096, WRITES_PER_CALL = 16 };

/* A Ctrl-C that comes sooner than this after other bytes is part of a paste. */
#define TYPING_GAP (100 * MILLISECOND)

/*
 * Whether `bytes` begin with a typed Ctrl-C. An ETX after other bytes, or in block mode, is the end
 * of a message instead.
 */
static bool is_ctrl_c(const struct stream *stream, const uint8_t *bytes)
{
    return bytes[0] == ASCII_ETX && !stream->settings.hosting && !stream->settings.host.block_mode;
}

static bool interrupts(const struct stream *stream, const uint8_t *bytes, size_t length)
{
    if (!stream->receiving.behind || stream->coding != CODING_TEXT)
        return false;
    return is_ctrl_c(stream, bytes) ||
           (stream->kind->interrupts && stream->kind->interrupts(stream, bytes, length));
}

void stream_wake_writer(struct stream *stream)
{
    if (stream->output >= 0 && !stream->writer->events)
        stream->writer->deadline = 0;
}

void stream_hold(struct stream *stream, int64_t until)
{
    stream->send_at = until;
    stream_wake_writer(stream);
}

/*
 * Empties the queue when the user types Ctrl-C, which would otherwise wait behind a paste that is
 * being sent slowly or has been stopped by XOFF.
 */
static void cancel_on_ctrl_c(struct stream *stream, const uint8_t *bytes)
{
    int64_t now = clock_now();

    if (is_ctrl_c(stream, bytes) && now - stream->queued_at >= TYPING_GAP) {
        buffer_free(&stream->queue);
        stream->stopped = false;
        if (stream->send_at != NEVER) /* NEVER means that a break is in progress */
            stream->send_at = now;
    }
    stream->queued_at = now;
}

void stream_queue(struct stream *stream, const uint8_t *bytes, size_t length)
{
    const struct line_settings *settings = &stream->settings;

    if (stream->refusing || length == 0)
        return;
    if (stream->coding == CODING_TEXT &&
        (stream->stopped || settings->character_delay || settings->line_delay))
        cancel_on_ctrl_c(stream, bytes);
    buffer_append(&stream->queue, bytes,
                  min_size(length, LINE_BACKLOG_LIMIT - stream->queue.length));
    stream_wake_writer(stream);
}

/* Whether the byte at index `at` ends a line of text. In CR LF, only the LF does. */
static bool ends_line(const struct buffer *queue, size_t at)
{
    bool before_lf = at + 1 < queue->length && queue->bytes[at + 1] == '\n';

    return queue->bytes[at] == '\n' || (queue->bytes[at] == '\r' && !before_lf);
}

/* Returns how many queued bytes to send together, and sets `send_at` for the pause after them. */
static size_t next_burst(struct stream *stream, size_t allowance, int64_t now)
{
    const struct line_settings *settings = &stream->settings;
    size_t length = settings->character_delay ? 1 : min_size(allowance, WRITE_SIZE);

    length = min_size(length, stream->queue.length);
    stream->send_at = now + settings->character_delay;
    for (size_t i = 0; settings->line_delay && i < length; i++) {
        if (ends_line(&stream->queue, i)) {
            stream->send_at += settings->line_delay;
            return i + 1;
        }
    }
    return length;
}

/*
 * Moves bytes from `queue` to `wire`. Returns false if none may go; if they are only delayed, the
 * writer's deadline is set for the next try.
 */
static bool fill_wire(struct stream *stream)
{
    enum parity parity = stream->coding == CODING_TEXT ? stream->settings.parity : PARITY_NONE;
    uint8_t bytes[WRITE_SIZE];
    int64_t now = clock_now();

    if (stream->queue.length == 0 || stream->stopped) {
        stream->sending.behind = false;
        return false;
    }
    size_t allowance = pace_allowance(&stream->sending, now);
    if (now < stream->send_at || allowance == 0) {
        stream->writer->deadline = allowance ? stream->send_at : pace_wait(&stream->sending, now);
        return false;
    }

    size_t length = next_burst(stream, allowance, now);
    if (interrupts(stream, stream->queue.bytes, length))
        stream_drain(stream);
    for (size_t i = 0; i < length; i++)
        bytes[i] = parity_add(parity, stream->queue.bytes[i]);
    buffer_consume(&stream->queue, length);
    pace_spend(&stream->sending, length);
    if (stream->kind->encode)
        stream->kind->encode(stream, bytes, length);
    else
        buffer_append(&stream->wire, bytes, length);
    return true;
}

/* Writes `wire` to the descriptor, and returns whether `wire` is then empty. */
static bool empty_wire(struct stream *stream)
{
    struct buffer *wire = &stream->wire;
    ssize_t length = stream->kind->socket ? compat_send(stream->output, wire->bytes, wire->length)
                                          : write(stream->output, wire->bytes, wire->length);

    if (length > 0) {
        buffer_consume(wire, (size_t)length);
    } else if (length < 0 && errno != EAGAIN && errno != EINTR) {
        /* The line stays up, because the other end's last output has still to be read. */
        if (!stream->write_error)
            stream->write_error = errno;
        stream->refusing = true;
        buffer_free(&stream->queue);
        buffer_free(wire);
    }
    return wire->length == 0;
}

void stream_send(struct stream *stream)
{
    if (stream->output < 0)
        return;
    stream->writer->events = 0;
    for (int i = 0; i < WRITES_PER_CALL; i++) {
        if (stream->wire.length == 0 && !fill_wire(stream))
            return;
        if (!empty_wire(stream))
            break;
    }
    stream->writer->events = POLLOUT;
}
