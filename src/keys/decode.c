/*
 * Keys are decoded here and not by ncurses, which reads one byte per system call, blocks while it
 * waits after ESC, and knows few keys with modifiers.
 */
#include "src/keys/decode.h"

#include <ctype.h>
#include <string.h>

#include "models/utf8.h"

/* A parameter may be a code point. MOUSE_DRAG is the motion bit in a mouse report's button code. */
enum { MAX_PARAMETERS = 3, MAX_PARAMETER = 0x10ffff, MOUSE_DRAG = 32, ALL_MODIFIERS = 7 };

/* The decoders below return the number of bytes that they used, or one of these. */
enum { NO_MATCH = 0, INCOMPLETE = -1 };

#define F(number) (STROKE_F1 - 1 + (number))

/* The keys that xterm sends as CSI or SS3 and a letter, indexed by the letter. */
static const uint32_t by_letter[] = {
    ['A'] = STROKE_UP,   ['B'] = STROKE_DOWN, ['C'] = STROKE_RIGHT, ['D'] = STROKE_LEFT,
    ['E'] = STROKE_NONE, ['F'] = STROKE_END,  ['H'] = STROKE_HOME,  ['P'] = F(1),
    ['Q'] = F(2),        ['R'] = F(3),        ['S'] = F(4),
};

/* The keys that are sent as CSI number ~ (DECFNK), indexed by the number. */
static const uint32_t by_number[] = {
    [1] = STROKE_HOME,
    STROKE_INSERT,
    STROKE_DELETE,
    STROKE_END,
    STROKE_PAGE_UP,
    STROKE_PAGE_DOWN,
    STROKE_HOME,
    STROKE_END,
    [11] = F(1),
    F(2),
    F(3),
    F(4),
    F(5),
    [17] = F(6),
    F(7),
    F(8),
    F(9),
    F(10),
    [23] = F(11),
    F(12),
    F(13),
    F(14),
    [28] = F(15),
    F(16),
    [31] = F(17),
    F(18),
    F(19),
    F(20),
};

/* A parsed CSI (ESC [) or SS3 (ESC O) sequence. `mouse` marks an SGR mouse report (CSI <). */
struct sequence {
    uint8_t introducer, final;
    bool mouse;
    uint32_t parameters[MAX_PARAMETERS];
};

static int read_sequence(const uint8_t *bytes, size_t length, struct sequence *sequence)
{
    size_t count = 0;

    *sequence = (struct sequence){.introducer = bytes[1]};
    for (size_t at = 2; at < length; at++) {
        uint32_t *parameter = &sequence->parameters[count];

        if (at == 2 && bytes[at] == '<') {
            sequence->mouse = true;
        } else if (isdigit(bytes[at]) && *parameter <= MAX_PARAMETER / 10) {
            *parameter = 10 * *parameter + bytes[at] - '0';
        } else if (bytes[at] == ';' && count + 1 < MAX_PARAMETERS) {
            count++;
        } else {
            sequence->final = bytes[at];
            return (int)at + 1;
        }
    }
    return length < DECODE_MAX_SEQUENCE ? INCOMPLETE : NO_MATCH;
}

/* Returns the code of the key that `sequence` stands for, or 0 if it is not a key sequence. */
static uint32_t sequence_code(const struct sequence *sequence)
{
    uint32_t first = sequence->parameters[0];
    uint8_t final = sequence->final;

    if (final < COUNT(by_letter) && by_letter[final])
        return by_letter[final];
    /* In application mode (DECKPAM), the keypad sends its characters plus 0x40, and X for '='. */
    if (sequence->introducer == 'O') {
        bool is_keypad = final == 'M' || final == 'X' || (final >= 'j' && final <= 'y');
        return !is_keypad ? 0 : final == 'X' ? '=' : final - 0x40U;
    }
    /* CSI Z (CBT) is Shift-Tab, and CSI code u gives any key by its code point. */
    if (final == 'Z')
        return STROKE_TAB;
    if (final == 'u')
        return first <= MAX_PARAMETER ? first : 0;
    if (final != '~')
        return 0;
    if (first == 27) /* xterm's modifyOtherKeys */
        return sequence->parameters[2] <= MAX_PARAMETER ? sequence->parameters[2] : 0;
    return first < COUNT(by_number) && by_number[first] ? by_number[first] : STROKE_NONE;
}

