/* xterm's keyboard. libvterm knows the modes that change what a key sends. */
#include "models/ansi/ansi.h"

#include "models/utf8.h"

enum { MODIFIER_SHIFT = 12, KEY_MASK = (1 << MODIFIER_SHIFT) - 1 };

#define SHIFT(key) (VTERM_MOD_SHIFT << MODIFIER_SHIFT | (key))
#define CONTROL(key) (VTERM_MOD_CTRL << MODIFIER_SHIFT | (key))
#define FUNCTION(n) "F" #n, "F" #n, "function key", VTERM_KEY_FUNCTION(n)
#define SHIFTED(n, base)                                                                           \
    "F" #n, "F" #n " Shift-F" #base, "shifted function key", SHIFT(VTERM_KEY_FUNCTION(base))
#define KEYPAD(name, key) "KP-" name, NULL, "on the numeric keypad", VTERM_KEY_KP_##key

/* clang-format off */
const struct model_key ansi_keys[ANSI_KEY_COUNT] = {
    {"UP", "Up", "cursor up", VTERM_KEY_UP},
    {"DOWN", "Down", "cursor down", VTERM_KEY_DOWN},
    {"LEFT", "Left", "cursor left", VTERM_KEY_LEFT},
    {"RIGHT", "Right", "cursor right", VTERM_KEY_RIGHT},
    {"HOME", "Home", "to the start", VTERM_KEY_HOME},
    {"END", "End", "to the end", VTERM_KEY_END},
    {"PAGE-UP", "PageUp", "previous page", VTERM_KEY_PAGEUP},
    {"PAGE-DOWN", "PageDown", "next page", VTERM_KEY_PAGEDOWN},
    {"INSERT", "Insert", "insert", VTERM_KEY_INS},
    {"DELETE", "Delete", "delete", VTERM_KEY_DEL},
    {"BACKTAB", "Shift-Tab", "previous field", SHIFT(VTERM_KEY_TAB)},
    {"ENTER", "Enter", "CR, or CR LF in new-line mode", VTERM_KEY_ENTER},
    {"BACKSPACE", "Backspace", "DEL or BS", VTERM_KEY_BACKSPACE},
    {"SHIFT-UP", "Shift-Up", "with Shift", SHIFT(VTERM_KEY_UP)},
    {"SHIFT-DOWN", "Shift-Down", "with Shift", SHIFT(VTERM_KEY_DOWN)},
    {"SHIFT-LEFT", "Shift-Left", "with Shift", SHIFT(VTERM_KEY_LEFT)},
    {"SHIFT-RIGHT", "Shift-Right", "with Shift", SHIFT(VTERM_KEY_RIGHT)},
    {"CTRL-UP", "Ctrl-Up", "with Ctrl", CONTROL(VTERM_KEY_UP)},
    {"CTRL-DOWN", "Ctrl-Down", "with Ctrl", CONTROL(VTERM_KEY_DOWN)},
    {"CTRL-LEFT", "Ctrl-Left", "with Ctrl", CONTROL(VTERM_KEY_LEFT)},
    {"CTRL-RIGHT", "Ctrl-Right", "with Ctrl", CONTROL(VTERM_KEY_RIGHT)},
    {"BREAK", NULL, "a break on the line", VTERM_KEY_NONE},
    {FUNCTION(1)}, {FUNCTION(2)}, {FUNCTION(3)}, {FUNCTION(4)}, {FUNCTION(5)}, {FUNCTION(6)},
    {FUNCTION(7)}, {FUNCTION(8)}, {FUNCTION(9)}, {FUNCTION(10)}, {FUNCTION(11)}, {FUNCTION(12)},
    {SHIFTED(13, 1)}, {SHIFTED(14, 2)}, {SHIFTED(15, 3)}, {SHIFTED(16, 4)},
    {SHIFTED(17, 5)}, {SHIFTED(18, 6)}, {SHIFTED(19, 7)}, {SHIFTED(20, 8)},
    {SHIFTED(21, 9)}, {SHIFTED(22, 10)}, {SHIFTED(23, 11)}, {SHIFTED(24, 12)},
    {KEYPAD("0", 0)}, {KEYPAD("1", 1)}, {KEYPAD("2", 2)}, {KEYPAD("3", 3)}, {KEYPAD("4", 4)},
    {KEYPAD("5", 5)}, {KEYPAD("6", 6)}, {KEYPAD("7", 7)}, {KEYPAD("8", 8)}, {KEYPAD("9", 9)},
    {KEYPAD("PLUS", PLUS)}, {KEYPAD("MINUS", MINUS)}, {KEYPAD("TIMES", MULT)},
    {KEYPAD("DIVIDE", DIVIDE)}, {KEYPAD("COMMA", COMMA)}, {KEYPAD("PERIOD", PERIOD)},
    {KEYPAD("EQUALS", EQUAL)}, {KEYPAD("ENTER", ENTER)},
};
/* clang-format on */

uint8_t ansi_keyboard_erase(const struct model *model)
{
    return model->options[ANSI_BACKSPACE] ? ASCII_BS : ASCII_DEL;
}

void ansi_type_character(struct model *model, uint32_t codepoint)
{
    char bytes[UTF8_MAX];

    model_send(model, bytes, utf8_encode(codepoint, bytes));
}

void ansi_press(struct model *model, const struct model_key *key)
{
    if (key->code == VTERM_KEY_NONE)
        model_line_event(model, LINE_BREAK);
    else if (key->code == VTERM_KEY_BACKSPACE)
        model_send_byte(model, ansi_keyboard_erase(model));
    else
        vterm_keyboard_key(((struct ansi *)model)->vterm, (VTermKey)(key->code & KEY_MASK),
                           (VTermModifier)(key->code >> MODIFIER_SHIFT));
}
