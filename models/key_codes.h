/*
 * Learns what each key of a terminal sends to the host. That depends on the terminal's options and
 * on modes that the host has set, so each key is pressed on a fresh copy of the terminal.
 */
#ifndef MODELS_KEY_CODES_H
#define MODELS_KEY_CODES_H

#include "models/model.h"

/* All zeros is an empty table. */
struct key_codes {
    struct buffer *sent; /* indexed like the model's key table; empty if the key sends nothing */
    size_t count;
};

struct key_codes_settings {
    const struct buffer *setup; /* what the host writes before each key is pressed, or NULL */
    bool raw;                   /* leave out the driver, as in struct loopback_settings */
    bool wait;                  /* run the terminal's timers, to include output that is delayed */
};

/* Replaces the contents of `codes` with the codes of a terminal that is set like `pattern`. */
void key_codes_learn(struct key_codes *codes, const struct model *pattern,
                     struct key_codes_settings settings);
/* Leaves the table empty and ready for use. */
void key_codes_free(struct key_codes *codes);

#endif
