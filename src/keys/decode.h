/* Decodes the bytes that the user's terminal sends into keystrokes. */
#ifndef KEYS_DECODE_H
#define KEYS_DECODE_H

#include "src/keys/keystroke.h"

/*
 * The length of the longest key sequence. Given this many bytes, decode_keystroke never returns 0.
 */
enum { DECODE_MAX_SEQUENCE = 32 };

/* A key sequence from the outer terminal's terminfo entry. A NULL `sequence` ends a table. */
struct known_key {
    const char *sequence;
    uint32_t code;
};

/*
 * Decodes the first keystroke in `bytes`, which must not be empty, and returns the number of bytes
 * used. The sequences in `known` are tried before those of xterm. A sequence that is recognised but
 * means no key gives the code STROKE_NONE. If `more_may_come` is set and the bytes could be the
 * start of a longer sequence, returns 0.
 */
size_t decode_keystroke(const struct known_key *known, const uint8_t *bytes, size_t length,
                        bool more_may_come, struct keystroke *stroke);

#endif
