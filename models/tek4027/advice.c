/* Guesses from a sample of the input whether another option would make more sense of it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/tek4027/tek4027.h"

/*
 * STRONG and WEAK are the scores of a valid command. It scores WEAK after punctuation that no site
 * is known to have used as its command character. LOOK_AHEAD bytes of a command are parsed.
 */
enum { STRONG = 3, WEAK = 1, LOOK_AHEAD = 40, CODES = 128 };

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
    if (code < ' ' || code == '!' || code == '`')
        return STRONG;
    return parser->count > 0 ? WEAK : 0;
}

/*
 * Returns the command character with the best score, or 0 if that score is too low or that
 * character has already been in use.
 */
static uint8_t likely_command_char(const struct tek_sample *sample)
{
    struct tek_parser *parser = must_calloc(1, sizeof(*parser));
    size_t length = sample->total < TEK_SAMPLE_SIZE ? (size_t)sample->total : TEK_SAMPLE_SIZE;
    int scores[CODES] = {0}, best_score = STRONG - 1;
    uint8_t best = 0;

    for (size_t i = 0; i < length; i++) {
        scores[sample->first[i] & 0x7f] +=
            score_command_char(parser, sample->first + i, length - i);
        if (sample->total > TEK_SAMPLE_SIZE)
            scores[sample->latest[i] & 0x7f] +=
                score_command_char(parser, sample->latest + i, length - i);
    }
    free(parser);
    for (int code = 0; code < CODES; code++) {
        if (scores[code] > best_score) {
            best_score = scores[code];
            best = (uint8_t)code;
        }
    }
    return sample->was_command_char[best] ? 0 : best;
}

bool tek_advise(const struct model *model, char *advice, size_t size)
{
    const struct tek *tek = (const struct tek *)model;
    uint8_t code = likely_command_char(&tek->sample);
    char itself[] = {(char)code, '\0'};

    if (code)
        snprintf(advice, size, "the input seems to start commands with %s: try -o command-char=%d",
                 ascii_name(code) ? ascii_name(code) : itself, code);
    else if (tek->budget.refusals > 0)
        snprintf(advice, size,
                 "the input asks for more work than its length allows: some commands were skipped "
                 "(see LIMITS in vintty-tek4027(7))");
    else if (tek->plot.missed && !model->options[TEK_OPTION_PLOT])
        snprintf(advice, size, "the input seems to be a 4010 plot with no region: try -o plot=on");
    else
        return false;
    return true;
}
