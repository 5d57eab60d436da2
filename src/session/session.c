/* Opens and closes a session, runs the model's clock, and sends the model's output. */
#include "src/session/session.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/bridge/bridge.h"
#include "src/line/open.h"
#include "src/session/state.h"

/* A host that takes none of a long backlog for this long is considered to have stopped reading. */
#define STALL_TIMEOUT (3 * SECOND)

void session_warn(struct session *session, const char *what, const char *why)
{
    char *text = xasprintf("%s: %s", what, why);

    if (session->observer.warn)
        session->observer.warn(session->observer.context, text);
    free(text);
}

void session_write(struct session *session, const uint8_t *bytes, size_t length)
{
    if (length == 0)
        return;
    line_write(session->line, bytes, length);
    session->written += length;
    session->losses += session->line->state == LINE_DOWN;
    memset(session->last_bytes, 0, sizeof session->last_bytes);
}

static void write_outgoing(struct session *session)
{
    const struct buffer *outgoing = &session->outgoing;

    if (outgoing->length > session->outgoing_written)
        session_write(session, outgoing->bytes + session->outgoing_written,
                      outgoing->length - session->outgoing_written);
    session->outgoing_written = outgoing->length;
}

void session_flush(struct session *session)
{
    struct buffer *outgoing = &session->outgoing;

    if (outgoing->length == 0)
        return;
    if (session->recorder)
        recorder_sent(session->recorder, session->model->now, outgoing->bytes, outgoing->length);
    write_outgoing(session);
    buffer_truncate(outgoing, 0);
    session->outgoing_written = 0;
}

void session_advance(struct session *session)
{
    model_advance(session->model, clock_now() - session->started);
}

static bool backlog_is_long(const struct session *session)
{
    return session->line->state == LINE_UP && line_backlog(session->line) > LINE_BACKLOG_HIGH;
}

/* Sets `stalled`, and returns when to check again. */
static int64_t watch_for_stall(struct session *session)
{
    if (!backlog_is_long(session)) {
        session->stall_check = 0;
        session->stalled = false;
        return NEVER;
    }
    if (clock_now() >= session->stall_check) {
        int64_t progress = session_progress(session);

        session->stalled = session->stall_check && progress == session->stall_progress;
        session->stall_progress = progress;
        session->stall_check = clock_now() + STALL_TIMEOUT;
    }
    return session->stalled ? NEVER : session->stall_check;
}

static void set_timer(struct session *session)
{
    int64_t deadline = watch_for_stall(session);

    if (session->model->deadline != NEVER)
        deadline = min_int64(deadline, session->started + session->model->deadline);
    deadline = min_int64(deadline, receive_deadline(session));
    deadline = min_int64(deadline, upload_deadline(session));
    session->timer->deadline = min_int64(deadline, transfer_deadline(session));
}

void session_update(struct session *session)
{
    session_flush(session);
    session->was_up |= session->line->state == LINE_UP;
    line_pause(session->line, session->pending.length > 0 || transfer_is_full(session));
    set_timer(session);
    files_update(session);
    if (session->observer.changed)
        session->observer.changed(session->observer.context);
}

static void timer_fired(void *context, short revents)
{
    struct session *session = context;

    (void)revents;
    session_advance(session);
    receive_step(session);
    upload_step(session);
    transfer_step(session);
    session_update(session);
}

static void model_sent(void *context, const uint8_t *bytes, size_t length)
{
    struct session *session = context;

    if (command_has_line(session))
        return;
    buffer_append(&session->outgoing, bytes, length);
    if (session->outgoing.length > LINE_BACKLOG_HIGH)
        session_flush(session);
    if (session->observer.sent)
        session->observer.sent(session->observer.context, bytes, length);
}

static void model_signalled(void *context, enum line_event event)
{
    struct session *session = context;

    write_outgoing(session);
    line_event(session->line, event);
    session->losses += event == LINE_BREAK && session->line->state == LINE_DOWN;
    if (session->observer.signalled)
        session->observer.signalled(session->observer.context, event);
}

static void line_gave_data(void *context, const uint8_t *bytes, size_t length)
{
    receive_data(context, bytes, length);
    session_update(context);
}

static void line_gave_action(void *context, struct action action)
{
    receive_action(context, action);
    session_update(context);
}

static void line_changed(void *context)
{
    session_update(context);
}

/* The bridge is used on request, and for the default shell on a terminal that cannot scroll. */
static bool wants_bridge(const struct session_settings *settings, const struct model_type *type)
{
    const struct line_settings *line = &settings->line;

    if (settings->bridge || line->program || line->raw || line_is_remote(line))
        return settings->bridge;
    return !model_default_host(type).scrolls;
}

struct model *session_new_model(const struct session_settings *settings,
                                const struct model_type *type)
{
    struct model *model = model_new(type);

    if (!line_is_remote(&settings->line) && !settings->line.raw)
        model_suit_program(model, wants_bridge(settings, type));
    return model;
}

static bool keeps_rows(const struct session *session)
{
    return session->scrollback.limit > 0 || session->transcript.writer;
}

