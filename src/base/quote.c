#include "src/base/quote.h"

#include <ctype.h>
#include <string.h>

/* The escape with letters[i] stands for the byte meanings[i]. */
static const char letters[] = "abefnrtv\\\"";
static const char meanings[] = "\a\b\033\f\n\r\t\v\\\"";
static const char hex_digits[] = "0123456789abcdef";

static bool is_plain(uint8_t byte)
{
    return ascii_printable(byte) && byte != '\\' && byte != '"';
}

void quote_bytes(struct buffer *text, const uint8_t *bytes, size_t length)
{
    buffer_append_byte(text, '"');
    for (size_t i = 0; i < length; i++) {
        size_t start = i;

        while (i < length && is_plain(bytes[i]))
            i++;
        buffer_append(text, bytes + start, i - start);
        if (i == length)
            break;

        const char *meaning = bytes[i] ? strchr(meanings, bytes[i]) : NULL;
        char escape[] = {'\\', 'x', hex_digits[bytes[i] >> 4], hex_digits[bytes[i] & 0xf]};
        if (meaning)
            escape[1] = letters[meaning - meanings];
        buffer_append(text, escape, meaning ? 2 : sizeof escape);
    }
    buffer_append_byte(text, '"');
}

/* Reads a number of up to `most` digits. Returns -1 if there are no digits. */
static int read_digits(const char **text, size_t base, int most)
{
    int value = -1;

    for (; most > 0; most--, ++*text) {
        const char *digit = memchr(hex_digits, tolower((unsigned char)**text), base);
        if (!digit)
            break;
        value = max_int(value, 0) * (int)base + (int)(digit - hex_digits);
    }
    return value;
}

/* Reads what follows a backslash. The result is outside 0 to 255 if the escape is invalid. */
static int read_escape(const char **text)
{
    const char *letter = **text ? strchr(letters, **text) : NULL;

    if (letter) {
        ++*text;
        return meanings[letter - letters];
    }
    if (**text == '\'' || **text == '?')
        return *(*text)++;
    if (**text == 'E') {
        ++*text;
        return ASCII_ESC;
    }
    if (**text != 'x')
        return read_digits(text, 8, 3);
    ++*text;
    return read_digits(text, 16, 2);
}

bool unquote_bytes(const char **text, struct buffer *bytes, struct error *error)
{
    const char *at = *text;

    if (*at++ != '"')
        return error_set(error, "expected a quoted string at '%.20s'", *text);
    for (;;) {
        size_t plain = strcspn(at, "\\\"");

        buffer_append(bytes, at, plain);
        at += plain;
        if (*at == '\0')
            return error_set(error, "the string lacks its closing quote");
        if (*at++ == '"')
            break;

        const char *escape = at;
        int byte = read_escape(&at);
        if (byte < 0 || byte > UINT8_MAX)
            return error_set(error, "bad escape \\%.1s; use one of C's escapes, or \\e", escape);
        buffer_append_byte(bytes, (uint8_t)byte);
    }
    *text = at;
    return true;
}
