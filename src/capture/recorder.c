/* Writes a trace. Each call makes one write(2), so a killed vintty leaves only whole lines. */
#include "src/capture/recorder.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/base/loop.h"
#include "src/base/quote.h"
#include "src/capture/trace.h"

enum { BYTES_PER_LINE = 96, SETTING_SIZE = 2 * OPTION_TEXT_SIZE };

struct recorder {
    const struct model_type *type;
    char *path;
    int fd;
    pid_t owner;        /* the process that opened it; a forked child must not remove the file */
    off_t size;         /* the length of the complete lines in the file */
    struct buffer text; /* lines that have yet to be written */
    int64_t epoch;      /* the value of clock_now when the model's clock was 0 */
    int version;        /* the version that the first line names */
    int failure;        /* an errno, or 0 */
    struct error error;
};

/* The open recorder if it has recorded no event yet, for the atexit handler remove_if_empty. */
static struct recorder *empty_recorder;

/*
 * A handler that keeps SIGXFSZ from killing vintty. SIG_IGN would be inherited by child programs.
 */
static void ignore_signal(int number)
{
    (void)number;
}

static void stop_recording(struct recorder *recorder, int failure)
{
    recorder->failure = failure;
    error_set(&recorder->error, "cannot write %s: %s; the session goes on", recorder->path,
              strerror(failure));
    if (ftruncate(recorder->fd, recorder->size) != 0)
        return; /* the reader also accepts a partial last line */
}

static void flush(struct recorder *recorder)
{
    struct buffer *text = &recorder->text;
    size_t written = 0;

    while (written < text->length && !recorder->failure) {
        ssize_t count = write(recorder->fd, text->bytes + written, text->length - written);
        if (count > 0) {
            written += (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            int failure = count == 0 ? ENOSPC : errno;
            while (written > 0 && text->bytes[written - 1] != '\n')
                written--;
            recorder->size += (off_t)written;
            stop_recording(recorder, failure);
        }
    }
    recorder->size += (off_t)written;
    buffer_truncate(text, 0);
}

/* Changes the version in the first line, so that an older vintty says why it cannot read on. */
static void raise_version(struct recorder *recorder, int version)
{
    _Static_assert(TRACE_VERSION <= 9, "the version is one digit");
    const char digit = (char)('0' + version);

    recorder->version = version;
    if (pwrite(recorder->fd, &digit, 1, (off_t)strlen(TRACE_MAGIC " ")) != 1)
        return; /* The file is a device. A reader accepts the newer words under any version. */
}

static void add_event(struct recorder *recorder, struct event event)
{
    if (trace_version(&event) > recorder->version)
        raise_version(recorder, trace_version(&event));
    empty_recorder = NULL;
    buffer_printf(&recorder->text, "%" PRId64 ".%06" PRId64 " ", event.time / SECOND,
                  event.time % SECOND);
    trace_format(&recorder->text, &event);
    buffer_append_byte(&recorder->text, '\n');
}

static void write_events(struct recorder *recorder, int64_t now)
{
    recorder->epoch = clock_now() - now;
    flush(recorder);
}

static void format_setting(const struct model_option *option, int32_t value,
                           char setting[SETTING_SIZE])
{
    char text[OPTION_TEXT_SIZE];

    option_format(option, value, text);
    snprintf(setting, SETTING_SIZE, "%s=%s", option->name, text);
}

/* Every option is written, so that a trace does not depend on the defaults of a later release. */
static void add_header(struct recorder *recorder, const struct model *model)
{
    char date[64] = "", setting[SETTING_SIZE];
    const char *entry = model->type->entry;
    time_t now = time(NULL);
    struct tm parts;

    if (gmtime_r(&now, &parts))
        strftime(date, sizeof date, "%Y-%m-%d %H:%M:%S UTC", &parts);
    recorder->version = entry ? 2 : TRACE_FIRST_VERSION;
    buffer_printf(&recorder->text, "%s %d\n# recorded %s\nmodel %s\n", TRACE_MAGIC,
                  recorder->version, date, model->type->name);
    if (entry) {
        buffer_printf(&recorder->text, "entry ");
        quote_bytes(&recorder->text, (const uint8_t *)entry, strlen(entry));
        buffer_append_byte(&recorder->text, '\n');
    }
    for (size_t i = 0; i < model->type->option_count; i++) {
        format_setting(&model->type->options[i], model->options[i], setting);
        buffer_printf(&recorder->text, "option %s\n", setting);
    }
}

/* Removes the trace, unless its path has since come to name some other file. */
static void remove_file(const struct recorder *recorder)
{
    struct stat ours, named;

    if (fstat(recorder->fd, &ours) == 0 && S_ISREG(ours.st_mode) &&
        lstat(recorder->path, &named) == 0 && ours.st_dev == named.st_dev &&
        ours.st_ino == named.st_ino)
        unlink(recorder->path);
}

static void remove_if_empty(void)
{
    if (empty_recorder && empty_recorder->owner == getpid())
        remove_file(empty_recorder);
}

/*
 * Creates `path`, which must not exist. A character device such as /dev/null is accepted, since it
 * has no contents to lose. A tty is not, because it would display any passwords that are typed.
 */
static int open_file(const char *path)
{
    const int flags = O_WRONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK;
    struct stat status;
    int fd = stat(path, &status) == 0 && S_ISCHR(status.st_mode) ? open(path, flags) : -1;

    if (fd >= 0 && fstat(fd, &status) == 0 && S_ISCHR(status.st_mode) && !isatty(fd))
        return fd;
    if (fd >= 0)
        close(fd);
    return open(path, flags | O_CREAT | O_EXCL, 0600);
}

struct recorder *recorder_open(const char *path, const struct model *model, struct error *error)
{
    int fd = open_file(path);

    if (fd < 0) {
        if (errno == EEXIST)
            error_set(error, "cannot record to %s: it exists; remove it or choose another name",
                      path);
        else
            error_set(error, "cannot record to %s: %s", path, strerror(errno));
        return NULL;
    }
    struct recorder *recorder = xcalloc(1, sizeof *recorder);
    *recorder =
        (struct recorder){.type = model->type, .path = xstrdup(path), .fd = fd, .owner = getpid()};
    empty_recorder = recorder;
    atexit(remove_if_empty);
    sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = ignore_signal, .sa_flags = SA_RESTART},
              NULL);
    add_header(recorder, model);
    write_events(recorder, model->now);
    return recorder;
}

