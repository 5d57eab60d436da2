/* Tests a terminal's capabilities on copies of its model. */
#ifndef BRIDGE_PROBE_H
#define BRIDGE_PROBE_H

#include "src/bridge/caps.h"

/*
 * Drops from `caps` whatever does not work on `terminal` as the painter expects, and fills in the
 * members that are found by probing. If it is called for several terminals, what is left suits them
 * all. Returns false if too little is left to paint with.
 */
bool probe_caps(struct caps *caps, const struct model *terminal);

#endif
