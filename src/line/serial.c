/*
 * A line on a serial port. The port is locked while it is open, and its modes are restored after.
 */
#include "src/line/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/line/serial_port.h"
#include "src/line/serial_speed.h"
#include "src/line/tty.h"

enum { DEFAULT_SPEED = 9600 };
/* A driver may choose a speed that is out by one part in this many, which a receiver allows for. */
enum { SPEED_TOLERANCE = 50 };

/*
 * The longest wait between attempts to reopen the port. It is shorter than for a network line,
 * because an attempt puts no load on a host.
 */
#define LONGEST_RETRY SECOND

/* Data. */

static void decode(struct stream *stream, uint8_t *bytes, size_t length)
{
    struct serial *serial = (struct serial *)stream;
    /* Some drivers leave the parity bit in. */
    bool whole = stream->settings.parity != PARITY_NONE || stream->coding == CODING_RAW;
    unsigned mask = whole ? 0xff : (1U << serial->wanted.serial.data_bits) - 1;
    size_t good = 0;

    for (size_t i = 0; i < length; i++) {
        enum serial_byte kind = serial_unmark(&serial->mark, bytes[i]);
        uint8_t byte = (uint8_t)(bytes[i] & mask);

        if (kind == SERIAL_GOOD) {
            bytes[good++] = byte;
        } else if (kind == SERIAL_DAMAGED) {
            stream_deliver(stream, bytes, good);
            stream_deliver_damaged(stream, byte);
            good = 0;
        }
    }
    stream_deliver(stream, bytes, good);
}

static void discard(struct stream *stream)
{
    tcflush(stream->output, TCOFLUSH);
}

/* The port's modes. */

/* Completes a change of `modes`, which have a standard speed. Returns whether `speed` was taken. */
static bool try_speed(int fd, const struct termios *modes, long speed)
{
    if (tty_speed(modes) == speed)
        return true;
    serial_speed_set(fd, speed);
    return labs(serial_speed_get(fd) - speed) <= speed / SPEED_TOLERANCE;
}

/* Sets the port's modes, and returns whether the device accepted the frame and the speed. */
static bool try_modes(struct serial *serial, const struct serial_config *port)
{
    struct line_settings *settings = &serial->stream.settings;
    struct termios modes = serial->saved_modes;

    serial_config_set_modes(port, &modes);
    if (settings->hosting) /* the terminal's BREAK then arrives as a damaged NUL */
        modes.c_iflag &= ~(tcflag_t)IGNBRK;
    if (serial->wanted.flow == FLOW_XON && serial->stream.coding != CODING_RAW)
        tty_take_over_xon(&modes, settings);
    if (serial->wanted.flow == FLOW_RTSCTS)
        modes.c_cflag |= CRTSCTS;
    tcsetattr(serial->fd, TCSANOW, &modes);
    return tcgetattr(serial->fd, &modes) == 0 && serial_config_has_frame(port, &modes) &&
           try_speed(serial->fd, &modes, port->speed);
}

static bool set_modes(struct serial *serial)
{
    struct serial_config port = serial->wanted.serial;

    serial->stream.settings = serial->wanted;
    if (serial->stream.coding != CODING_TEXT && port.data_bits < 8) {
        port.data_bits = 8;
        port.parity = PARITY_NONE;
    }
    if (try_modes(serial, &port))
        return true;
    /*
     * The device refused the frame, so try eight bits with no parity. On a real port this can stand
     * in only for seven bits with parity, which we then add in software. A pty has no framing, so
     * it can stand in for any frame.
     */
    if (serial->has_modem_control && (port.data_bits != 7 || port.parity == PARITY_NONE))
        return false;
    if (serial->has_modem_control)
        serial->stream.settings.parity = port.parity;
    port.data_bits = 8;
    port.parity = PARITY_NONE;
    return try_modes(serial, &port);
}

static void recode(struct stream *stream)
{
    set_modes((struct serial *)stream);
}

/* Sets the line's name and speed from those of the port. */
static void describe(struct serial *serial)
{
    const struct serial_config *port = &serial->wanted.serial;
    struct line *line = &serial->stream.line;
    long baud = serial->wanted.baud;
    char frame[4];

    serial_config_format_frame(port, frame);
    snprintf(line->name, sizeof line->name, "serial %s,%ld,%s", port->device, port->speed, frame);
    line->speed = baud != 0 && baud < port->speed ? baud : port->speed;
}

/* A new speed ends the pacing of `baud`, which was chosen for the old one. */
static bool set_speed(struct stream *stream, long speed, struct error *error)
{
    struct serial *serial = (struct serial *)stream;
    long before = serial->wanted.serial.speed;

    if (speed <= 0)
        return error_set(error, "a serial port needs a speed, such as 9600");
    serial->wanted.serial.speed = speed;
    if (serial->fd >= 0 && !set_modes(serial)) {
        serial->wanted.serial.speed = before;
        set_modes(serial);
        return error_set(error, "the port cannot run at %ld baud; it stays at %ld", speed, before);
    }
    serial->wanted.baud = stream->settings.baud = 0;
    stream_set_pace(stream);
    describe(serial);
    return true;
}

/* Opening and closing. */

static void close_port(struct serial *serial)
{
    if (serial->fd < 0)
        return;
    serial_signals_stop(serial);
    if (serial_is_sending(serial))
        discard(&serial->stream); /* otherwise close would wait on flow control */
    stream_detach(&serial->stream);
    tcsetattr(serial->fd, TCSADRAIN, &serial->saved_modes);
    if (serial->saved_speed != 0)
        try_speed(serial->fd, &serial->saved_modes, serial->saved_speed);
    ioctl(serial->fd, TIOCNXCL);
    close(serial->fd);
    serial->fd = -1;
}

