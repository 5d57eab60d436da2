/*
 * The keyboard. Keys edit the displayed page, and nothing is sent until XMT is pressed. On the
 * character link each key sends a code instead, and only the CTRL functions act locally.
 */
#include "models/td850/td850.h"

#include <string.h>

enum key {
    KEY_XMT,
    KEY_LOCAL,
    KEY_RCV,
    KEY_CTRL,
    KEY_SPCFY,
    KEY_NEXT_PAGE,
    KEY_PREVIOUS_PAGE,
    KEY_RET,
    KEY_TAB,
    KEY_SKIP,
    KEY_RTAB,
    KEY_UP,
    KEY_DOWN,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_BACKSPACE,
    KEY_HOME,
    KEY_CLEAR,
    KEY_CLR_EOL,
    KEY_CLR_EOP,
    KEY_CHAR_INS,
    KEY_CHAR_DEL,
    KEY_LINE_INS,
    KEY_LINE_DEL,
    KEY_ETX,
    KEY_US,
    KEY_GS,
    KEY_RS,
    KEY_COUNT
};

const struct model_key td850_keys[TD850_KEY_COUNT] = {
    {"XMT", "Enter", "send the page or the form", KEY_XMT, .advertised = true},
    {"LOCAL", "F2", "unlock the keyboard, and cancel a message that waits", KEY_LOCAL,
     .advertised = true},
    {"RCV", "F3", "be ready for a message", KEY_RCV, .advertised = true},
    {"CTRL", "F4", "the next key is a CTRL function", KEY_CTRL},
    {"SPCFY", "F5", "send the cursor's position", KEY_SPCFY},
    {"NEXT-PAGE", "PageDown", "show the next page, as CTRL RIGHT does", KEY_NEXT_PAGE},
    {"PREVIOUS-PAGE", "PageUp", "show the page before, as CTRL LEFT does", KEY_PREVIOUS_PAGE},
    {"RET", "Alt-Enter F6", "new line; Ctrl-J does the same", KEY_RET},
    {"TAB", "Tab", "next tab stop, field or search character", KEY_TAB},
    {"SKIP", NULL, "the same as TAB", KEY_SKIP},
    {"RTAB", "Shift-Tab", "previous tab stop or field", KEY_RTAB},
    {"UP", "Up", "cursor up", KEY_UP},
    {"DOWN", "Down", "cursor down", KEY_DOWN},
    {"LEFT", "Left", "cursor left", KEY_LEFT},
    {"RIGHT", "Right", "cursor right", KEY_RIGHT},
    {"BACKSPACE", "Backspace", "cursor left, without erasing", KEY_BACKSPACE},
    {"HOME", "Home", "to the top left, or the first field", KEY_HOME},
    {"CLEAR", "F9 Shift-Home", "clear the page, or a form's fields", KEY_CLEAR},
    {"CLR-EOL", "Shift-Delete", "erase to the end of the row or field", KEY_CLR_EOL},
    {"CLR-EOP", "Shift-End", "erase to the end of the page", KEY_CLR_EOP},
    {"CHAR-INS", "Insert", "insert mode on or off", KEY_CHAR_INS},
    {"CHAR-DEL", "Delete", "delete a character", KEY_CHAR_DEL},
    {"LINE-INS", "F7", "insert a row", KEY_LINE_INS},
    {"LINE-DEL", "F8", "delete the row", KEY_LINE_DEL},
    {"ETX", "F12", "mark the end of the text, and go home", KEY_ETX},
    {"US", "Shift-F5", "store the start of a left-justified field", KEY_US},
    {"GS", "Shift-F6", "store the start of a right-justified field", KEY_GS},
    {"RS", "Shift-F7", "store the end of a field", KEY_RS},
};

static void refuse(struct td850 *td, const char *refusal)
{
    td->keyboard.refusal = refusal;
    td->model.bells++;
}

