/* Passes bytes and actions between a model and its line, and runs the model's clock. */
#include "src/session/session.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/bridge/bridge.h"
#include "src/capture/recorder.h"
#include "src/keys/keymap.h"
#include "src/line/open.h"

/* A file is sent in small pieces, so that a key such as Ctrl-C need not wait for all of it. */
enum { UPLOAD_PIECE = 256 };

/* A host that takes none of a long backlog for this long is considered to have stopped reading. */
#define STALL_TIMEOUT (3 * SECOND)

struct session {
    struct model *model;
    struct line *line;
    struct recorder *recorder;
    struct session_observer observer;
    struct watch *timer;
    int64_t started, last_heard;
    struct buffer outgoing; /* the reply to one input, gathered to make one event in a trace */
    uint64_t written, losses;
    int64_t stall_check, stall_progress; /* when to check a long backlog (or 0); progress then */
    bool stalled;
    bool bridged;
    bool was_up;
    bool warned_of_recorder;
    int erase;                    /* the line's `backspace` setting, or -1 */
    int enter_key, backspace_key; /* the model's keys that Enter and Backspace are mapped to */
    int aux_fd;
    int upload_fd;
    bool upload_after_cr;
};

static void changed(void *context)
{
    struct session *session = context;

    if (session->observer.changed)
        session->observer.changed(session->observer.context);
}

static void warn(struct session *session, const char *what, const char *why)
{
    char *text = xasprintf("%s: %s", what, why);

    if (session->observer.warn)
        session->observer.warn(session->observer.context, text);
    free(text);
}

static void flush(struct session *session)
{
    struct buffer *outgoing = &session->outgoing;

    if (outgoing->length == 0)
        return;
    if (session->recorder)
        recorder_sent(session->recorder, session->model->now, outgoing->bytes, outgoing->length);
    line_write(session->line, outgoing->bytes, outgoing->length);
    session->written += outgoing->length;
    session->losses += session->line->state == LINE_DOWN;
    buffer_truncate(outgoing, 0);
}

static void advance(struct session *session)
{
    model_advance(session->model, clock_now() - session->started);
}

static bool upload_is_due(const struct session *session)
{
    return session->upload_fd != -1 &&
           (line_backlog(session->line) == 0 || session->line->state != LINE_UP);
}

static bool backlog_is_long(const struct session *session)
{
    return session->line->state == LINE_UP && line_backlog(session->line) > LINE_BACKLOG_HIGH;
}

static void watch_for_stall(struct session *session)
{
    if (!backlog_is_long(session)) {
        session->stall_check = 0;
        session->stalled = false;
        return;
    }
    if (clock_now() >= session->stall_check) {
        int64_t progress = session_progress(session);

        session->stalled = session->stall_check && progress == session->stall_progress;
        session->stall_progress = progress;
        session->stall_check = clock_now() + STALL_TIMEOUT;
    }
    if (!session->stalled && session->stall_check < session->timer->deadline)
        session->timer->deadline = session->stall_check;
}

/* Sends the model's output, resets the timer and tells the observer. Call it after any change. */
static void finish_update(struct session *session)
{
    int64_t deadline = session->model->deadline;

    flush(session);
    session->was_up |= session->line->state == LINE_UP;
    if (upload_is_due(session))
        session->timer->deadline = 0;
    else
        session->timer->deadline = deadline == NEVER ? NEVER : session->started + deadline;
    watch_for_stall(session);
    if (session->recorder && recorder_error(session->recorder) && !session->warned_of_recorder) {
        session->warned_of_recorder = true;
        warn(session, "recording stopped", recorder_error(session->recorder));
    }
    changed(session);
}

static void model_sent(void *context, const uint8_t *bytes, size_t length)
{
    struct session *session = context;

    buffer_append(&session->outgoing, bytes, length);
    if (session->outgoing.length > LINE_BACKLOG_HIGH)
        flush(session);
    if (session->observer.sent)
        session->observer.sent(session->observer.context, bytes, length);
}

static void close_fd(int *fd)
{
    if (*fd != -1)
        close(*fd);
    *fd = -1;
}

static void model_printed(void *context, const uint8_t *bytes, size_t length)
{
    struct session *session = context;

    if (session->observer.aux)
        session->observer.aux(session->observer.context, bytes, length);
    for (size_t done = 0; session->aux_fd != -1 && done < length;) {
        ssize_t written = write(session->aux_fd, bytes + done, length - done);

        if (written > 0) {
            done += (size_t)written;
        } else {
            warn(session, "auxiliary output stopped", strerror(errno));
            close_fd(&session->aux_fd);
        }
    }
}

