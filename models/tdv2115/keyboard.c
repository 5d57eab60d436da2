/* The TDV 2115's keyboard. Most keys send one byte, and change the screen only through its echo. */
#include <string.h>

#include "models/tdv2115/tdv2115.h"

/* The codes of the special keys. The code of any other key is the byte that it sends. */
enum { KEY_LINE = 0x100, KEY_TRANS, KEY_CLEAR, KEY_BREAK, KEY_SHIFT_LOCK, KEY_SPARE };

static const char spare[] = "send the byte set by the option of the same name";

const struct model_key tdv2115_keys[] = {
    {"UP", "Up", "cursor up (FS)", ASCII_FS},
    {"DOWN", "Down", "cursor down (VT)", ASCII_VT},
    {"RIGHT", "Right", "cursor right (CAN)", ASCII_CAN},
    {"LEFT", "Left", "cursor left (BS)", ASCII_BS},
    {"HOME", "Home", "cursor home (GS)", ASCII_GS},
    {"ROLL-UP", "PageDown", "roll the page up (FF)", ASCII_FF},
    {"ROLL-DOWN", "PageUp", "roll the page down (ETB)", ASCII_ETB},
    {"ER-LINE", "Shift-Delete", "erase the line (EOT)", ASCII_EOT},
    {"ER-PAGE", "Shift-Home", "erase the page (EM)", ASCII_EM},
    {"UNDER-LINE", "Shift-F4", "start underlining, or attribute cells (SO)", ASCII_SO},
    {"NORM", "Shift-F5", "back to normal characters (SI)", ASCII_SI},
    {"VIDEO-OFF", NULL, "hide the screen (STX, as Ctrl-B does)", ASCII_STX},
    {"VIDEO-ON", NULL, "show the screen (ETX, as Ctrl-C does)", ASCII_ETX},
    {"RETURN", "Enter", "send CR", ASCII_CR},
    {"CR", NULL, "send CR", ASCII_CR},
    {"LF", NULL, "send LF, as Ctrl-J does", ASCII_LF},
    {"DEL", "Delete", "send DEL", ASCII_DEL},
    {"LINE", "Shift-F6", "go on or off line", KEY_LINE},
    {"TRANS", "Shift-F7", "turn the transmitter on or off", KEY_TRANS},
    {"CLEAR", "Shift-F8", "put out the lamps", KEY_CLEAR},
    {"BREAK", NULL, "send a break", KEY_BREAK},
    {"SHIFT-LOCK", NULL, "shift every key, or stop", KEY_SHIFT_LOCK},
    {"F1", "F1", spare, KEY_SPARE},
    {"F2", "F2", spare, KEY_SPARE + 1},
    {"F3", "F3", spare, KEY_SPARE + 2},
    {"F4", "F4", spare, KEY_SPARE + 3},
    {"F5", "F5", spare, KEY_SPARE + 4},
    {"F6", "F6", spare, KEY_SPARE + 5},
    {"F7", "F7", spare, KEY_SPARE + 6},
    {"F8", "F8", spare, KEY_SPARE + 7},
    {"F9", "F9", spare, KEY_SPARE + 8},
    {"F10", "F10", spare, KEY_SPARE + 9},
    {"BLANK1", "Shift-F1", spare, KEY_SPARE + 10},
    {"BLANK2", "Shift-F2", spare, KEY_SPARE + 11},
    {"BLANK3", "Shift-F3", spare, KEY_SPARE + 12},
};
_Static_assert(COUNT(tdv2115_keys) == TDV2115_KEYS, "the key count follows the table");

/* Sends `code`, and echoes it if the terminal does its own echo. A negative `code` is ignored. */
static void type_code(struct tdv2115 *tdv, int code)
{
    uint8_t byte = (uint8_t)code;

    if (code < 0)
        return;
    if (tdv2115_can_send(tdv))
        model_send_byte(&tdv->model, byte);
    if (tdv->offline || tdv->model.options[OPT_ECHO] == ECHO_INTERNAL)
        tdv2115_receive_bytes(tdv, &byte, 1);
}

/*
 * Returns whether Ctrl-X should send the code of F2. Ctrl-X has the same code as the right arrow,
 * so a user could not leave nano with it, but F2 also leaves nano. Our terminfo entries keep the
 * ACK lamp lit while a program that reads the arrow keys is running.
 */
static bool ctrl_x_presses_f2(const struct tdv2115 *tdv)
{
    const int32_t *options = tdv->model.options;

    return options[OPT_CTRL_X] == CTRL_X_F2 && options[OPT_F2] != OPTION_NONE &&
           (tdv->lamps & 1 << LAMP_ACK);
}

/* Returns `code` as a capital. In a national set, the three codes after 'z' are letters too. */
static int capital(const struct tdv2115 *tdv, int code)
{
    int last_letter = tdv->model.options[OPT_CHARSET] ? '}' : 'z';

    return code >= 'a' && code <= last_letter ? code - 'a' + 'A' : code;
}

/* Returns the code that the key for `code` sends when it is shifted. */
static int shifted(const struct tdv2115 *tdv, int code)
{
    static const char lower[] = "1234567890-;:,./@^[\\]", upper[] = "!\"#$%&'()_=+*<>?`~{|}";
    const char *key = code > 0 ? strchr(lower, code) : NULL;
    bool is_capital = code >= 'A' && capital(tdv, code - 'A' + 'a') == code;

    return key && !is_capital ? upper[key - lower] : capital(tdv, code);
}

void tdv2115_type_character(struct model *model, uint32_t codepoint)
{
    struct tdv2115 *tdv = (struct tdv2115 *)model;
    int code = tdv2115_code(model->options, codepoint);

    if (code == ASCII_CAN && ctrl_x_presses_f2(tdv))
        code = model->options[OPT_F2];
    else if (tdv->lamps & 1 << LAMP_SHIFT_LOCK)
        code = shifted(tdv, code);
    else if (model->options[OPT_ALL_CAP])
        code = capital(tdv, code);
    type_code(tdv, code);
}

void tdv2115_connect(struct tdv2115 *tdv, bool online, bool transmitting)
{
    transmitting &= online;
    if (tdv->offline == online)
        model_line_event(&tdv->model, online ? LINE_DTR_ON : LINE_DTR_OFF);
    if (tdv->transmitting != transmitting)
        model_line_event(&tdv->model, transmitting ? LINE_RTS_ON : LINE_RTS_OFF);
    tdv->offline = !online;
    tdv->transmitting = transmitting;
}

void tdv2115_press(struct model *model, const struct model_key *key)
{
    struct tdv2115 *tdv = (struct tdv2115 *)model;

    switch (key->code) {
    case KEY_LINE:
        tdv2115_connect(tdv, tdv->offline, model->options[OPT_LINE_TRANSMITS]);
        break;
    case KEY_TRANS:
        tdv2115_connect(tdv, !tdv->offline, !tdv->transmitting);
        break;
    case KEY_CLEAR:
        tdv->lamps &= ~(UINT32_C(1) << LAMP_ERROR);
        if (model->options[OPT_LAMP_RESET] != RESET_BY_SYN)
            tdv->lamps &= ~(uint32_t)HOST_LAMPS;
        break;
    case KEY_BREAK:
        if (tdv2115_can_send(tdv))
            model_line_event(model, LINE_BREAK);
        break;
    case KEY_SHIFT_LOCK:
        tdv->lamps ^= 1 << LAMP_SHIFT_LOCK;
        break;
    default:
        type_code(tdv, key->code < KEY_SPARE ? key->code
                                             : model->options[OPT_F1 + key->code - KEY_SPARE]);
    }
}
