/* Creates, attaches and closes a stream, and connects it to the loop and to its sink. */
#include "src/line/stream.h"

#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include "src/base/fail.h"

/*
 * A line that retries first waits FIRST_RETRY, and twice as long after each failure. A connection
 * that is lost within STEADY_TIME counts as a failure, so a busy host is not dialled ever faster.
 */
#define FIRST_RETRY (500 * MILLISECOND)
#define STEADY_TIME (5 * SECOND)

static size_t backlog(const struct line *line)
{
    const struct stream *stream = (const struct stream *)line;

    return stream->queue.length + stream->wire.length;
}

static size_t in_flight(const struct line *line)
{
    const struct stream *stream = (const struct stream *)line;
    struct stat status;
    int count = 0;

    if (stream->output < 0 || fstat(stream->output, &status) < 0)
        return 0;
    if (stream->kind->in_flight)
        return stream->kind->in_flight(stream);
    /* On Linux, TIOCOUTQ works on a socket as well as on a tty. */
    if (ioctl(stream->output, S_ISFIFO(status.st_mode) ? FIONREAD : TIOCOUTQ, &count) < 0)
        return 0;
    return (size_t)count;
}

static void write_bytes(struct line *line, const uint8_t *bytes, size_t length)
{
    stream_queue((struct stream *)line, bytes, length);
}

static void pause_reading(struct line *line, bool paused)
{
    struct stream *stream = (struct stream *)line;

    if (stream->paused == paused)
        return;
    stream->paused = paused;
    stream->receiving.behind = false;
    stream->reader->events = 0;
    stream->reader->deadline = paused ? NEVER : 0;
}

static void discard(struct line *line)
{
    struct stream *stream = (struct stream *)line;

    buffer_free(&stream->queue);
    if (line->state != LINE_UP)
        return;
    stream_drain(stream);
    if (stream->kind->discard)
        stream->kind->discard(stream);
}

static void set_coding(struct line *line, enum line_coding coding)
{
    struct stream *stream = (struct stream *)line;

    stream->coding = coding;
    if (coding == CODING_RAW)
        stream->stopped = false;
    if (line->state == LINE_UP && stream->kind->recode)
        stream->kind->recode(stream);
    stream_wake_writer(stream);
}

static bool set_speed(struct line *line, long speed, struct error *error)
{
    struct stream *stream = (struct stream *)line;

    if (stream->kind->set_speed)
        return stream->kind->set_speed(stream, speed, error);
    if (speed != 0 && (speed < BAUD_MIN || speed > BAUD_MAX))
        return error_set(error, "give a speed from %d to %d, or 0 for no pacing", BAUD_MIN,
                         BAUD_MAX);
    line->speed = stream->settings.baud = speed;
    stream_set_pace(stream);
    return true;
}

static void signal_event(struct line *line, enum line_event event)
{
    struct stream *stream = (struct stream *)line;

    /* DTR and RTS are levels, which a port must remember while it is down. */
    if (!stream->kind->event || (line->state != LINE_UP && event == LINE_BREAK))
        return;
    stream_send(stream); /* what was typed before a break goes before it */
    if (event == LINE_BREAK)
        stream_drain(stream);
    stream->kind->event(stream, event);
    stream_wake_writer(stream);
}

static void reconnect(struct line *line)
{
    struct stream *stream = (struct stream *)line;

    if (line->state == LINE_DOWN && stream->kind->reconnect)
        stream->kind->reconnect(stream);
}

static void retry_due(void *context, short revents)
{
    (void)revents;
    reconnect(context);
}

static void schedule_retry(struct stream *stream)
{
    int64_t now = clock_now();

    if (stream->attached_at <= now - STEADY_TIME)
        stream->retry_delay = 0;
    stream->attached_at = NEVER;
    stream->retry_delay =
        min_int64(max_int64(2 * stream->retry_delay, FIRST_RETRY), stream->kind->longest_retry);
    stream->retry->deadline = now + stream->retry_delay;
}

static void ignore_data(void *context, const uint8_t *bytes, size_t length)
{
    (void)context, (void)bytes, (void)length;
}

static void close_stream(struct line *line)
{
    struct stream *stream = (struct stream *)line;

    line->sink = (struct line_sink){.data = ignore_data};
    stream->closing = true;
    if (stream->in_sink)
        return;
    stream_send(stream);
    stream->kind->release(stream);
    loop_unwatch(stream->notify);
    loop_unwatch(stream->reader);
    loop_unwatch(stream->writer);
    loop_unwatch(stream->retry);
    buffer_free(&stream->queue);
    buffer_free(&stream->wire);
    free(stream);
}

