#include "src/bridge/keyboard.h"

#include <stdio.h>
#include <string.h>

void keyboard_free(struct keyboard *keyboard)
{
    buffer_free(&keyboard->held);
    typed_line_free(&keyboard->line);
    frame_free(&keyboard->screen);
    frame_free(&keyboard->earlier);
}

static bool apply(struct keyboard *keyboard, struct action action)
{
    return keyboard->apply(keyboard->context, action);
}

static struct action character(int code)
{
    return (struct action){ACTION_CHARACTER, code};
}

/* Returns the action of the terminal's key for the modern key `name`. It is invalid if there is
 * none. */
static struct action key_for(const struct keyboard *keyboard, const char *name)
{
    const struct model_type *type = keyboard->terminal->type;
    int32_t key = (int32_t)type->key_count - 1;

    while (key >= 0 && !word_list_has(type->keys[key].modern, name, strlen(name)))
        key--;
    return (struct action){ACTION_KEY, key};
}

/* Returns the action of the key that sends a block. */
static struct action send_key(const struct keyboard *keyboard)
{
    const char *name = model_describe_host(keyboard->terminal).enter_key;
    struct error error;

    return (struct action){ACTION_KEY,
                           name ? model_find_key(keyboard->terminal->type, name, &error) : -1};
}

static bool same(struct action a, struct action b)
{
    return a.kind == b.kind && a.a == b.a;
}

static bool is_signal(struct action action)
{
    return same(action, character(ASCII_ETX)) || same(action, character(ASCII_SUB)) ||
           same(action, character(ASCII_FS));
}

static bool is_enter(const struct keyboard *keyboard, struct action action)
{
    return same(action, character(ASCII_CR)) || same(action, character(ASCII_LF)) ||
           same(action, key_for(keyboard, "Enter")) || same(action, send_key(keyboard));
}

/* Holding keys. */

static void append_action(struct buffer *actions, struct action action)
{
    buffer_append(actions, &action, sizeof action);
}

/* The relay takes no newer frame while keys are held, so that its painting comes to an end. */
static void start_holding(struct keyboard *keyboard)
{
    keyboard->release_at = clock_now() + keyboard->hold_timeout;
    relay_freeze(keyboard->relay, true);
}

/* Ends the line that `screen` shows, and holds keys that type it again, before any others. */
static void hold_line(struct keyboard *keyboard, const struct frame *screen)
{
    struct buffer text = {0}, actions = {0};
    int after_cursor = typed_line_read(&keyboard->line, screen, &text);

    for (size_t i = 0; i < text.length; i++)
        append_action(&actions, character(text.bytes[i]));
    for (int i = 0; i < after_cursor; i++)
        append_action(&actions, key_for(keyboard, "Left"));
    buffer_append(&actions, keyboard->held.bytes, keyboard->held.length);
    buffer_free(&keyboard->held);
    buffer_free(&text);
    keyboard->held = actions;
    keyboard->line.begun = false;
    if (actions.length > 0)
        start_holding(keyboard);
}

/* Editing and sending a line in block mode. */

/*
 * Makes the terminal send a block, which the relay then only answers: the block may lack a part of
 * the line, but the terminal takes no output until it has sent one.
 */
static void transmit(struct keyboard *keyboard, int extent)
{
    relay_expect_block(keyboard->relay, extent);
    /* From the first column the block would be empty, which a polling host cannot tell from none.
     */
    if (keyboard->screen.cursor.col == 0)
        apply(keyboard, character(' '));
    apply(keyboard, send_key(keyboard));
}

/* Gives the program the line, followed by the control code `end`. */
static void send_line(struct keyboard *keyboard, int end)
{
    struct buffer text = {0};

    typed_line_read(&keyboard->line, &keyboard->screen, &text);
    if (end != ASCII_CR)
        buffer_printf(&text, "^%c", end + '@');
    relay_enter(keyboard->relay, (const uint8_t *)buffer_string(&text), text.length);
    buffer_free(&text);
    keyboard->line.begun = false;
    transmit(keyboard, typed_line_extent(&keyboard->line, &keyboard->screen));
}

/* Has the screen painted afresh, with the line as it was typed so far. */
static void repaint(struct keyboard *keyboard)
{
    hold_line(keyboard, &keyboard->screen);
    transmit(keyboard, -1);
}

static void enter(struct keyboard *keyboard)
{
    if (typed_line_has_cursor(&keyboard->line, &keyboard->screen)) {
        send_line(keyboard, ASCII_CR);
        return;
    }
    keyboard->refusals++;
    keyboard->refused = true;
    repaint(keyboard);
}

/* The terminal's own Backspace only moves the cursor, which would leave the character in the line.
 */
static void erase(struct keyboard *keyboard)
{
    struct typed_line *line = &keyboard->line;
    const int reach = line->reach;

    if (!typed_line_can_erase(line, &keyboard->screen))
        return;
    typed_line_note_erasure(line, &keyboard->screen);
    apply(keyboard, key_for(keyboard, "Left"));
    if (line->reach == reach) {
        apply(keyboard, key_for(keyboard, "Delete"));
        return;
    }
    /* At the end of the line, Delete could pull in output that lies further along the row. */
    apply(keyboard, character(' '));
    apply(keyboard, key_for(keyboard, "Left"));
}

