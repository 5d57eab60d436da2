/* What a session keeps: the trace, the auxiliary port's output, the scrollback and the transcript.
 */
#include "models/history.h"
#include "src/base/fail.h"
#include "src/bridge/bridge.h"
#include "src/session/state.h"

/* A batch is written early once it is this long, so that memory does not grow with a long input. */
enum { BATCH_LIMIT = 64 << 10 };

static bool open_output(struct session *session, struct output_file *file, const char *path,
                        const char *setting, struct error *error)
{
    if (!path || (file->writer = writer_open(path, session->loop, error)))
        return true;
    error->setting = setting;
    return false;
}

static void write_batch(struct output_file *file)
{
    if (file->batch.length > 0)
        writer_write(file->writer, file->batch.bytes, file->batch.length);
    buffer_truncate(&file->batch, 0);
}

static void add_output(struct output_file *file, const void *bytes, size_t length)
{
    if (file->batch.length >= BATCH_LIMIT)
        write_batch(file);
    buffer_append(&file->batch, bytes, length);
}

static void update_output(struct session *session, struct output_file *file, const char *name)
{
    if (!file->writer)
        return;
    write_batch(file);
    if (writer_error(file->writer) && !file->warned) {
        file->warned = true;
        session_warn(session, name, writer_error(file->writer));
    }
}

/* The observer has gone by the time that a session closes, so a loss is reported directly. */
static void close_output(struct output_file *file)
{
    struct error error;

    write_batch(file);
    if (!writer_close(file->writer, &error) && !file->warned)
        warn_user("%s", error.text);
    buffer_free(&file->batch);
}

bool files_open(struct session *session, struct error *error)
{
    const struct session_settings *settings = &session->settings;
    const struct model *model = session->model;

    session->scrollback.limit = settings->scrollback;
    if (settings->aux_path && !model->type->has_aux)
        return error_set_setting(error, "aux", "%s has no auxiliary port", model->type->name);
    if (!open_output(session, &session->aux, settings->aux_path, "aux", error) ||
        !open_output(session, &session->transcript, settings->transcript_path,
                     settings->transcript_setting, error))
        return false;
    if (!settings->record_path ||
        (session->recorder = recorder_open(settings->record_path, model, error)))
        return true;
    error->setting = "record";
    return false;
}

void files_close(struct session *session, bool keep)
{
    if (keep && session->transcript.writer)
        files_add_screen(session);
    if (keep)
        recorder_close(session->recorder);
    else
        recorder_discard(session->recorder);
    close_output(&session->aux);
    close_output(&session->transcript);
    scrollback_clear(&session->scrollback);
}

void files_update(struct session *session)
{
    update_output(session, &session->aux, "auxiliary output stopped");
    update_output(session, &session->transcript, "the transcript is incomplete");
    if (session->recorder && recorder_error(session->recorder) && !session->warned_of_recorder) {
        session->warned_of_recorder = true;
        session_warn(session, "recording stopped", recorder_error(session->recorder));
    }
}

void files_add_aux(void *context, const uint8_t *bytes, size_t length)
{
    struct session *session = context;

    if (session->observer.aux)
        session->observer.aux(session->observer.context, bytes, length);
    if (session->aux.writer)
        add_output(&session->aux, bytes, length);
}

void files_add_row(void *context, const char *text, size_t length)
{
    struct session *session = context;

    scrollback_add(&session->scrollback, text, length);
    if (session->transcript.writer) {
        add_output(&session->transcript, text, length);
        buffer_append_byte(&session->transcript.batch, '\n');
    }
}

void files_add_screen(struct session *session)
{
    struct frame frame = {0};

    if (!session->bridged) {
        history_flush(session->model);
        return;
    }
    bridge_take_frame(session->line, &frame);
    history_add_frame(&(struct model_sink){.context = session, .history = files_add_row}, &frame);
    frame_free(&frame);
}
