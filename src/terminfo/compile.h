/*
 * Fills the trie of the terminfo model from an entry's output capabilities. Each is expanded for
 * every value that its parameters can have on the screen, so no % expression is ever inverted. A
 * string that only prints its parameters in decimal is read as a pattern.
 */
#ifndef TERMINFO_COMPILE_H
#define TERMINFO_COMPILE_H

#include "models/terminfo/table.h"
#include "src/terminfo/entry.h"

/*
 * Sets the table's codes and replies, and what they imply for the host's line. The table's size
 * must be set. The codes point to the entry's names, so `entry` must outlive them. It fails if the
 * entry passes a limit, and the codes and replies must be freed in either case.
 */
bool compile_codes(struct terminfo_table *table, const struct entry *entry, struct error *error);

#endif
