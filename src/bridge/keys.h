/* Translates what the keys of a vintage terminal send into key presses on the modern terminal. */
#ifndef BRIDGE_KEYS_H
#define BRIDGE_KEYS_H

#include "src/bridge/caps.h"

/* KEYS_QUOTE makes the next byte stand for itself, where a key sends a single control code. */
enum { KEYS_MAX_COUNT = 128, KEYS_MAX_LENGTH = 8, KEYS_QUOTE = ASCII_US };

struct key_translation {
    uint8_t bytes[KEYS_MAX_LENGTH];
    size_t length;
    int key; /* an index into the modern terminal's key table */
};

/* The caller sets `modern`, `glyphs` and `erase`, and leaves the other members zero. */
struct keys {
    struct model *modern;
    const uint32_t *glyphs; /* what each printable code shows */
    uint8_t erase;          /* what the vintage terminal sends for Backspace */

    struct key_translation codes[KEYS_MAX_COUNT];
    size_t count;
    bool takes_controls; /* some key sends a single control code, so KEYS_QUOTE is in use */
    bool eight_bits;     /* some key sends a byte above 127, so bit 7 is not parity */
    uint8_t held[KEYS_MAX_LENGTH];
    size_t held_length; /* `held` has bytes that may be the start of a key's code */
    bool quoting, after_cr;
    bool after_ff;
    bool redraw, set_up; /* Ctrl-L was typed once, or twice running; the caller clears these */
};

/* Adds the codes that the keys of `terminal` send once it has been set up with `caps`. */
void keys_learn(struct keys *keys, const struct caps *caps, const struct model *terminal);
/*
 * Translates bytes from the vintage terminal. The start of a key's code is held until it is whole.
 */
void keys_receive(struct keys *keys, const uint8_t *bytes, size_t length);
/* Types the bytes that are held. Call it when the rest of a key's code has failed to arrive. */
void keys_flush(struct keys *keys);
/* Types one byte without looking for a key's code. A national character becomes its Unicode. */
void keys_type(struct keys *keys, uint8_t code);
/* Applies an action to the modern terminal, and notes whether it is Ctrl-L. */
void keys_act(struct keys *keys, struct action action);

#endif
