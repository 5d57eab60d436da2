/* A line to a local program on a pty. */
#ifndef LINE_PTY_H
#define LINE_PTY_H

#include "src/line/line.h"
#include "src/line/settings.h"

/*
 * Starts `settings->program`, or the user's shell, on a pty that is set up for the terminal.
 * Returns NULL if it cannot. As in a shell, `error->status` is then 127 for a program that was not
 * found and 126 for one that cannot be executed.
 */
struct line *pty_open(const struct line_settings *settings, struct loop *loop,
                      struct line_sink sink, struct error *error);

#endif
