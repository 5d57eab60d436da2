/* The cheapest way to move the far cursor. */
#ifndef BRIDGE_MOTION_H
#define BRIDGE_MOTION_H

#include "src/bridge/remote_screen.h"

/* In bytes; COST_IMPOSSIBLE or more if there is no way. */
int motion_cost(const struct remote_screen *screen, int row, int col);
/* False, having done nothing, if there is no way. */
bool motion_go(struct remote_screen *screen, int row, int col);

#endif
