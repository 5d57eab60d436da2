/*
 * The command parser. The host and the keyboard each have their own. On the real terminal they
 * shared one, so a key press could corrupt a command from the host.
 */
#include "models/tek4027/parser.h"

#include <string.h>

enum { MAX_PARENTHESES = 256, END_OF_INPUT = 0xff };

static bool is_digit(uint8_t code)
{
    return code >= '0' && code <= '9';
}

/* Returns `code` in upper case if it is a letter, and 0 if it is not. */
static uint8_t upper_letter(uint8_t code)
{
    uint8_t letter = code & (uint8_t)~0x20;

    return letter >= 'A' && letter <= 'Z' ? letter : 0;
}

static bool is_fill(uint8_t code)
{
    return code == ASCII_NUL || code == ASCII_DEL;
}

static bool ends_command(const struct tek_parser *parser, uint8_t code)
{
    return !ascii_printable(code) || code == ';' || code == parser->command_char;
}

static bool wants(const struct tek_parser *parser, int kind)
{
    const struct tek_syntax *syntax = parser->command->syntax;

    if (parser->count >= syntax->max_count)
        return false;
    return (parser->count == 0 ? syntax->first : syntax->rest) >> kind & 1;
}

static enum tek_parse set_state(struct tek_parser *parser, enum tek_parser_state state)
{
    parser->state = state;
    return TEK_PARSE_MORE;
}

static enum tek_parse abandon(struct tek_parser *parser)
{
    parser->state = TEK_IDLE;
    return TEK_PARSE_MALFORMED;
}

static enum tek_parse add(struct tek_parser *parser, int kind, int32_t value)
{
    if (parser->count < TEK_MAX_PARAMETERS)
        parser->parameters[parser->count++] = (struct tek_parameter){value, (uint8_t)kind};
    else
        parser->overflowed = true;
    parser->held = 0;
    return set_state(parser, TEK_BETWEEN);
}

static int32_t key_code(uint8_t letter, int32_t number)
{
    static const struct {
        uint8_t letter;
        int first, last, code;
    } names[] = {{'F', 1, TEK_FUNCTION_KEYS, TEK_KEY_F1},
                 {'S', 1, TEK_FUNCTION_KEYS, TEK_KEY_S1},
                 {'P', 0, 9, TEK_KEY_P0},
                 {'M', 1, TEK_MACROS, TEK_KEY_M1},
                 {0, 0, TEK_KEY_M1 - 1, 0}};

    for (size_t i = 0; i < COUNT(names); i++)
        if (names[i].letter == letter && number >= names[i].first && number <= names[i].last)
            return names[i].code + number - names[i].first;
    return -1;
}

static enum tek_parse start_number(struct tek_parser *parser, enum tek_kind kind, uint8_t digit)
{
    parser->kind = kind;
    parser->number = digit - '0';
    return set_state(parser, TEK_IN_NUMBER);
}

static void end_number(struct tek_parser *parser)
{
    int32_t number = (int32_t)parser->number;

    if (parser->kind == TEK_KEY) {
        add(parser, TEK_KEY, key_code(upper_letter(parser->held), number));
    } else if (parser->kind != TEK_STRING) {
        add(parser, (int)parser->kind, parser->held == '-' ? -number : number);
    } else if (number <= UINT8_MAX && parser->length < TEK_MAX_STRING) {
        parser->string[parser->length++] = (uint8_t)number;
    } else {
        parser->overflowed = true;
    }
    parser->state = TEK_BETWEEN;
}

static enum tek_parse hold(struct tek_parser *parser, uint8_t code, enum tek_parser_state state)
{
    parser->held = code;
    return set_state(parser, state);
}

static enum tek_parse end_command(struct tek_parser *parser, uint8_t code)
{
    bool used_up =
        code != parser->command_char && (code == ';' || code == ASCII_CR || code == ASCII_LF);

    parser->state = TEK_IDLE;
    return used_up ? TEK_PARSE_ENDED : TEK_PARSE_INTERRUPTED;
}

static enum tek_parse start_digits(struct tek_parser *parser, uint8_t digit)
{
    static const enum tek_kind kinds[] = {TEK_NUMBER, TEK_STRING, TEK_KEY, TEK_CHARACTER};

    for (size_t i = 0; i < COUNT(kinds); i++)
        if (wants(parser, (int)kinds[i]))
            return start_number(parser, kinds[i], digit);
    return abandon(parser);
}

static enum tek_parse start_letters(struct tek_parser *parser, uint8_t code)
{
    uint8_t letter = upper_letter(code);

    if ((letter == 'C' && wants(parser, TEK_COLOUR)) ||
        (letter == 'P' && wants(parser, TEK_PATTERN)))
        return hold(parser, code, TEK_AFTER_LETTER);
    if (!wants(parser, TEK_WORD(letter)))
        return abandon(parser);
    add(parser, TEK_WORD(letter), 0);
    return set_state(parser, TEK_IN_WORD);
}

