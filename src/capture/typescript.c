/*
 * Reads typescripts, as written by script(1) from util-linux or the BSDs. A typescript is a header
 * line, the host's bytes, a line feed and a trailer line; `script -a` appends all of those again.
 * util-linux translates the header and the trailer, except for the details in square brackets.
 */
#include <string.h>

#include "src/capture/reader.h"

enum { LINE_LIMIT = 16 << 10, TRAILER_LIMIT = 256 };

static const char byte_order_mark[] = "\xef\xbb\xbf";
static const char started[] = "Script started on ", done[] = "Script done on ";
static const char bsd_command[] = "Command: ", bsd_status[] = "Command exit status: ";

struct typescript {
    bool has_header; /* a header was read, so a trailer is expected */
};

static bool is_line_text(uint8_t byte)
{
    return byte >= ' ' || byte == '\t' || byte == '\r';
}

/*
 * Returns the offset just past the line that starts at `at`, or that of the end of the file if it
 * comes first. Returns `at` if the line is longer than `limit`.
 */
static size_t line_end(struct input *input, size_t at, size_t limit)
{
    for (size_t end = at; end < at + limit; end++) {
        if (!input_need(input, end + 1))
            return end;
        if (input->bytes[end] == '\n')
            return end + 1;
    }
    return at;
}

static bool contains(const struct input *input, size_t from, size_t to, const char *text)
{
    return memmem(input->bytes + from, to - from, text, strlen(text)) != NULL;
}

static bool ends_details(const struct input *input, size_t from, size_t to)
{
    return contains(input, from, to, " <not executed on terminal>]") ||
           contains(input, from, to, "\" LINES=\"");
}

/* Recognises a header in any language by the time zone, such as "+01:00", and the " [" after it. */
static bool is_translated_header(struct input *input, size_t at)
{
    for (size_t i = at; i < at + TRAILER_LIMIT; i++) {
        if (!input_need(input, i + 1) || !is_line_text(input->bytes[i]))
            return false;
        if (i > at + 20 && input->bytes[i - 3] == ':' && input_matches(input, i, " ["))
            return input_matches(input, i + 2, "COMMAND=\"") ||
                   input_matches(input, i + 2, "TERM=\"") || input_matches(input, i + 2, "<not ");
    }
    return false;
}

/* Returns the length of the header at the start of the input, or 0 if there is none. */
static size_t measure_header(struct input *input)
{
    size_t at = input_matches(input, 0, byte_order_mark) ? strlen(byte_order_mark) : 0;

    if (!input_matches(input, at, started) && !is_translated_header(input, at))
        return 0;
    size_t first = line_end(input, at, LINE_LIMIT);
    if (!contains(input, at, first, " [COMMAND=\"")) {
        bool bsd = !contains(input, at, first, " [") && input_matches(input, first, bsd_command);
        return bsd ? line_end(input, first, LINE_LIMIT) : first;
    }
    /* The command may contain line feeds, so look for the line on which the details end. */
    for (size_t end = first; end > at && end < LINE_LIMIT; end = line_end(input, at, LINE_LIMIT)) {
        if (ends_details(input, at, end))
            return end;
        at = end;
    }
    return first;
}

static bool recognise(struct input *input)
{
    return measure_header(input) != 0;
}

static bool start(struct capture *capture)
{
    struct typescript *typescript = capture->state;
    size_t length = measure_header(&capture->input);

    input_take(&capture->input, length);
    typescript->has_header = length != 0;
    return true;
}

/*
 * Returns the length of the trailer that starts with the line feed at the front of the input, or 0
 * if there is none. A real trailer is followed by another header or by the end of the file;
 * anything else is text that the session printed.
 */
static size_t measure_trailer(struct input *input)
{
    size_t at = input_matches(input, 1, bsd_status) ? line_end(input, 1, TRAILER_LIMIT) : 1;
    size_t end = line_end(input, at, TRAILER_LIMIT);
    bool english = input_matches(input, at, done);

    if (!english && !contains(input, at, end, " [COMMAND_EXIT_CODE=\""))
        return 0;
    if (english && input_matches(input, end, started))
        return end;
    while (end < TRAILER_LIMIT &&
           (input_matches(input, end, "\r") || input_matches(input, end, "\n")))
        end++;
    return input_need(input, end + 1) ? 0 : end;
}

/* Returns the number of buffered bytes, at least 1, before a line feed that may start a trailer. */
static size_t measure_output(const struct input *input)
{
    const uint8_t *end = input->bytes + input->length, *at = input->bytes;

    while ((at = memchr(at + 1, '\n', (size_t)(end - at - 1))))
        if (end - at <= TRAILER_LIMIT || memcmp(at + 1, done, strlen(done)) == 0 ||
            memcmp(at + 1, bsd_status, strlen(bsd_status)) == 0)
            return (size_t)(at - input->bytes);
    return input->length;
}

static bool next(struct capture *capture, struct event *event)
{
    struct typescript *typescript = capture->state;
    struct input *input = &capture->input;

    while (input_need(input, 1)) {
        size_t trailer = input->bytes[0] == '\n' ? measure_trailer(input) : 0;
        if (trailer == 0)
            return capture_deliver(capture, event, measure_output(input));
        input_take(input, trailer);
        start(capture);
    }
    if (typescript->has_header)
        capture_warn(capture,
                     "truncated, or still being written: script's closing line is missing");
    return false;
}

const struct reader typescript_reader = {
    .state_size = sizeof(struct typescript), .recognise = recognise, .next = next, .start = start};
