/* Moves the cursor of the remote screen with the fewest bytes. */
#ifndef BRIDGE_MOTION_H
#define BRIDGE_MOTION_H

#include "src/bridge/remote_screen.h"

/* Returns the cost in bytes of moving to a position; COST_IMPOSSIBLE or more if there is no way. */
int motion_cost(const struct remote_screen *screen, int row, int col);
/* Moves the cursor to a position. Returns false, having sent nothing, if there is no way. */
bool motion_go(struct remote_screen *screen, int row, int col);

#endif
