/*
 * xterm's keyboard, in its default "PC style". It is not libvterm's, which has other codes for Ctrl
 * with some letters and does not tell which modes are set.
 */
#include "models/ansi/ansi.h"

#include <stdio.h>
#include <string.h>

#include "models/stroke.h"
#include "models/utf8.h"

/* The `code` of a named key is a stroke's code with its modifiers above it, or KEY_BREAK. */
enum { MODIFIER_SHIFT = 24, CODE_MASK = (1 << MODIFIER_SHIFT) - 1, KEY_BREAK = -1 };
enum { FUNCTION_KEYS = 12, SEQUENCE_SIZE = 32 };

#define SHIFT(code) (STROKE_SHIFT << MODIFIER_SHIFT | (code))
#define CONTROL(code) (STROKE_CTRL << MODIFIER_SHIFT | (code))
#define F(n) (STROKE_F1 - 1 + (n))
#define FUNCTION(n) "F" #n, "F" #n, "function key", F(n)
#define SHIFTED(n, base) "F" #n, "F" #n " Shift-F" #base, "shifted function key", F(n)
#define KEYPAD(name, legend, code)                                                                 \
    "KP-" name, "KP-" legend, "on the numeric keypad", STROKE_KEYPAD << MODIFIER_SHIFT | (code)
#define DIGIT(n) KEYPAD(#n, #n, '0' + (n))

/* clang-format off */
const struct model_key ansi_keys[ANSI_KEY_COUNT] = {
    {"UP", "Up", "cursor up", STROKE_UP},
    {"DOWN", "Down", "cursor down", STROKE_DOWN},
    {"LEFT", "Left", "cursor left", STROKE_LEFT},
    {"RIGHT", "Right", "cursor right", STROKE_RIGHT},
    {"HOME", "Home", "to the start", STROKE_HOME},
    {"END", "End", "to the end", STROKE_END},
    {"PAGE-UP", "PageUp", "previous page", STROKE_PAGE_UP},
    {"PAGE-DOWN", "PageDown", "next page", STROKE_PAGE_DOWN},
    {"INSERT", "Insert", "insert", STROKE_INSERT},
    {"DELETE", "Delete", "delete", STROKE_DELETE},
    {"BACKTAB", "Shift-Tab", "previous field", SHIFT(STROKE_TAB)},
    {"ENTER", "Enter", "CR, or CR LF in new-line mode", STROKE_ENTER},
    {"BACKSPACE", "Backspace", "DEL or BS", STROKE_BACKSPACE},
    {"SHIFT-UP", "Shift-Up", "with Shift", SHIFT(STROKE_UP)},
    {"SHIFT-DOWN", "Shift-Down", "with Shift", SHIFT(STROKE_DOWN)},
    {"SHIFT-LEFT", "Shift-Left", "with Shift", SHIFT(STROKE_LEFT)},
    {"SHIFT-RIGHT", "Shift-Right", "with Shift", SHIFT(STROKE_RIGHT)},
    {"CTRL-UP", "Ctrl-Up", "with Ctrl", CONTROL(STROKE_UP)},
    {"CTRL-DOWN", "Ctrl-Down", "with Ctrl", CONTROL(STROKE_DOWN)},
    {"CTRL-LEFT", "Ctrl-Left", "with Ctrl", CONTROL(STROKE_LEFT)},
    {"CTRL-RIGHT", "Ctrl-Right", "with Ctrl", CONTROL(STROKE_RIGHT)},
    {"BREAK", NULL, "a break on the line", KEY_BREAK},
    {FUNCTION(1)}, {FUNCTION(2)}, {FUNCTION(3)}, {FUNCTION(4)}, {FUNCTION(5)}, {FUNCTION(6)},
    {FUNCTION(7)}, {FUNCTION(8)}, {FUNCTION(9)}, {FUNCTION(10)}, {FUNCTION(11)}, {FUNCTION(12)},
    {SHIFTED(13, 1)}, {SHIFTED(14, 2)}, {SHIFTED(15, 3)}, {SHIFTED(16, 4)},
    {SHIFTED(17, 5)}, {SHIFTED(18, 6)}, {SHIFTED(19, 7)}, {SHIFTED(20, 8)},
    {SHIFTED(21, 9)}, {SHIFTED(22, 10)}, {SHIFTED(23, 11)}, {SHIFTED(24, 12)},
    {DIGIT(0)}, {DIGIT(1)}, {DIGIT(2)}, {DIGIT(3)}, {DIGIT(4)},
    {DIGIT(5)}, {DIGIT(6)}, {DIGIT(7)}, {DIGIT(8)}, {DIGIT(9)},
    {KEYPAD("PLUS", "+", '+')}, {KEYPAD("MINUS", "-", '-')}, {KEYPAD("TIMES", "*", '*')},
    {KEYPAD("DIVIDE", "/", '/')}, {KEYPAD("COMMA", ",", ',')}, {KEYPAD("PERIOD", ".", '.')},
    {KEYPAD("EQUALS", "=", '=')}, {KEYPAD("ENTER", "Enter", STROKE_ENTER)},
};

#define AT(code) [(code) - STROKE_UP]

