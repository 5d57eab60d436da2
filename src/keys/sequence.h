/* The meanings of the CSI and SS3 sequences that common terminals send, whatever their entries. */
#ifndef KEYS_SEQUENCE_H
#define KEYS_SEQUENCE_H

#include "src/keys/decode.h"

/* Interprets `sequence`, which is ESC, '[' or 'O', any parameters, and a final byte. */
struct decoded sequence_interpret(const char *sequence);
/* Returns the meaning of a mouse report. `row` and `col` count from 1, as they are reported. */
struct decoded sequence_mouse(uint32_t button, uint32_t row, uint32_t col);

#endif
