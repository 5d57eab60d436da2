/*
 * The command parser, which reads one command from its keyword to its terminator. It checks each
 * parameter at the first character, because the rest of a malformed command is text and must be
 * displayed at once.
 */
#ifndef TEK4027_PARSER_H
#define TEK4027_PARSER_H

#include "models/util.h"

enum { TEK_MAX_PARAMETERS = 8192, TEK_MAX_STRING = 4096, TEK_MAX_KEYWORD = 11 };

/* Where input comes from. Each source has its own parser, and is routed to one of the scrolls. */
enum tek_source { TEK_HOST, TEK_KEYBOARD, TEK_SOURCES };

/* The kinds of parameter. Kinds 0 to 25 are words, which are identified by their first letter. */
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

/* The codes of keys that are not ASCII. Macros have codes too, as LEARN defines both alike. */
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
    int32_t value; /* a number; for a word, its second letter or 0; for an unknown key, -1 */
    uint8_t kind;  /* an enum tek_kind, or TEK_WORD(letter) */
};

/* The arguments of a parsed command. Its string, if any, is the `length` bytes at `string`. */
struct tek_call {
    enum tek_source source;
    const struct tek_parameter *parameters;
    int count;
    const uint8_t *string;
    size_t length;
};

struct tek;
/* Runs a command. Returns false if an argument is out of range or the command does not apply. */
typedef bool tek_handler(struct tek *tek, const struct tek_call *call);

/* The parameters that a command accepts. */
struct tek_syntax {
    /* Bit masks of the kinds allowed for the first parameter and for the rest. */
    uint64_t first, rest;
    int min_count, max_count;
};

struct tek_command {
    char name[TEK_MAX_KEYWORD + 1];
    tek_handler *run; /* NULL if the command is accepted and ignored */
    const struct tek_syntax *syntax;
    const char *meaning;
};

/*
 * Finds a command by its name or by any abbreviation that the terminal accepts. `keyword` must be
 * in upper case and padded with NULs. Returns NULL if there is no such command.
 */
const struct tek_command *tek_commands_find(const char keyword[TEK_MAX_KEYWORD + 1], size_t length);

/* The result of giving the parser one code. */
enum tek_parse {
    TEK_PARSE_MORE,        /* the code was consumed, and the command continues */
    TEK_PARSE_ENDED,       /* the code was the command's terminator, and was consumed */
    TEK_PARSE_INTERRUPTED, /* the command is complete, but the code was not consumed */
    TEK_PARSE_MALFORMED    /* the command is invalid; `held` (if not 0) and the code are text */
};

enum tek_parser_state {
    TEK_IDLE,
    TEK_IN_KEYWORD,
    TEK_BETWEEN,
    TEK_AFTER_SIGN,
    TEK_AFTER_LETTER,
    TEK_IN_NUMBER,
    TEK_IN_FRACTION,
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
    bool overflowed; /* the command is too long, or a code in its string is too large */
    char keyword[TEK_MAX_KEYWORD + 1];
    size_t run_length; /* characters read so far of the keyword, or inside parentheses */
    /*
     * `held` is a sign, point, letter or '&' whose meaning depends on the next code, or is 0.
     * `delimiter` is the character that opened the current string and will close it.
     */
    uint8_t held, delimiter;
    enum tek_kind kind; /* of the number being read */
    int64_t number;
    int count;
    size_t length;
    struct tek_parameter parameters[TEK_MAX_PARAMETERS];
    uint8_t string[TEK_MAX_STRING];
    /* A cache, indexed by a hash of the keyword. */
    const struct tek_command *recent[TEK_RECENT_COMMANDS];
};

/* Starts parsing a command, once its command character has been read. */
void tek_parser_begin(struct tek_parser *parser, uint8_t command_char);
/* Parses one code. A code above ASCII is a key, and ends a command as a control code does. */
enum tek_parse tek_parser_step(struct tek_parser *parser, uint8_t code);
/*
 * Parses the host's bytes until one gives a result other than TEK_PARSE_MORE, and stores the last
 * result in `result`. Returns the number of bytes that gave TEK_PARSE_MORE.
 */
size_t tek_parser_scan(struct tek_parser *parser, const uint8_t *bytes, size_t length,
                       enum tek_parse *result);
/* Ends the current command without a terminator, as at the end of a macro. */
enum tek_parse tek_parser_finish(struct tek_parser *parser);

/* Returns the value of parameter `index`, or `otherwise` if that parameter was not given. */
static inline int32_t tek_argument(const struct tek_call *call, int index, int32_t otherwise)
{
    return index < call->count ? call->parameters[index].value : otherwise;
}

/* Returns whether parameter `index` is a word that starts with `letter`. */
static inline bool tek_is_word(const struct tek_call *call, int index, char letter)
{
    return index < call->count && call->parameters[index].kind == TEK_WORD(letter);
}

#endif
