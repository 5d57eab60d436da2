/* A replay as an asciicast v2 file, which asciinema plays in a terminal or on a web page. */
#ifndef REPLAY_ASCIICAST_H
#define REPLAY_ASCIICAST_H

#include <stdio.h>

#include "src/picture/blocks.h"
#include "src/replay/timeline.h"

/* Plays to the end, or until the stream fails. */
void asciicast_write(struct timeline *timeline, double speed, enum block_set blocks, FILE *stream);

#endif