static bool is_character_link(const struct td850 *td)
{
    return td850_option(td, TD850_LINK) == LINK_CHARACTER;
}

/* Enters LOCAL mode before an editing key. Returns false if a message is waiting to be sent. */
static bool start_editing(struct td850 *td)
{
    if (td->mode == TD850_XMT) {
        refuse(td, NULL);
        return false;
    }
    if (!is_character_link(td))
        td850_set_mode(td, TD850_LOCAL);
    return true;
}

static bool may_store(struct td850 *td, struct td850_page *page, uint8_t code)
{
    if (page->forms && td850_is_delimiter(code))
        refuse(td, "a form's fields cannot be changed; CTRL Q leaves forms");
    else if (!td850_page_is_unprotected(page))
        refuse(td, "this cell is protected; TAB goes to the next field");
    else
        return true;
    return false;
}

static void enter(struct td850 *td, struct td850_page *page, uint8_t code)
{
    if (!may_store(td, page, code))
        return;
    if (page->forms && td850_form_is_right_justified(page, page->position)) {
        td850_form_push(page, code);
        return;
    }
    if (td->keyboard.insert == INSERT_IN_ROW)
        td850_page_insert_in_row(page);
    else if (td->keyboard.insert == INSERT_IN_PAGE)
        td850_page_insert_in_page(page);
    td850_page_store(page, code);
}

static void send_keystroke(struct td850 *td, const void *bytes, size_t length)
{
    /* The character link has no ETX, so a key press ends any discarding that noise started. */
    if (td->parser.state == PARSE_DISCARD)
        td850_receive_reset(td);
    model_send(&td->model, bytes, length);
}

/* Sends a report. On the character link no ETX follows, as the host would read it as Ctrl-C. */
static void send_report(struct td850 *td, const uint8_t *text, size_t length)
{
    if (is_character_link(td))
        send_keystroke(td, text, length);
    else
        td850_send_text(td, text, length);
}

static void specify(struct td850 *td, struct td850_page *page)
{
    const uint8_t text[] = {ASCII_ESC, '"', (uint8_t)(' ' + td850_page_col(page)),
                            (uint8_t)(' ' + td850_page_row(page))};

    send_report(td, text, sizeof text);
}

static void turn_page(struct td850 *td, const struct td850_page *page, int step)
{
    int count = td850_option(td, TD850_PAGES);

    td->shown = &td->pages[(page - td->pages + count + step) % count];
}

static void next_page(struct td850 *td, struct td850_page *page)
{
    turn_page(td, page, 1);
}

static void previous_page(struct td850 *td, struct td850_page *page)
{
    turn_page(td, page, -1);
}

static void new_line(struct td850 *td, struct td850_page *page)
{
    td850_commands_return(td, page, td850_option(td, TD850_STORE_RET));
}

static void tab_or_search(struct td850 *td, struct td850_page *page)
{
    if (!td->searching) {
        td850_commands_tab(td, page);
        return;
    }
    while (++page->position < page->size)
        if (grid_read(&page->grid, page->position) == td->search_character)
            return;
    td850_page_home(page);
}

static void clear(struct td850 *td, struct td850_page *page)
{
    if (td850_option(td, TD850_CLEAR_KEY_ALL))
        page->forms = false;
    td850_commands_obey(td, page, &td850_controls[ASCII_FF]);
}

static void insert_in_row(struct td850 *td, struct td850_page *page)
{
    (void)page;
    td->keyboard.insert = td->keyboard.insert ? INSERT_OFF : INSERT_IN_ROW;
}

static void insert_in_page(struct td850 *td, struct td850_page *page)
{
    (void)page;
    td->keyboard.insert = td->keyboard.insert == INSERT_IN_PAGE ? INSERT_OFF : INSERT_IN_PAGE;
}

static void end_text(struct td850 *td, struct td850_page *page)
{
    if (may_store(td, page, ASCII_ETX)) {
        td850_page_put(page, ASCII_ETX);
        td850_page_home(page);
    }
}

