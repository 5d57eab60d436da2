/* A serial port's set-up, and the marks in its input. It does no I/O. */
#ifndef LINE_SERIAL_CONFIG_H
#define LINE_SERIAL_CONFIG_H

#include <termios.h>

#include "src/line/parity.h"

struct port {
    char device[1024];
    long speed; /* or 0 if none was given */
    int data_bits, stop_bits;
    enum parity parity;
};

/* DEVICE[,SPEED[,7E1]]. The frame is 8N1 unless it is given. */
bool port_parse(const char *text, struct port *port, struct error *error);
/* The error lists the speeds that a port can have. */
bool port_check_speed(long speed, struct error *error);
/* Writes the frame, as in "7E1". */
void port_format_frame(const struct port *port, char text[4]);
/* Makes the modes raw, with the port's speed and frame, and with damaged bytes marked. */
void port_set_modes(const struct port *port, struct termios *modes);
/* Whether the modes have the port's frame. A device need not take what it is given. */
bool port_has_frame(const struct port *port, const struct termios *modes);

/* The kernel gives FF as FF FF, and a damaged byte after FF 00. */
enum port_mark { PORT_UNMARKED, PORT_AFTER_FF, PORT_BEFORE_DAMAGE };
enum port_byte { PORT_GOOD, PORT_DAMAGED, PORT_MARK };

enum port_byte port_unmark(enum port_mark *mark, uint8_t byte);

#endif
