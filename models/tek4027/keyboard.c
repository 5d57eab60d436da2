/* What keys do: locks, programmed strings, the crosshair and their own local actions. */
#include <string.h>

#include "models/tek4027/tek4027.h"

/* The BREAK key must be pressed twice within BREAK_GAP to send a break. */
#define BREAK_GAP SECOND

void tek_keyboard_default(struct tek *tek, enum tek_source source, int key)
{
    static const struct {
        int key;
        tek_handler *run;
    } actions[] = {
        {TEK_F(5), tek_edit_home},          {TEK_F(9), tek_edit_delete_characters},
        {TEK_F(10), tek_edit_delete_lines}, {TEK_F(11), tek_edit_erase_and_skip},
        {TEK_F(12), tek_edit_insert_lines}, {TEK_P(0), tek_crosshair_toggle},
        {TEK_P(1), tek_edit_roll_down},     {TEK_P(2), tek_edit_down},
        {TEK_P(4), tek_edit_left},          {TEK_P(6), tek_edit_right},
        {TEK_P(7), tek_edit_roll_up},       {TEK_P(8), tek_edit_up},
        {TEK_KEY_ERASE, tek_edit_erase},
    };

    if (tek->crosshair.shown && tek_crosshair_move(tek, key))
        return;
    for (size_t i = 0; i < COUNT(actions); i++) {
        if (actions[i].key == (key & ~TEK_KEY_FAST)) {
            tek->routes[source]->inserting = false;
            actions[i].run(tek, &(struct tek_call){.source = source});
        }
    }
}

static const struct {
    int key;
    const char *string;
} presets[] = {
    {TEK_P(8), "\033[A"},  {TEK_P(2), "\033[B"},  {TEK_P(6), "\033[C"}, {TEK_P(4), "\033[D"},
    {TEK_P(1), "\033[5~"}, {TEK_P(7), "\033[6~"}, {TEK_F(5), "\033[H"}, {TEK_F(9), "\033[3~"},
    {TEK_P(3), "\033[F"},  {TEK_F(1), "\033OP"},  {TEK_F(2), "\033OQ"}, {TEK_F(3), "\033OR"},
    {TEK_F(4), "\033OS"},
};

void tek_keyboard_preset(struct tek *tek, bool programmed)
{
    for (size_t i = 0; i < COUNT(presets); i++) {
        struct buffer *definition = &tek->definitions[presets[i].key];

        buffer_free(definition);
        if (programmed)
            buffer_append(definition, presets[i].string, strlen(presets[i].string));
    }
}

/*
 * Returns whether a key has a definition to expand. Presets do not count while the keyboard writes
 * to the workspace, because they are meant for a host and would be entered as text.
 */
static bool is_programmed(const struct tek *tek, uint8_t code)
{
    const struct buffer *definition = &tek->definitions[code];

    for (size_t i = 0; tek->routes[TEK_KEYBOARD] == &tek->workspace && i < COUNT(presets); i++)
        if (presets[i].key == code && definition->length == strlen(presets[i].string) &&
            memcmp(definition->bytes, presets[i].string, definition->length) == 0)
            return false;
    return definition->length > 0;
}

static bool is_on(const struct tek *tek, enum tek_lamp lamp)
{
    return tek->keyboard.locks & 1U << lamp;
}

/* After LEARN, the first key is the one to program and the rest are its string. */
static void learn(struct tek *tek, uint8_t code)
{
    struct tek_keyboard *keyboard = &tek->keyboard;

    if (keyboard->learning == TEK_LEARN_KEY) {
        keyboard->learning = TEK_LEARN_STRING;
        keyboard->learned_key = code;
        buffer_free(&tek->definitions[code]);
    } else if (tek->definitions[keyboard->learned_key].length < TEK_MAX_STRING) {
        buffer_append_byte(&tek->definitions[keyboard->learned_key], code);
    } else {
        tek->model.bells++;
    }
}

/* Returns whether a key starts a command, or is programmed with a command or a function key. */
static bool acts_locally(const struct tek *tek, uint8_t code)
{
    const struct buffer *definition = &tek->definitions[code];

    for (size_t i = 0; i < definition->length; i++)
        if (definition->bytes[i] == tek->command_char || definition->bytes[i] > ASCII_DEL)
            return true;
    return code == tek->command_char && !is_on(tek, TEK_LAMP_LOCKOUT);
}

