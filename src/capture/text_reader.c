#include "src/capture/text_reader.h"

#include <string.h>

#include "src/base/textfile.h"
#include "src/capture/reader.h"

static const char *const byte_order_marks[] = {"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"};

static size_t unit_size(enum text_encoding encoding)
{
    return encoding == TEXT_UTF8 ? 1 : 2;
}

/* Returns the code unit at byte offset `at`, or -1 if that is past the end of the input. */
static int unit_at(struct input *input, enum text_encoding encoding, size_t at)
{
    size_t end = at + unit_size(encoding);

    if (end > input->length && !input_need(input, end))
        return -1;
    if (encoding == TEXT_UTF8)
        return input->bytes[at];
    const uint8_t *pair = input->bytes + at;
    return encoding == TEXT_UTF16_BIG ? pair[0] << 8 | pair[1] : pair[1] << 8 | pair[0];
}

/* If there is no byte-order mark, a NUL in either of the first two bytes means UTF-16. */
struct text_peek text_peek_start(struct input *input)
{
    for (enum text_encoding encoding = TEXT_UTF8; encoding < COUNT(byte_order_marks); encoding++)
        if (input_matches(input, 0, byte_order_marks[encoding]))
            return (struct text_peek){input, encoding, strlen(byte_order_marks[encoding])};
    if (input_need(input, 2) && (!input->bytes[0] || !input->bytes[1]))
        return (struct text_peek){input, input->bytes[0] ? TEXT_UTF16_LITTLE : TEXT_UTF16_BIG};
    return (struct text_peek){input, TEXT_UTF8};
}

int text_peek_next(struct text_peek *peek)
{
    int unit = unit_at(peek->input, peek->encoding, peek->at);

    peek->at += unit_size(peek->encoding);
    return unit;
}

void text_reader_start(struct text_reader *reader, struct capture *capture, size_t limit)
{
    struct text_peek peek = text_peek_start(&capture->input);

    reader->encoding = peek.encoding;
    reader->limit = limit;
    input_take(&capture->input, peek.at);
}

/*
 * Appends the bytes of one line to `bytes`, stopping at the limit, and returns the code unit after
 * them. The line is taken in parts, since it may be longer than the input's window.
 */
static int take_line(const struct text_reader *reader, struct input *input, struct buffer *bytes)
{
    size_t step = unit_size(reader->encoding);
    int unit;

    while ((unit = unit_at(input, reader->encoding, 0)) >= 0 && !text_is_line_end(unit) &&
           bytes->length < reader->limit) {
        size_t length = step;

        while (length + step <= input->length &&
               !text_is_line_end(unit_at(input, reader->encoding, length)))
            length += step;
        buffer_append(bytes, input_take(input, length), length);
    }
    return unit;
}

bool text_reader_next(struct text_reader *reader, struct capture *capture)
{
    struct input *input = &capture->input;
    bool is_utf16 = reader->encoding != TEXT_UTF8;
    struct buffer *bytes = is_utf16 ? &reader->utf16 : &reader->line;
    struct error error;

    if (unit_at(input, reader->encoding, 0) < 0)
        return false;
    capture->line++;
    buffer_truncate(&reader->line, 0);
    buffer_truncate(&reader->utf16, 0);
    if (is_utf16)
        buffer_printf(bytes, "%s", byte_order_marks[reader->encoding]);

    int ending = take_line(reader, input, bytes);
    if (bytes->length >= reader->limit)
        return capture_fail(capture, "this line is %zu MiB long or more; split it",
                            reader->limit >> 20);
    reader->unterminated = ending < 0;
    if (ending >= 0)
        input_take(input, unit_size(reader->encoding));
    if (ending == '\r' && unit_at(input, reader->encoding, 0) == '\n')
        input_take(input, unit_size(reader->encoding));
    if (is_utf16 && !textfile_decode("", bytes->bytes, bytes->length, &reader->line, &error))
        return capture_fail(capture, "this line is not UTF-16 text; mend it or take it out");
    if (strlen(buffer_string(&reader->line)) != reader->line.length)
        return capture_fail(capture, "this line has a NUL in it; write that as an escape");
    return true;
}

void text_reader_free(struct text_reader *reader)
{
    buffer_free(&reader->line);
    buffer_free(&reader->utf16);
}
