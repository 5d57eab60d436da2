/* The running sessions, as a table. */
#ifndef SHARE_LIST_H
#define SHARE_LIST_H

#include "src/share/place.h"

/* A menu is numbered, and leaves out the lines, which are none of a visitor's business. */
void list_print(const struct place_name *names, size_t count, bool as_menu);

#endif