static enum tek_parse between(struct tek_parser *parser, uint8_t code)
{
    if (ends_command(parser, code))
        return end_command(parser, code);
    if (code == ' ' || code == ',')
        return TEK_PARSE_MORE;
    if (is_digit(code))
        return start_digits(parser, code);
    if (wants(parser, TEK_CHARACTER))
        return code == '+' ? hold(parser, code, TEK_AFTER_SIGN) : add(parser, TEK_CHARACTER, code);
    if (wants(parser, TEK_KEY))
        return upper_letter(code) && strchr("FSPM", upper_letter(code))
                   ? hold(parser, code, TEK_AFTER_LETTER)
                   : add(parser, TEK_KEY, code);
    if (upper_letter(code))
        return start_letters(parser, code);
    if (code == '&')
        return hold(parser, code, TEK_AFTER_AMPERSAND);
    if (wants(parser, TEK_STRING)) {
        parser->delimiter = code;
        return set_state(parser, TEK_IN_STRING);
    }
    if (code == '-' && wants(parser, TEK_DASH))
        return add(parser, TEK_DASH, 0);
    if ((code == '-' || code == '+' || code == '.') && wants(parser, TEK_NUMBER))
        return hold(parser, code, TEK_AFTER_SIGN);
    return abandon(parser);
}

/*
 * Looks up the keyword, with a cache for those of up to three letters. Hosts repeat a few short
 * keywords, and searching for them would otherwise be half of the parser's work.
 */
static const struct tek_command *find_command(struct tek_parser *parser)
{
    enum { SHORT = 3 };
    const char *keyword = parser->keyword;
    const struct tek_command **recent =
        &parser->recent[(keyword[0] + 3 * keyword[1] + 9 * keyword[2]) % TEK_RECENT_COMMANDS];

    if (parser->run_length > SHORT)
        return tek_commands_find(keyword, parser->run_length);
    if (!*recent || (*recent)->name[0] != keyword[0] || (*recent)->name[1] != keyword[1] ||
        (*recent)->name[2] != keyword[2])
        *recent = tek_commands_find(keyword, parser->run_length);
    return *recent;
}

static enum tek_parse in_keyword(struct tek_parser *parser, uint8_t code)
{
    if (upper_letter(code) && code != parser->command_char) {
        if (parser->run_length < TEK_MAX_KEYWORD)
            parser->keyword[parser->run_length] = (char)upper_letter(code);
        parser->run_length++;
        return TEK_PARSE_MORE;
    }
    parser->command = find_command(parser);
    if (!parser->command)
        return abandon(parser);
    if (wants(parser, TEK_UNPARSED) && !ends_command(parser, code))
        return set_state(parser, TEK_SKIPPING);
    parser->state = TEK_BETWEEN;
    return between(parser, code);
}

static bool is_point(const struct tek_parser *parser, uint8_t code)
{
    return code == '.' && code != parser->command_char;
}

/*
 * Reads what follows a sign, or a decimal point that has no digit before it. BASIC prints a space
 * before a number, even after a sign of the program's own.
 */
static enum tek_parse after_sign(struct tek_parser *parser, uint8_t code)
{
    if (parser->held == '.' ? is_digit(code)
                            : is_point(parser, code) && wants(parser, TEK_NUMBER)) {
        add(parser, TEK_NUMBER, 0);
        return set_state(parser, TEK_IN_FRACTION);
    }
    if (is_digit(code))
        return start_digits(parser, code);
    if (code == ' ' && code != parser->command_char && parser->held != '.' &&
        wants(parser, TEK_NUMBER))
        return TEK_PARSE_MORE;
    if (!wants(parser, TEK_CHARACTER))
        return abandon(parser);
    add(parser, TEK_CHARACTER, parser->held);
    return between(parser, code);
}

/*
 * Reads what follows the C of a colour or the P of a pattern. BASIC puts a space or a sign there,
 * and may print a half as ".5".
 */
static enum tek_parse after_ink_letter(struct tek_parser *parser, uint8_t code)
{
    enum tek_kind kind = upper_letter(parser->held) == 'P' ? TEK_PATTERN : TEK_COLOUR;

    if (is_digit(code))
        return start_number(parser, kind, code);
    if (is_point(parser, code)) {
        add(parser, (int)kind, 0);
        return set_state(parser, TEK_IN_FRACTION);
    }
    if ((code == ' ' || code == '+') && code != parser->command_char)
        return TEK_PARSE_MORE;
    return abandon(parser);
}

static enum tek_parse after_letter(struct tek_parser *parser, uint8_t code)
{
    bool on_pad = upper_letter(parser->held) == 'P';

