/* A capture joined to the model that a command's arguments, or the capture itself, ask for. */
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

_Static_assert(FRAME_MAX_OPTIONS <= 64, "`pinned` has a bit for each option");

const struct flag source_flags[] = {
    {"input-format", 0, "FORMAT", "auto (the default), raw, trace, ttyrec or typescript",
     capture_format_names, CAPTURE_FORMATS},
    {NULL},
};

static void open_file(struct source *source)
{
    const char *path = source->args->operand_count ? source->args->operands[0] : NULL;
    bool standard = !path || strcmp(path, "-") == 0;

    if (!path && isatty(STDIN_FILENO))
        die(STATUS_USAGE, "%s needs a capture: name a file, or pipe one in",
            source->args->command_name);
    source->name = standard ? "standard input" : path;
    source->fd = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)
                          : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (source->fd < 0)
        die(STATUS_USAGE, "cannot open %s: %s", source->name, strerror(errno));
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

static void copy_to_temporary(struct source *source)
{
    const char *chosen = getenv("TMPDIR"), *folder = chosen && *chosen ? chosen : "/tmp";
    FILE *copy = open_temporary(folder);
    struct input input;

    signal(SIGXFSZ, SIG_IGN);
    input_start(&input, source->fd);
    while (copy && !ferror(copy) && input_need(&input, 1)) {
        size_t length = input.length;
        fwrite(input_take(&input, length), 1, length, copy);
    }
    if (input.failure)
        die(STATUS_USAGE, "%s: cannot read it: %s", source->name, strerror(input.failure));
    if (!copy || ferror(copy) || fflush(copy) != 0 || dup2(fileno(copy), source->fd) < 0)
        die(STATUS_BROKEN, "cannot keep a copy of %s in %s: %s; name a file, or set TMPDIR",
            source->name, folder, strerror(errno));
    fclose(copy);
    input_free(&input);
    source->origin = lseek(source->fd, 0, SEEK_SET);
}

static const struct model_type *choose_type(struct source *source)
{
    const struct capture *capture = source->capture;
    struct error error;
    const struct model_type *carried = registry_find(buffer_string(&capture->model), &error);

    if (args_has(source->args, "model") || capture->model.length == 0) {
        const struct model_type *type = args_model_type(source->args);
        source->foreign = capture->model.length && type != carried;
        return type;
    }
    if (!carried)
        die(STATUS_USAGE, "%s: %s (choose one with -m)", source->name, error.text);
    return carried;
}

static void pass_over(struct source *source, const struct error *error)
{
    if (!source->lack.text[0])
        error_set(&source->lack, "%s: left out what the %s lacks: %s", source->name,
                  source->model->type->name, error->text);
}

static void set_options(struct source *source)
{
    const struct buffer *settings = &source->capture->settings;
    const struct arg *arg = NULL;
    struct action action;
    struct error error;

    for (size_t at = 0; at < settings->length;) {
        const char *setting = buffer_string(settings) + at;
        if (!model_set_option(source->model, setting, &error) && !source->foreign)
            pass_over(source, &error);
        at += strlen(setting) + 1;
    }
    args_apply_options(source->args, source->model);
    while ((arg = args_next(source->args, "option", arg)))
        if (model_parse_setting(source->model->type, arg->value, &action, &error))
            source->pinned |= UINT64_C(1) << action.a;
}

static void start(struct source *source)
{
    struct error error;

    source->capture = capture_open(source->fd, source->name, source->format, &error);
    if (!source->capture)
        die(STATUS_USAGE, "%s", error.text);
    source->format = source->capture->format;
    source->model = model_new(choose_type(source));
    set_options(source);
}

void source_open(struct source *source, const struct args *args, bool rewindable)
{
    *source = (struct source){.args = args};
    source->format = (enum capture_format)args_choice(args, "input-format", capture_format_names,
                                                      CAPTURE_FORMATS, CAPTURE_AUTO);
    /* A mistyped model should not have to wait for a pipe. */
    if (args_has(args, "model"))
        args_model_type(args);
    open_file(source);
    if (rewindable && (source->origin = lseek(source->fd, 0, SEEK_CUR)) < 0)
        copy_to_temporary(source);
    start(source);
}

static void stop(struct source *source)
{
    model_free(source->model);
    capture_close(source->capture);
}

void source_close(struct source *source)
{
    stop(source);
    close(source->fd);
}

void source_rewind(struct source *source)
{
    struct model_sink sink = source->model->sink;

    if (lseek(source->fd, source->origin, SEEK_SET) < 0)
        die(STATUS_USAGE, "cannot go back in %s: %s", source->name, strerror(errno));
    stop(source);
    start(source);
    source->model->sink = sink;
}

void source_protect(const struct source *source, const char *path)
{
    struct stat in, out;

    if (strcmp(path, "-") != 0 && fstat(source->fd, &in) == 0 && S_ISREG(in.st_mode) &&
        stat(path, &out) == 0 && in.st_dev == out.st_dev && in.st_ino == out.st_ino)
        die(STATUS_USAGE, "%s is the capture itself; write to another file", path);
}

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
        return !(source->pinned >> event->action.a & 1);
    }
    pass_over(source, &error);
    return false;
}

bool source_next(struct source *source, struct event *event)
{
    while (capture_next(source->capture, event))
        if (!event->name || complete_action(source, event))
            return true;
    source->trouble = source->capture->trouble;
    return false;
}

static void type_text(struct model *model, const uint8_t *bytes, size_t length)
{
    uint32_t codepoint;

    for (size_t used; length && (used = utf8_decode(bytes, length, &codepoint)); length -= used) {
        model_act(model, (struct action){ACTION_CHARACTER, (int32_t)codepoint});
        bytes += used;
    }
}

void source_apply(struct source *source, const struct event *event)
{
    model_advance(source->model, event->time);
    if (event->kind == EVENT_HOST)
        model_receive(source->model, event->bytes, event->length);
    else if (event->kind == EVENT_TYPED)
        type_text(source->model, event->bytes, event->length);
    else if (event->kind == EVENT_ACTION)
        model_act(source->model, event->action);
}

void source_check(const struct source *source)
{
    if (source->capture->failed)
        die(STATUS_USAGE, "%s", source->capture->trouble.text);
}

void source_warn(const struct source *source)
{
    const struct model *model = source->model;
    char advice[512];

    if (source->trouble.text[0])
        warn_user("%s", source->trouble.text);
    if (source->lack.text[0])
        warn_user("%s", source->lack.text);
    if (model->type->advise && model->type->advise(model, advice, sizeof advice))
        warn_user("%s", advice);
}
