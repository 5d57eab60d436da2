/* Changes to many rows at once: scrolling, inserting and deleting rows, and erasing. */
#ifndef BRIDGE_SCROLL_H
#define BRIDGE_SCROLL_H

#include "src/bridge/remote_screen.h"

/* Does whichever of them leave less to write before the screen is `want`. */
void scroll_towards(struct remote_screen *screen, const struct remote_cell *want, bool may_clear);

#endif