/* The action of each key. A key with no `plain` action stores the code in `sends` in the page. */
static const struct {
    const char *sends; /* on the character link */
    struct td850_code plain, after_ctrl;
} actions[KEY_COUNT] = {
    [KEY_XMT] = {"\r", {.run = td850_send_page}},
    [KEY_SPCFY] = {NULL, {.run = specify}},
    [KEY_NEXT_PAGE] = {"\033U", {.run = next_page}},
    [KEY_PREVIOUS_PAGE] = {"\033V", {.run = previous_page}},
    [KEY_RET] = {"\r", {.run = new_line}},
    [KEY_TAB] = {"\t", {.run = tab_or_search}},
    [KEY_SKIP] = {"\t", {.run = tab_or_search}},
    [KEY_RTAB] = {"\033I", {.run = td850_commands_back_tab}},
    [KEY_UP] = {"\033A", {.edit = td850_page_up}},
    [KEY_DOWN] = {"\033B", {.edit = td850_page_down}},
    [KEY_RIGHT] = {"\033C", {.edit = td850_page_right}, {.run = next_page}},
    [KEY_LEFT] = {"\033D", {.edit = td850_page_left}, {.run = previous_page}},
    [KEY_BACKSPACE] = {"\b", {.edit = td850_page_left}},
    [KEY_HOME] = {"\033H", {.edit = td850_page_home}, {.edit = td850_page_set_mobile_home}},
    [KEY_CLEAR] = {"\f", {.run = clear}},
    [KEY_CLR_EOL] = {"\033K", {.edit = td850_page_erase_row}},
    [KEY_CLR_EOP] = {"\033J", {.run = td850_commands_erase_rest}},
    [KEY_CHAR_INS] = {"\033Q", {.run = insert_in_row}, {.run = insert_in_page}},
    [KEY_CHAR_DEL] = {"\033P",
                      {.edit = td850_page_delete_in_row},
                      {.edit = td850_page_delete_in_page}},
    [KEY_LINE_INS] = {"\033L", {.edit = td850_page_insert_row}},
    [KEY_LINE_DEL] = {"\033M", {.edit = td850_page_delete_row}},
    [KEY_ETX] = {"\003", {.run = end_text}},
    [KEY_US] = {"\037"},
    [KEY_GS] = {"\035"},
    [KEY_RS] = {"\036"},
};

/* Maps the key typed after CTRL to the escape sequence that has the same effect. */
static const uint8_t escape_after_ctrl[0x80] = {
    ['W'] = 'W', ['Q'] = 'X', ['U'] = 'N', ['I'] = 'O', ['T'] = 'Z',
    ['Y'] = 'Y', ['N'] = 'S', ['M'] = 'T', ['B'] = '>', ['V'] = '<',
    ['P'] = '.', ['O'] = '#', ['A'] = 'E', ['S'] = 'F', ['>'] = '&',
};

static bool is_digit(uint8_t code)
{
    return code >= '0' && code <= '9';
}

static void refuse_function(struct td850 *td)
{
    refuse(td, "no such CTRL function; see vintty-td850(7)");
}

/* Handles a character typed after CTRL. Returns true if the function needs more characters. */
static bool ctrl_function(struct td850 *td, uint8_t code)
{
    struct td850_keyboard *keyboard = &td->keyboard;
    const uint8_t *typed = keyboard->typed;
    int count = ++keyboard->count;

    keyboard->typed[count - 1] = code;
    if (count == 1 && code >= 'a' && code <= 'z')
        keyboard->typed[0] = (uint8_t)(code - 'a' + 'A');
    if ((count == 1 && (typed[0] == 'E' || typed[0] == 'H')) ||
        (count <= 2 && (typed[0] == '<' || (is_digit(typed[0]) && is_digit(code)))))
        return true;

    if (typed[0] == 'E')
        td->search_character = td850_fold_case(td, code);
    else if (typed[0] == 'H')
        enter(td, td->shown, (uint8_t)(code - ' '));
    else if (typed[0] == '<')
        td850_page_go(td->shown, typed[2] - ' ', typed[1] - ' ');
    else if (escape_after_ctrl[typed[0]])
        td850_commands_obey(td, td->shown, &td850_escapes[escape_after_ctrl[typed[0]]]);
    else
        refuse_function(td);
    return false;
}

