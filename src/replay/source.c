#include "src/replay/source.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "models/registry.h"
#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/base/tmpdir.h"
#include "src/capture/timing_search.h"
#include "src/terminfo/catalog.h"

_Static_assert(FRAME_MAX_OPTIONS <= 64, "`overridden` has a bit for each option");

/* source_apply calls source_check_work after about every WORK_STEP units of the model's work. */
enum { WORK_STEP = 10000000 };

static bool open_file(struct capture_file *file, const char *path, struct error *error)
{
    bool is_stdin = strcmp(path, "-") == 0;
    const char *name = is_stdin ? "standard input" : path;
    int fd = is_stdin ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)
                      : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);

    if (fd < 0)
        return error_set(error, "cannot open %s: %s", name, strerror(errno));
    *file = (struct capture_file){fd, name};
    return true;
}

static FILE *open_temporary(const char *folder)
{
    char *path = xasprintf("%s/vintty-XXXXXX", folder);
    int fd = mkstemp(path);

    if (fd >= 0)
        unlink(path);
    free(path);
    return fd < 0 ? NULL : fdopen(fd, "w");
}

/* Reads a pipe to its end into a temporary file, and makes `file->fd` refer to that file. */
static bool copy_to_temporary(const struct capture_file *file, struct error *error)
{
    const char *folder = tmpdir_path();
    FILE *copy = open_temporary(folder);
    struct input input;
    bool ok = true;

    signal(SIGXFSZ, SIG_IGN);
    input_start(&input, file->fd);
    while (copy && !ferror(copy) && input_need(&input, 1)) {
        size_t length = input.length;
        fwrite(input_take(&input, length), 1, length, copy);
    }
    if (input.failure)
        ok = error_set(error, "%s: cannot read it: %s", file->name, strerror(input.failure));
    else if (!copy || ferror(copy) || fflush(copy) != 0 || dup2(fileno(copy), file->fd) < 0)
        ok = error_set_status(error, STATUS_BROKEN,
                              "cannot keep a copy of %s in %s: %s; name a file, or set TMPDIR",
                              file->name, folder, strerror(errno));
    if (copy)
        fclose(copy);
    input_free(&input);
    lseek(file->fd, 0, SEEK_SET);
    return ok;
}

static bool open_input(struct source_file *input, const char *path, bool rewindable,
                       struct error *error)
{
    if (!open_file(&input->file, path, error))
        return false;
    input->origin = lseek(input->file.fd, 0, SEEK_CUR);
    if (input->origin >= 0 || !rewindable)
        return true;
    input->origin = 0;
    return copy_to_temporary(&input->file, error);
}

static bool rewind_input(const struct source_file *input, struct error *error)
{
    return !input->file.name || lseek(input->file.fd, input->origin, SEEK_SET) >= 0 ||
           error_set(error, "cannot go back in %s: %s", input->file.name, strerror(errno));
}

static void close_input(const struct source_file *input)
{
    if (input->file.name)
        close(input->file.fd);
}

/* Returns the type that the capture names. A trace's own entry overrides an installed one. */
static const struct model_type *recorded_type(const struct capture *capture, struct error *error)
{
    const char *name = buffer_string(&capture->model);

    if (capture->modern) {
        const struct model_type *vintage = registry_find(capture->term, error);

        return vintage ? vintage : registry_reference();
    }
    if (capture->entry.length > 0)
        return catalog_from_text(name, buffer_string(&capture->entry), error);
    return catalog_find(name, error);
}

/* Returns `wanted`, or if that is NULL the type that the capture names. NULL means an error. */
static const struct model_type *choose_type(struct source *source, const struct model_type *wanted,
                                            struct error *error)
{
    bool has_name = source->capture->model.length > 0;
    struct error lookup;

    if (source->capture->redrawn && wanted && !registry_is_reference(wanted)) {
        error_set(&source->caution,
                  "%s: it is a screen that vintty redrew in ANSI codes, so -m %s is used",
                  source->data.file.name, registry_reference()->name);
        return registry_reference();
    }
    if (wanted && !has_name)
        return wanted;

