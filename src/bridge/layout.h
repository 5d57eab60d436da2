/* Turns a modern screen into the nearest that a terminal can show. */
#ifndef BRIDGE_LAYOUT_H
#define BRIDGE_LAYOUT_H

#include "src/bridge/remote_screen.h"

/* Fills a page of slots from a frame of the repertoire's size. Text keeps its place. */
void layout_page(const struct caps *caps, const struct frame *frame, struct remote_cell *cells);
/* Whether anything to be seen has an attribute or a colour. */
bool layout_has_styles(const struct frame *frame);

#endif
