/*
 * A line on a serial port. The port is locked while it is open, and its modes are restored after.
 */
#include "src/line/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "src/base/child.h"
#include "src/base/fail.h"
#include "src/line/serial_config.h"
#include "src/line/stream.h"
#include "src/line/tty.h"

enum { DEFAULT_SPEED = 9600, DRAIN_CHECK_MS = 10 };

/* The length of a break, which is longer than a character even at 50 baud. */
#define BREAK_LENGTH (300 * MILLISECOND)
/* How long a break or a hang-up waits for the port to send what it holds. */
#define DRAIN_TIMEOUT (2 * SECOND)
/* How often the modem signals are polled, if the driver cannot wait for them to change. */
#define MODEM_CHECK (250 * MILLISECOND)

struct serial {
    struct stream stream;
    struct line_settings wanted; /* as requested; stream.settings omits what the port does itself */
    serial_ioctl *control;
    int fd;
    struct termios saved_modes;
    enum serial_mark mark;

    struct helper watcher;
    bool signal_seen; /* a modem signal has been seen on */
    bool dtr_off, rts_off;
    struct watch *rts_timer;
    bool rts_sending; /* the last check of `rts_timer` found bytes still to be sent */

    struct watch *break_timer;
    enum { BREAK_NONE, BREAK_DUE, BREAK_ON } breaking;
    int64_t break_by;
};

/* Modem signals. */

/*
 * Reads the modem signals and reports a change. Returns false if the device has no modem control.
 * Nothing is reported until some signal has been seen on, because a three-wire cable never raises
 * one, and the terminal would then refuse to send.
 */
static bool read_modem(struct serial *serial)
{
    int bits = 0;

    if (serial->control(serial->fd, TIOCMGET, &bits) < 0)
        return false;
    unsigned signals = (bits & TIOCM_DSR ? MODEM_DSR : 0U) | (bits & TIOCM_CD ? MODEM_DCD : 0U) |
                       (bits & TIOCM_CTS ? MODEM_CTS : 0U);
    if (serial->signal_seen ? signals != serial->stream.modem : signals != 0) {
        serial->signal_seen = true;
        stream_report_modem(&serial->stream, signals);
    }
    return true;
}

/* Runs in a helper process, because TIOCMIWAIT blocks. Writes a byte to `answer` at each change. */
static void watch_modem(void *context, int answer)
{
#ifdef TIOCMIWAIT
    const struct serial *serial = context;
    int bits = TIOCM_DSR | TIOCM_CD | TIOCM_CTS;

    while (write(answer, "", 1) == 1 && serial->control(serial->fd, TIOCMIWAIT, &bits) == 0)
        continue;
#else
    (void)context, (void)answer;
#endif
}

static void modem_changed(void *context, short revents)
{
    struct serial *serial = context;
    char bytes[64];

    if (revents && read(serial->watcher.watch->fd, bytes, sizeof bytes) == 0)
        child_stop_helper(&serial->watcher);
    if (read_modem(serial) && serial->watcher.pid == 0)
        serial->watcher.watch->deadline = clock_now() + MODEM_CHECK;
}

static void set_dtr(struct serial *serial)
{
    serial->control(serial->fd, serial->dtr_off ? TIOCMBIC : TIOCMBIS, &(int){TIOCM_DTR});
}

/* With RTS/CTS flow control, RTS belongs to the driver. */
static void set_rts(struct serial *serial)
{
    if (serial->wanted.flow != FLOW_RTSCTS)
        serial->control(serial->fd, serial->rts_off ? TIOCMBIC : TIOCMBIS, &(int){TIOCM_RTS});
}

/* Whether the UART says that its FIFO or its shift register still holds a character. */
static bool uart_is_busy(const struct serial *serial)
{
#ifdef TIOCSERGETLSR
    int status = TIOCSER_TEMT;

    return serial->control(serial->fd, TIOCSERGETLSR, &status) == 0 && !(status & TIOCSER_TEMT);
#else
    (void)serial;
    return false;
#endif
}

/*
 * Drops RTS once all that was written has left, because a half-duplex modem stops sending with it.
 * It waits for one check more than the driver asks, for a UART that does not report its last byte.
 */
