/* The Cromemco keyboard. The duplex mode decides whether a key goes to the host or the screen. */
#include <string.h>

#include "models/cromemco/cromemco.h"

const struct model_key cromemco_keys[] = {
    {"UP", "Up", "cursor up", KEY_CURSOR | 'A'},
    {"DOWN", "Down", "cursor down", KEY_CURSOR | 'B'},
    {"RIGHT", "Right", "cursor right", KEY_CURSOR | 'C'},
    {"LEFT", "Left", "cursor left", KEY_CURSOR | 'D'},
    {"HOME", "Home", "cursor home", KEY_CURSOR | 'H'},
    {"CLEAR", "Shift-Home", "clear the screen, or the fields of a form", KEY_EDIT | 'E'},
    {"EOL", "Shift-Delete", "erase to the end of the line or field", KEY_EDIT | 'K'},
    {"EOS", "Shift-End", "erase to the end of the screen", KEY_EDIT | 'J'},
    {"RETURN", "Enter", "type CR", ASCII_CR},
    {"LINE-FEED", NULL, "type LF, as Ctrl-J does", ASCII_LF},
    {"TAB", "Tab", "type HT; in a form, go to the next field", ASCII_HT},
    {"ESC", "Escape", "type ESC", ASCII_ESC},
    {"DEL", NULL, "type DEL", ASCII_DEL},
    {"BREAK", NULL, "send a break", KEY_BREAK},
    {"RESET", NULL, "clear everything and unlock the keyboard", KEY_RESET},
    {"AUX-ENABLE", NULL, "copy what is typed to the auxiliary port, or stop", KEY_AUX},
    {"AUX-ONLINE", NULL, "copy what the host sends to the auxiliary port, or stop", KEY_AUX_ONLINE},

    {"SEND", "Alt-s Alt-Enter", "send the page up to the cursor", KEY_SEND | 'I'},
    {"LINE-SEND", "Alt-S", "send the line up to the cursor", KEY_SEND | 'i'},
    {"AUX-SEND", NULL, "print the page up to the cursor", KEY_SEND | '0'},
    {"INSERT", "Insert", "insert mode on or off", KEY_INSERT},
    {"DELETE-CHAR", "Delete", "delete the character at the cursor", KEY_EDIT | 'P'},
    {"F1", "F1", "function key", KEY_FUNCTION | 'p'},
    {"F2", "F2", "function key", KEY_FUNCTION | 'q'},
    {"F3", "F3", "function key", KEY_FUNCTION | 'r'},
    {"F4", "F4", "function key", KEY_FUNCTION | 's'},
    {"F5", "F5", "function key", KEY_FUNCTION | 't'},
    {"F6", "F6", "function key", KEY_FUNCTION | 'u'},
    {"F7", "F7", "function key", KEY_FUNCTION | 'v'},
    {"F8", "F8", "function key", KEY_FUNCTION | 'w'},
    {"F9", "F9", "function key", KEY_FUNCTION | 'x'},
    {"F10", "F10", "function key", KEY_FUNCTION | 'y'},
    {"F11", "F11", "function key", KEY_FUNCTION | 'z'},
    {"F12", "F12", "function key", KEY_FUNCTION | '{'},
    {"F13", "Shift-F1 F13", "function key", KEY_FUNCTION | '|'},
    {"F14", "Shift-F2 F14", "function key", KEY_FUNCTION | '}'},
    {"F15", "Shift-F3 F15", "function key", KEY_FUNCTION | '~'},
    {"F16", "Shift-F4 F16", "function key", KEY_FUNCTION | ASCII_DEL},

    {"F17", "Shift-F5 F17", "function key", KEY_FUNCTION | 'o'},
    {"F18", "Shift-F6 F18", "function key", KEY_FUNCTION | 'n'},
    {"F19", "Shift-F7 F19", "function key", KEY_FUNCTION | 'm'},
    {"F20", "Shift-F8 F20", "function key", KEY_FUNCTION | 'l'},
    {"CE", "Shift-F9 F21", "function key; CDOS takes it for Ctrl-V", KEY_FUNCTION | '^'},
    {"PAUSE", "Shift-F10 F22", "function key; CDOS takes it for Ctrl-S", KEY_FUNCTION | '_'},
    {"PRINT", "Shift-F11 F23", "function key; CDOS takes it for Ctrl-P", KEY_FUNCTION | 'j'},
    {"SPARE", "Shift-F12 F24", "function key; CDOS takes it for Ctrl-^", KEY_FUNCTION | 'k'},
};
_Static_assert(COUNT(cromemco_keys) == KEYS_3102, "the key counts follow the table");