void recorder_close(struct recorder *recorder)
{
    if (!recorder)
        return;
    add_event(recorder, (struct event){.kind = EVENT_END, .time = clock_now() - recorder->epoch});
    flush(recorder);
    close(recorder->fd);
    buffer_free(&recorder->text);
    free(recorder->path);
    free(recorder);
}

void recorder_discard(struct recorder *recorder)
{
    if (recorder)
        remove_file(recorder);
    recorder_close(recorder);
}

/*
 * Records bytes as one or more events. Each line feed in the data ends an event, so that two traces
 * can be compared with diff(1).
 */
static void record_bytes(struct recorder *recorder, enum event_kind kind, int64_t now,
                         const uint8_t *bytes, size_t length)
{
    if (recorder->failure)
        return;
    while (length > 0) {
        size_t part = min_size(length, BYTES_PER_LINE);
        const uint8_t *line_feed = memchr(bytes, '\n', part);
        if (line_feed)
            part = (size_t)(line_feed - bytes) + 1;
        add_event(recorder, (struct event){kind, now, bytes, part});
        bytes += part;
        length -= part;
    }
    write_events(recorder, now);
}

void recorder_host(struct recorder *recorder, int64_t now, const uint8_t *bytes, size_t length)
{
    record_bytes(recorder, EVENT_HOST, now, bytes, length);
}

void recorder_sent(struct recorder *recorder, int64_t now, const uint8_t *bytes, size_t length)
{
    record_bytes(recorder, EVENT_SENT, now, bytes, length);
}

/* Keys and options are recorded by name, because their indexes may change between releases. */
void recorder_action(struct recorder *recorder, int64_t now, struct action action)
{
    const struct model_type *type = recorder->type;
    struct event event = {.kind = EVENT_ACTION, .time = now, .action = action};
    size_t index = (size_t)action.a;
    char text[SETTING_SIZE];

    if (action.kind == ACTION_CHARACTER) {
        event.kind = EVENT_TYPED;
        event.bytes = (const uint8_t *)text;
        event.length = utf8_encode((uint32_t)action.a, text);
    } else if (action.kind == ACTION_KEY) {
        if (index >= type->key_count)
            return;
        event.name = type->keys[index].name;
    } else if (action.kind == ACTION_OPTION) {
        if (index >= type->option_count || !option_is_valid(&type->options[index], action.b))
            return;
        format_setting(&type->options[index], action.b, text);
        event.name = text;
    } else if (action.kind >= ACTION_KINDS) {
        return;
    }
    add_event(recorder, event);
    write_events(recorder, now);
}

const char *recorder_error(const struct recorder *recorder)
{
    return recorder->failure ? recorder->error.text : NULL;
}