static void rts_due(void *context, short revents)
{
    struct serial *serial = context;
    bool was_sending = serial->rts_sending;

    (void)revents;
    serial->rts_sending = line_unsent(&serial->stream.line) > 0 || uart_is_busy(serial);
    if (serial->rts_sending || was_sending)
        serial->rts_timer->deadline =
            clock_now() + max_int64(2 * character_time(serial->wanted.serial.speed), MILLISECOND);
    else
        set_rts(serial);
}

static void change_rts(struct serial *serial, bool on)
{
    serial->rts_off = !on;
    serial->rts_sending = true;
    serial->rts_timer->deadline = on ? NEVER : 0;
    if (on)
        set_rts(serial);
}

/* Break. */

static bool is_sending(const struct serial *serial)
{
    return serial->stream.line.ops->in_flight(&serial->stream.line) > 0;
}

/*
 * Starts a break once the port has drained, or ends one. We poll for the drain from the loop,
 * because TIOCSBRK and tcsendbreak would both block until the port had drained.
 */
static void break_due(void *context, short revents)
{
    struct serial *serial = context;
    int64_t now = clock_now();

    (void)revents;
    if (serial->breaking == BREAK_ON) {
        serial->control(serial->fd, TIOCCBRK, NULL);
        serial->breaking = BREAK_NONE;
        stream_hold(&serial->stream, 0);
    } else if (is_sending(serial) && now < serial->break_by) {
        serial->break_timer->deadline = now + DRAIN_CHECK_MS * MILLISECOND;
    } else {
        if (is_sending(serial))
            tcflush(serial->fd, TCOFLUSH);
        serial->control(serial->fd, TIOCSBRK, NULL);
        serial->breaking = BREAK_ON;
        serial->break_timer->deadline = clock_now() + BREAK_LENGTH;
    }
}

static void event(struct stream *stream, enum line_event kind)
{
    struct serial *serial = (struct serial *)stream;

    if (kind == LINE_RTS_OFF || kind == LINE_RTS_ON) {
        change_rts(serial, kind == LINE_RTS_ON);
    } else if (kind != LINE_BREAK) {
        serial->dtr_off = kind == LINE_DTR_OFF;
        set_dtr(serial);
    } else if (serial->breaking == BREAK_NONE) {
        serial->breaking = BREAK_DUE;
        serial->break_by = clock_now() + DRAIN_TIMEOUT;
        serial->break_timer->deadline = 0;
        stream_hold(stream, NEVER);
    }
}

/* Data. */

