/* Turns what a terminal's keys send into keys of the modern terminal. */
#ifndef BRIDGE_KEYS_H
#define BRIDGE_KEYS_H

#include "src/bridge/caps.h"

enum { KEYS_MAX_COUNT = 128, KEYS_MAX_LENGTH = 8, KEYS_QUOTE = ASCII_US };

struct key_translation {
    uint8_t bytes[KEYS_MAX_LENGTH];
    size_t length;
    int key; /* of the modern terminal */
};

/* Set the first three, and leave the rest zero. */
struct keys {
    struct model *modern;
    const uint32_t *glyphs; /* what each printable code shows */
    uint8_t erase;

    struct key_translation codes[KEYS_MAX_COUNT];
    size_t count;
    bool takes_controls; /* some key sends a lone control code, which so needs quoting */
    uint8_t held[KEYS_MAX_LENGTH];
    size_t held_length; /* a key's code may have begun */
    bool quoting, after_cr;
    uint8_t last_typed;
    bool redraw, set_up; /* Ctrl-L was typed, or typed twice; for the caller to clear */
};

/* Presses the keys of a scratch terminal, set up by the repertoire, and notes what they send. */
void keys_learn(struct keys *keys, const struct caps *caps, const struct model *terminal);
void keys_receive(struct keys *keys, const uint8_t *bytes, size_t length);
/* No more is coming, so what is held was typed as it is. */
void keys_flush(struct keys *keys);
/* Types one code, untranslated but for the national characters. */
void keys_type(struct keys *keys, uint8_t code);

#endif
