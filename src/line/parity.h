/* Parity in the eighth bit of a seven-bit character. */
#ifndef LINE_PARITY_H
#define LINE_PARITY_H

#include "models/util.h"

enum parity { PARITY_NONE, PARITY_EVEN, PARITY_ODD, PARITY_MARK, PARITY_SPACE, PARITIES };

/* Returns `byte` with its eighth bit set as `parity` requires. PARITY_NONE leaves it unchanged. */
static inline uint8_t parity_add(enum parity parity, uint8_t byte)
{
    uint8_t data = byte & 0x7f;
    bool odd = __builtin_parity(data);
    bool bit = parity == PARITY_MARK || parity == (odd ? PARITY_EVEN : PARITY_ODD);

    if (parity == PARITY_NONE)
        return byte;
    return bit ? data | 0x80 : data;
}

/* Whether `byte` has the right parity. Mark and space cannot detect errors, so they always pass. */
static inline bool parity_holds(enum parity parity, uint8_t byte)
{
    return parity == PARITY_MARK || parity == PARITY_SPACE || parity_add(parity, byte) == byte;
}

#endif
