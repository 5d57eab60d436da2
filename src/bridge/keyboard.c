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

/* Returns the action of the terminal's key for the modern key `name`, or an invalid action. */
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

/* Rings the bell, and makes the bar show `reason` until the next key. */
static void refuse(struct keyboard *keyboard, const char *reason)
{
    keyboard->refusals++;
    keyboard->refusal = reason;
}

static void enter(struct keyboard *keyboard)
{
    if (typed_line_has_cursor(&keyboard->line, &keyboard->screen)) {
        send_line(keyboard, ASCII_CR);
        return;
    }
    refuse(keyboard, "not sent: the cursor was outside the line at the prompt");
    repaint(keyboard);
}

/*
 * Erases the character before the cursor. The terminal's own Backspace only moves the cursor, which
 * would leave the character in the line.
 */
static void erase(struct keyboard *keyboard)
{
    struct typed_line *line = &keyboard->line;
    const int reach = line->reach;

    model_take_frame(keyboard->terminal, &keyboard->screen);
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

/* The keys that edit a line in a shell. The terminal would store their codes over the text. */
static const struct editing_key {
    int code;
    enum line_place place;
    bool erases;
    const char *name; /* a modern key that does the same, or NULL */
} editing_keys[] = {
    {'A' - '@', PLACE_START, false, "Home"},
    {'B' - '@', PLACE_PREVIOUS, false},
    {'E' - '@', PLACE_END, false},
    {'F' - '@', PLACE_NEXT, false},
    {'H' - '@', PLACE_PREVIOUS, true, "Backspace"},
    {'K' - '@', PLACE_END, true},
    {'U' - '@', PLACE_START, true},
    {'W' - '@', PLACE_WORD_START, true},
};

static const struct editing_key *find_editing_key(const struct keyboard *keyboard,
                                                  struct action action)
{
    for (const struct editing_key *key = editing_keys; key < editing_keys + COUNT(editing_keys);
         key++)
        if (same(action, character(key->code)) ||
            (key->name && same(action, key_for(keyboard, key->name))))
            return key;
    return NULL;
}

static void press_editing_key(struct keyboard *keyboard, const struct editing_key *key)
{
    if (!typed_line_has_cursor(&keyboard->line, &keyboard->screen)) {
        refuse(keyboard, "the cursor is outside the line at the prompt");
        return;
    }
    const int distance = typed_line_distance(&keyboard->line, &keyboard->screen, key->place);
    /* The cursor may be in the prompt or past the end, with nothing to erase on that side. */
    const int erasures = max_int(key->place == PLACE_END ? distance : -distance, 0);

    for (int i = 0; i < distance; i++)
        apply(keyboard, key_for(keyboard, "Right"));
    for (int i = 0; key->erases && i < erasures; i++)
        erase(keyboard);
    for (int i = 0; !key->erases && i < -distance; i++)
        apply(keyboard, key_for(keyboard, "Left"));
}

static bool is_in_mid_line(const struct keyboard *keyboard)
{
    return typed_line_has_cursor(&keyboard->line, &keyboard->screen) &&
           typed_line_distance(&keyboard->line, &keyboard->screen, PLACE_END) > 0;
}

/* Gives the terminal a key that has no other meaning at a prompt. */
static bool type_in_line(struct keyboard *keyboard, struct action action)
{
    /* The terminal's own Tab key may go to the next row, which would leave the line. */
    if (same(action, key_for(keyboard, "Tab")))
        action = character(ASCII_HT);
    if (action.kind == ACTION_CHARACTER && ascii_printable((uint32_t)action.a)) {
        typed_line_note_character(&keyboard->line, &keyboard->screen);
    } else if (action.kind == ACTION_CHARACTER && is_in_mid_line(keyboard)) {
        refuse(keyboard, "a control code can be typed only at the end of the line");
        return true;
    }
    return apply(keyboard, action);
}

static bool edit(struct keyboard *keyboard, struct action action)
{
    const struct editing_key *editing_key = find_editing_key(keyboard, action);

    model_take_frame(keyboard->terminal, &keyboard->screen);
    if (!keyboard->line.begun)
        typed_line_begin(&keyboard->line, &keyboard->screen);
    if (is_enter(keyboard, action))
        enter(keyboard);
    else if (same(action, character(ASCII_FF)))
        repaint(keyboard);
    else if (is_signal(action) || same(action, character(ASCII_EOT)))
        send_line(keyboard, action.a);
    else if (editing_key)
        press_editing_key(keyboard, editing_key);
    else
        return type_in_line(keyboard, action);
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
    /*
     * The terminal gets a modern key only to validate it and to record it in the trace. What the
     * terminal sends for the key is discarded.
     */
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

/*
 * Passes on a key that asks for a signal, such as Ctrl-C, at once. The keys that were typed ahead
 * are dropped, as a tty would drop them.
 */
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

    keyboard->refusal = NULL;
    /* A reset or a change of option may clear the screen or change its size. */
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
    const char *notice = keyboard->refusal;

    frame->modern_keys = !relay_in_block_mode(keyboard->relay);
    frame->bells += keyboard->refusals;
    if (relay_is_setting_up(keyboard->relay))
        notice = "setting the terminal up; what you type is kept";
    if (notice) {
        snprintf(frame->notice, sizeof frame->notice, "%s", notice);
        frame->stalled = true;
    }
}