/* Lets the crosshair, if it is shown, handle a key. Returns whether the key was consumed. */
static bool crosshair_takes_key(struct tek *tek, int key)
{
    uint8_t code = (uint8_t)key;

    if (!tek->crosshair.shown || acts_locally(tek, code))
        return false;
    if (code == TEK_P(0))
        tek->crosshair.shown = false;
    else if (code == TEK_P(7) || code == TEK_P(1))
        tek_scroll_roll(&tek->workspace, code == TEK_P(7) ? 1 : -1);
    else if (!tek_crosshair_move(tek, key))
        tek_crosshair_report(tek, code);
    return true;
}

/* Dispatches a key. No key is expanded within a command, so that CLEAR can always be typed. */
static void handle_key(struct tek *tek, int key)
{
    uint8_t code = (uint8_t)key;
    bool in_command = tek->parsers[TEK_KEYBOARD].state != TEK_IDLE;

    if (tek->keyboard.learning != TEK_NOT_LEARNING)
        learn(tek, code);
    else if (!in_command && crosshair_takes_key(tek, key))
        return;
    else if (!in_command && is_programmed(tek, code))
        tek_receive_expand(tek, TEK_KEYBOARD, code);
    else
        tek_receive_key(tek, code);
}

/* Returns whether the keyboard is unlocked, and beeps if it is not. */
static bool accept_key(struct tek *tek)
{
    tek->model.bells += tek->keyboard.locked;
    return !tek->keyboard.locked;
}

/* Returns the ASCII code of a national character. Any other `codepoint` is returned unchanged. */
static uint32_t code_of(const int32_t *options, uint32_t codepoint)
{
    for (uint8_t ascii = ' '; codepoint > ASCII_DEL && ascii < ASCII_DEL; ascii++)
        if (tek_draw_glyph(options, ascii) == codepoint)
            return ascii;
    return codepoint;
}

bool tek_can_type(const int32_t *options, uint32_t codepoint)
{
    return code_of(options, codepoint) <= ASCII_DEL;
}

void tek_type_character(struct model *model, uint32_t codepoint)
{
    struct tek *tek = (struct tek *)model;
    uint32_t code = code_of(model->options, codepoint);

    if (code > ASCII_DEL) {
        model->bells++;
        return;
    }
    if (is_on(tek, TEK_LAMP_TTY) && code >= 'a' && code <= 'z')
        code -= 'a' - 'A';
    if (accept_key(tek))
        handle_key(tek, (int)code);
}

static void press_break(struct tek *tek)
{
    bool is_second = tek->model.now < tek->keyboard.break_until;

    tek->keyboard.break_until = is_second ? 0 : tek->model.now + BREAK_GAP;
    if (is_second)
        model_line_event(&tek->model, LINE_BREAK);
}

static void press_local(struct tek *tek, enum tek_local_key key)
{
    struct tek_keyboard *keyboard = &tek->keyboard;

    if (key == TEK_KEY_ERASE)
        tek_keyboard_default(tek, TEK_KEYBOARD, (int)key);
    else if (key == TEK_KEY_INSERT_MODE)
        tek->routes[TEK_KEYBOARD]->inserting = !tek->routes[TEK_KEYBOARD]->inserting;
    else if (key == TEK_KEY_LEARN)
        keyboard->learning = keyboard->learning ? TEK_NOT_LEARNING : TEK_LEARN_KEY;
    else if (key == TEK_KEY_STATUS)
        keyboard->shows_status = !keyboard->shows_status;
    else
        keyboard->locks ^= 1U << (key - TEK_KEY_INSERT_MODE);
}

void tek_press(struct model *model, const struct model_key *key)
{
    struct tek *tek = (struct tek *)model;
    int code = key->code & ~TEK_KEY_FAST;

    if (code == TEK_KEY_BREAK)
        press_break(tek);
    else if (!accept_key(tek))
        return;
    else if (code >= TEK_KEY_CODES)
        press_local(tek, (enum tek_local_key)code);
    else if (is_on(tek, TEK_LAMP_NUMERIC) && code >= TEK_KEY_P0 && code <= TEK_KEY_POINT)
        handle_key(tek, "0123456789."[code - TEK_KEY_P0]);
    else
        handle_key(tek, key->code);
}
