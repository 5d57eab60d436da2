/* Writes a replay as an asciicast v2 file, which asciinema plays in a terminal or a web page. */
#ifndef REPLAY_ASCIICAST_H
#define REPLAY_ASCIICAST_H

#include <stdio.h>

#include "src/picture/blocks.h"
#include "src/replay/timeline.h"

/*
 * Writes `timeline` from its current time to its end, or until a write fails. Times are divided by
 * `speed`, and graphics are drawn with `blocks`.
 */
void asciicast_write(struct timeline *timeline, double speed, enum block_set blocks, FILE *stream);

#endif
