/* Brings one row of the remote screen up to date. Each `want` is the row's wanted cells. */
#ifndef BRIDGE_ROW_H
#define BRIDGE_ROW_H

#include "src/bridge/remote_screen.h"

/* Estimates the bytes needed to turn `current` into `want`. A NULL `current` is an erased row. */
int row_cost(const struct caps *caps, const struct remote_cell *current,
             const struct remote_cell *want);
/* Whether the row already looks like `want`. */
bool row_is_right(const struct remote_screen *screen, int row, const struct remote_cell *want);
/* Sends the codes that make the row look like `want`. */
void row_paint(struct remote_screen *screen, int row, const struct remote_cell *want);

#endif
