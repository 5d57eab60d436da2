/*
 * The modes of the outer terminal that decide what its keyboard and mouse send. ncurses has no
 * calls for most of them.
 */
#ifndef VIEW_MODES_H
#define VIEW_MODES_H

#include "models/util.h"

enum { MODES_TEXT_SIZE = 256 };

/* The sequences that set and restore the modes. One is "" if the terminal has no such mode. */
struct modes {
    char save[MODES_TEXT_SIZE];    /* sent once, before `enter` */
    char enter[MODES_TEXT_SIZE];   /* may be sent again at any time */
    char restore[MODES_TEXT_SIZE]; /* undoes `enter` and `keypad` */
    const char *keypad[2];         /* turn application keypad mode off, and on */
    const char *mouse[2];          /* turn mouse reports off, and on */
};

/* Fills in `modes` for the terminfo entry that setupterm has loaded. */
void modes_read(struct modes *modes);
/* Returns a string capability of that entry, or "" if it has none. */
const char *modes_capability(const char *name);
/* Appends a capability to `text`, without its padding ("$<5>"). */
void modes_append(char *text, size_t size, const char *name);
/* Whether the entry is that of a terminal with ANSI control sequences. */
bool modes_are_ansi(void);

#endif
