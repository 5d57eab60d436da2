#include "src/base/textfile.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "models/utf8.h"

/* An encoding and its byte-order mark. `unit` is 1, 2 or 4 bytes, for UTF-8, UTF-16 or UTF-32. */
struct encoding {
    const char *mark;
    size_t mark_length, unit;
    bool big_endian;
};

static struct encoding detect(const uint8_t *bytes, size_t length)
{
    static const struct encoding marked[] = {
        {"\xef\xbb\xbf", 3, 1, false}, {"\xff\xfe\0\0", 4, 4, false}, {"\0\0\xfe\xff", 4, 4, true},
        {"\xff\xfe", 2, 2, false},     {"\xfe\xff", 2, 2, true},
    };

    for (size_t i = 0; i < COUNT(marked); i++)
        if (length >= marked[i].mark_length &&
            memcmp(bytes, marked[i].mark, marked[i].mark_length) == 0)
            return marked[i];
    /* UTF-16 without a mark is recognised by the zero bytes in its first two ASCII characters. */
    if (length >= 4 && !bytes[0] != !bytes[1] && !bytes[0] == !bytes[2] && !bytes[1] == !bytes[3])
        return (struct encoding){.unit = 2, .big_endian = !bytes[0]};
    return (struct encoding){.unit = 1};
}

static uint32_t read_unit(struct encoding encoding, const uint8_t *bytes)
{
    uint32_t value = 0;

    for (size_t i = 0; i < encoding.unit; i++)
        value = value << 8 | bytes[encoding.big_endian ? i : encoding.unit - 1 - i];
    return value;
}

/* Decodes one character. Returns how many bytes it took, or 0 if they are invalid. */
static size_t decode(struct encoding encoding, const uint8_t *bytes, size_t length,
                     uint32_t *codepoint)
{
    if (encoding.unit == 1) {
        size_t used = utf8_decode(bytes, length, codepoint);
        return used == 1 && bytes[0] >= 0x80 ? 0 : used;
    }
    if (length < encoding.unit)
        return 0;
    *codepoint = read_unit(encoding, bytes);
    if (*codepoint < 0xd800 || *codepoint > 0xdfff)
        return encoding.unit;

    uint32_t low = length >= 2 * encoding.unit ? read_unit(encoding, bytes + encoding.unit) : 0;
    if (*codepoint > 0xdbff || low < 0xdc00 || low > 0xdfff)
        return 0;
    *codepoint = 0x10000 + ((*codepoint & 0x3ff) << 10 | (low & 0x3ff));
    return 2 * encoding.unit;
}

/* `lenient` is as for textfile_read_lenient. */
static bool decode_text(const char *name, const uint8_t *bytes, size_t length, bool lenient,
                        struct buffer *text, struct error *error)
{
    struct encoding encoding = detect(bytes, length);
    uint32_t codepoint = 0, previous = '\n';
    size_t line = 1;
    bool cr_is_blank = lenient && memchr(bytes, '\n', length);

    buffer_append(text, "", 0);
    for (size_t at = encoding.mark_length, used; at < length; at += used, previous = codepoint) {
        used = decode(encoding, bytes + at, length - at, &codepoint);
        if (lenient && (used == 0 || codepoint == 0)) {
            used = encoding.unit;
            codepoint = UTF8_REPLACEMENT;
        }
        if (cr_is_blank && codepoint == '\r')
            codepoint = ' ';
        if (used == 0)
            return error_set(error, "%s:%zu: byte %02x is not UTF-%zu; save the file as UTF-8",
                             name, line, bytes[at], 8 * encoding.unit);
        if (codepoint == 0)
            return error_set(error, "%s:%zu: a NUL byte; this is not a text file", name, line);

        /* MS-DOS editors end a file with Ctrl-Z, and joining files leaves marks at line starts. */
        bool old_end_mark = codepoint == ASCII_SUB && at + used == length;
        bool joined_mark = codepoint == 0xfeff && previous == '\n';
        if (old_end_mark || joined_mark || (codepoint == '\n' && previous == '\r'))
            continue;
        bool ends_line = codepoint == '\r' || codepoint == '\n';
        buffer_append_utf8(text, ends_line ? '\n' : codepoint);
        line += ends_line;
    }
    return true;
}

bool textfile_decode(const char *name, const uint8_t *bytes, size_t length, struct buffer *text,
                     struct error *error)
{
    return decode_text(name, bytes, length, false, text, error);
}

static bool read_text(const char *path, bool lenient, struct buffer *text, struct error *error)
{
    bool is_stdin = strcmp(path, "-") == 0;
    FILE *stream = is_stdin ? stdin : fopen(path, "rb");
    struct buffer raw = {0};
    uint8_t chunk[16384];
    size_t length;
    bool ok;

    if (!stream)
        return error_set(error, "cannot read %s: %s", path, strerror(errno));
    while (raw.length <= TEXTFILE_LIMIT && (length = fread(chunk, 1, sizeof chunk, stream)) > 0)
        buffer_append(&raw, chunk, length);
    if (ferror(stream))
        ok = error_set(error, "cannot read %s: %s", path, strerror(errno));
    else if (raw.length > TEXTFILE_LIMIT)
        ok = error_set(error, "%s is over the limit of %d MiB", path, TEXTFILE_LIMIT >> 20);
    else
        ok = decode_text(path, (const uint8_t *)buffer_string(&raw), raw.length, lenient, text,
                         error);
    if (!is_stdin)
        fclose(stream);
    buffer_free(&raw);
    return ok;
}

bool textfile_read(const char *path, struct buffer *text, struct error *error)
{
    return read_text(path, false, text, error);
}

bool textfile_read_lenient(const char *path, struct buffer *text, struct error *error)
{
    return read_text(path, true, text, error);
}

char *textfile_next_line(char **rest)
{
    if (!*rest || **rest == '\0')
        return NULL;

    char *line = *rest + strspn(*rest, " \t");
    char *end = line + strcspn(line, "\n");
    *rest = *end ? end + 1 : end;
    while (end > line && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    *end = '\0';
    return line;
}
