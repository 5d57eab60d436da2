/* A serial port's device, speed and frame, and the decoding of PARMRK input. */
#include "src/line/serial_config.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "src/line/tty.h"

#ifndef CMSPAR
#define CMSPAR 0
#endif
#define FRAME_FLAGS (CSIZE | CSTOPB | PARENB | PARODD | CMSPAR)

static const char parity_letters[] = "NEOMS";

static bool parse_frame(const char *text, struct serial_config *port, struct error *error)
{
    const char *letter =
        strlen(text) == 3 ? strchr(parity_letters, toupper((uint8_t)text[1])) : NULL;

    if (!letter || !strchr("5678", text[0]) || !strchr("12", text[2]))
        return error_set(error,
                         "\"%s\" is not a frame; give 5 to 8 data bits, parity N, E, O, M or S, "
                         "and 1 or 2 stop bits, as in 7E1",
                         text);
    port->data_bits = text[0] - '0';
    port->parity = (enum parity)(letter - parity_letters);
    port->stop_bits = text[2] - '0';
    return true;
}

bool serial_config_parse(const char *text, struct serial_config *port, struct error *error)
{
    *port = (struct serial_config){.data_bits = 8, .stop_bits = 1};
    if (*text == '\0' || *text == ',' || strlen(text) >= sizeof port->device)
        return error_set(error, "name a device, as in /dev/ttyUSB0,9600,7E1");
    snprintf(port->device, sizeof port->device, "%s", text);

    char *frame = port->device;
    strsep(&frame, ",");
    const char *speed = strsep(&frame, ",");
    if (!speed)
        return true;
    if (!number_parse(speed, 10, 1, INT32_MAX, &port->speed))
        return error_set(error, "\"%s\" is not a speed; give bits per second, as in 9600", speed);
    return !frame || parse_frame(frame, port, error);
}

void serial_config_format_frame(const struct serial_config *port, char text[4])
{
    snprintf(text, 4, "%c%c%c", '0' + port->data_bits, parity_letters[port->parity],
             '0' + port->stop_bits);
}

static tcflag_t frame_flags(const struct serial_config *port)
{
    static const tcflag_t sizes[] = {CS5, CS6, CS7, CS8};
    static const tcflag_t parities[PARITIES] = {
        [PARITY_EVEN] = PARENB,
        [PARITY_ODD] = PARENB | PARODD,
        [PARITY_MARK] = PARENB | PARODD | CMSPAR,
        [PARITY_SPACE] = PARENB | CMSPAR,
    };

    return sizes[port->data_bits - 5] | parities[port->parity] |
           (port->stop_bits == 2 ? CSTOPB : 0);
}

void serial_config_set_modes(const struct serial_config *port, struct termios *modes)
{
    tty_make_raw(modes);
    modes->c_iflag = IGNBRK | INPCK | PARMRK;
    modes->c_cflag = frame_flags(port) | CREAD | CLOCAL | HUPCL;
    tty_set_speed(modes, port->speed);
}

bool serial_config_has_frame(const struct serial_config *port, const struct termios *modes)
{
    bool sticky = port->parity == PARITY_MARK || port->parity == PARITY_SPACE;

    return (modes->c_cflag & FRAME_FLAGS) == frame_flags(port) &&
           sticky == ((modes->c_cflag & CMSPAR) != 0);
}

enum serial_byte serial_unmark(enum serial_mark *mark, uint8_t byte)
{
    enum serial_mark before = *mark;

    *mark = SERIAL_UNMARKED;
    if (before == SERIAL_BEFORE_DAMAGE)
        return SERIAL_DAMAGED;
    if (before == SERIAL_UNMARKED && byte == 0xff)
        *mark = SERIAL_AFTER_FF;
    else if (before == SERIAL_AFTER_FF && byte == 0)
        *mark = SERIAL_BEFORE_DAMAGE;
    return *mark == SERIAL_UNMARKED ? SERIAL_GOOD : SERIAL_MARK;
}
