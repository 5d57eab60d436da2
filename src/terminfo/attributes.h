/* Works out which attributes an entry's codes turn on and off, and adds those codes. */
#ifndef TERMINFO_ATTRIBUTES_H
#define TERMINFO_ATTRIBUTES_H

#include "src/terminfo/compiler.h"

/*
 * Returns the enum attribute that standout is on this terminal: the one whose capability has the
 * same string, or else reverse.
 */
uint32_t attributes_standout(const struct entry *entry);
/* Adds a capability such as smso or sgr0. */
void attributes_add_one(struct compiler *compiler, const char *string, struct terminfo_code code);
/* Adds a code for each string that a capability such as sgr can give. */
void attributes_add_sgr(struct compiler *compiler, const char *string, struct terminfo_code added);

#endif