static bool types_to_host(const struct cromemco *term)
{
    return term->settings[OPT_MODE] == MODE_FULL || term->settings[OPT_MODE] == MODE_HALF;
}

static bool types_to_screen(const struct cromemco *term)
{
    return term->settings[OPT_MODE] != MODE_FULL;
}

void cromemco_type_character(struct model *model, uint32_t codepoint)
{
    struct cromemco *term = (struct cromemco *)model;
    uint8_t code = (uint8_t)codepoint;

    if (term->locked || codepoint > ASCII_DEL)
        return;
    if (term->aux)
        model_send_aux(model, &code, 1);
    if (types_to_host(term))
        cromemco_send(term, &code, 1);
    if (types_to_screen(term))
        cromemco_receive_byte(term, code);
}

/* Rings the bell if a key is not `allowed`. Returns `allowed`. */
static bool allow(struct cromemco *term, bool allowed)
{
    term->model.bells += !allowed;
    return allowed;
}

static bool may_edit(struct cromemco *term)
{
    return allow(term, term->settings[OPT_EDIT_KEYS] || types_to_screen(term));
}

static void press_cursor_key(struct cromemco *term, uint8_t letter)
{
    static const char letters[] = "ABCDH";
    static const char *const codes[][sizeof letters - 1] = {
        [ARROWS_CROMIX] = {"\027", "\032", "\004", "\001"},
        [ARROWS_EMACS] = {"\020", "\016", "\006", "\002", "\001"},
        [ARROWS_ESCAPE] = {"\033A", "\033B", "\033C", "\033D", "\033H"},
        [ARROWS_NATIVE] = {"\013", "\012", "\014", "\010", "\031"},
        [ARROWS_WORDSTAR] = {"\005", "\030", "\004", "\023", "\021\023"},
        [ARROWS_CROMIX_PLUS] = {"\027", "\030", "\004", "\001"},
    };
    const char *code = codes[term->settings[OPT_ARROWS]][strchr(letters, letter) - letters];

    if (code && types_to_host(term))
        cromemco_send(term, (const uint8_t *)code, strlen(code));
    if (!code || types_to_screen(term))
        cromemco_run_escape(term, letter);
}

void cromemco_press(struct model *model, const struct model_key *key)
{
    struct cromemco *term = (struct cromemco *)model;
    uint8_t letter = (uint8_t)key->code;

    if (term->locked && key->code != KEY_RESET)
        return;
    switch (key->code - letter) {
    case KEY_CURSOR:
        press_cursor_key(term, letter);
        break;
    case KEY_EDIT:
        if (may_edit(term))
            cromemco_run_escape(term, letter);
        break;
    case KEY_INSERT:
        if (may_edit(term))
            term->insertion = term->insertion == INSERT_OFF ? INSERT_IN_ROW : INSERT_OFF;
        break;
    case KEY_SEND:
        allow(term, cromemco_send_block(term, letter));
        break;
    case KEY_FUNCTION:
        if (allow(term, !term->is_3102 || term->settings[OPT_FUNCTION_KEYS]))
            cromemco_send_function(term, letter);
        break;
    case KEY_AUX:
        term->aux = !term->aux;
        break;
    case KEY_AUX_ONLINE:
        term->aux_online = !term->aux_online;
        break;
    case KEY_BREAK:
        if (term->settings[OPT_MODE] != MODE_LOCAL)
            model_line_event(model, LINE_BREAK);
        break;
    case KEY_RESET:
        cromemco_power_on(model);
        break;
    default:
        cromemco_type_character(model, letter);
    }
}
