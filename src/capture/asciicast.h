/* A replay as an asciicast v2 file, which asciinema plays in a terminal or on a web page. */
#ifndef CAPTURE_ASCIICAST_H
#define CAPTURE_ASCIICAST_H

#include <stdio.h>

#include "src/capture/playback.h"
#include "src/picture/blocks.h"

/* Plays to the end, or until the stream fails. */
void asciicast_write(struct playback *playback, double speed, enum block_set blocks, FILE *stream);

#endif
