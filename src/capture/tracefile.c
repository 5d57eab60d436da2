/*
 * Reads a trace, in UTF-8 or UTF-16 and with any line endings. It reads one line at a time, and
 * does not use textfile_read, because a trace may be larger than memory.
 */
#include <ctype.h>
#include <string.h>

#include "src/base/textfile.h"
#include "src/capture/reader.h"
#include "src/capture/trace.h"

/*
 * LINE_LIMIT leaves room in the input buffer for a CR LF in UTF-16. PREAMBLE_LIMIT bounds the
 * comments and blank lines that may come before TRACE_MAGIC when the format is being detected.
 */
enum { LINE_LIMIT = INPUT_WINDOW - 4, PREAMBLE_LIMIT = 16 << 10, SETTINGS_LIMIT = 16 << 10 };

enum encoding { UTF8, UTF16_LITTLE, UTF16_BIG };
static const char *const byte_order_marks[] = {"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"};

struct trace {
    enum encoding encoding;
    struct buffer line, utf16;
    struct lexer lexer;
    bool
        event_pending; /* `line` is the first event, which ended the header and is not yet parsed */
    bool unterminated; /* the file ended before `line` did */
    bool saw_end;      /* the latest event was EVENT_END */
    int64_t time;
};

static size_t unit_size(enum encoding encoding)
{
    return encoding == UTF8 ? 1 : 2;
}

/* Returns the code unit at byte offset `at`, or -1 if that is past the end of the input. */
static int unit_at(struct input *input, enum encoding encoding, size_t at)
{
    size_t end = at + unit_size(encoding);

    if (end > input->length && !input_need(input, end))
        return -1;
    if (encoding == UTF8)
        return input->bytes[at];
    const uint8_t *pair = input->bytes + at;
    return encoding == UTF16_BIG ? pair[0] << 8 | pair[1] : pair[1] << 8 | pair[0];
}

/*
 * Detects the encoding, and returns the length of the byte-order mark. If there is no mark, a NUL
 * in either of the first two bytes means UTF-16.
 */
static size_t find_encoding(struct input *input, enum encoding *encoding)
{
    for (*encoding = UTF8; *encoding < COUNT(byte_order_marks); ++*encoding)
        if (input_matches(input, 0, byte_order_marks[*encoding]))
            return strlen(byte_order_marks[*encoding]);
    *encoding = UTF8;
    if (input_need(input, 2) && (!input->bytes[0] || !input->bytes[1]))
        *encoding = input->bytes[0] ? UTF16_LITTLE : UTF16_BIG;
    return 0;
}

static bool is_line_end(int unit)
{
    return unit == '\n' || unit == '\r';
}

static bool recognise(struct input *input)
{
    enum encoding encoding;
    size_t at = find_encoding(input, &encoding), step = unit_size(encoding);

    for (bool comment = false; at < PREAMBLE_LIMIT; at += step) {
        int unit = unit_at(input, encoding, at);
        comment = unit == '#' || (comment && unit >= '\t' && !is_line_end(unit));
        if (!comment && !is_line_end(unit) && unit != ' ' && unit != '\t')
            break;
    }
    for (const char *magic = TRACE_MAGIC; *magic; magic++, at += step) {
        int unit = unit_at(input, encoding, at);
        if (unit != *magic && unit != toupper(*magic))
            return false;
    }
    return unit_at(input, encoding, at) == ' ' || unit_at(input, encoding, at) == '\t';
}

static bool decode_line(struct capture *capture, const uint8_t *bytes, size_t length)
{
    struct trace *trace = capture->state;
    struct error error;

    buffer_truncate(&trace->line, 0);
    if (trace->encoding == UTF8) {
        buffer_append(&trace->line, bytes, length);
    } else {
        buffer_truncate(&trace->utf16, 0);
        buffer_printf(&trace->utf16, "%s", byte_order_marks[trace->encoding]);
        buffer_append(&trace->utf16, bytes, length);
        if (!textfile_decode("", trace->utf16.bytes, trace->utf16.length, &trace->line, &error))
            return capture_fail(capture, "this line is not UTF-16 text; mend it or take it out");
    }
    if (strlen(buffer_string(&trace->line)) != trace->line.length)
        return capture_fail(capture, "this line has a NUL in it; write that as \\x00");
    trace->lexer.at = buffer_string(&trace->line);
    return true;
}

