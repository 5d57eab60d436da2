/* A line on standard input and output. */
#ifndef LINE_STDIO_H
#define LINE_STDIO_H

#include "src/line/line.h"
#include "src/line/settings.h"

/*
 * Opens the line, which cannot fail. A tty is in raw mode until line_close or die restores it.
 * Pipes, files and /dev/null also work: when such input ends, `input_ended` is set and the line
 * stays up. The line goes down when a tty hangs up or a write fails.
 */
struct line *stdio_open(const struct line_settings *settings, struct loop *loop,
                        struct line_sink sink, struct error *error);

#endif
