/* A serial port's set-up, and the marks in its input. It does no I/O. */
#ifndef LINE_SERIAL_CONFIG_H
#define LINE_SERIAL_CONFIG_H

#include <termios.h>

#include "src/line/parity.h"

struct serial_config {
    char device[1024];
    long speed; /* or 0 if none was given */
    int data_bits, stop_bits;
    enum parity parity;
};

/* DEVICE[,SPEED[,7E1]]. The frame is 8N1 unless it is given. */
bool serial_config_parse(const char *text, struct serial_config *port, struct error *error);
/* The error lists the speeds that a port can have. */
bool serial_config_check_speed(long speed, struct error *error);
/* Writes the frame, as in "7E1". */
void serial_config_format_frame(const struct serial_config *port, char text[4]);
/* Makes the modes raw, with the port's speed and frame, and with damaged bytes marked. */
void serial_config_set_modes(const struct serial_config *port, struct termios *modes);
/* Whether the modes have the port's frame. A device need not take what it is given. */
bool serial_config_has_frame(const struct serial_config *port, const struct termios *modes);

/* The kernel gives FF as FF FF, and a damaged byte after FF 00. */
enum serial_mark { SERIAL_UNMARKED, SERIAL_AFTER_FF, SERIAL_BEFORE_DAMAGE };
enum serial_byte { SERIAL_GOOD, SERIAL_DAMAGED, SERIAL_MARK };

enum serial_byte serial_unmark(enum serial_mark *mark, uint8_t byte);

#endif
