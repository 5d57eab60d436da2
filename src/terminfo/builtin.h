/*
 * Our own terminfo entries, whose text is built into the program. Those of the models are also
 * installed beside it. Those of the built-in terminals are not; see catalog.h.
 */
#ifndef TERMINFO_BUILTIN_H
#define TERMINFO_BUILTIN_H

#include "models/util.h"

struct builtin_entry {
    const char *name;
    const char *terminfo; /* complete source, with every use= resolved */
    const char *termcap;  /* for the TERMCAP of a local program */
    /*
     * Termcap text within the limits of old hosts. It starts with comment lines that say what was
     * changed to fit those limits.
     */
    const char *period_termcap;
    const char *compiled; /* in the "b64:" form, which ncurses takes in place of a folder */
};

/* The tables are generated from the files in termcap/. A NULL name ends each. */
extern const struct builtin_entry builtin_entries[], builtin_terminals[];

/* Returns the one of builtin_entries with exactly this name, or NULL. */
const struct builtin_entry *builtin_find(const char *name);
/*
 * Puts the folder of our compiled entries first in TERMINFO_DIRS. The system's folders stay
 * visible.
 */
void builtin_export(void);

#endif