static bool edit(struct keyboard *keyboard, struct action action)
{
    struct typed_line *line = &keyboard->line;

    model_take_frame(keyboard->terminal, &keyboard->screen);
    if (!line->begun)
        typed_line_begin(line, &keyboard->screen);
    if (is_enter(keyboard, action)) {
        enter(keyboard);
    } else if (same(action, character(ASCII_FF))) {
        repaint(keyboard);
    } else if (is_signal(action) || same(action, character(ASCII_EOT))) {
        send_line(keyboard, action.a);
    } else if (same(action, key_for(keyboard, "Backspace")) || same(action, character(ASCII_BS))) {
        erase(keyboard);
    } else if (same(action, key_for(keyboard, "Tab"))) {
        /* The terminal's own key may go to the next row, which would leave the line. */
        apply(keyboard, character(ASCII_HT));
    } else {
        if (action.kind == ACTION_CHARACTER && ascii_printable((uint32_t)action.a))
            typed_line_note_character(line, &keyboard->screen);
        return apply(keyboard, action);
    }
    return true;
}

/* Choosing where and when a key goes. */

static bool is_vintage_key(struct action action)
{
    return action.kind == ACTION_CHARACTER || action.kind == ACTION_KEY;
}

static bool is_modern_key(struct action action)
{
    return action.kind == ACTION_STROKE || action.kind == ACTION_PASTE;
}

static bool pass(struct keyboard *keyboard, struct action action)
{
    if (relay_in_block_mode(keyboard->relay))
        return is_vintage_key(action) ? edit(keyboard, action) : apply(keyboard, action);
    if (!is_modern_key(action))
        return apply(keyboard, action);
    /* Applying a modern key to the terminal checks it, and puts it in the trace. */
    keyboard->muted = true;
    bool valid = apply(keyboard, action);

    keyboard->muted = false;
    if (valid)
        relay_act(keyboard->relay, action);
    return valid;
}

static bool terminal_is_ready(const struct keyboard *keyboard)
{
    if (!relay_in_block_mode(keyboard->relay))
        return !relay_is_setting_up(keyboard->relay);
    return keyboard->line.begun || relay_is_idle(keyboard->relay);
}

bool keyboard_release(struct keyboard *keyboard)
{
    struct buffer *held = &keyboard->held;
    struct action action;

    while (held->length > 0 &&
           (terminal_is_ready(keyboard) || clock_now() >= keyboard->release_at)) {
        memcpy(&action, held->bytes, sizeof action);
        buffer_consume(held, sizeof action);
        if (keyboard->line.begun)
            start_holding(keyboard); /* this key may end the line, and the next then waits anew */
        pass(keyboard, action);
    }
    relay_freeze(keyboard->relay, held->length > 0);
    return held->length > 0;
}

/* Like a tty, drops the keys that were typed ahead, and does not wait. */
static void send_signal(struct keyboard *keyboard, struct action action)
{
    const uint8_t pair[] = {'^', (uint8_t)(action.a + '@')};

    buffer_truncate(&keyboard->held, 0);
    relay_freeze(keyboard->relay, false);
    if (keyboard->line.begun)
        edit(keyboard, action);
    else
        relay_enter(keyboard->relay, pair, sizeof pair);
}

bool keyboard_act(struct keyboard *keyboard, struct action action)
{
    bool is_key = is_vintage_key(action) || is_modern_key(action);

    keyboard->refused = false;
    /* These two may clear the screen or change its size. */
    if (action.kind == ACTION_RESET || action.kind == ACTION_OPTION)
        keyboard->line.begun = false;
    if (relay_in_block_mode(keyboard->relay) && is_signal(action)) {
        send_signal(keyboard, action);
        return true;
    }
    if (keyboard->held.length == 0 && is_vintage_key(action) && !terminal_is_ready(keyboard))
        start_holding(keyboard);
    else if (keyboard->held.length == 0 || !is_key)
        return pass(keyboard, action);
    if (keyboard->held.length < LINE_BACKLOG_LIMIT)
        append_action(&keyboard->held, action);
    return true;
}

void keyboard_before_output(struct keyboard *keyboard)
{
    if (keyboard->line.begun)
        model_take_frame(keyboard->terminal, &keyboard->earlier);
}

void keyboard_after_output(struct keyboard *keyboard)
{
    const struct frame *earlier = &keyboard->earlier, *screen = &keyboard->screen;

    if (!keyboard->line.begun)
        return;
    model_take_frame(keyboard->terminal, &keyboard->screen);
    if (screen->rows != earlier->rows || screen->cols != earlier->cols ||
        screen->cursor.row != earlier->cursor.row || screen->cursor.col != earlier->cursor.col ||
        memcmp(screen->cells, earlier->cells,
               (size_t)(screen->rows * screen->cols) * sizeof *screen->cells) != 0)
        hold_line(keyboard, earlier);
}

void keyboard_amend_frame(const struct keyboard *keyboard, struct frame *frame)
{
    const char *notice = NULL;

    frame->modern_keys = !relay_in_block_mode(keyboard->relay);
    frame->bells += keyboard->refusals;
    if (relay_is_setting_up(keyboard->relay))
        notice = "setting the terminal up; what you type is kept";
    else if (keyboard->refused)
        notice = "not sent: the cursor was outside the line at the prompt";
    if (notice) {
        snprintf(frame->notice, sizeof frame->notice, "%s", notice);
        frame->stalled = true;
    }
}
