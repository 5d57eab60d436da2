/*
 * Reads asciicasts, as written by asciinema(1). The first line is a JSON object, and each other
 * line is an array of a time, a code and a string. Version 2 counts its times from the start.
 * Version 3 counts each from the event before, keeps the size under "term", and allows comments.
 */
#include <ctype.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "models/utf8.h"
#include "src/capture/reader.h"
#include "src/capture/text_reader.h"

enum { HEADER_LIMIT = 64 << 10, LINE_LIMIT = 16 << 20, VERSION_1_LOOKAHEAD = 4 << 10 };

static const char blanks[] = " \t";

struct cast {
    struct text_reader reader;
    json_int_t version;
    int64_t time;
    json_t *data; /* the string of the latest event, or NULL */
};

/*
 * Parses `text` as a header, or returns NULL. A header must have a size as well as a "version",
 * because other JSON files have a "version" too.
 */
static json_t *parse_header(const struct buffer *text)
{
    json_t *header = text->length <= HEADER_LIMIT
                         ? json_loadb(buffer_string(text), text->length, JSON_ALLOW_NUL, NULL)
                         : NULL;

    if (json_is_integer(json_object_get(header, "version")) &&
        (json_object_get(header, "width") || json_object_get(header, "term")))
        return header;
    json_decref(header);
    return NULL;
}

/*
 * Appends the next character, or '?' for one that is not ASCII. Returns false at the end of the
 * input, at a control code other than a tab or a line end, and at a line end if `within_line`.
 */
static bool peek_character(struct text_peek *peek, struct buffer *text, bool within_line)
{
    int unit = text_peek_next(peek);

    if (text_is_line_end(unit) ? within_line : unit < ' ' && unit != '\t')
        return false;
    buffer_append_byte(text, unit < ASCII_DEL ? (uint8_t)unit : '?');
    return true;
}

/* Version 1 is a single object, often of many lines. It is recognised in order to be refused. */
static bool is_version_1(const char *text)
{
    return strstr(text, "\"version\"") && strstr(text, "\"width\"") && strstr(text, "\"stdout\"");
}

static bool recognise(struct input *input)
{
    struct text_peek peek = text_peek_start(input);
    struct buffer text = {0};
    int unit;

    do
        unit = text_peek_next(&peek);
    while ((text_is_line_end(unit) || unit == ' ') && peek.at < HEADER_LIMIT);
    if (unit != '{')
        return false;
    buffer_append_byte(&text, '{');
    while (text.length <= HEADER_LIMIT && peek_character(&peek, &text, true))
        continue;

    json_t *header = parse_header(&text);
    while (!header && text.length < VERSION_1_LOOKAHEAD && peek_character(&peek, &text, false))
        continue;
    bool recognised = header || is_version_1(buffer_string(&text));
    json_decref(header);
    buffer_free(&text);
    return recognised;
}

/* Reads the next line that is neither blank nor a comment, and returns its first character. */
static const char *find_line(struct capture *capture)
{
    struct cast *cast = capture->state;

    while (text_reader_next(&cast->reader, capture)) {
        const char *at = buffer_string(&cast->reader.line);

        at += strspn(at, blanks);
        if (*at && *at != '#')
            return at;
    }
    return NULL;
}

/* Converts seconds to microseconds, within what an event's time may be. */
static int64_t read_seconds(const json_t *number)
{
    double time = json_number_value(number) * SECOND + 0.5;

    return time < 0 ? 0 : time > (double)CAPTURE_MAX_TIME ? CAPTURE_MAX_TIME : (int64_t)time;
}

static void read_header(struct capture *capture, const json_t *header)
{
    struct cast *cast = capture->state;
    const json_t *term = json_object_get(header, "term");
    const json_t *idle = json_object_get(header, "idle_time_limit");
    bool nested = json_is_object(term);
    const char *type =
        json_string_value(nested ? json_object_get(term, "type")
                                 : json_object_get(json_object_get(header, "env"), "TERM"));

    cast->version = json_integer_value(json_object_get(header, "version"));
    capture->modern = true;
    if (type)
        snprintf(capture->term, sizeof capture->term, "%s", type);
    capture_resize(capture,
                   json_integer_value(nested ? json_object_get(term, "rows")
                                             : json_object_get(header, "height")),
                   json_integer_value(nested ? json_object_get(term, "cols")
                                             : json_object_get(header, "width")));
    if (read_seconds(idle) > 0)
        capture->idle_limit = read_seconds(idle);
}

/* Returns whether the next line is the first event as src/replay/asciicast.c writes it. */
static bool opens_as_ours(struct capture *capture)
{
    struct text_peek peek = {&capture->input, ((struct cast *)capture->state)->reader.encoding};

    for (const char *at = "[0.000000, \"o\", \"\\u001b[H\\u001b[2J\\u001b[?25h\"]"; *at; at++)
        if (text_peek_next(&peek) != *at)
            return false;
    return true;
}