    const struct model_type *named = recorded_type(source->capture, &lookup);
    if (wanted) {
        source->other_model = !named || strcmp(wanted->name, named->name) != 0;
        return wanted;
    }
    if (!named && has_name)
        error_set(error, "%s: %s (choose one with -m)", source->data.file.name, lookup.text);
    else if (!named)
        *error = lookup;
    return named;
}

static void note_unsupported(struct source *source, const struct error *error)
{
    if (!source->unsupported.text[0])
        error_set(&source->unsupported, "%s: left out what the %s lacks: %s",
                  source->data.file.name, source->model->type->name, error->text);
}

/* Applies a list of "name=value" settings, each of which is followed by a NUL. */
static void set_options(struct source *source, const struct buffer *settings)
{
    struct error error;

    for (size_t at = 0; at < settings->length;) {
        const char *setting = buffer_string(settings) + at;
        if (!model_set_option(source->model, setting, &error) && !source->other_model)
            note_unsupported(source, &error);
        at += strlen(setting) + 1;
    }
}

static void create_model(struct source *source, const struct model_type *type)
{
    source->model = model_new(type);
    set_options(source, &source->capture->settings);
    set_options(source, &source->overrides);
}

static struct capture *open_capture(const struct source *source, enum capture_format format,
                                    struct error *error)
{
    if (source->timing.file.name)
        return capture_open_timed(source->timing.file, source->data.file, error);
    return capture_open(source->data.file.fd, source->data.file.name, format, error);
}

/*
 * Reopens a typescript with its timing file if it is a log of `script -B` and that file lies beside
 * it. Leaves `source->capture` NULL after an error.
 */
static void find_timing(struct source *source, const char *path, struct error *error)
{
    if (source->data.origin == 0 && strcmp(path, "-") != 0)
        source->found_timing = timing_search(source->data.file);
    if (source->found_timing) {
        capture_close(source->capture);
        source->capture = NULL;
        if (open_input(&source->timing, source->found_timing, false, error) &&
            rewind_input(&source->data, error))
            source->capture = open_capture(source, CAPTURE_TIMING, error);
    } else if (timing_seems_needed(&source->capture->input)) {
        error_set(&source->caution,
                  "%s: what was typed seems to be mixed in, as by script -B, and is drawn too; "
                  "name its timing file with --timing",
                  source->data.file.name);
    }
}

bool source_open(struct source *source, struct source_settings settings, struct error *error)
{
    const struct model_type *type = NULL;

    *source = (struct source){.newline = {settings.implicit_lf, settings.implicit_cr}};
    if (open_input(&source->data, settings.path, settings.rewindable, error) &&
        (!settings.timing_path ||
         open_input(&source->timing, settings.timing_path, settings.rewindable, error)))
        source->capture = open_capture(source, settings.format, error);
    if (source->capture && source->capture->format == CAPTURE_TYPESCRIPT &&
        settings.format == CAPTURE_AUTO)
        find_timing(source, settings.path, error);
    if (source->capture)
        type = choose_type(source, settings.type, error);
    if (!type) {
        source_close(source);
        return false;
    }
    create_model(source, type);
    return true;
}

void source_close(struct source *source)
{
    model_free(source->model);
    if (source->capture)
        capture_close(source->capture);
    buffer_free(&source->overrides);
    newline_reset(&source->newline);
    ansi_detect_free(&source->detector);
    close_input(&source->data);
    close_input(&source->timing);
    free(source->found_timing);
}

bool source_override(struct source *source, const char *setting, struct error *error)
{
    struct action action;

    if (!model_parse_setting(source->model->type, setting, &action, error))
        return false;
    model_act(source->model, action);
    source->overridden |= UINT64_C(1) << action.a;
    buffer_append(&source->overrides, setting, strlen(setting) + 1);
    return true;
}

bool source_can_rewind(const struct source *source)
{
    return source->data.origin >= 0 && source->timing.origin >= 0;
}

void source_rewind(struct source *source)
{
    struct capture *old_capture = source->capture, *capture = NULL;
    struct model *old_model = source->model;

    if (rewind_input(&source->data, &old_capture->error) &&
        rewind_input(&source->timing, &old_capture->error))
        capture = open_capture(source, old_capture->format, &old_capture->error);
    if (!capture) {
        old_capture->finished = old_capture->failed = true;
        return;
    }
    source->capture = capture;
    newline_reset(&source->newline);
    ansi_detect_free(&source->detector);
    source->detector = (struct ansi_detect){0};
    create_model(source, old_model->type);
    source->model->sink = old_model->sink;
    model_free(old_model);
    capture_close(old_capture);
}

