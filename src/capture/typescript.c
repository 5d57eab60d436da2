/*
 * Typescripts, as script(1) of util-linux and of the BSDs writes them: a header line, the host's
 * bytes, a line feed and a trailer line; and all of that again for each `script -a`. util-linux
 * translates its words, but not the details in brackets that follow them.
 */
#include <string.h>

#include "src/capture/reader.h"

enum { LINE_LIMIT = 16 << 10, TRAILER_LIMIT = 256 };

static const char byte_order_mark[] = "\xef\xbb\xbf";
static const char started[] = "Script started on ", done[] = "Script done on ";
static const char bsd_command[] = "Command: ", bsd_status[] = "Command exit status: ";

struct typescript {
    bool has_header; /* so a trailer is due */
};

static bool is_line_text(uint8_t byte)
{
    return byte >= ' ' || byte == '\t' || byte == '\r';
}

/* Where the text at `at` ends: after its line feed, or at the end of the file. Else `at` itself. */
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

/* A header in any language has the end of a time zone, "+01:00", just before its details. */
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

/* The length of the header that comes next, or 0. */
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
    /* The command may have line feeds in it. */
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
 * The length of the trailer that the next byte, a line feed, begins; or 0. The end of the file or
 * another header must follow, or else it is only something that the session printed.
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

/* How many of the bytes at hand, one at least, come before anything that could be a trailer. */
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
