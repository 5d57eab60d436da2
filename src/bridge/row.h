/* Brings one row of the far screen up to date. */
#ifndef BRIDGE_ROW_H
#define BRIDGE_ROW_H

#include "src/bridge/remote_screen.h"

/* About how many bytes would turn `far` into `want`. A NULL `far` is an erased row. */
int row_cost(const struct repertoire *can, const struct slot *far, const struct slot *want);
bool row_is_right(const struct canvas *canvas, int row, const struct slot *want);
void row_paint(struct canvas *canvas, int row, const struct slot *want);

#endif