static void press_after_ctrl(struct td850 *td, enum key key)
{
    const struct td850_keyboard *keyboard = &td->keyboard;
    const struct td850_code *function = &actions[key].after_ctrl;

    if (key == KEY_XMT && keyboard->count == 2 && is_digit(keyboard->typed[0])) {
        const uint8_t text[] = {ASCII_ESC, keyboard->typed[0], keyboard->typed[1]};

        send_report(td, text, sizeof text);
    } else if (keyboard->count == 0 && (function->edit || function->run)) {
        td850_commands_obey(td, td->shown, function);
    } else {
        refuse_function(td);
    }
}

static void press(struct td850 *td, enum key key)
{
    const char *sends = actions[key].sends;
    bool after_ctrl = td->keyboard.control;

    td->keyboard.control = false;
    td->keyboard.refusal = NULL;
    if (key == KEY_LOCAL || key == KEY_RCV) {
        td->hints.fault = NULL;
        td850_set_mode(td, key == KEY_RCV || is_character_link(td) ? TD850_RCV : TD850_LOCAL);
    } else if (!start_editing(td)) {
        return;
    } else if (key == KEY_CTRL) {
        td->keyboard.control = !after_ctrl;
        td->keyboard.count = 0;
    } else if (after_ctrl) {
        press_after_ctrl(td, key);
    } else if (sends && is_character_link(td)) {
        send_keystroke(td, sends, strlen(sends));
    } else if (actions[key].plain.edit || actions[key].plain.run) {
        td850_commands_obey(td, td->shown, &actions[key].plain);
    } else if (sends) {
        enter(td, td->shown, (uint8_t)sends[0]);
    }
}

void td850_press(struct model *model, const struct model_key *key)
{
    press((struct td850 *)model, (enum key)key->code);
}

/* The TD850 cannot type control characters, so each is mapped to the key with a similar effect. */
static void type_control(struct td850 *td, uint8_t code)
{
    static const uint8_t keys[' '] = {
        [ASCII_ETX] = KEY_ETX, [ASCII_BS] = KEY_BACKSPACE, [ASCII_HT] = KEY_TAB,
        [ASCII_LF] = KEY_RET,  [ASCII_FF] = KEY_CLEAR,     [ASCII_CR] = KEY_RET,
        [ASCII_DC3] = KEY_UP,  [ASCII_DC4] = KEY_HOME,     [ASCII_ESC] = KEY_LOCAL,
        [ASCII_GS] = KEY_GS,   [ASCII_RS] = KEY_RS,        [ASCII_US] = KEY_US,
    };
    enum key key = code == ASCII_DEL ? KEY_BACKSPACE : keys[code];

    if (key != KEY_XMT)
        press(td, key);
    else
        refuse(td, "no such key; CTRL H stores a control code");
}

void td850_type_character(struct model *model, uint32_t codepoint)
{
    struct td850 *td = (struct td850 *)model;
    uint8_t code = td850_fold_case(td, (uint8_t)codepoint);

    td->keyboard.refusal = NULL;
    if (codepoint > ASCII_DEL)
        refuse(td, "the keyboard has only ASCII");
    else if (is_character_link(td) && !td->keyboard.control)
        send_keystroke(td, &code, 1);
    else if (!ascii_printable(code))
        type_control(td, code);
    else if (!start_editing(td))
        return;
    else if (td->keyboard.control)
        td->keyboard.control = ctrl_function(td, (uint8_t)codepoint);
    else
        enter(td, td->shown, code);
}
