/* The wires of a serial port other than its data: the modem signals, DTR, RTS and break. */
#include <sys/ioctl.h>
#include <unistd.h>

#include "src/line/serial_port.h"

enum { DRAIN_CHECK_MS = 10 };

/* The length of a break, which is longer than a character even at 50 baud. */
#define BREAK_LENGTH (300 * MILLISECOND)
/* How long a break or a hang-up waits for the port to send what it holds. */
#define DRAIN_TIMEOUT (2 * SECOND)
/*
 * If the driver cannot wait for the modem signals to change, they are polled every MODEM_CHECK, and
 * every CTS_CHECK for CTS_CHECK_TIME after RTS is raised.
 */
#define MODEM_CHECK (250 * MILLISECOND)
#define CTS_CHECK (5 * MILLISECOND)
#define CTS_CHECK_TIME (500 * MILLISECOND)

/* Modem signals. */

/*
 * Nothing is reported until some signal has been seen on, because a three-wire cable never raises
 * one, and the terminal would then refuse to send.
 */
bool serial_signals_read(struct serial *serial)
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
    if (serial_signals_read(serial) && serial->watcher.pid == 0)
        serial->watcher.watch->deadline =
            clock_now() + (clock_now() < serial->cts_awaited_until ? CTS_CHECK : MODEM_CHECK);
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
 * Drops RTS once every written byte has been sent, because a half-duplex modem stops sending when
 * RTS drops. Two checks in a row must find the port idle, since some UARTs do not report their last
 * byte.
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
    if (!on || serial->fd < 0)
        return;
    set_rts(serial);
    if (serial->has_modem_control && serial->watcher.pid == 0) {
        serial->cts_awaited_until = clock_now() + CTS_CHECK_TIME;
        serial->watcher.watch->deadline = 0;
    }
}

/* Break. */

bool serial_is_sending(const struct serial *serial)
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
    } else if (serial_is_sending(serial) && now < serial->break_by) {
        serial->break_timer->deadline = now + DRAIN_CHECK_MS * MILLISECOND;
    } else {
        if (serial_is_sending(serial))
            tcflush(serial->fd, TCOFLUSH);
        serial->control(serial->fd, TIOCSBRK, NULL);
        serial->breaking = BREAK_ON;
        serial->break_timer->deadline = clock_now() + BREAK_LENGTH;
    }
}

void serial_signals_event(struct stream *stream, enum line_event kind)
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

void serial_drain(const struct serial *serial)
{
    int64_t limit = clock_now() + DRAIN_TIMEOUT;

    while (serial_is_sending(serial) && clock_now() < limit)
        poll(NULL, 0, DRAIN_CHECK_MS);
}

/* Starting and stopping. */

void serial_signals_init(struct serial *serial)
{
    struct loop *loop = serial->stream.loop;

    serial->rts_off = serial->wanted.host.rts_off && !serial->wanted.hosting;
    serial->watcher.watch = loop_watch(loop, modem_changed, serial);
    serial->break_timer = loop_watch(loop, break_due, serial);
    serial->rts_timer = loop_watch(loop, rts_due, serial);
}

void serial_signals_free(struct serial *serial)
{
    loop_unwatch(serial->watcher.watch);
    loop_unwatch(serial->break_timer);
    loop_unwatch(serial->rts_timer);
}

void serial_signals_start(struct serial *serial)
{
    if (!serial->has_modem_control)
        return;
    set_dtr(serial);
    set_rts(serial);
    if (!child_start_helper(&serial->watcher, watch_modem, serial, serial->fd))
        serial->watcher.watch->deadline = 0;
}

void serial_signals_stop(struct serial *serial)
{
    child_stop_helper(&serial->watcher);
    serial->watcher.watch->deadline = NEVER;
    serial->break_timer->deadline = serial->rts_timer->deadline = NEVER;
    if (serial->breaking == BREAK_ON)
        serial->control(serial->fd, TIOCCBRK, NULL);
    serial->breaking = BREAK_NONE;
    stream_hold(&serial->stream, 0);
}
