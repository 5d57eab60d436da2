/* Direct colour through ncurses, on a terminal whose entry does not admit to it. */
#ifndef VIEW_TRUECOLOUR_H
#define VIEW_TRUECOLOUR_H

/* Under the entry below, a colour is 0xrrggbb, or this plus an index of xterm's 256. */
enum { TRUECOLOUR_INDEXED = 1 << 24, TRUECOLOUR_ENTRY_COLOURS = TRUECOLOUR_INDEXED + 256 };

/* The current terminal's entry with direct colour added, as a value for $TERMINFO. Free it. */
char *truecolour_entry(const char *name);

#endif