/* The keys that type no character. Each ends in a letter, or else is sent as CSI number ~. */
static const struct special_key {
    char letter;
    int number;
} special_keys[] = {
    AT(STROKE_UP) = {'A'}, AT(STROKE_DOWN) = {'B'}, AT(STROKE_RIGHT) = {'C'},
    AT(STROKE_LEFT) = {'D'}, AT(STROKE_BEGIN) = {'E'}, AT(STROKE_END) = {'F'},
    AT(STROKE_HOME) = {'H'},
    AT(STROKE_INSERT) = {0, 2}, AT(STROKE_DELETE) = {0, 3},
    AT(STROKE_PAGE_UP) = {0, 5}, AT(STROKE_PAGE_DOWN) = {0, 6},
    AT(F(1)) = {'P'}, {'Q'}, {'R'}, {'S'},
    {0, 15}, {0, 17}, {0, 18}, {0, 19}, {0, 20}, {0, 21}, {0, 23}, {0, 24},
};
/* clang-format on */

static void send_sequence(struct model *model, const char *format, ...) PRINTF_LIKE(2, 3);

static void send_sequence(struct model *model, const char *format, ...)
{
    char bytes[SEQUENCE_SIZE];
    va_list values;

    va_start(values, format);
    vsnprintf(bytes, sizeof bytes, format, values);
    va_end(values);
    model_send(model, bytes, strlen(bytes));
}

uint8_t ansi_keyboard_erase(const struct model *model)
{
    return model->options[ANSI_BACKSPACE] ? ASCII_BS : ASCII_DEL;
}

void ansi_type_character(struct model *model, uint32_t codepoint)
{
    char bytes[UTF8_MAX];

    model_send(model, bytes, utf8_encode(codepoint, bytes));
}

/* In a sequence, the modifiers are a parameter that is 1 more than their bits. */
static void send_special_key(struct ansi *ansi, uint32_t code, unsigned modifiers)
{
    struct model *model = &ansi->model;

    if (code > F(FUNCTION_KEYS)) {
        code -= FUNCTION_KEYS;
        modifiers |= STROKE_SHIFT;
    }
    struct special_key key = special_keys[code - STROKE_UP];
    bool by_ss3 = code >= STROKE_F1 || ansi->modes & ANSI_APPLICATION_CURSOR;

    if (modifiers)
        send_sequence(model, "\033[%d;%u%c", key.letter ? 1 : key.number, modifiers + 1,
                      key.letter ? key.letter : '~');
    else if (key.letter)
        send_sequence(model, "\033%c%c", by_ss3 ? 'O' : '[', key.letter);
    else
        send_sequence(model, "\033[%d~", key.number);
}

/* In application mode a key of the keypad sends SS3 and its character plus 0x40, or X for '='. */
static void send_keypad_key(struct model *model, uint32_t code, unsigned modifiers)
{
    int letter = code == '=' ? 'X' : (int)code + 0x40;

    if (modifiers)
        send_sequence(model, "\033O%u%c", modifiers + 1, letter);
    else
        send_sequence(model, "\033O%c", letter);
}

/*
 * Ctrl and Shift are normally part of a character's code. Where they are not, as in Ctrl-Enter, the
 * key is sent as CSI code ; modifiers u, so that it stays distinct.
 */
static void send_character_key(struct ansi *ansi, uint32_t code, unsigned modifiers)
{
    struct model *model = &ansi->model;

    if (modifiers & ~(unsigned)STROKE_ALT) {
        send_sequence(model, "\033[%u;%uu", (unsigned)code, modifiers + 1);
        return;
    }
    if (modifiers)
        model_send_byte(model, ASCII_ESC);
    if (code == STROKE_ENTER && ansi->modes & ANSI_NEW_LINE)
        send_sequence(model, "\r\n");
    else
        ansi_type_character(model, code == STROKE_BACKSPACE ? ansi_keyboard_erase(model) : code);
}

static bool is_on_keypad(uint32_t code)
{
    return (code >= '*' && code <= '9') || code == '=' || code == STROKE_ENTER;
}

void ansi_stroke(struct model *model, uint32_t code, unsigned modifiers)
{
    struct ansi *ansi = (struct ansi *)model;
    bool on_keypad = modifiers & STROKE_KEYPAD && is_on_keypad(code);

    modifiers &= STROKE_SHIFT | STROKE_ALT | STROKE_CTRL;
    if (on_keypad && ansi->modes & ANSI_APPLICATION_KEYPAD)
        send_keypad_key(model, code, modifiers);
    else if (code == STROKE_TAB && modifiers == STROKE_SHIFT)
        send_sequence(model, "\033[Z");
    else if (code == STROKE_TAB && modifiers & STROKE_SHIFT)
        send_sequence(model, "\033[1;%uZ", modifiers + 1);
    else if (code < STROKE_UP)
        send_character_key(ansi, code, modifiers);
    else
        send_special_key(ansi, code, modifiers);
}

void ansi_press(struct model *model, const struct model_key *key)
{
    if (key->code == KEY_BREAK)
        model_line_event(model, LINE_BREAK);
    else
        ansi_stroke(model, (uint32_t)key->code & CODE_MASK, (unsigned)key->code >> MODIFIER_SHIFT);
}

/* A bracket that was opened is always closed, even if the host has left the mode meanwhile. */
void ansi_paste(struct model *model, bool starts)
{
    struct ansi *ansi = (struct ansi *)model;
    bool bracketed = starts && ansi->modes & ANSI_BRACKETED_PASTE;

    if (bracketed != ansi->in_brackets)
        send_sequence(model, "\033[%d~", bracketed ? 200 : 201);
    ansi->in_brackets = bracketed;
}