static bool is_file(const struct capture_file *file, const char *path)
{
    struct stat in, out;

    return file->name && fstat(file->fd, &in) == 0 && S_ISREG(in.st_mode) &&
           stat(path, &out) == 0 && in.st_dev == out.st_dev && in.st_ino == out.st_ino;
}

bool source_check_output(const struct source *source, const char *path, struct error *error)
{
    if (strcmp(path, "-") != 0 &&
        (is_file(&source->data.file, path) || is_file(&source->timing.file, path) ||
         is_file(&source->capture->typescript, path)))
        return error_set(error, "%s is the capture itself; write to another file", path);
    return true;
}

/* Looks up the key or option that `event` names. Returns false if the event is to be skipped. */
static bool complete_action(struct source *source, struct event *event)
{
    const struct model_type *type = source->model->type;
    struct error error;

    if (event->action.kind == ACTION_KEY) {
        event->action.a = model_find_key(type, event->name, &error);
        if (event->action.a >= 0)
            return true;
        error_set(&error, "the key %.40s", event->name);
    } else if (model_parse_setting(type, event->name, &event->action, &error)) {
        return !(source->overridden >> event->action.a & 1);
    }
    if (!event->optional || registry_is_reference(type))
        note_unsupported(source, &error);
    return false;
}

bool source_next(struct source *source, struct event *event)
{
    while (capture_next(source->capture, event)) {
        if (event->kind == EVENT_HOST)
            event->bytes =
                newline_filter(&source->newline, source->model, event->bytes, &event->length);
        if (!event->name || complete_action(source, event))
            return true;
    }
    source->warning = source->capture->error;
    return false;
}

bool source_check_work(struct source *source)
{
    struct capture *capture = source->capture;

    if (source->model->work <= MODEL_WORK_LIMIT)
        return true;
    capture->finished = capture->failed = true;
    return error_set(&capture->error,
                     "%s: it asks for more drawing than the limit for one file (see "
                     "vintty-play(1)); split it, or show it on a live line",
                     source->data.file.name);
}

static void receive(struct source *source, const uint8_t *bytes, size_t length)
{
    ansi_detect_scan(&source->detector, bytes, length);
    for (size_t used; length > 0 && source_check_work(source); length -= used) {
        used = model_receive_some(source->model, bytes, length, WORK_STEP);
        bytes += used;
    }
}

static void type_text(struct source *source, const uint8_t *bytes, size_t length)
{
    uint32_t codepoint;

    for (size_t used;
         length > 0 && source_check_work(source) && (used = utf8_decode(bytes, length, &codepoint));
         length -= used) {
        model_act(source->model, (struct action){ACTION_CHARACTER, (int32_t)codepoint});
        bytes += used;
    }
}

void source_apply(struct source *source, const struct event *event)
{
    model_advance(source->model, event->time);
    if (event->kind == EVENT_HOST)
        receive(source, event->bytes, event->length);
    else if (event->kind == EVENT_TYPED)
        type_text(source, event->bytes, event->length);
    else if (event->kind == EVENT_ACTION)
        model_act(source->model, event->action);
    source_check_work(source);
}

bool source_hint(const struct source *source, char *hint, size_t size)
{
    const struct model *model = source->model;

    return (model->type->advise && model->type->advise(model, hint, size)) ||
           ansi_detect_advise(&source->detector, model, hint, size);
}

bool source_check(const struct source *source, struct error *error)
{
    if (source->capture->failed)
        *error = source->capture->error;
    return !source->capture->failed;
}

void source_warn(const struct source *source)
{
    char hint[512];

    if (source->caution.text[0])
        warn_user("%s", source->caution.text);
    if (source->warning.text[0])
        warn_user("%s", source->warning.text);
    if (source->unsupported.text[0])
        warn_user("%s", source->unsupported.text);
    if (source_hint(source, hint, sizeof hint))
        warn_user("%s", hint);
}
