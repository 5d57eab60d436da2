/* The state of a serial line, which serial.c and serial_signals.c share. */
#ifndef LINE_SERIAL_PORT_H
#define LINE_SERIAL_PORT_H

#include "src/base/child.h"
#include "src/line/serial.h"
#include "src/line/stream.h"

struct serial {
    struct stream stream;
    struct line_settings wanted; /* as requested; stream.settings omits what the port does itself */
    serial_ioctl *control;
    int fd;
    bool unavailable; /* the last open failed for a reason that may pass, such as no device */
    struct termios saved_modes;
    long saved_speed;
    enum serial_mark mark;

    bool has_modem_control;
    struct helper watcher;
    bool signal_seen; /* a modem signal has been seen on */
    bool dtr_off, rts_off;
    struct watch *rts_timer;
    bool rts_sending;          /* the last check by `rts_timer` found bytes still to be sent */
    int64_t cts_awaited_until; /* CTS is polled fast until then */

    struct watch *break_timer;
    enum { BREAK_NONE, BREAK_DUE, BREAK_ON } breaking;
    int64_t break_by;
};

/* These two make and free the watches, which last for the whole life of the line. */
void serial_signals_init(struct serial *serial);
void serial_signals_free(struct serial *serial);
/* Reads the modem signals and reports a change. Returns false if the device has no modem control.
 */
bool serial_signals_read(struct serial *serial);
/* Sets DTR and RTS on a port that has been opened, and starts to watch the modem signals. */
void serial_signals_start(struct serial *serial);
/* Stops watching, and ends any break, before the port is closed. */
void serial_signals_stop(struct serial *serial);
/* Sends a break, or changes DTR or RTS. */
void serial_signals_event(struct stream *stream, enum line_event kind);

/* Whether the driver still holds bytes to send. */
bool serial_is_sending(const struct serial *serial);
/* Blocks until the port has sent what it holds, for a limited time. */
void serial_drain(const struct serial *serial);

#endif
