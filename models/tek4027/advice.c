/* Guesses from a sample of the input whether another option would make more sense of it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/tek4027/tek4027.h"

/*
 * STRONG and WEAK are the scores of a valid command. It scores WEAK after punctuation that no site
 * is known to have used as its command character. LOOK_AHEAD bytes of a command are parsed.
 */
enum { STRONG = 3, WEAK = 1, DECISIVE = 4 * STRONG, LOOK_AHEAD = 40, CODES = 128 };

void tek_advice_sample(struct tek_sample *sample, const uint8_t *bytes, size_t length)
{
    if (sample->total < TEK_SAMPLE_SIZE)
        memcpy(sample->first + sample->total, bytes,
               min_size(length, TEK_SAMPLE_SIZE - (size_t)sample->total));
    sample->total += length;

    size_t kept = min_size(length, TEK_SAMPLE_SIZE);
    size_t at = (size_t)((sample->total - kept) % TEK_SAMPLE_SIZE);
    size_t before_wrap = min_size(kept, TEK_SAMPLE_SIZE - at);

    memcpy(sample->latest + at, bytes + length - kept, before_wrap);
    memcpy(sample->latest, bytes + length - kept + before_wrap, kept - before_wrap);
}

static bool is_candidate(uint8_t code)
{
    if (code < ' ')
        return code != ASCII_NUL && code != ASCII_ESC && (code < ASCII_ACK || code > ASCII_CR);
    return strchr("!\"#$%&'*+/:<=>?@\\^_`|~", code) != NULL;
}

/* Scores how likely bytes[0] is to be a command character, by parsing the bytes after it. */
static int score_command_char(struct tek_parser *parser, const uint8_t *bytes, size_t length)
{
    uint8_t code = bytes[0] & 0x7f;
    enum tek_parse result;

    if (!is_candidate(code))
        return 0;
    tek_parser_begin(parser, code);
    tek_parser_scan(parser, bytes + 1, min_size(length - 1, LOOK_AHEAD), &result);
    if (result == TEK_PARSE_MALFORMED || !parser->command || !parser->command->run ||
        parser->count < parser->command->syntax->min_count)
        return 0;
    /* Prose has words between backquotes, but seldom with a parameter or a terminator. */
    if (code < ' ' ||
        ((code == '!' || code == '`') && (parser->count > 0 || result == TEK_PARSE_ENDED)))
        return STRONG;
    return parser->count > 0 ? WEAK : 0;
}

/* Returns whether `bytes` begin with GS and the first byte of a 4010 address. */
static bool begins_vectors(const uint8_t *bytes, size_t length)
{
    return length > 1 && (bytes[0] & 0x7f) == ASCII_GS && (bytes[1] & 0x60) == 0x20;
}

/*
 * Adds each byte's score as a command character to `scores`. 4010 addresses, and the code that ends
 * them, are skipped because they can look like commands.
 */
static void score_bytes(const uint8_t *bytes, size_t length, int scores[CODES])
{
    struct tek_parser *parser = must_calloc(1, sizeof(*parser));
    bool in_vectors = false;

    for (size_t i = 0; i < length; i++) {
        uint8_t code = bytes[i] & 0x7f;

        if (in_vectors)
            in_vectors = code >= ' ' || code == ASCII_GS || code == ASCII_NUL;
        else if (begins_vectors(bytes + i, length - i))
            in_vectors = true;
        else
            scores[code] += score_command_char(parser, bytes + i, length - i);
    }
    free(parser);
}

/*
 * Returns the best-scoring character that has not been the command character, or 0 if its score is
 * too low. It needs a higher score if the input has commands that the terminal has obeyed.
 */
static uint8_t likely_command_char(const struct tek_sample *sample)
{
    int scores[CODES] = {0}, needed = STRONG, best = 0;

    score_bytes(sample->first, (size_t)min_int64((int64_t)sample->total, TEK_SAMPLE_SIZE), scores);
    if (sample->total > TEK_SAMPLE_SIZE)
        score_bytes(sample->latest, TEK_SAMPLE_SIZE, scores);
    for (int code = 1; code < CODES; code++) {
        if (sample->was_command_char[code] && scores[code] > 0)
            needed = DECISIVE;
        else if (!sample->was_command_char[code] && scores[code] > scores[best])
            best = code;
    }
    return scores[best] >= needed ? (uint8_t)best : 0;
}

static bool has_missed_plot(const struct tek *tek)
{
    const struct buffer *missed = &tek->plot.missed;

    for (size_t i = 0; i < min_size(missed->length, TEK_SAMPLE_SIZE); i++)
        if (begins_vectors(missed->bytes + i, missed->length - i))
            return true;
    return false;
}

bool tek_advise(const struct model *model, char *advice, size_t size)
{
    const struct tek *tek = (const struct tek *)model;
    uint8_t code = likely_command_char(&tek->sample);
    char itself[] = {(char)code, '\0'};

    if (code)
        snprintf(advice, size, "the input seems to start commands with %s: try -o command-char=%d",
                 ascii_name(code) ? ascii_name(code) : itself, code);
    else if (has_missed_plot(tek))
        snprintf(advice, size, "the input seems to be a 4010 plot with no region: try -o plot=on");
    else
        return false;
    return true;
}
