/* The flags and the operand with which render, decode and play choose a capture and its model. */
#ifndef CMD_SOURCE_FLAGS_H
#define CMD_SOURCE_FLAGS_H

#include "src/cmd/args.h"
#include "src/replay/source.h"

/* Holds --input-format. A command that takes these flags also takes model_flags. */
extern const struct flag source_flags[];

/* Opens the first operand, or standard input, and applies -m and -o. Exits if that fails. */
void args_open_source(const struct args *args, struct source *source, bool rewindable);

#endif
