/* Allocates ncurses colour pairs on demand, one for each foreground and background in use. */
#ifndef VIEW_PAIRS_H
#define VIEW_PAIRS_H

#include "models/util.h"

struct pairs;

/* Call this after ncurses has started. `colours` is 0, 8, 16, 256 or COLOURS_DIRECT. */
struct pairs *pairs_new(int colours);
void pairs_free(struct pairs *pairs);
/*
 * Stores the number of the pair for `fg` on `bg` in `pair`. Returns false if no pair is left. The
 * caller must then call pairs_restart and draw the whole screen again.
 */
bool pairs_get(struct pairs *pairs, uint32_t fg, uint32_t bg, int *pair);
/*
 * Frees every pair. A `coarseness` of 1, 2 or 3 limits later pairs to 256, 16 or 8 colours, so that
 * fewer are needed. From 4 up there is no colour, and pairs_get cannot fail.
 */
void pairs_restart(struct pairs *pairs, int coarseness);
/* Returns the nearest to `colour` that a terminal with a depth of `colours` can show. */
uint32_t pairs_reduce(uint32_t colour, int colours);

#endif
