/* A line on a serial port. */
#ifndef LINE_SERIAL_H
#define LINE_SERIAL_H

#include "src/line/line.h"
#include "src/line/settings.h"

/* Does the ioctl for a port's wires: break, DTR and the modem signals. */
typedef int serial_ioctl(int fd, unsigned long request, int *bits);

/* Opens the port that --serial names, or exits with a message. */
struct line *serial_open(const struct line_settings *settings, struct loop *loop,
                         struct line_sink sink, struct error *error);
/* The same with other wires than the device's own, so that a pty can stand in for a port. */
struct line *serial_open_with_ioctl(const struct line_settings *settings, struct loop *loop,
                                    struct line_sink sink, serial_ioctl *control,
                                    struct error *error);

#endif