static bool start(struct capture *capture)
{
    struct cast *cast = capture->state;

    text_reader_start(&cast->reader, capture, LINE_LIMIT);
    json_t *header = find_line(capture) ? parse_header(&cast->reader.line) : NULL;
    if (header)
        read_header(capture, header);
    json_decref(header);
    if (capture->failed)
        return false;
    capture->redrawn = opens_as_ours(capture);
    if (cast->version > 3)
        return capture_fail(capture, "this asciicast is of a version after 3; 'asciinema convert "
                                     "-f asciicast-v3' makes one that vintty reads");
    return cast->version >= 2 ||
           capture_fail(capture, "this is not the header of an asciicast of version 2 or 3; "
                                 "'asciinema convert' makes one from version 1");
}

/*
 * Parses the punctuation `before`, and then a number or a string. An event is parsed one value at a
 * time, because a long line of nested arrays would take many times its size in memory.
 */
static json_t *parse_value(const char **at, char before)
{
    json_error_t error;

    *at += strspn(*at, blanks);
    if (**at != before)
        return NULL;
    *at += 1 + strspn(*at + 1, blanks);
    if (**at != '"' && **at != '-' && !isdigit((uint8_t) * *at))
        return NULL;

    json_t *value =
        json_loads(*at, JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL, &error);
    if (value)
        *at += error.position;
    return value;
}

/* Sets the cast's `time` and `data`. `code` becomes the event's letter, or 0 for a longer code. */
static bool parse_event(struct cast *cast, const char *at, char *code)
{
    json_t *time = parse_value(&at, '['), *name = parse_value(&at, ',');

    json_decref(cast->data);
    cast->data = parse_value(&at, ',');
    at += strspn(at, blanks);

    bool valid = json_is_number(time) && json_is_string(name) && json_is_string(cast->data) &&
                 *at == ']' && !at[1 + strspn(at + 1, blanks)];
    if (valid) {
        int64_t since = cast->version == 2 ? 0 : cast->time;

        cast->time = max_int64(cast->time, min_int64(since + read_seconds(time), CAPTURE_MAX_TIME));
        *code = *(json_string_length(name) == 1 ? json_string_value(name) : "");
    }
    json_decref(time);
    json_decref(name);
    return valid;
}

static bool is_utf8(const char *text)
{
    while (*text) {
        const char *start = text;

        if (utf8_next(&text) == UTF8_REPLACEMENT && text - start == 1)
            return false;
    }
    return true;
}

/* Sets the capture's error to the reason why `line` is not an event. Returns false. */
static bool explain_bad_event(struct capture *capture, const char *line)
{
    if (((struct cast *)capture->state)->reader.unterminated)
        return capture_warn(
            capture,
            "truncated, or still being written: the asciicast ends in the middle of an event");
    if (!is_utf8(line))
        return capture_fail(
            capture,
            "this line is not UTF-8; convert the file, as with 'iconv -f CP1252 -t UTF-8'");
    return capture_fail(
        capture, "expected an event such as [1.5, \"o\", \"text\"]; mend this line or take it out");
}

/* The data of a resize is "COLSxROWS". */
static void read_resize(struct capture *capture, const char *data)
{
    char *end;
    long cols = strtol(data, &end, 10);

    if (*end == 'x')
        capture_resize(capture, strtol(end + 1, NULL, 10), cols);
}

static bool next(struct capture *capture, struct event *event)
{
    struct cast *cast = capture->state;
    const char *line;
    char code;

    while (!capture_deliver_size(capture, event, cast->time)) {
        if (!(line = find_line(capture)))
            return false;
        if (!parse_event(cast, line, &code))
            return explain_bad_event(capture, line);

        const char *data = json_string_value(cast->data);
        size_t length = json_string_length(cast->data);
        if (code == 'r') {
            read_resize(capture, data);
        } else if (code == 'x' || (code == 'o' && length == 0)) {
            *event = (struct event){EVENT_END, cast->time};
            break;
        } else if (code == 'o' || (code == 'i' && length > 0)) {
            *event = (struct event){code == 'o' ? EVENT_HOST : EVENT_SENT, cast->time,
                                    (const uint8_t *)data, length};
            break;
        }
    }
    return true;
}

static void release(struct capture *capture)
{
    struct cast *cast = capture->state;

    text_reader_free(&cast->reader);
    json_decref(cast->data);
}

const struct reader cast_reader = {.timed = true,
                                   .state_size = sizeof(struct cast),
                                   .recognise = recognise,
                                   .next = next,
                                   .start = start,
                                   .release = release};
