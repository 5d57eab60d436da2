/* Converts a modern screen into the closest one that a vintage terminal can show. */
#ifndef BRIDGE_LAYOUT_H
#define BRIDGE_LAYOUT_H

#include "src/bridge/remote_screen.h"

/*
 * Fills `cells` from `frame`; both have the size that `caps` gives. Text is never moved to make
 * room for a magic cookie: the style is dropped instead.
 */
void layout_page(const struct caps *caps, const struct frame *frame, struct remote_cell *cells);
/* Whether any visible cell of `frame` has an attribute or a colour. */
bool layout_has_styles(const struct frame *frame);

#endif