static void model_signalled(void *context, enum line_event event)
{
    struct session *session = context;

    flush(session);
    line_event(session->line, event);
}

static void upload_piece(struct session *session)
{
    uint8_t piece[UPLOAD_PIECE];
    ssize_t length = read(session->upload_fd, piece, sizeof piece);

    if (length == -1 || (length > 0 && session->line->state != LINE_UP)) {
        session->losses++;
        warn(session, "sending the file stopped",
             length == -1 ? strerror(errno) : "the line is not up");
        length = 0;
    }
    if (length == 0)
        close_fd(&session->upload_fd);
    for (ssize_t i = 0; i < length; i++) {
        if (piece[i] != ASCII_LF || !session->upload_after_cr)
            buffer_append_byte(&session->outgoing, piece[i] == ASCII_LF ? ASCII_CR : piece[i]);
        session->upload_after_cr = piece[i] == ASCII_CR;
    }
}

static void timer_fired(void *context, short revents)
{
    struct session *session = context;

    (void)revents;
    advance(session);
    if (upload_is_due(session))
        upload_piece(session);
    finish_update(session);
}

void session_receive(struct session *session, const uint8_t *bytes, size_t length)
{
    session->last_heard = clock_now();
    model_advance(session->model, session->last_heard - session->started);
    flush(session);
    if (session->recorder)
        recorder_host(session->recorder, session->model->now, bytes, length);
    model_receive(session->model, bytes, length);
    finish_update(session);
}

/*
 * Translates Enter into the key that sends a block, on a bridged terminal in block mode; and
 * Backspace into the code that the settings ask for, outside block mode.
 */
static struct action adapt(const struct session *session, struct action action)
{
    bool is_key = action.kind == ACTION_KEY;
    bool is_enter = is_key ? action.a == session->enter_key
                           : action.kind == ACTION_CHARACTER && action.a == ASCII_CR;
    struct error error;

    if (!is_enter && !(is_key && action.a == session->backspace_key))
        return action;
    struct model_host host = model_describe_host(session->model);
    if (is_enter && session->bridged && host.block_mode && host.enter_key)
        return (struct action){ACTION_KEY,
                               model_find_key(session->model->type, host.enter_key, &error)};
    if (!is_enter && session->erase != -1 && !host.block_mode)
        return (struct action){ACTION_CHARACTER, session->erase};
    return action;
}

static bool apply(struct session *session, struct action action)
{
    advance(session);
    if (!model_act(session->model, action))
        return false;
    if (session->recorder)
        recorder_action(session->recorder, session->model->now, action);
    if (action.kind == ACTION_CHARACTER && action.a == ASCII_ETX)
        close_fd(&session->upload_fd);
    finish_update(session);
    return true;
}

/*
 * Whether `action` is Ctrl-C or a like key that must be typed in caret notation. In block mode a
 * control key sends nothing, so the bridge accepts a block that ends in "^C" instead.
 */
static bool needs_caret(const struct session *session, struct action action)
{
    static const char tty_keys[] = {ASCII_ETX, ASCII_EOT, ASCII_SUB, ASCII_FS};

    return session->bridged && action.kind == ACTION_CHARACTER && action.a >= 0 && action.a < ' ' &&
           memchr(tty_keys, action.a, sizeof tty_keys) &&
           model_describe_host(session->model).block_mode;
}

bool session_act(struct session *session, struct action action)
{
    if (needs_caret(session, action)) {
        apply(session, (struct action){ACTION_CHARACTER, '^'});
        apply(session, (struct action){ACTION_CHARACTER, action.a + '@'});
        action.a = ASCII_CR;
    }
    return apply(session, adapt(session, action));
}

static void line_gave_data(void *context, const uint8_t *bytes, size_t length)
{
    session_receive(context, bytes, length);
}

static void line_gave_action(void *context, struct action action)
{
    session_act(context, action);
}

