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

const struct flag replay_flags[] = {
    {"input-format", 0, "FORMAT", "auto (the default), raw, trace, ttyrec or typescript",
     capture_format_names, CAPTURE_FORMATS},
    {NULL},
};

static void open_file(struct replay *replay)
{
    const char *path = replay->args->operand_count ? replay->args->operands[0] : NULL;
    bool standard = !path || strcmp(path, "-") == 0;

    if (!path && isatty(STDIN_FILENO))
        die(STATUS_USAGE, "%s needs a capture: name a file, or pipe one in",
            replay->args->command_name);
    replay->name = standard ? "standard input" : path;
    replay->fd = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)
                          : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (replay->fd < 0)
        die(STATUS_USAGE, "cannot open %s: %s", replay->name, strerror(errno));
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

static void copy_to_temporary(struct replay *replay)
{
    const char *chosen = getenv("TMPDIR"), *folder = chosen && *chosen ? chosen : "/tmp";
    FILE *copy = open_temporary(folder);
    struct input input;

    signal(SIGXFSZ, SIG_IGN);
    input_start(&input, replay->fd);
    while (copy && !ferror(copy) && input_need(&input, 1)) {
        size_t length = input.length;
        fwrite(input_take(&input, length), 1, length, copy);
    }
    if (input.failure)
        die(STATUS_USAGE, "%s: cannot read it: %s", replay->name, strerror(input.failure));
    if (!copy || ferror(copy) || fflush(copy) != 0 || dup2(fileno(copy), replay->fd) < 0)
        die(STATUS_BROKEN, "cannot keep a copy of %s in %s: %s; name a file, or set TMPDIR",
            replay->name, folder, strerror(errno));
    fclose(copy);
    input_free(&input);
    replay->origin = lseek(replay->fd, 0, SEEK_SET);
}

static const struct model_type *choose_type(struct replay *replay)
{
    const struct capture *capture = replay->capture;
    struct error error;
    const struct model_type *carried = registry_find(buffer_string(&capture->model), &error);

    if (args_has(replay->args, "model") || capture->model.length == 0) {
        const struct model_type *type = args_model_type(replay->args);
        replay->foreign = capture->model.length && type != carried;
        return type;
    }
    if (!carried)
        die(STATUS_USAGE, "%s: %s (choose one with -m)", replay->name, error.text);
    return carried;
}

static void pass_over(struct replay *replay, const struct error *error)
{
    if (!replay->lack.text[0])
        error_set(&replay->lack, "%s: left out what the %s lacks: %s", replay->name,
                  replay->model->type->name, error->text);
}

static void set_options(struct replay *replay)
{
    const struct buffer *settings = &replay->capture->settings;
    const struct arg *arg = NULL;
    struct action action;
    struct error error;

    for (size_t at = 0; at < settings->length;) {
        const char *setting = buffer_string(settings) + at;
        if (!model_set_option(replay->model, setting, &error) && !replay->foreign)
            pass_over(replay, &error);
        at += strlen(setting) + 1;
    }
    args_apply_options(replay->args, replay->model);
    while ((arg = args_next(replay->args, "option", arg)))
        if (model_parse_setting(replay->model->type, arg->value, &action, &error))
            replay->pinned |= UINT64_C(1) << action.a;
}

static void start(struct replay *replay)
{
    struct error error;

    replay->capture = capture_open(replay->fd, replay->name, replay->format, &error);
    if (!replay->capture)
        die(STATUS_USAGE, "%s", error.text);
    replay->format = replay->capture->format;
    replay->model = model_new(choose_type(replay));
    set_options(replay);
}

void replay_open(struct replay *replay, const struct args *args, bool rewindable)
{
    *replay = (struct replay){.args = args};
    replay->format = (enum capture_format)args_choice(args, "input-format", capture_format_names,
                                                      CAPTURE_FORMATS, CAPTURE_AUTO);
    /* A mistyped model should not have to wait for a pipe. */
    if (args_has(args, "model"))
        args_model_type(args);
    open_file(replay);
    if (rewindable && (replay->origin = lseek(replay->fd, 0, SEEK_CUR)) < 0)
        copy_to_temporary(replay);
    start(replay);
}

static void stop(struct replay *replay)
{
    model_free(replay->model);
    capture_close(replay->capture);
}

void replay_close(struct replay *replay)
{
    stop(replay);
    close(replay->fd);
}

void replay_rewind(struct replay *replay)
{
    struct model_sink sink = replay->model->sink;

    if (lseek(replay->fd, replay->origin, SEEK_SET) < 0)
        die(STATUS_USAGE, "cannot go back in %s: %s", replay->name, strerror(errno));
    stop(replay);
    start(replay);
    replay->model->sink = sink;
}

void replay_protect(const struct replay *replay, const char *path)
{
    struct stat in, out;

    if (strcmp(path, "-") != 0 && fstat(replay->fd, &in) == 0 && S_ISREG(in.st_mode) &&
        stat(path, &out) == 0 && in.st_dev == out.st_dev && in.st_ino == out.st_ino)
        die(STATUS_USAGE, "%s is the capture itself; write to another file", path);
}

static bool complete_action(struct replay *replay, struct event *event)
{
    const struct model_type *type = replay->model->type;
    struct error error;

    if (event->action.kind == ACTION_KEY) {
        event->action.a = model_find_key(type, event->name, &error);
        if (event->action.a >= 0)
            return true;
        error_set(&error, "the key %.40s", event->name);
    } else if (model_parse_setting(type, event->name, &event->action, &error)) {
        return !(replay->pinned >> event->action.a & 1);
    }
    pass_over(replay, &error);
    return false;
}

bool replay_next(struct replay *replay, struct event *event)
{
    while (capture_next(replay->capture, event))
        if (!event->name || complete_action(replay, event))
            return true;
    replay->trouble = replay->capture->trouble;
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

void replay_apply(struct replay *replay, const struct event *event)
{
    model_advance(replay->model, event->time);
    if (event->kind == EVENT_HOST)
        model_receive(replay->model, event->bytes, event->length);
    else if (event->kind == EVENT_TYPED)
        type_text(replay->model, event->bytes, event->length);
    else if (event->kind == EVENT_ACTION)
        model_act(replay->model, event->action);
}

void replay_check(const struct replay *replay)
{
    if (replay->capture->failed)
        die(STATUS_USAGE, "%s", replay->capture->trouble.text);
}

void replay_warn(const struct replay *replay)
{
    const struct model *model = replay->model;
    char advice[512];

    if (replay->trouble.text[0])
        warn_user("%s", replay->trouble.text);
    if (replay->lack.text[0])
        warn_user("%s", replay->lack.text);
    if (model->type->advise && model->type->advise(model, advice, sizeof advice))
        warn_user("%s", advice);
}
