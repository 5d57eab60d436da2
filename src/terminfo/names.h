/* Lists the names of the installed entries, and suggests names for one that was mistyped. */
#ifndef TERMINFO_NAMES_H
#define TERMINFO_NAMES_H

#include "models/buffer.h"

/* The first name of each entry that ncurses can find, sorted, and each only once. */
struct installed_names {
    const char **names;
    size_t count;
    struct buffer text; /* holds the names */
};

/* On failure the list is empty, and need not be freed. */
bool installed_names_read(struct installed_names *installed, struct error *error);
void installed_names_free(struct installed_names *installed);

/*
 * Appends to the string `near` the few names of models, built-in terminals and installed entries
 * that are nearest to `name`, with commas between them. It appends nothing if none is near.
 */
void names_near(const char *name, char *near, size_t size);

#endif
