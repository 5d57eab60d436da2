/* Bytes from the user's terminal, as keystrokes. */
#ifndef KEYS_DECODE_H
#define KEYS_DECODE_H

#include "src/keys/keystroke.h"

/* No key is longer, so this many bytes are never incomplete. */
enum { DECODE_MAX_SEQUENCE = 32 };

/* A sequence that this terminal is known to send. A NULL one ends a table. */
struct known_key {
    const char *sequence;
    uint32_t code;
};

/*
 * Returns how many bytes the first keystroke took; its code is STROKE_NONE if they mean nothing.
 * While `more_may_come`, it returns 0 for what may be the start of something longer.
 */
size_t decode_keystroke(const struct known_key *known, const uint8_t *bytes, size_t length,
                        bool more_may_come, struct keystroke *stroke);

#endif
