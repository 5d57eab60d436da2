/* Tries a repertoire on scratch copies of a terminal. */
#ifndef BRIDGE_PROBE_H
#define BRIDGE_PROBE_H

#include "src/bridge/caps.h"

/*
 * Drops what does not work as the painter expects, and fills in the rest of the repertoire. After
 * several terminals, what is left suits them all. False if that is too little to paint with.
 */
bool probe_caps(struct caps *caps, const struct model *terminal);

#endif
