/* A line to a local program on a pty. */
#ifndef LINE_PTY_H
#define LINE_PTY_H

#include "src/line/line.h"
#include "src/line/settings.h"

/*
 * Starts `program`, or the user's shell if it is NULL, on a pty made ready for the terminal in
 * `settings`. Exits with a message and status 126 or 127 if the program cannot be started.
 */
struct line *pty_open(char *const *program, const struct line_settings *settings, struct loop *loop,
                      struct line_sink sink);

#endif
