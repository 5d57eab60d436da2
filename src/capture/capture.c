/* Detects the format of a capture and calls its reader. The reader for raw bytes is here too. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/capture/reader.h"

const char *const capture_format_names[CAPTURE_FORMATS] = {"auto", "raw", "trace", "ttyrec",
                                                           "typescript"};

static bool next_raw(struct capture *capture, struct event *event)
{
    return input_need(&capture->input, 1) && capture_deliver(capture, event, capture->input.length);
}

static const struct reader raw_reader = {.next = next_raw};

static const struct reader *const readers[CAPTURE_FORMATS] = {
    [CAPTURE_RAW] = &raw_reader,
    [CAPTURE_TRACE] = &trace_reader,
    [CAPTURE_TTYREC] = &ttyrec_reader,
    [CAPTURE_TYPESCRIPT] = &typescript_reader,
};

/* The magic numbers of compressed files, which are refused with advice on unpacking them. */
static const struct {
    const char *magic, *program;
} compressors[] = {
    {"\x1f\x8b\x08", "gzip"},
    {"BZh91AY&SY", "bzip2"},
    {"\xfd"
     "7zXZ",
     "xz"},
    {"\x28\xb5\x2f\xfd", "zstd"},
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

/* A reader sees a failed read as the end of the file, so the read error replaces its message. */
static void finish(struct capture *capture)
{
    capture->finished = true;
    if (capture->input.failure)
        capture_fail(capture, "cannot read it: %s", strerror(capture->input.failure));
}

static bool recognise(struct capture *capture)
{
    for (enum capture_format format = CAPTURE_TRACE; format < CAPTURE_FORMATS; format++) {
        if (readers[format]->recognise(&capture->input)) {
            capture->format = format;
            return true;
        }
    }
    for (size_t i = 0; i < COUNT(compressors); i++)
        if (input_matches(&capture->input, 0, compressors[i].magic))
            return capture_fail(capture, "it is compressed; pipe it through '%s -dc'",
                                compressors[i].program);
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

struct capture *capture_open(int fd, const char *name, enum capture_format format,
                             struct error *error)
{
    struct capture *capture = xcalloc(1, sizeof *capture);

    capture->name = name;
    capture->format = format;
    input_start(&capture->input, fd);
    if (start(capture) && !capture->input.failure)
        return capture;
    finish(capture);
    *error = capture->error;
    capture_close(capture);
    return NULL;
}

void capture_close(struct capture *capture)
{
    if (capture->state && readers[capture->format]->release)
        readers[capture->format]->release(capture);
    free(capture->state);
    buffer_free(&capture->model);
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
