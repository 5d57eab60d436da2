/*
 * The keyboard of a terminal that is bridged in the window. Modern keys go straight to the program.
 * Vintage keys go to the terminal, but are held back while it would lose them. In block mode, Enter
 * sends the line that was typed at the prompt, wherever in that line the cursor is.
 */
#ifndef BRIDGE_KEYBOARD_H
#define BRIDGE_KEYBOARD_H

#include "src/bridge/relay.h"
#include "src/bridge/typed_line.h"

/* The caller sets the first five members, and leaves the others zero. */
struct keyboard {
    const struct model *terminal; /* the one in the window, which only `apply` may change */
    struct relay *relay;
    int64_t hold_timeout; /* how long keys are held for a terminal that does not become ready */
    bool (*apply)(void *context, struct action action);
    void *context;

    struct buffer held; /* actions that wait for their turn */
    int64_t release_at;
    struct typed_line line;
    struct frame screen, earlier; /* the terminal's screen, and that before the last output */
    bool muted; /* what the terminal sends is a key that the program gets directly */
    uint64_t refusals;
    const char *refusal; /* why the last key was refused, or NULL */
};

void keyboard_free(struct keyboard *keyboard);
/* Takes an action of the user's. Returns false if it is invalid. */
bool keyboard_act(struct keyboard *keyboard, struct action action);
/* Passes on the held keys that the terminal is ready for. Returns whether any are still held. */
bool keyboard_release(struct keyboard *keyboard);
/*
 * Call these before and after giving the terminal bytes. If the bytes write over a line that is
 * half typed, the line is held, to be typed again at the new prompt.
 */
void keyboard_before_output(struct keyboard *keyboard);
void keyboard_after_output(struct keyboard *keyboard);
/* Adds to the terminal's frame what kind of keys are wanted, and why keys wait or are refused. */
void keyboard_amend_frame(const struct keyboard *keyboard, struct frame *frame);

#endif
