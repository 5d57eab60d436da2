/* Detects the format of a capture and calls its reader. The reader for raw bytes is here too. */
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/capture/archive.h"
#include "src/capture/reader.h"

const char *const capture_format_names[CAPTURE_FORMATS] = {
    "auto", "raw", "trace", "asciicast", "timing", "ttyrec", "typescript"};

static bool next_raw(struct capture *capture, struct event *event)
{
    return input_need(&capture->input, 1) && capture_deliver(capture, event, capture->input.length);
}

static const struct reader raw_reader = {.next = next_raw};

static const struct reader *const readers[CAPTURE_FORMATS] = {
    [CAPTURE_RAW] = &raw_reader,        [CAPTURE_TRACE] = &trace_reader,
    [CAPTURE_ASCIICAST] = &cast_reader, [CAPTURE_TIMING] = &timing_reader,
    [CAPTURE_TTYREC] = &ttyrec_reader,  [CAPTURE_TYPESCRIPT] = &typescript_reader,
};

static void PRINTF_LIKE(2, 0) set_error(struct capture *capture, const char *format, va_list values)
{
    struct buffer text = {0};

    buffer_printf(&text, "%s", capture->name);
    if (capture->failed && capture->line)
        buffer_printf(&text, ":%" PRIu64, capture->line);
    buffer_printf(&text, ": ");
    buffer_vprintf(&text, format, values);
    error_set(&capture->error, "%s", buffer_string(&text));
    buffer_free(&text);
}

bool capture_fail(struct capture *capture, const char *format, ...)
{
    va_list values;

    capture->failed = true;
    va_start(values, format);
    set_error(capture, format, values);
    va_end(values);
    return false;
}

bool capture_warn(struct capture *capture, const char *format, ...)
{
    va_list values;

    capture->failed = false;
    va_start(values, format);
    set_error(capture, format, values);
    va_end(values);
    return false;
}

bool capture_deliver(struct capture *capture, struct event *event, size_t length)
{
    event->kind = EVENT_HOST;
    event->bytes = input_take(&capture->input, length);
    event->length = length;
    return true;
}

void capture_resize(struct capture *capture, long long rows, long long cols)
{
    if (rows > 0)
        capture->rows = (int)min_int64(rows, INT32_MAX);
    if (cols > 0)
        capture->cols = (int)min_int64(cols, INT32_MAX);
}

bool capture_deliver_size(struct capture *capture, struct event *event, int64_t time)
{
    int *dimension = capture->rows ? &capture->rows : &capture->cols;

    if (*dimension == 0)
        return false;
    snprintf(capture->size_setting, sizeof capture->size_setting, "%s=%d",
             capture->rows ? "rows" : "cols", *dimension);
    *dimension = 0;
    *event = (struct event){EVENT_ACTION, time, .action.kind = ACTION_OPTION,
                            .name = capture->size_setting, .optional = true};
    return true;
}

bool capture_parse_seconds(const char **text, int64_t *time)
{
    const char *at = *text;

    for (*time = 0; isdigit((uint8_t)*at) && *time <= CAPTURE_MAX_TIME; at++)
        *time = *time * 10 + (*at - '0') * SECOND;
    if (at == *text)
        return false;
    if (*at == '.') {
        at++;
        for (int64_t scale = SECOND / 10; isdigit((uint8_t)*at); scale /= 10)
            *time += (*at++ - '0') * scale;
    }
    *text = at;
    return *time <= CAPTURE_MAX_TIME;
}

/* A reader sees a failed read as the end of the file, so the read error replaces its message. */
static void finish(struct capture *capture)
{
    capture->finished = true;
    if (capture->input.failure)
        capture_fail(capture, "cannot read it: %s", strerror(capture->input.failure));
}

/* Archives come first, because the start of some can pass for a ttyrec record. */
static bool recognise(struct capture *capture)
{
    const struct archive_format *archive = archive_recognise(&capture->input);

    if (archive)
        return capture_fail(capture, "it is %s; unpack it first, as with '%s FILE'",
                            archive->description, archive->command);
    for (enum capture_format format = CAPTURE_TRACE; format < CAPTURE_FORMATS; format++) {
        if (readers[format]->recognise(&capture->input)) {
            capture->format = format;
            return true;
        }
    }
    capture->format = CAPTURE_RAW;
    return true;
}

static bool start(struct capture *capture)
{
    if (capture->format == CAPTURE_AUTO && !recognise(capture))
        return false;
    const struct reader *reader = readers[capture->format];
    capture->timed = reader->timed;
    if (reader->state_size)
        capture->state = xcalloc(1, reader->state_size);
    return !reader->start || reader->start(capture);
}

static struct capture *open_files(struct capture_file file, struct capture_file typescript,
                                  enum capture_format format, struct error *error)
{
    struct capture *capture = xcalloc(1, sizeof *capture);

    capture->name = file.name;
    capture->typescript = typescript;
    capture->idle_limit = NEVER;
    capture->format = format;
    input_start(&capture->input, file.fd);
    if (start(capture) && !capture->input.failure)
        return capture;
    finish(capture);
    *error = capture->error;
    capture_close(capture);
    return NULL;
}

struct capture *capture_open(int fd, const char *name, enum capture_format format,
                             struct error *error)
{
    return open_files((struct capture_file){fd, name}, (struct capture_file){0}, format, error);
}

struct capture *capture_open_timed(struct capture_file timing, struct capture_file typescript,
                                   struct error *error)
{
    return open_files(timing, typescript, CAPTURE_TIMING, error);
}

void capture_close(struct capture *capture)
{
    if (capture->state && readers[capture->format]->release)
        readers[capture->format]->release(capture);
    free(capture->state);
    buffer_free(&capture->model);
    buffer_free(&capture->entry);
    buffer_free(&capture->settings);
    input_free(&capture->input);
    free(capture);
}

bool capture_next(struct capture *capture, struct event *event)
{
    *event = (struct event){0};
    if (!capture->finished && !readers[capture->format]->next(capture, event))
        finish(capture);
    return !capture->finished;
}
