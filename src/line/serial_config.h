/* A serial port's device, speed and frame, and the decoding of PARMRK input. It does no I/O. */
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

/* Parses DEVICE[,SPEED[,7E1]]. The frame is 8N1 unless it is given. */
bool serial_config_parse(const char *text, struct serial_config *port, struct error *error);
/* Writes the frame, as in "7E1". */
void serial_config_format_frame(const struct serial_config *port, char text[4]);
/* Makes the modes raw, with the port's frame, a standard speed near its own, and PARMRK. */
void serial_config_set_modes(const struct serial_config *port, struct termios *modes);
/* Whether `modes` have the frame of `port`. A device may silently refuse what tcsetattr asks. */
bool serial_config_has_frame(const struct serial_config *port, const struct termios *modes);

/*
 * With PARMRK, the kernel delivers a real FF as FF FF, and puts FF 00 before a damaged byte. A
 * serial_mark is the decoder's state, and a serial_byte says what one input byte was.
 */
enum serial_mark { SERIAL_UNMARKED, SERIAL_AFTER_FF, SERIAL_BEFORE_DAMAGE };
enum serial_byte { SERIAL_GOOD, SERIAL_DAMAGED, SERIAL_MARK };

/* Classifies the next input byte, and updates `mark`. A SERIAL_MARK byte is not data. */
enum serial_byte serial_unmark(enum serial_mark *mark, uint8_t byte);

#endif
