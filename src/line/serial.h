/* A line on a serial port. */
#ifndef LINE_SERIAL_H
#define LINE_SERIAL_H

#include "src/line/line.h"
#include "src/line/settings.h"

/* Performs an ioctl that sends a break, sets DTR or RTS, or asks about the modem signals. */
typedef int serial_ioctl(int fd, unsigned long request, int *bits);

/* Opens and locks the port in `settings->serial`. Returns NULL, and sets `error`, if it cannot. */
struct line *serial_open(const struct line_settings *settings, struct loop *loop,
                         struct line_sink sink, struct error *error);
/* Like serial_open, with `control` in place of ioctl, so that tests can use a pty as the port. */
struct line *serial_open_with_ioctl(const struct line_settings *settings, struct loop *loop,
                                    struct line_sink sink, serial_ioctl *control,
                                    struct error *error);

#endif