static bool read_line(struct capture *capture)
{
    struct trace *trace = capture->state;
    struct input *input = &capture->input;
    size_t length = 0, step = unit_size(trace->encoding);
    int unit;

    while ((unit = unit_at(input, trace->encoding, length)) >= 0 && !is_line_end(unit))
        length += step;
    if (unit < 0 && length == 0)
        return false;
    capture->line++;
    if (length > LINE_LIMIT)
        return capture_fail(capture, "this line is 1 MiB long or more; split it");
    trace->unterminated = unit < 0;
    size_t ending = trace->unterminated ? 0 : step;
    if (unit == '\r' && unit_at(input, trace->encoding, length + step) == '\n')
        ending += step;
    return decode_line(capture, input_take(input, length + ending), length);
}

/* Reads the next line that is neither blank nor a comment. */
static bool find_line(struct capture *capture)
{
    struct trace *trace = capture->state;

    while (read_line(capture))
        if (!lexer_at_end(&trace->lexer))
            return true;
    return false;
}

static bool check_version(struct capture *capture)
{
    struct trace *trace = capture->state;
    long version;

    if (!find_line(capture) || !lexer_keyword(&trace->lexer, TRACE_MAGIC) ||
        !lexer_number(&trace->lexer, "the version", 1, INT32_MAX, &version))
        return capture_fail(capture, "a trace begins with '%s %d'; mend that, or try %s",
                            TRACE_MAGIC, TRACE_VERSION, "--input-format raw");
    if (version > TRACE_VERSION)
        return capture_fail(capture,
                            "this trace is of version %ld, and this vintty reads only up to "
                            "version %d; use a newer vintty",
                            version, TRACE_VERSION);
    return true;
}

static bool parse_header_line(struct capture *capture, struct lexer *lexer)
{
    bool is_model = lexer_keyword(lexer, "model");
    const char *value = is_model || lexer_keyword(lexer, "option") ? lexer_word(lexer, "") : NULL;

    if (!value || !lexer_at_end(lexer))
        return capture_fail(capture, "expected 'model NAME', 'option NAME=VALUE' or a time");
    if (is_model) {
        buffer_truncate(&capture->model, 0);
        buffer_printf(&capture->model, "%s", value);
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

    input_take(&capture->input, find_encoding(&capture->input, &trace->encoding));
    if (!check_version(capture))
        return false;
    while (find_line(capture)) {
        trace->event_pending = isdigit((uint8_t)*trace->lexer.at);
        if (trace->event_pending || trace->unterminated)
            break;
        if (!parse_header_line(capture, &trace->lexer))
            return false;
    }
    return !capture->failed;
}

/*
 * Parses decimal seconds into microseconds. It avoids floating point, because a replay must meet
 * the model's deadlines to the microsecond.
 */
static bool parse_time(struct lexer *lexer, int64_t *time)
{
    const char *word = lexer_word(lexer, "the time"), *at = word;

    if (!word)
        return false;
    for (*time = 0; isdigit((uint8_t)*at) && *time <= CAPTURE_MAX_TIME; at++)
        *time = *time * 10 + (*at - '0') * SECOND;
    if (at > word && *at == '.') {
        at++;
        for (int64_t scale = SECOND / 10; isdigit((uint8_t)*at); scale /= 10)
            *time += (*at++ - '0') * scale;
    }
    if (*at || *time > CAPTURE_MAX_TIME)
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
        if (!trace->unterminated || trace->saw_end)
            return capture_fail(capture, "%s", trace->lexer.error.text);
        /* The last line is truncated. Keep its bytes, except one whose \x escape lost a digit. */
        if (event->length > 0 && ends_in_half_an_escape(&trace->line))
            event->length--;
        if (event->length == 0)
            return warn_truncated(capture);
    }
    if (trace->unterminated && event->kind == EVENT_ACTION && event->name)
        return warn_truncated(capture); /* the name may be incomplete, as F1 for F12 */
    trace->time = max_int64(trace->time, time);
    event->time = trace->time;
    trace->saw_end = event->kind == EVENT_END;
    return true;
}

static void release(struct capture *capture)
{
    struct trace *trace = capture->state;

    buffer_free(&trace->line);
    buffer_free(&trace->utf16);
    lexer_free(&trace->lexer);
}

const struct reader trace_reader = {.timed = true,
                                    .state_size = sizeof(struct trace),
                                    .recognise = recognise,
                                    .next = next,
                                    .start = start,
                                    .release = release};
