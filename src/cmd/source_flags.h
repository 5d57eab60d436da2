/* The flags and the operand with which render, decode and play choose a capture and its model. */
#ifndef CMD_SOURCE_FLAGS_H
#define CMD_SOURCE_FLAGS_H

#include <stdio.h>

#include "src/cmd/args.h"
#include "src/replay/source.h"

/* Holds --input-format. A command that takes these flags also takes model_flags. */
extern const struct flag source_flags[];

/* Opens the first operand, or standard input, and applies -m and -o. Exits if that fails. */
void args_open_source(const struct args *args, struct source *source, bool rewindable);
/*
 * These open and close the file that a command writes its result to; "-" is standard output. If it
 * cannot be written, they print a message and exit.
 */
FILE *output_open(const char *path);
void output_close(FILE *stream, const char *path);

#endif