/*
 * Every call to the sink is made between enter_sink and leave_sink. Pending changes of state and of
 * the modem signals are reported first, so that they come before the data that follows them.
 */
static void enter_sink(struct stream *stream)
{
    const struct line_sink *sink = &stream->line.sink;
    bool state_changed = stream->state_changed, modem_changed = stream->modem_changed;

    stream->in_sink = true;
    stream->state_changed = stream->modem_changed = false;
    if (state_changed && sink->changed)
        sink->changed(sink->context);
    if (modem_changed && sink->action)
        sink->action(sink->context, (struct action){ACTION_MODEM, (int32_t)stream->modem});
}

static void leave_sink(struct stream *stream)
{
    stream->in_sink = false;
    if (stream->closing)
        close_stream(&stream->line);
}

static void notify_ready(void *context, short revents)
{
    (void)revents;
    enter_sink(context);
    leave_sink(context);
}

static void reader_ready(void *context, short revents)
{
    (void)revents;
    enter_sink(context);
    stream_receive(context);
    leave_sink(context);
}

static void writer_ready(void *context, short revents)
{
    struct stream *stream = context;
    const struct line_sink *sink = &stream->line.sink;

    (void)revents;
    enter_sink(stream);
    stream_send(stream);
    if (stream->write_error && stream->output != stream->input)
        stream->kind->ended(stream, stream->write_error); /* reading would not reveal it */
    else if (stream->line.state == LINE_UP && backlog(&stream->line) == 0 && sink->drained)
        sink->drained(sink->context);
    leave_sink(stream);
}

void *stream_new(const struct stream_kind *kind, const struct line_settings *settings,
                 struct loop *loop, struct line_sink sink)
{
    static const struct line_ops ops = {.write = write_bytes,
                                        .backlog = backlog,
                                        .event = signal_event,
                                        .reconnect = reconnect,
                                        .close = close_stream,
                                        .in_flight = in_flight,
                                        .pause = pause_reading,
                                        .discard = discard,
                                        .set_coding = set_coding,
                                        .set_speed = set_speed};
    struct stream *stream = xcalloc(1, kind->size);

    stream->line = (struct line){.ops = &ops, .sink = sink, .speed = settings->baud};
    stream->line.retrying = settings->reconnect && kind->reconnect;
    stream->kind = kind;
    stream->settings = *settings;
    stream->loop = loop;
    stream->notify = loop_watch(loop, notify_ready, stream);
    stream->writer = loop_watch(loop, writer_ready, stream);
    stream->reader = loop_watch(loop, reader_ready, stream);
    stream->retry = loop_watch(loop, retry_due, stream);
    stream->input = stream->output = -1;
    stream->attached_at = NEVER;
    return stream;
}

void stream_set_pace(struct stream *stream)
{
    const struct line_settings *settings = &stream->settings;

    stream->receiving = pace_at(settings->hosting ? 0 : settings->baud);
    stream->sending = pace_at(settings->hosting ? settings->baud : 0);
}

void stream_attach(struct stream *stream, int input, int output)
{
    stream->reader->fd = stream->input = input;
    stream->writer->fd = stream->output = output;
    stream->reader->events = stream->paused ? 0 : POLLIN;
    stream_set_pace(stream);
    stream->attached_at = clock_now();
    stream->last_bytes = SIZE_MAX;
    stream->stopped = stream->refusing = false;
    stream_report(stream, LINE_UP, STATUS_OK, "%s", "");
    if (backlog(&stream->line) > 0)
        stream_wake_writer(stream);
}

void stream_detach(struct stream *stream)
{
    stream->reader->fd = stream->writer->fd = stream->input = stream->output = -1;
    stream->reader->deadline = stream->writer->deadline = NEVER;
    stream->writer->events = 0;
    stream->refusing = true;
    stream->write_error = 0;
    buffer_free(&stream->queue);
    buffer_free(&stream->wire);
}

void stream_report(struct stream *stream, enum line_state state, int status, const char *format,
                   ...)
{
    va_list values;

    va_start(values, format);
    vsnprintf(stream->line.note, sizeof stream->line.note, format, values);
    va_end(values);
    stream->line.state = state;
    stream->line.status = status;
    stream->state_changed = true;
    stream->notify->deadline = 0;
    if (state == LINE_DOWN && stream->line.retrying)
        schedule_retry(stream);
}

void stream_report_modem(struct stream *stream, unsigned signals)
{
    stream->modem = signals;
    stream->modem_changed = true;
    stream->notify->deadline = 0;
}
