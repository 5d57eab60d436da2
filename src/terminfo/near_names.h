/* Suggests names for one that was mistyped. */
#ifndef TERMINFO_NEAR_NAMES_H
#define TERMINFO_NEAR_NAMES_H

#include <stddef.h>

/*
 * Appends to the string `near` the few names of models, built-in terminals and installed entries
 * that are nearest to `name`, with commas between them. It appends nothing if none is near.
 */
void near_names(const char *name, char *near, size_t size);

#endif
