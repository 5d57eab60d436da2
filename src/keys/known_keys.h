/* Reads the keys of the outer terminal from its terminfo entry. */
#ifndef KEYS_KNOWN_KEYS_H
#define KEYS_KNOWN_KEYS_H

#include "src/keys/decode.h"

/*
 * Returns an allocated table of the keys in the entry that setupterm has loaded. It leaves out
 * those that the decoder reads correctly by itself.
 */
struct known_key *known_keys_read(void);

#endif
