#include "src/base/lexer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "models/colour.h"
#include "src/base/quote.h"

enum { MAX_SECONDS = 7 * 24 * 3600, RGB_DIGITS = 6 };

static const char hex_digits[] = "0123456789abcdefABCDEF";

void scan_free(struct scan *scan)
{
    buffer_free(&scan->word);
    buffer_free(&scan->bytes);
}

/* No-break spaces come with text pasted from a web page. */
static size_t blank_length(const char *text)
{
    if (*text == ' ' || *text == '\t')
        return 1;
    return text[0] == '\xc2' && text[1] == '\xa0' ? 2 : 0;
}

static void skip_blanks(struct scan *scan)
{
    while (blank_length(scan->at) > 0)
        scan->at += blank_length(scan->at);
}

bool scan_at_end(struct scan *scan)
{
    skip_blanks(scan);
    return *scan->at == '\0' || *scan->at == '#';
}

const char *scan_word(struct scan *scan, const char *what)
{
    buffer_truncate(&scan->word, 0);
    if (scan_at_end(scan)) {
        error_set(&scan->error, "%s is missing", what);
        return NULL;
    }
    if (*scan->at == '"')
        return unquote_bytes(&scan->at, &scan->word, &scan->error) ? buffer_string(&scan->word)
                                                                   : NULL;
    size_t length = 0;
    while (scan->at[length] && blank_length(scan->at + length) == 0)
        length++;
    buffer_append(&scan->word, scan->at, length);
    scan->at += length;
    return buffer_string(&scan->word);
}

bool scan_keyword(struct scan *scan, const char *keyword)
{
    const char *start = scan->at;

    if (!scan_at_end(scan) && *scan->at != '"' && name_matches(scan_word(scan, keyword), keyword))
        return true;
    scan->at = start;
    return false;
}

bool scan_choice(struct scan *scan, const char *what, const char *const *words, size_t count,
                 size_t *choice)
{
    const char *word = scan_word(scan, what);

    for (*choice = 0; word && *choice < count; ++*choice)
        if (name_matches(words[*choice], word))
            return true;
    if (word)
        error_set(&scan->error, "'%.80s' is not %s", word, what);
    for (size_t i = 0; i < count; i++)
        string_append(scan->error.text, sizeof scan->error.text, "%s %s", i ? "," : "; use",
                      words[i]);
    return false;
}

bool scan_number(struct scan *scan, const char *what, long min, long max, long *number)
{
    const char *word = scan_word(scan, what);

    return word && (number_parse(word, 10, min, max, number) ||
                    error_set(&scan->error, "%s is a number from %ld to %ld, not '%.80s'", what,
                              min, max, word));
}

bool scan_seconds(struct scan *scan, int64_t *duration)
{
    const char *word = scan_word(scan, "a time in seconds");
    char *end;

    if (!word)
        return false;
    double seconds = strtod(word, &end);
    if (end == word || *end || !(seconds >= 0 && seconds <= MAX_SECONDS))
        return error_set(&scan->error, "a time is 0 to %d seconds, such as 2.5, not '%.80s'",
                         MAX_SECONDS, word);
    *duration = (int64_t)(seconds * (double)SECOND + 0.5);
    return true;
}

static bool scan_piece(struct scan *scan)
{
    const char *at = scan->at;

    if (*at == '"')
        return unquote_bytes(&scan->at, &scan->bytes, &scan->error);
    if (strncmp(at, "\xe2\x80", 2) == 0)
        return error_set(&scan->error, "a typographic quote; a string goes between straight ones");
    if (strspn(at, hex_digits) != 2 || !(strchr("*\"#", at[2]) || blank_length(at + 2) > 0))
        return error_set(&scan->error, "'%.*s' is neither two hex digits nor a \"quoted\" string",
                         (int)min_size(strcspn(at, " \t"), 40), at);
    buffer_append_byte(&scan->bytes, (uint8_t)strtol(at, NULL, 16));
    scan->at += 2;
    return true;
}

static bool repeat_piece(struct scan *scan, size_t start)
{
    struct buffer piece = {0};
    size_t length = scan->bytes.length - start;
    long count = 0;

    scan->at++;
    if (!scan_number(scan, "a repeat count", 1, SCAN_MAX_BYTES, &count))
        return false;
    if (start + (uint64_t)length * (uint64_t)count > SCAN_MAX_BYTES)
        return error_set(&scan->error, "a line may give at most %d MiB", SCAN_MAX_BYTES >> 20);
    buffer_append(&piece, scan->bytes.bytes + start, length);
    while (length > 0 && --count > 0)
        buffer_append(&scan->bytes, piece.bytes, length);
    buffer_free(&piece);
    return true;
}

bool scan_bytes(struct scan *scan)
{
    buffer_truncate(&scan->bytes, 0);
    buffer_append(&scan->bytes, "", 0);
    while (!scan_at_end(scan)) {
        size_t start = scan->bytes.length;

        if (!scan_piece(scan) || (*scan->at == '*' && !repeat_piece(scan, start)))
            return false;
    }
    return true;
}

bool scan_colour(struct scan *scan, uint32_t *colour)
{
    /* By the bits of the index: red, green, blue. */
    static const char *const names[] = {"black", "red",     "green", "yellow",
                                        "blue",  "magenta", "cyan",  "white"};
    long number;

    skip_blanks(scan);
    if (*scan->at == '#' && strspn(scan->at + 1, hex_digits) == RGB_DIGITS)
        scan->at++; /* here it starts no comment */
    const char *word = scan_word(scan, "a colour");
    if (!word)
        return false;
    word += *word == '#';
    for (uint32_t i = 0; i < COUNT(names); i++)
        if (name_matches(names[i], word)) {
            *colour =
                COLOUR_RGB((i & 1 ? 0xff0000 : 0) | (i & 2 ? 0xff00 : 0) | (i & 4 ? 0xff : 0));
            return true;
        }
    if (strlen(word) == RGB_DIGITS && number_parse(word, 16, 0, 0xffffff, &number))
        *colour = COLOUR_RGB(number);
    else if (number_parse(word + (toupper((unsigned char)*word) == 'C'), 10, 0, 7, &number))
        *colour = COLOUR_INDEXED(number);
    else
        return error_set(&scan->error,
                         "'%.80s' is not a colour; use #rrggbb, C0-C7, black, red, "
                         "green, yellow, blue, magenta, cyan or white",
                         word);
    return true;
}