static int decode_sequence(const uint8_t *bytes, size_t length, struct keystroke *stroke)
{
    struct sequence sequence;
    int used = read_sequence(bytes, length, &sequence);
    const uint32_t *parameters = sequence.parameters;

    if (used <= 0)
        return used;
    if (sequence.mouse) {
        bool pressed = sequence.final == 'M' && (parameters[0] & ~(uint32_t)MOUSE_DRAG) == 0;

        *stroke = (struct keystroke){pressed ? STROKE_MOUSE : STROKE_NONE, 0,
                                     (int)parameters[2] - 1, (int)parameters[1] - 1};
        return toupper(sequence.final) == 'M' ? used : NO_MATCH;
    }
    uint32_t code = sequence_code(&sequence);
    /* The second parameter is 1 plus the modifier bits, which are those of enum stroke_modifier. */
    unsigned modifiers = parameters[1] ? (parameters[1] - 1) & ALL_MODIFIERS : 0;
    *stroke = keystroke_make(code, modifiers | (sequence.final == 'Z' ? STROKE_SHIFT : 0));
    return code ? used : NO_MATCH;
}

static int decode_known(const struct known_key *known, const uint8_t *bytes, size_t length,
                        struct keystroke *stroke)
{
    int result = NO_MATCH;

    for (; known->sequence; known++) {
        size_t needed = strlen(known->sequence);

        if (memcmp(known->sequence, bytes, min_size(needed, length)) != 0)
            continue;
        if (needed <= length) {
            *stroke = keystroke_make(known->code, 0);
            return (int)needed;
        }
        result = length < DECODE_MAX_SEQUENCE ? INCOMPLETE : NO_MATCH;
    }
    return result;
}

/*
 * Decodes bytes that start with ESC. If they are no key sequence, ESC and a character are that
 * character with Alt, and any other ESC is the Escape key.
 */
static size_t decode_escape(const struct known_key *known, const uint8_t *bytes, size_t length,
                            bool more_may_come, struct keystroke *stroke)
{
    int own = decode_known(known, bytes, length, stroke), common = NO_MATCH;

    if (own > 0)
        return (size_t)own;
    if (length == 1)
        common = INCOMPLETE;
    else if (bytes[1] == '[' || bytes[1] == 'O')
        common = decode_sequence(bytes, length, stroke);
    if (common > 0)
        return (size_t)common;
    if (more_may_come && (own == INCOMPLETE || common == INCOMPLETE))
        return 0;

    bool alt = length > 1 && bytes[1] <= ASCII_DEL && (bytes[1] >= ' ' || bytes[1] == ASCII_CR);
    *stroke = alt ? keystroke_make(bytes[1], STROKE_ALT) : keystroke_make(STROKE_ESCAPE, 0);
    return alt ? 2 : 1;
}

size_t decode_keystroke(const struct known_key *known, const uint8_t *bytes, size_t length,
                        bool more_may_come, struct keystroke *stroke)
{
    uint32_t codepoint;

    if (bytes[0] == ASCII_ESC)
        return decode_escape(known, bytes, min_size(length, DECODE_MAX_SEQUENCE), more_may_come,
                             stroke);
    size_t used = utf8_decode(bytes, length, &codepoint);
    if (used == 0 && more_may_come)
        return 0;
    /* A byte that is not valid UTF-8 is taken as Latin-1, the most likely other encoding. */
    *stroke = keystroke_make(used > 1 ? codepoint : bytes[0], 0);
    return used > 1 ? used : 1;
}