    if (!wants(parser, TEK_KEY))
        return after_ink_letter(parser, code);
    if (is_digit(code))
        return start_number(parser, TEK_KEY, code);
    if (on_pad && (code == '.' || upper_letter(code) == 'T'))
        return add(parser, TEK_KEY, code == '.' ? TEK_KEY_POINT : TEK_KEY_TERMINATOR);
    add(parser, TEK_KEY, parser->held);
    return between(parser, code);
}

static inline enum tek_parse in_number(struct tek_parser *parser, uint8_t code)
{
    if (!is_digit(code)) {
        end_number(parser);
        /* Where a string may follow, a point is its delimiter. */
        if (is_point(parser, code) && !wants(parser, TEK_STRING))
            return set_state(parser, TEK_IN_FRACTION);
        return between(parser, code);
    }
    parser->number = parser->number * 10 + (code - '0');
    if (parser->number > INT32_MAX)
        parser->number = INT32_MAX;
    return TEK_PARSE_MORE;
}

/* The digits of a fraction are dropped. */
static enum tek_parse in_fraction(struct tek_parser *parser, uint8_t code)
{
    if (is_digit(code))
        return TEK_PARSE_MORE;
    parser->state = TEK_BETWEEN;
    return between(parser, code);
}

static enum tek_parse in_word(struct tek_parser *parser, uint8_t code)
{
    struct tek_parameter *word = &parser->parameters[parser->count - 1];

    if (!upper_letter(code) || code == parser->command_char) {
        parser->state = TEK_BETWEEN;
        return between(parser, code);
    }
    if (word->value == 0)
        word->value = upper_letter(code);
    return TEK_PARSE_MORE;
}

/* A string is limited to TEK_MAX_STRING, so that an unclosed one cannot consume all later input. */
static enum tek_parse in_string(struct tek_parser *parser, uint8_t code)
{
    if (code == parser->delimiter)
        return set_state(parser, TEK_BETWEEN);
    if (parser->length == TEK_MAX_STRING)
        return abandon(parser);
    parser->string[parser->length++] = code;
    return TEK_PARSE_MORE;
}

static enum tek_parse after_ampersand(struct tek_parser *parser, uint8_t code)
{
    if (code == ' ')
        return TEK_PARSE_MORE;
    if (code != '(' && code != ASCII_CR && code != ASCII_LF)
        return abandon(parser);
    parser->held = 0;
    parser->run_length = 0;
    if (code == '(')
        return set_state(parser, TEK_IN_PARENTHESES);
    return set_state(parser, code == ASCII_CR ? TEK_AFTER_CONTINUATION : TEK_BETWEEN);
}

void tek_parser_begin(struct tek_parser *parser, uint8_t command_char)
{
    memset(parser, 0, offsetof(struct tek_parser, parameters));
    parser->state = TEK_IN_KEYWORD;
    parser->command_char = command_char;
}

static inline enum tek_parse step(struct tek_parser *parser, uint8_t code)
{
    if (is_fill(code) && parser->state != TEK_IN_STRING)
        return TEK_PARSE_MORE;
    switch (parser->state) {
    case TEK_IN_KEYWORD:
        return in_keyword(parser, code);
    case TEK_AFTER_SIGN:
        return after_sign(parser, code);
    case TEK_AFTER_LETTER:
        return after_letter(parser, code);
    case TEK_IN_NUMBER:
        return in_number(parser, code);
    case TEK_IN_FRACTION:
        return in_fraction(parser, code);
    case TEK_IN_WORD:
        return in_word(parser, code);
    case TEK_IN_STRING:
        return in_string(parser, code);
    case TEK_AFTER_AMPERSAND:
        return after_ampersand(parser, code);
    case TEK_AFTER_CONTINUATION:
        parser->state = TEK_BETWEEN;
        return code == ASCII_LF ? TEK_PARSE_MORE : between(parser, code);
    case TEK_IN_PARENTHESES:
        if (code == ')')
            return set_state(parser, TEK_BETWEEN);
        return ++parser->run_length < MAX_PARENTHESES ? TEK_PARSE_MORE : abandon(parser);
    case TEK_SKIPPING:
        return ends_command(parser, code) ? end_command(parser, code) : TEK_PARSE_MORE;
    default:
        return between(parser, code);
    }
}

enum tek_parse tek_parser_step(struct tek_parser *parser, uint8_t code)
{
    return step(parser, code);
}

size_t tek_parser_scan(struct tek_parser *parser, const uint8_t *bytes, size_t length,
                       enum tek_parse *result)
{
    enum tek_parse last = TEK_PARSE_MORE;
    size_t used = 0;

    while (used < length && (last = step(parser, bytes[used] & 0x7f)) == TEK_PARSE_MORE)
        used++;
    *result = last;
    return used;
}

enum tek_parse tek_parser_finish(struct tek_parser *parser)
{
    if (parser->state == TEK_IN_STRING || parser->state == TEK_IN_PARENTHESES)
        parser->state = TEK_BETWEEN;
    return tek_parser_step(parser, END_OF_INPUT);
}
