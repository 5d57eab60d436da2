/* A line on standard input and output. */
#ifndef LINE_STDIO_H
#define LINE_STDIO_H

#include "src/line/line.h"
#include "src/line/settings.h"

/*
 * A tty is raw until line_close or die. Pipes, files and /dev/null serve too: when such input ends,
 * `input_ended` is set and the line stays up. It goes down when a tty hangs up or output fails.
 */
struct line *stdio_open(const struct line_settings *settings, struct loop *loop,
                        struct line_sink sink, struct error *error);

#endif
