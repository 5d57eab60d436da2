/* Brings one row of the far screen up to date. */
#ifndef BRIDGE_ROW_H
#define BRIDGE_ROW_H

#include "src/bridge/remote_screen.h"

/* About how many bytes would turn `far` into `want`. A NULL `far` is an erased row. */
int row_cost(const struct caps *caps, const struct remote_cell *current,
             const struct remote_cell *want);
bool row_is_right(const struct remote_screen *screen, int row, const struct remote_cell *want);
void row_paint(struct remote_screen *screen, int row, const struct remote_cell *want);

#endif
