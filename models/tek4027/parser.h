/*
 * Reads one command, from its keyword to its terminator. Each parameter is checked at its first
 * character, since the rest of a malformed command is text and must show at once.
 */
#ifndef TEK4027_PARSER_H
#define TEK4027_PARSER_H

#include "models/util.h"

enum { TEK_MAX_PARAMETERS = 8192, TEK_MAX_STRING = 4096, TEK_MAX_KEYWORD = 11 };

enum tek_source { TEK_HOST, TEK_KEYBOARD, TEK_SOURCES };

/* The kinds of parameter. The first 26 are words, which count by their first letter. */
enum tek_kind {
    TEK_NUMBER = 26,
    TEK_COLOUR,  /* Cn */
    TEK_PATTERN, /* Pn */
    TEK_STRING,
    TEK_KEY,       /* a key's name, a character or a decimal code */
    TEK_CHARACTER, /* a character or a decimal code */
    TEK_DASH,
    TEK_UNPARSED /* the command's parameters are not read */
};
#define TEK_WORD(letter) ((letter) - 'A')

/* Key codes past ASCII. Macros are programmed as keys are. */
enum {
    TEK_KEY_F1 = 128,
    TEK_KEY_S1 = 144,
    TEK_KEY_P0 = 160,
    TEK_KEY_POINT = 170,
    TEK_KEY_TERMINATOR = 171,
    TEK_KEY_M1 = 256,
    TEK_FUNCTION_KEYS = 12,
    TEK_MACROS = 16,
    TEK_KEY_CODES = TEK_KEY_M1 + TEK_MACROS
};
#define TEK_F(number) (TEK_KEY_F1 + (number)-1)
#define TEK_P(number) (TEK_KEY_P0 + (number))

struct tek_parameter {
    int32_t value; /* of a word, its second letter or 0; of a key that does not exist, -1 */
    uint8_t kind;
};

struct tek_call {
    enum tek_source source;
    const struct tek_parameter *parameters;
    int count;
    const uint8_t *string;
    size_t length;
};

struct tek;
/* Returns false if the command is out of range or does not apply. */
typedef bool tek_handler(struct tek *tek, const struct tek_call *call);

struct tek_syntax {
    uint64_t first, rest; /* a bit for each kind that those parameters may be */
    int min_count, max_count;
};

struct tek_command {
    char name[TEK_MAX_KEYWORD + 1];
    tek_handler *run; /* or NULL to accept and ignore it */
    const struct tek_syntax *syntax;
    const char *meaning;
};

/* By any abbreviation that the terminal takes, in capitals and padded with NULs; or NULL. */
const struct tek_command *tek_commands_find(const char keyword[TEK_MAX_KEYWORD + 1], size_t length);

enum tek_parse {
    TEK_PARSE_MORE,
    TEK_PARSE_ENDED,       /* by its terminator, which is used up */
    TEK_PARSE_INTERRUPTED, /* complete, but the code belongs to what follows */
    TEK_PARSE_MALFORMED    /* abandoned; `held`, if not 0, and the code are text */
};

enum tek_parser_state {
    TEK_IDLE,
    TEK_IN_KEYWORD,
    TEK_BETWEEN,
    TEK_AFTER_SIGN,
    TEK_AFTER_LETTER,
    TEK_IN_NUMBER,
    TEK_IN_WORD,
    TEK_IN_STRING,
    TEK_AFTER_AMPERSAND,
    TEK_AFTER_CONTINUATION,
    TEK_IN_PARENTHESES,
    TEK_SKIPPING
};

enum { TEK_RECENT_COMMANDS = 64 };

struct tek_parser {
    enum tek_parser_state state;
    uint8_t command_char;
    bool after_return; /* a CR ended the last command, so an LF is discarded */
    const struct tek_command *command;
    bool overflowed; /* it is too long, or a code in its string is too large */
    char keyword[TEK_MAX_KEYWORD + 1];
    size_t run_length; /* the length so far of a keyword, or of what is in parentheses */
    uint8_t held, delimiter;
    enum tek_kind kind; /* of the number being read */
    int64_t number;
    int count;
    size_t length;
    struct tek_parameter parameters[TEK_MAX_PARAMETERS];
    uint8_t string[TEK_MAX_STRING];
    const struct tek_command *recent[TEK_RECENT_COMMANDS]; /* by a hash of their keywords */
};

void tek_parser_begin(struct tek_parser *parser, uint8_t command_char);
/* A code past ASCII is a key's, and ends a command as a control code does. */
enum tek_parse tek_parser_step(struct tek_parser *parser, uint8_t code);
/* Steps through a host's bytes, and returns how many gave TEK_PARSE_MORE. */
size_t tek_parser_scan(struct tek_parser *parser, const uint8_t *bytes, size_t length,
                       enum tek_parse *result);
/* Ends the command where it stands. */
enum tek_parse tek_parser_finish(struct tek_parser *parser);

static inline int32_t tek_argument(const struct tek_call *call, int index, int32_t otherwise)
{
    return index < call->count ? call->parameters[index].value : otherwise;
}

/* Whether a parameter is the word that starts with `letter`. */
static inline bool tek_is_word(const struct tek_call *call, int index, char letter)
{
    return index < call->count && call->parameters[index].kind == TEK_WORD(letter);
}

#endif