static void line_changed(void *context)
{
    finish_update(context);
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

static bool open_files(struct session *session, const struct session_settings *settings,
                       struct error *error)
{
    const char *aux = settings->aux_path, *trace = settings->record_path;

    if (aux && !session->model->type->has_aux)
        return error_set_setting(error, "aux", "%s has no auxiliary port",
                                 session->model->type->name);
    if (aux) {
        /* A printer that goes away is a warning, not the end of the session. */
        signal(SIGPIPE, SIG_IGN);
        signal(SIGXFSZ, SIG_IGN);
        session->aux_fd = open(aux, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOCTTY, 0600);
        if (session->aux_fd == -1)
            return error_set_setting(error, "aux", "cannot open %s: %s", aux, strerror(errno));
    }
    if (trace && !(session->recorder = recorder_open(trace, session->model, error))) {
        error->setting = "record";
        return false;
    }
    return true;
}

static void find_keys(struct session *session)
{
    struct keymap keymap;

    keymap_init(&keymap, session->model->type);
    session->enter_key = keymap_key(&keymap, keystroke_make(STROKE_ENTER, 0));
    session->backspace_key = keymap_key(&keymap, keystroke_make(STROKE_BACKSPACE, 0));
    keymap_free(&keymap);
}

struct session *session_open(const struct session_settings *settings, struct model *model,
                             struct loop *loop, struct session_observer observer,
                             struct error *error)
{
    struct session *session = xcalloc(1, sizeof *session);
    struct line_sink sink = {session, line_gave_data, line_gave_action, line_changed, line_changed};

    session->model = model;
    session->observer = observer;
    session->bridged = wants_bridge(settings, model->type);
    session->aux_fd = session->upload_fd = -1;
    session->erase = settings->line.backspace ? settings->line.backspace : -1;
    find_keys(session);
    if (open_files(session, settings, error))
        session->line = (session->bridged ? bridge_line_open : line_open)(&settings->line, model,
                                                                          loop, sink, error);
    if (!session->line) {
        recorder_discard(session->recorder);
        close_fd(&session->aux_fd);
        free(session);
        return NULL;
    }
    session->was_up = session->line->state == LINE_UP;
    session->last_heard = clock_now();
    session->started = session->last_heard - model->now;
    session->timer = loop_watch(loop, timer_fired, session);
    session->timer->deadline = 0;
    model->sink = (struct model_sink){session, model_sent, model_printed, model_signalled};
    return session;
}

void session_close(struct session *session)
{
    /* Keep the trace if the line was ever up, or if the terminal was used while the line waited. */
    if (session->was_up || (session->model->used && session->line->state == LINE_WAITING))
        recorder_close(session->recorder);
    else
        recorder_discard(session->recorder);
    loop_unwatch(session->timer);
    line_close(session->line);
    close_fd(&session->aux_fd);
    close_fd(&session->upload_fd);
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

void session_take_frame(struct session *session, struct frame *frame)
{
    model_take_frame(session->model, frame);
    if (session->erase != -1)
        frame->erase = (uint8_t)session->erase;
}

bool session_describe(const struct session *session, char *text, size_t size)
{
    const struct line *line = session->line;
    bool urgent = line->state == LINE_WAITING || line->state == LINE_DOWN;

    text[0] = '\0';
    if (urgent)
        snprintf(text, size, "%s%s", line->note,
                 line->state == LINE_DOWN ? "; Enter reconnects" : "");
    else if (session->upload_fd != -1)
        snprintf(text, size, "sending a file");
    else if (session->recorder)
        snprintf(text, size, "%s",
                 recorder_error(session->recorder) ? "NOT recording" : "recording");
    else if (session->bridged)
        snprintf(text, size, "bridged%s",
                 model_describe_host(session->model).block_mode ? ": Enter sends a line" : "");
    return urgent;
}

bool session_reconnect(struct session *session)
{
    if (session->line->state != LINE_DOWN)
        return false;
    line_reconnect(session->line);
    finish_update(session);
    return true;
}

bool session_congested(const struct session *session)
{
    return backlog_is_long(session) && !session->stalled;
}

bool session_drained(const struct session *session)
{
    return session->upload_fd == -1 && line_backlog(session->line) == 0;
}

int64_t session_progress(const struct session *session)
{
    return (int64_t)session->written - (int64_t)line_unsent(session->line);
}

uint64_t session_losses(const struct session *session)
{
    return session->losses;
}

int64_t session_last_heard(const struct session *session)
{
    return session->last_heard;
}

bool session_send_file(struct session *session, const char *path, struct error *error)
{
    struct stat status;

    if (session->upload_fd != -1)
        return error_set(error, "a file is being sent; Ctrl-C stops it");
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return error_set(error, "%s is not an ordinary file", path);
    session->upload_fd = open(path, O_RDONLY | O_CLOEXEC);
    if (session->upload_fd == -1)
        return error_set(error, "cannot read %s: %s", path, strerror(errno));
    session->upload_after_cr = false;
    finish_update(session);
    return true;
}
