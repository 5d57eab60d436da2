/* The flags that choose a line and set it up. */
#ifndef CMD_LINE_FLAGS_H
#define CMD_LINE_FLAGS_H

#include "src/cmd/args.h"
#include "src/line/settings.h"

extern const struct flag line_flags[];

/*
 * Returns the flag that names a connection or a serial port, or NULL if there is none. A flag on
 * the command line overrides one in a profile. Exits if either of those names two kinds of line.
 */
const struct arg *line_flags_remote(const struct args *args);
/* Reads line_flags and the program after "--". Exits with a message if a value is wrong. */
struct line_settings line_flags_read(const struct args *args);

#endif
