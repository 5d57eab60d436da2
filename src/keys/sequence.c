/* The sequences are those of xterm's ctlseqs, of urxvt(7), and of the Linux console. */
#include "src/keys/sequence.h"

#include <ctype.h>
#include <string.h>

/* A parameter may be a code point. MOUSE_DRAG is the motion bit in a mouse report's button code. */
enum { MAX_PARAMETERS = 3, MAX_PARAMETER = 0x10ffff, MOUSE_DRAG = 32 };
/* The values of `number` in "CSI number ~" that do not stand for a function key. */
enum { MODIFY_OTHER_KEYS = 27, PASTE_START = 200, PASTE_END = 201 };
/* xterm's bit for Meta, which counts as Alt here. A modifier parameter is 1 plus the bits. */
enum { META = 8, MAX_MODIFIER_PARAMETER = 16 };

#define F(number) (STROKE_F1 - 1 + (number))

/* The keys that are sent as CSI or SS3 and a letter, indexed by the letter. */
static const uint32_t by_letter[] = {
    ['A'] = STROKE_UP,    ['B'] = STROKE_DOWN, ['C'] = STROKE_RIGHT, ['D'] = STROKE_LEFT,
    ['E'] = STROKE_BEGIN, ['F'] = STROKE_END,  ['G'] = STROKE_BEGIN, ['H'] = STROKE_HOME,
    ['P'] = F(1),         ['Q'] = F(2),        ['R'] = F(3),         ['S'] = F(4),
};

/* The keys that are sent as CSI number ~ (DECFNK), indexed by the number. */
/* clang-format off */
static const uint32_t by_number[] = {
    [1] = STROKE_HOME, STROKE_INSERT, STROKE_DELETE, STROKE_END, STROKE_PAGE_UP, STROKE_PAGE_DOWN,
    [7] = STROKE_HOME, STROKE_END,
    [11] = F(1), F(2), F(3), F(4), F(5),
    [17] = F(6), F(7), F(8), F(9), F(10),
    [23] = F(11), F(12), F(13), F(14),
    [28] = F(15), F(16),
    [31] = F(17), F(18), F(19), F(20),
};
/* clang-format on */

/* rxvt gives the modifiers of such a key by the final byte. This is indexed by that byte. */
static const uint8_t by_final[128] = {
    ['$'] = STROKE_SHIFT, ['^'] = STROKE_CTRL, ['@'] = STROKE_CTRL | STROKE_SHIFT};

/* Reads up to MAX_PARAMETERS numbers from `text`, and returns the text after them. */
static const char *read_parameters(const char *text, uint32_t parameters[MAX_PARAMETERS])
{
    for (size_t count = 0;; text++) {
        if (isdigit((unsigned char)*text) && parameters[count] <= MAX_PARAMETER / 10)
            parameters[count] = 10 * parameters[count] + (uint32_t)(*text - '0');
        else if (*text != ';' || ++count == MAX_PARAMETERS)
            return text;
    }
}

static unsigned modifiers_of(uint32_t parameter)
{
    unsigned bits = parameter ? parameter - 1 : 0;

    return (bits & (STROKE_SHIFT | STROKE_ALT | STROKE_CTRL)) | (bits & META ? STROKE_ALT : 0U);
}

/* Returns the key with `code`, or an unknown key if `code` is 0. */
static struct decoded key(uint32_t code, unsigned modifiers)
{
    return (struct decoded){code ? DECODED_KEY : DECODED_UNKNOWN_KEY,
                            keystroke_make(code, modifiers)};
}

/* Like key, for a key that is given by its code point. kitty has private ones for other keys. */
static struct decoded character_key(uint32_t codepoint, unsigned modifiers)
{
    bool is_private = codepoint >= 0xe000 && codepoint <= 0xf8ff;

    return key(codepoint > MAX_PARAMETER || is_private ? 0 : codepoint, modifiers);
}

static uint32_t letter_code(uint8_t letter)
{
    return letter < COUNT(by_letter) ? by_letter[letter] : 0;
}

static struct decoded interpret_ss3(const uint32_t *parameters, uint8_t final)
{
    unsigned modifiers = modifiers_of(parameters[1] ? parameters[1] : parameters[0]);

    /* In application mode (DECKPAM), the keypad sends its characters plus 0x40, and X for '='. */
    if (final == 'M' || final == 'X' || (final >= 'j' && final <= 'y'))
        return key(final == 'X' ? '=' : final - 0x40U, modifiers | STROKE_KEYPAD);
    if (final >= 'a' && final <= 'd') /* rxvt */
        return key(letter_code((uint8_t)toupper(final)), STROKE_CTRL);
    return key(letter_code(final), modifiers);
}

static struct decoded interpret_csi(const uint32_t *parameters, uint8_t final)
{
    uint32_t number = parameters[0];
    unsigned modifiers = modifiers_of(parameters[1]);

    if (final == '~' && (number == PASTE_START || number == PASTE_END))
        return (struct decoded){number == PASTE_START ? DECODED_PASTE_START : DECODED_PASTE_END};
    if (final == '~' && number == MODIFY_OTHER_KEYS)
        return character_key(parameters[2], modifiers);
    if (final == '~' || by_final[final])
        return key(number < COUNT(by_number) ? by_number[number] : 0, modifiers | by_final[final]);
    if (final == 'u')
        return character_key(number, modifiers);
    /*
     * A report of the cursor's position (CPR) ends in R, as F3 does. A sequence whose numbers no
     * key would send is taken for a reply.
     */
    if (number > 1 || parameters[1] > MAX_MODIFIER_PARAMETER ||
        (final == 'R' && parameters[1] == 1))
        return (struct decoded){DECODED_REPLY};
    if (final == 'Z') /* CBT */
        return key(STROKE_TAB, modifiers | STROKE_SHIFT);
    if (final >= 'a' && final <= 'd' && number == 0) /* rxvt */
        return key(letter_code((uint8_t)toupper(final)), STROKE_SHIFT);
    return letter_code(final) ? key(letter_code(final), modifiers)
                              : (struct decoded){DECODED_REPLY};
}

struct decoded sequence_mouse(uint32_t button, uint32_t row, uint32_t col)
{
    bool is_left = (button & ~(uint32_t)MOUSE_DRAG) == 0;

    return (struct decoded){is_left ? DECODED_CLICK : DECODED_REPLY, .row = (int)row - 1,
                            .col = (int)col - 1};
}

struct decoded sequence_interpret(const char *sequence)
{
    uint32_t parameters[MAX_PARAMETERS] = {0};
    bool is_mouse = strncmp(sequence, "\033[<", 3) == 0;
    const char *rest = read_parameters(sequence + 2 + is_mouse, parameters);
    uint8_t final = rest[0] && !rest[1] ? rest[0] & ASCII_DEL : 0;

    if (sequence[1] == 'O')
        return interpret_ss3(parameters, final);
    if (is_mouse && final == 'M')
        return sequence_mouse(parameters[0], parameters[2], parameters[1]);
    if (!is_mouse && final)
        return interpret_csi(parameters, final);
    /* A sequence with a private marker or an intermediate byte is a reply. */
    bool ends_as_key = strchr("~u", sequence[strlen(sequence) - 1]) && isdigit(sequence[2] & 0xff);
    return (struct decoded){ends_as_key ? DECODED_UNKNOWN_KEY : DECODED_REPLY};
}