static void decode(struct stream *stream, uint8_t *bytes, size_t length)
{
    struct serial *serial = (struct serial *)stream;
    /* Some drivers leave the parity bit in. */
    unsigned mask = stream->settings.parity ? 0xff : (1U << serial->wanted.serial.data_bits) - 1;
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

/* Opening and closing. */

/* Sets the port's modes, and returns whether the device accepted the frame and the speed. */
static bool try_modes(struct serial *serial, const struct serial_config *port)
{
    struct line_settings *settings = &serial->stream.settings;
    struct termios modes = serial->saved_modes;

    serial_config_set_modes(port, &modes);
    if (settings->hosting) /* the terminal's BREAK then arrives as a damaged NUL */
        modes.c_iflag &= ~(tcflag_t)IGNBRK;
    if (serial->wanted.flow == FLOW_XON)
        tty_take_over_xon(&modes, settings);
    if (serial->wanted.flow == FLOW_RTSCTS)
        modes.c_cflag |= CRTSCTS;
    tcsetattr(serial->fd, TCSANOW, &modes);
    return tcgetattr(serial->fd, &modes) == 0 && serial_config_has_frame(port, &modes) &&
           tty_speed(&modes) == port->speed;
}

static bool set_modes(struct serial *serial, bool has_modem_control)
{
    struct serial_config port = serial->wanted.serial;

    serial->stream.settings = serial->wanted;
    if (try_modes(serial, &port))
        return true;
    /*
     * The device refused the frame, so try eight bits with no parity. On a real port this can stand
     * in only for seven bits with parity, which we then add in software. A pty has no framing, so
     * it can stand in for any frame.
     */
    if (has_modem_control && (port.data_bits != 7 || port.parity == PARITY_NONE))
        return false;
    if (has_modem_control)
        serial->stream.settings.parity = port.parity;
    port.data_bits = 8;
    port.parity = PARITY_NONE;
    return try_modes(serial, &port);
}

static void close_port(struct serial *serial)
{
    if (serial->fd < 0)
        return;
    child_stop_helper(&serial->watcher);
    serial->watcher.watch->deadline = serial->break_timer->deadline = NEVER;
    serial->rts_timer->deadline = NEVER;
    if (serial->breaking == BREAK_ON)
        serial->control(serial->fd, TIOCCBRK, NULL);
    serial->breaking = BREAK_NONE;
    stream_hold(&serial->stream, 0);
    if (is_sending(serial))
        tcflush(serial->fd, TCOFLUSH); /* otherwise close would wait on flow control */
    stream_detach(&serial->stream);
    tcsetattr(serial->fd, TCSADRAIN, &serial->saved_modes);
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

static bool lock_port(struct serial *serial, struct error *error)
{
    int fd = open(serial->wanted.serial.device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

    /* flock keeps out programs that also lock, even as root; TIOCEXCL keeps out the others. */
    if (fd >= 0 && tcgetattr(fd, &serial->saved_modes) == 0 && flock(fd, LOCK_EX | LOCK_NB) == 0) {
        ioctl(fd, TIOCEXCL);
        serial->fd = fd;
        return true;
    }
    int cause = errno == EWOULDBLOCK ? EBUSY : errno;
    if (fd >= 0)
        close(fd);
    return error_set(error, "cannot open %s: %s; %s", serial->wanted.serial.device,
                     cause == ENOTTY ? "not a tty" : strerror(cause), cure_for(cause));
}

static bool open_port(struct serial *serial, struct error *error)
{
    if (!lock_port(serial, error))
        return false;
    bool has_modem_control = read_modem(serial);
    if (!set_modes(serial, has_modem_control)) {
        close_port(serial);
        return error_set(error, "%s does not take this speed and frame; try others",
                         serial->wanted.serial.device);
    }
    serial->mark = SERIAL_UNMARKED;
    if (has_modem_control) {
        set_dtr(serial);
        if (serial->rts_off)
            set_rts(serial);
        if (!child_start_helper(&serial->watcher, watch_modem, serial, serial->fd))
            serial->watcher.watch->deadline = 0;
    }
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
    int64_t limit = clock_now() + DRAIN_TIMEOUT;

    while (is_sending(serial) && clock_now() < limit)
        poll(NULL, 0, DRAIN_CHECK_MS);
    close_port(serial);
    loop_unwatch(serial->watcher.watch);
    loop_unwatch(serial->break_timer);
    loop_unwatch(serial->rts_timer);
}

/* Settles the port's speed, and leaves in `settings` only the parity that the port will not do. */
static bool resolve_settings(struct line_settings *settings, struct error *error)
{
    struct serial_config *port = &settings->serial;

    if (port->speed == 0)
        port->speed = settings->baud ? settings->baud : DEFAULT_SPEED;
    if (!serial_config_check_speed(port->speed, error)) {
        error->setting = "baud";
        return false;
    }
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
                                            .ended = ended,
                                            .release = release,
                                            .decode = decode,
                                            .event = event,
                                            .reconnect = reconnect};
    struct line_settings wanted = *settings;
    char frame[4];

    if (!resolve_settings(&wanted, error))
        return NULL;
    struct serial *serial = stream_new(&kind, settings, loop, sink);
    struct line *line = &serial->stream.line;

    serial->wanted = wanted;
    serial->control = control;
    serial->fd = -1;
    serial->watcher.watch = loop_watch(loop, modem_changed, serial);
    serial->break_timer = loop_watch(loop, break_due, serial);
    serial->rts_timer = loop_watch(loop, rts_due, serial);
    serial_config_format_frame(&serial->wanted.serial, frame);
    snprintf(line->name, sizeof line->name, "serial %s,%ld,%s", serial->wanted.serial.device,
             serial->wanted.serial.speed, frame);
    if (line->speed == 0 || line->speed > serial->wanted.serial.speed)
        line->speed = serial->wanted.serial.speed;
    if (!open_port(serial, error)) {
        error->status = STATUS_BROKEN;
        line_close(line);
        return NULL;
    }
    return line;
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