static const char *cure_for(int error)
{
    switch (error) {
    case EACCES:
        return "join the group that owns it, which is usually dialout";
    case EBUSY:
        return "close the program that is using it";
    case ENOTTY:
        return "name a serial port, such as /dev/ttyUSB0";
    default:
        return "check its name and that it is plugged in";
    }
}

/* TIOCEXCL does not stop root from opening a port, so root has to ask. Sets errno if it is held. */
static bool is_held_exclusively(int fd)
{
    bool held = compat_tty_is_exclusive(fd);

    if (held)
        errno = EBUSY;
    return held;
}

static bool lock_port(struct serial *serial, struct error *error)
{
    int fd = open(serial->wanted.serial.device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

    /* flock keeps out programs that also lock, even as root; TIOCEXCL keeps out the others. */
    if (fd >= 0 && tcgetattr(fd, &serial->saved_modes) == 0 && !is_held_exclusively(fd) &&
        flock(fd, LOCK_EX | LOCK_NB) == 0) {
        ioctl(fd, TIOCEXCL);
        serial->fd = fd;
        serial->saved_speed = serial_speed_get(fd);
        return true;
    }
    int cause = errno == EWOULDBLOCK ? EBUSY : errno;
    serial->unavailable = cause != ENOTTY && cause != EISDIR;
    if (fd >= 0)
        close(fd);
    return error_set(error, "cannot open %s: %s; %s", serial->wanted.serial.device,
                     cause == ENOTTY ? "not a tty" : strerror(cause), cure_for(cause));
}

static bool open_port(struct serial *serial, struct error *error)
{
    if (!lock_port(serial, error))
        return false;
    serial->has_modem_control = serial_signals_read(serial);
    if (!set_modes(serial)) {
        close_port(serial);
        return error_set(error, "%s does not take this speed and frame; try others",
                         serial->wanted.serial.device);
    }
    serial->mark = SERIAL_UNMARKED;
    serial_signals_start(serial);
    stream_attach(&serial->stream, serial->fd, serial->fd);
    return true;
}

static void ended(struct stream *stream, int error)
{
    struct serial *serial = (struct serial *)stream;

    close_port(serial);
    if (serial->signal_seen)
        stream_report_modem(stream, 0);
    stream_report(stream, LINE_DOWN, STATUS_BROKEN, "lost %s: %s", serial->wanted.serial.device,
                  error == 0 || error == EIO ? "the device hung up" : strerror(error));
}

static void reconnect(struct stream *stream)
{
    struct error error;

    if (!open_port((struct serial *)stream, &error))
        stream_report(stream, LINE_DOWN, STATUS_BROKEN, "%s", error.text);
}

static void release(struct stream *stream)
{
    struct serial *serial = (struct serial *)stream;

    serial_drain(serial);
    close_port(serial);
    serial_signals_free(serial);
}

/*
 * Gives the port a speed if it has none. Clears `settings->parity` if the port's frame already
 * supplies that parity, and fails if the two conflict.
 */
static bool resolve_settings(struct line_settings *settings, struct error *error)
{
    struct serial_config *port = &settings->serial;

    if (port->speed == 0)
        port->speed = settings->baud ? settings->baud : DEFAULT_SPEED;
    if (settings->parity == port->parity)
        settings->parity = PARITY_NONE;
    if (settings->parity != PARITY_NONE && (port->data_bits != 8 || port->parity != PARITY_NONE))
        return error_set_setting(error, "parity",
                                 "the port's frame says otherwise; leave this out, or use 8N1");
    return true;
}

struct line *serial_open_with_ioctl(const struct line_settings *settings, struct loop *loop,
                                    struct line_sink sink, serial_ioctl *control,
                                    struct error *error)
{
    static const struct stream_kind kind = {.size = sizeof(struct serial),
                                            .longest_retry = LONGEST_RETRY,
                                            .ended = ended,
                                            .release = release,
                                            .decode = decode,
                                            .event = serial_signals_event,
                                            .reconnect = reconnect,
                                            .discard = discard,
                                            .recode = recode,
                                            .set_speed = set_speed};
    struct line_settings wanted = *settings;

    if (!resolve_settings(&wanted, error))
        return NULL;
    struct serial *serial = stream_new(&kind, settings, loop, sink);
    struct line *line = &serial->stream.line;

    serial->wanted = wanted;
    serial->control = control;
    serial->fd = -1;
    serial_signals_init(serial);
    describe(serial);
    if (open_port(serial, error))
        return line;
    if (line->retrying && serial->unavailable) {
        stream_detach(&serial->stream);
        stream_report(&serial->stream, LINE_DOWN, STATUS_BROKEN, "%s", error->text);
        return line;
    }
    error->status = STATUS_BROKEN;
    line_close(line);
    return NULL;
}

static int device_ioctl(int fd, unsigned long request, int *bits)
{
#ifdef TIOCMIWAIT
    if (request == TIOCMIWAIT)
        return ioctl(fd, request, *bits);
#endif
    return ioctl(fd, request, bits);
}

struct line *serial_open(const struct line_settings *settings, struct loop *loop,
                         struct line_sink sink, struct error *error)
{
    return serial_open_with_ioctl(settings, loop, sink, device_ioctl, error);
}