void session_connect_model(struct session *session, struct model *model)
{
    session->model = model;
    session->started = clock_now() - model->now;
    model->sink = (struct model_sink){session, model_sent, files_add_aux, model_signalled};
    /*
     * Behind the bridge the history comes from the program's own screen, because the model may be
     * shown only some of the rows.
     */
    if (keeps_rows(session) && !session->bridged)
        model->sink.history = files_add_row;
    keys_init(session);
}

bool session_check_bridge(const struct session_settings *settings, struct error *error)
{
    const char *setting = settings->implicit_lf   ? "implicit-lf"
                          : settings->implicit_cr ? "implicit-cr"
                          : settings->local_echo  ? "local-echo"
                                                  : NULL;

    return !setting ||
           error_set_setting(error, setting, "the bridge draws the screen itself; leave out --%s",
                             setting);
}

bool session_open_line(struct session *session, bool bridged, struct error *error)
{
    struct line_sink sink = {session, line_gave_data, line_gave_action, line_changed, line_changed};

    if (bridged && !session_check_bridge(&session->settings, error))
        return false;
    struct line *line = (bridged ? bridge_line_open : line_open)(
        &session->settings.line, session->model, session->loop, sink, error);
    if (!line)
        return false;
    line_close(session->line);
    session->line = line;
    session->bridged = bridged;
    session->was_up |= line->state == LINE_UP;
    if (bridged)
        bridge_set_sink(line, (struct bridge_sink){session, keys_apply,
                                                   keeps_rows(session) ? files_add_row : NULL});
    session_connect_model(session, session->model);
    return true;
}

struct session *session_open(const struct session_settings *settings, struct model *model,
                             struct loop *loop, struct session_observer observer,
                             struct error *error)
{
    struct session *session = xcalloc(1, sizeof *session);

    session->settings = *settings;
    session->observer = observer;
    session->loop = loop;
    session->model = model;
    session->newlines = (struct newline_filter){settings->implicit_lf, settings->implicit_cr};
    if (!files_open(session, error) ||
        !session_open_line(session, wants_bridge(settings, model->type), error)) {
        files_close(session, false);
        free(session);
        return NULL;
    }
    session->last_heard = clock_now();
    session->timer = loop_watch(loop, timer_fired, session);
    session->timer->deadline = 0;
    advice_init(session);
    return session;
}

void session_close(struct session *session)
{
    const struct line *line = session->line;

    session->observer = (struct session_observer){0};
    upload_stop(session);
    transfer_stop(session);
    /* Keep the trace if the line was ever up, or if the terminal was used while the line waited. */
    files_close(session, session->was_up || (session->model->used && line->state == LINE_WAITING));
    advice_free(session);
    loop_unwatch(session->timer);
    line_close(session->line);
    newline_reset(&session->newlines);
    buffer_free(&session->pending);
    buffer_free(&session->outgoing);
    model_free(session->model);
    free(session);
}

struct model *session_model(const struct session *session)
{
    return session->model;
}

struct line *session_line(const struct session *session)
{
    return session->line;
}

const struct scrollback *session_scrollback(const struct session *session)
{
    return &session->scrollback;
}

void session_take_frame(struct session *session, struct frame *frame)
{
    model_update_frame(session->model, frame);
    if (session->bridged)
        bridge_amend_frame(session->line, frame);
    if (session->settings.line.backspace)
        frame->erase = session->settings.line.backspace;
    if (command_has_line(session)) {
        /* The terminal is off the line, so its notice would only crowd out the progress. */
        frame->notice[0] = '\0';
        frame->stalled = false;
    }
    memcpy(frame->hint, session->hint, sizeof frame->hint);
}

bool session_describe(const struct session *session, char *text, size_t size)
{
    const struct line *line = session->line;

    text[0] = '\0';
    if (line->state == LINE_DOWN)
        snprintf(text, size, "%s; %s", line->note,
                 line->retrying ? "trying again" : "Enter reconnects");
    else if (line->state == LINE_WAITING)
        snprintf(text, size, "%s", line->note);
    else if (session->transfer.active)
        transfer_describe(session, text, size);
    else if (session->upload.active)
        upload_describe(session, text, size);
    else if (session->recorder)
        snprintf(text, size, "%s",
                 recorder_error(session->recorder) ? "NOT recording" : "recording");
    else if (session->bridged)
        snprintf(text, size, "bridged%s",
                 model_describe_host(session->model).block_mode ? ": Enter sends a line" : "");
    return line->state == LINE_WAITING || line->state == LINE_DOWN || command_has_line(session);
}

bool session_reconnect(struct session *session)
{
    if (session->line->state != LINE_DOWN)
        return false;
    line_reconnect(session->line);
    session_update(session);
    return true;
}

bool session_congested(const struct session *session)
{
    return backlog_is_long(session) && !session->stalled;
}

bool session_drained(const struct session *session)
{
    return !session->upload.active && !session->transfer.active && line_backlog(session->line) == 0;
}

int64_t session_progress(const struct session *session)
{
    return (int64_t)(session->written + session->transfer_input) -
           (int64_t)line_unsent(session->line);
}

uint64_t session_losses(const struct session *session)
{
    return session->losses;
}

int64_t session_last_heard(const struct session *session)
{
    return session->last_heard;
}
