/* Reads a trace: its header, and then one event from each line. */
#include <ctype.h>
#include <string.h>

#include "src/capture/reader.h"
#include "src/capture/text_reader.h"
#include "src/capture/trace.h"

/*
 * PREAMBLE_LIMIT bounds the comments and blank lines that may come before TRACE_MAGIC when the
 * format is being detected.
 */
enum { LINE_LIMIT = 1 << 20, PREAMBLE_LIMIT = 16 << 10, SETTINGS_LIMIT = 16 << 10 };

struct trace {
    struct text_reader reader;
    struct lexer lexer;
    bool event_pending; /* the line is the first event, which ended the header */
    bool saw_end;       /* the latest event was EVENT_END */
    int64_t time;
};

static bool recognise(struct input *input)
{
    struct text_peek peek = text_peek_start(input);
    int unit = text_peek_next(&peek);

    for (bool comment = false; peek.at <= PREAMBLE_LIMIT; unit = text_peek_next(&peek)) {
        comment = unit == '#' || (comment && unit >= '\t' && !text_is_line_end(unit));
        if (!comment && !text_is_line_end(unit) && unit != ' ' && unit != '\t')
            break;
    }
    for (const char *magic = TRACE_MAGIC; *magic; magic++, unit = text_peek_next(&peek))
        if (unit != *magic && unit != toupper(*magic))
            return false;
    return unit == ' ' || unit == '\t';
}

/* Reads the next line that is neither blank nor a comment. */
static bool find_line(struct capture *capture)
{
    struct trace *trace = capture->state;

    while (text_reader_next(&trace->reader, capture)) {
        trace->lexer.at = buffer_string(&trace->reader.line);
        if (!lexer_at_end(&trace->lexer))
            return true;
    }
    return false;
}

static bool check_version(struct capture *capture)
{
    struct trace *trace = capture->state;
    long version;

    if (!find_line(capture) || !lexer_keyword(&trace->lexer, TRACE_MAGIC) ||
        !lexer_number(&trace->lexer, "the version", 1, INT32_MAX, &version))
        return capture_fail(capture, "a trace begins with '%s %d'; mend that, or try %s",
                            TRACE_MAGIC, TRACE_FIRST_VERSION, "--input-format raw");
    if (version > TRACE_VERSION)
        return capture_fail(capture,
                            "this trace is of version %ld, and this vintty reads only up to "
                            "version %d; use a newer vintty",
                            version, TRACE_VERSION);
    return true;
}

static bool parse_header_line(struct capture *capture, struct lexer *lexer)
{
    struct buffer *single = lexer_keyword(lexer, "model")   ? &capture->model
                            : lexer_keyword(lexer, "entry") ? &capture->entry
                                                            : NULL;
    const char *value = single || lexer_keyword(lexer, "option") ? lexer_word(lexer, "") : NULL;

    if (!value || !lexer_at_end(lexer))
        return capture_fail(capture, "expected 'model NAME', 'option NAME=VALUE' or a time");
    if (single) {
        buffer_truncate(single, 0);
        buffer_printf(single, "%s", value);
    } else {
        buffer_append(&capture->settings, value, strlen(value) + 1);
    }
    if (capture->settings.length > SETTINGS_LIMIT)
        return capture_fail(capture, "the options come to more than 16 KiB; take some out");
    return true;
}

static bool start(struct capture *capture)
{
    struct trace *trace = capture->state;

    text_reader_start(&trace->reader, capture, LINE_LIMIT);
    if (!check_version(capture))
        return false;
    while (find_line(capture)) {
        trace->event_pending = isdigit((uint8_t)*trace->lexer.at);
        if (trace->event_pending || trace->reader.unterminated)
            break;
        if (!parse_header_line(capture, &trace->lexer))
            return false;
    }
    return !capture->failed;
}

static bool parse_time(struct lexer *lexer, int64_t *time)
{
    const char *word = lexer_word(lexer, "the time"), *at = word;

    if (!word)
        return false;
    if (!capture_parse_seconds(&at, time) || *at)
        return error_set(&lexer->error,
                         "'%.40s' is not a time; begin the line with seconds, such as 1.25, of at "
                         "most ten years",
                         word);
    return true;
}

static bool ends_in_half_an_escape(const struct buffer *line)
{
    return line->length >= 3 && memcmp(line->bytes + line->length - 3, "\\x", 2) == 0;
}

static bool warn_truncated(struct capture *capture)
{
    return capture_warn(capture, "truncated, or still being written: the trace has no 'end' line");
}

static bool next(struct capture *capture, struct event *event)
{
    struct trace *trace = capture->state;
    int64_t time = 0;

    if (!trace->event_pending && !find_line(capture))
        return capture->failed || trace->saw_end ? false : warn_truncated(capture);
    trace->event_pending = false;
    if (!parse_time(&trace->lexer, &time) || !trace_parse(&trace->lexer, event)) {
        if (!trace->reader.unterminated || trace->saw_end)
            return capture_fail(capture, "%s", trace->lexer.error.text);
        /* The last line is truncated. Keep its bytes, except one whose \x escape lost a digit. */
        if (event->length > 0 && ends_in_half_an_escape(&trace->reader.line))
            event->length--;
        if (event->length == 0)
            return warn_truncated(capture);
    }
    if (trace->reader.unterminated && event->kind == EVENT_ACTION && event->name)
        return warn_truncated(capture); /* the name may be incomplete, as F1 for F12 */
    trace->time = max_int64(trace->time, time);
    event->time = trace->time;
    trace->saw_end = event->kind == EVENT_END;
    return true;
}

static void release(struct capture *capture)
{
    struct trace *trace = capture->state;

    text_reader_free(&trace->reader);
    lexer_free(&trace->lexer);
}

const struct reader trace_reader = {.timed = true,
                                    .state_size = sizeof(struct trace),
                                    .recognise = recognise,
                                    .next = next,
                                    .start = start,
                                    .release = release};
