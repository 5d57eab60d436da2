/* Changes to many rows at once: scrolling, inserting and deleting rows, and erasing. */
#ifndef BRIDGE_SCROLL_H
#define BRIDGE_SCROLL_H

#include "src/bridge/remote_screen.h"

/*
 * Scrolls, inserts, deletes or erases rows wherever that lowers the cost of painting the page
 * `want`. Unless `may_clear` is set, no erasure starts in a row that is to hold text.
 */
void scroll_towards(struct remote_screen *screen, const struct remote_cell *want, bool may_clear);

#endif
