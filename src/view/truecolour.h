/* Lets ncurses draw in direct colour on a terminal whose terminfo entry does not mention it. */
#ifndef VIEW_TRUECOLOUR_H
#define VIEW_TRUECOLOUR_H

/*
 * With the entry from truecolour_entry, an ncurses colour number is either 0xrrggbb, or
 * TRUECOLOUR_INDEXED plus an index into xterm's 256 colours.
 */
enum { TRUECOLOUR_INDEXED = 1 << 24, TRUECOLOUR_ENTRY_COLOURS = TRUECOLOUR_INDEXED + 256 };

/*
 * Returns a value for $TERMINFO that holds the entry of ncurses' current terminal with direct
 * colour added. The caller frees it.
 */
char *truecolour_entry(const char *name);

#endif
