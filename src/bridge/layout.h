/* Converts a modern screen into the closest one that a vintage terminal can show. */
#ifndef BRIDGE_LAYOUT_H
#define BRIDGE_LAYOUT_H

#include "src/bridge/remote_screen.h"

/*
 * The converted cells of the last frame. They are reused for each row whose stamp has not changed.
 */
struct layout_cache {
    const struct caps *caps;
    struct remote_cell *cells; /* a page of them, which the caller allocates */
    uint64_t stamps[FRAME_MAX_ROWS];
};

/*
 * Fills `cells` from `frame`; both have the size that `caps` gives. Text is never moved to make
 * room for a magic cookie: the style is dropped instead.
 */
void layout_page(const struct caps *caps, const struct frame *frame, struct layout_cache *cache,
                 struct remote_cell *cells);
/* Whether any visible cell of `frame` has an attribute or a colour. */
bool layout_has_styles(const struct frame *frame);

#endif
