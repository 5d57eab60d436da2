/* Our terminfo entries: their text, which is built in, and their compiled files. */
#ifndef TERMINFO_BUILTIN_H
#define TERMINFO_BUILTIN_H

#include "models/util.h"

struct builtin_entry {
    const char *name;
    const char *terminfo; /* whole, with no use= */
    const char *termcap;
};

/* Generated from termcap/. A NULL name ends it. */
extern const struct builtin_entry builtin_entries[];

const struct builtin_entry *builtin_find(const char *name);
/* Adds the folder of our compiled entries to TERMINFO_DIRS, hiding none of the system's. */
void builtin_export(void);

#endif
