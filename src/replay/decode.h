/* Lists a capture code by code, with the meaning that the model gives to each code. */
#ifndef REPLAY_DECODE_H
#define REPLAY_DECODE_H

#include <stdio.h>

#include "src/replay/source.h"

/*
 * Replays `source` and writes the listing to `stream`, until the capture ends or a write fails.
 * Returns the number of ANSI sequences that the host sent, or 0 if the model is the ANSI terminal.
 */
uint64_t decode_source(struct source *source, FILE *stream);

#endif
