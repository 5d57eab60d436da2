/*
 * The receiving half of a stream. Pacing is done by reading slowly, so the host is held up as a
 * slow line would hold it, and no input is buffered here.
 */
#include <errno.h>
#include <unistd.h>

#include "src/line/stream.h"

enum { READ_SIZE = 16384, ECHO_SIZE = 4 };

/* The longest that continuous input may keep the loop from other work, such as the keyboard. */
#define TIME_SLICE (2 * MILLISECOND)
/* Unpaced reading stops after DRAIN_SILENCE without input, or after DRAIN_LONGEST in all. */
#define DRAIN_SILENCE (200 * MILLISECOND)
#define DRAIN_LONGEST (2 * SECOND)

static void pass(struct stream *stream, const uint8_t *bytes, size_t length)
{
    if (length > 0)
        stream->line.sink.data(stream->line.sink.context, bytes, length);
}

static void pass_damaged(struct stream *stream, uint8_t byte)
{
    const struct line_sink *sink = &stream->line.sink;

    if (sink->action)
        sink->action(sink->context, (struct action){ACTION_DAMAGED, byte});
    else
        pass(stream, &byte, 1);
}

void stream_deliver_damaged(struct stream *stream, uint8_t byte)
{
    pace_spend(&stream->receiving, 1);
    pass_damaged(stream, byte);
}

void stream_deliver(struct stream *stream, uint8_t *bytes, size_t length)
{
    enum parity parity = stream->coding == CODING_RAW ? PARITY_NONE : stream->settings.parity;
    bool xon = stream->coding != CODING_RAW && stream->settings.flow == FLOW_XON;
    size_t start = 0;

    pace_spend(&stream->receiving, length);
    for (size_t i = 0; (parity != PARITY_NONE || xon) && i < length; i++) {
        bool damaged = !parity_holds(parity, bytes[i]);
        uint8_t code = bytes[i] & 0x7f;

        if (parity != PARITY_NONE)
            bytes[i] = code;
        if (!damaged && !(xon && (bytes[i] == ASCII_DC1 || bytes[i] == ASCII_DC3)))
            continue;
        pass(stream, bytes + start, i - start);
        start = i + 1;
        if (damaged) {
            pass_damaged(stream, code);
        } else {
            stream->stopped = code == ASCII_DC3;
            stream_wake_writer(stream);
        }
    }
    pass(stream, bytes + start, length - start);
}

void stream_finish(struct stream *stream, size_t limit)
{
    stream->last_bytes = limit;
    stream->reader->deadline = 0;
}

/*
 * At 300 baud a pty holds minutes of output, and a socket days. After an interrupt that output is
 * shown at once. Discarding it could cut a command in two, and would leave the screen different
 * from what the host expects.
 */
void stream_drain(struct stream *stream)
{
    if (!stream->receiving.behind)
        return;
    stream->drain_until = clock_now() + DRAIN_LONGEST;
    stream->silent_at = NEVER;
    stream->reader->deadline = 0;
}

static void input_would_block(struct stream *stream)
{
    int64_t now = clock_now();

    stream->receiving.behind = false;
    if (now >= stream->drain_until || now >= stream->silent_at) {
        stream->drain_until = 0;
        return;
    }
    if (stream->silent_at == NEVER)
        stream->silent_at = now + DRAIN_SILENCE;
    stream->reader->deadline = stream->silent_at;
}

static void end_input(struct stream *stream, int error)
{
    /* A failed write consumes a socket's error, so that the read sees only an end of file. */
    if (error == 0 && stream->write_error != EPIPE)
        error = stream->write_error;
    stream->kind->ended(stream, error);
}

/* Reads and delivers up to `allowance` bytes. Returns whether another read is worth trying. */
static bool read_once(struct stream *stream, size_t allowance)
{
    uint8_t bytes[READ_SIZE];
    bool finishing = stream->last_bytes != SIZE_MAX;
    size_t size = min_size(min_size(allowance, sizeof bytes), stream->last_bytes);
    ssize_t length = size > 0 ? read(stream->input, bytes, size) : 0;

    if (length < 0 && errno == EINTR)
        return true;
    if (length < 0 && errno == EAGAIN && !finishing) {
        input_would_block(stream);
        return false;
    }
    if (length <= 0) {
        end_input(stream, length == 0 || errno == EAGAIN ? 0 : errno);
        return false;
    }
    if (finishing)
        stream->last_bytes -= (size_t)length;
    (stream->kind->decode ? stream->kind->decode : stream_deliver)(stream, bytes, (size_t)length);
    /*
     * A read of ECHO_SIZE bytes or fewer is probably the echo of a key. Another read would only
     * delay its display, and poll reports any further input.
     */
    return length > ECHO_SIZE || allowance != SIZE_MAX || finishing || stream->drain_until != 0;
}

void stream_receive(struct stream *stream)
{
    int64_t start = clock_now();

    for (int64_t now = start; stream->input >= 0 && !stream->paused; now = clock_now()) {
        bool draining = now < stream->drain_until;
        size_t allowance = draining ? SIZE_MAX : pace_allowance(&stream->receiving, start);

        stream->reader->events = allowance > 0 ? POLLIN : 0;
        if (allowance == 0) {
            stream->reader->deadline = pace_wait(&stream->receiving, now);
            return;
        }
        if (now - start > TIME_SLICE || stream->closing) {
            stream->reader->deadline = 0;
            return;
        }
        if (!read_once(stream, allowance))
            return;
        if (draining) {
            stream->silent_at = NEVER;
            stream->receiving = pace_at(stream->settings.baud);
        }
    }
}
