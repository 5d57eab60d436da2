/*
 * Our own terminfo entries. Their text is built into the program, and their compiled files are
 * installed beside it.
 */
#ifndef TERMINFO_BUILTIN_H
#define TERMINFO_BUILTIN_H

#include "models/util.h"

struct builtin_entry {
    const char *name;
    const char *terminfo; /* complete source, with every use= resolved */
    const char *termcap;  /* for the TERMCAP of a local program */
    /* Termcap text within the limits of old hosts, after comment lines that say what that took. */
    const char *period_termcap;
};

/* The table is generated from the files in termcap/. A NULL name ends it. */
extern const struct builtin_entry builtin_entries[];

/* Returns the entry with exactly this name, or NULL. */
const struct builtin_entry *builtin_find(const char *name);
/*
 * Puts the folder of our compiled entries first in TERMINFO_DIRS. The system's folders stay
 * visible.
 */
void builtin_export(void);

#endif
