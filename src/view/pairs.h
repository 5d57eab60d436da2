/* ncurses colour pairs, made on demand. */
#ifndef VIEW_PAIRS_H
#define VIEW_PAIRS_H

#include "models/util.h"

struct pairs;

/* Call it once curses has started. `colours` is 0, 8, 16, 256 or COLOURS_DIRECT. */
struct pairs *pairs_new(int colours);
void pairs_free(struct pairs *pairs);
/* False if none is left: then call pairs_restart, and draw the whole screen again. */
bool pairs_get(struct pairs *pairs, uint32_t fg, uint32_t bg, int *pair);
/* Forgets every pair. Each `coarseness` above 0 merges more colours, and the last always fits. */
void pairs_restart(struct pairs *pairs, int coarseness);
/* The colour as a terminal with so many colours can show it. */
uint32_t pairs_reduce(uint32_t colour, int colours);

#endif
