#include "src/base/lexer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "models/colour.h"
#include "src/base/quote.h"

enum { MAX_SECONDS = 7 * 24 * 3600, RGB_DIGITS = 6 };

static const char hex_digits[] = "0123456789abcdefABCDEF";

void lexer_free(struct lexer *lexer)
{
    buffer_free(&lexer->word);
    buffer_free(&lexer->bytes);
}

/*
 * Returns the length of the blank at `text`, or 0. A no-break space counts, because text pasted
 * from a web page often has them.
 */
static size_t blank_length(const char *text)
{
    if (*text == ' ' || *text == '\t')
        return 1;
    return text[0] == '\xc2' && text[1] == '\xa0' ? 2 : 0;
}

static void skip_blanks(struct lexer *lexer)
{
    while (blank_length(lexer->at) > 0)
        lexer->at += blank_length(lexer->at);
}

bool lexer_at_end(struct lexer *lexer)
{
    skip_blanks(lexer);
    return *lexer->at == '\0' || *lexer->at == '#';
}

const char *lexer_word(struct lexer *lexer, const char *what)
{
    buffer_truncate(&lexer->word, 0);
    if (lexer_at_end(lexer)) {
        error_set(&lexer->error, "%s is missing", what);
        return NULL;
    }
    if (*lexer->at == '"')
        return unquote_bytes(&lexer->at, &lexer->word, &lexer->error) ? buffer_string(&lexer->word)
                                                                      : NULL;
    size_t length = 0;
    while (lexer->at[length] && blank_length(lexer->at + length) == 0)
        length++;
    buffer_append(&lexer->word, lexer->at, length);
    lexer->at += length;
    return buffer_string(&lexer->word);
}

bool lexer_keyword(struct lexer *lexer, const char *keyword)
{
    const char *start = lexer->at;

    if (!lexer_at_end(lexer) && *lexer->at != '"' &&
        name_matches(lexer_word(lexer, keyword), keyword))
        return true;
    lexer->at = start;
    return false;
}

bool lexer_choice(struct lexer *lexer, const char *what, const char *const *words, size_t count,
                  size_t *choice)
{
    const char *word = lexer_word(lexer, what);

    for (*choice = 0; word && *choice < count; ++*choice)
        if (name_matches(words[*choice], word))
            return true;
    if (word)
        error_set(&lexer->error, "'%.80s' is not %s", word, what);
    for (size_t i = 0; i < count; i++)
        string_append(lexer->error.text, sizeof lexer->error.text, "%s %s", i ? "," : "; use",
                      words[i]);
    return false;
}

bool lexer_number(struct lexer *lexer, const char *what, long min, long max, long *number)
{
    const char *word = lexer_word(lexer, what);

    return word && (number_parse(word, 10, min, max, number) ||
                    error_set(&lexer->error, "%s is a number from %ld to %ld, not '%.80s'", what,
                              min, max, word));
}

bool lexer_seconds(struct lexer *lexer, int64_t *duration)
{
    const char *word = lexer_word(lexer, "a time in seconds");
    char *end;

    if (!word)
        return false;
    double seconds = strtod(word, &end);
    if (end == word || *end || !(seconds >= 0 && seconds <= MAX_SECONDS))
        return error_set(&lexer->error, "a time is 0 to %d seconds, such as 2.5, not '%.80s'",
                         MAX_SECONDS, word);
    *duration = (int64_t)(seconds * (double)SECOND + 0.5);
    return true;
}

static bool read_piece(struct lexer *lexer)
{
    const char *at = lexer->at;

    if (*at == '"')
        return unquote_bytes(&lexer->at, &lexer->bytes, &lexer->error);
    if (strncmp(at, "\xe2\x80", 2) == 0)
        return error_set(&lexer->error, "a typographic quote; a string goes between straight ones");
    if (strspn(at, hex_digits) != 2 || !(strchr("*\"#", at[2]) || blank_length(at + 2) > 0))
        return error_set(&lexer->error, "'%.*s' is neither two hex digits nor a \"quoted\" string",
                         (int)min_size(strcspn(at, " \t"), 40), at);
    buffer_append_byte(&lexer->bytes, (uint8_t)strtol(at, NULL, 16));
    lexer->at += 2;
    return true;
}

static bool repeat_piece(struct lexer *lexer, size_t start)
{
    struct buffer piece = {0};
    size_t length = lexer->bytes.length - start;
    long count = 0;

    lexer->at++;
    if (!lexer_number(lexer, "a repeat count", 1, LEXER_MAX_BYTES, &count))
        return false;
    if (start + (uint64_t)length * (uint64_t)count > LEXER_MAX_BYTES)
        return error_set(&lexer->error, "a line may give at most %d MiB", LEXER_MAX_BYTES >> 20);
    buffer_append(&piece, lexer->bytes.bytes + start, length);
    while (length > 0 && --count > 0)
        buffer_append(&lexer->bytes, piece.bytes, length);
    buffer_free(&piece);
    return true;
}

bool lexer_bytes(struct lexer *lexer)
{
    buffer_truncate(&lexer->bytes, 0);
    buffer_append(&lexer->bytes, "", 0);
    while (!lexer_at_end(lexer)) {
        size_t start = lexer->bytes.length;

        if (!read_piece(lexer) || (*lexer->at == '*' && !repeat_piece(lexer, start)))
            return false;
    }
    return true;
}

/* Whether `text` starts with '#' and a word that is all hex digits, or has a decimal digit. */
static bool resembles_rgb(const char *text)
{
    size_t length = strcspn(text, " \t");

    return *text == '#' && length > 2 &&
           (strspn(text + 1, hex_digits) >= min_size(length - 1, RGB_DIGITS) ||
            strcspn(text, "0123456789") < length);
}

bool lexer_lacks_colour(struct lexer *lexer)
{
    return lexer_at_end(lexer) && !resembles_rgb(lexer->at);
}

bool lexer_colour(struct lexer *lexer, uint32_t *colour)
{
    /* By the bits of the index: red, green, blue. */
    static const char *const names[] = {"black", "red",     "green", "yellow",
                                        "blue",  "magenta", "cyan",  "white"};
    long number;

    skip_blanks(lexer);
    bool is_rgb = resembles_rgb(lexer->at);
    lexer->at += is_rgb;
    const char *word = lexer_word(lexer, "a colour");
    if (!word)
        return false;
    word += !is_rgb && *word == '#';
    for (uint32_t i = 0; i < COUNT(names); i++)
        if (name_matches(names[i], word)) {
            *colour =
                COLOUR_RGB((i & 1 ? 0xff0000 : 0) | (i & 2 ? 0xff00 : 0) | (i & 4 ? 0xff : 0));
            return true;
        }
    if (strlen(word) == RGB_DIGITS && number_parse(word, 16, 0, 0xffffff, &number))
        *colour = COLOUR_RGB(number);
    else if (!is_rgb &&
             number_parse(word + (toupper((unsigned char)*word) == 'C'), 10, 0, 7, &number))
        *colour = COLOUR_INDEXED(number);
    else
        return error_set(&lexer->error,
                         "'%s%.80s' is not a colour; use #rrggbb, C0-C7, black, red, "
                         "green, yellow, blue, magenta, cyan or white",
                         is_rgb ? "#" : "", word);
    return true;
}
