/*
 * What every line over descriptors shares: the queue, pacing, parity and XON/XOFF. A kind of line
 * supplies the descriptors, and any coding that lies between them and the terminal's bytes.
 *
 *     line_write -> queue -> pacing -> parity -> encode -> wire -> write
 *     sink.data <- XON/XOFF <- parity <- decode <- read <- pacing
 */
#ifndef LINE_STREAM_H
#define LINE_STREAM_H

#include "models/buffer.h"
#include "src/line/line.h"
#include "src/line/pace.h"
#include "src/line/settings.h"

struct stream;

struct stream_kind {
    size_t size; /* of the kind's own structure, which begins with a struct stream */
    bool socket;
    /* The other end is gone; `error` is 0 if the input simply ended. */
    void (*ended)(struct stream *stream, int error);
    /* Closes the descriptors and frees what is the kind's own. */
    void (*release)(struct stream *stream);

    /* The rest may be NULL. */
    /* Hands what was read to stream_deliver and stream_deliver_damaged. It may alter the bytes. */
    void (*decode)(struct stream *stream, uint8_t *bytes, size_t length);
    /* Appends to `wire`. */
    void (*encode)(struct stream *stream, const uint8_t *bytes, size_t length);
    /* Whether sending these bytes stops the host's program. Ctrl-C is taken to anyway. */
    bool (*interrupts)(const struct stream *stream, const uint8_t *bytes, size_t length);
    /* What the kernel holds of our output, if `output` itself cannot tell. */
    size_t (*in_flight)(const struct stream *stream);
    void (*event)(struct stream *stream, enum line_event event);
    void (*reconnect)(struct stream *stream);
};

struct stream {
    struct line line;
    const struct stream_kind *kind;
    struct line_settings settings;
    struct loop *loop;
    struct watch *notify, *reader, *writer;
    int input, output; /* or -1 */

    struct pace receiving;
    int64_t drain_until, silent_at; /* see stream_drain */
    size_t last_bytes;              /* see stream_finish; otherwise SIZE_MAX */
    bool paused;

    struct buffer queue, wire;
    struct pace sending;
    int64_t queued_at, send_at;
    bool stopped;  /* by XOFF */
    bool refusing; /* nobody is there to write to */
    int write_error;

    unsigned modem;
    bool state_changed, modem_changed;
    bool in_sink, closing; /* a line closed from its own sink is freed on the way out */
};

/* It begins as LINE_WAITING, and keeps what is written until it is attached. */
void *stream_new(const struct stream_kind *kind, const struct line_settings *settings,
                 struct loop *loop, struct line_sink sink);
/* Brings the line up on non-blocking descriptors, which stay the kind's to close. */
void stream_attach(struct stream *stream, int input, int output);
/* Lets go of the descriptors, and drops what is unsent or is written until it is attached again. */
void stream_detach(struct stream *stream);
/* The sink hears of these two from the loop. */
void stream_report(struct stream *stream, enum line_state state, int status, const char *format,
                   ...) PRINTF_LIKE(4, 5);
void stream_report_modem(struct stream *stream, unsigned signals);

/* Receiving. */

void stream_deliver(struct stream *stream, uint8_t *bytes, size_t length);
void stream_deliver_damaged(struct stream *stream, uint8_t byte);
/* The input ends once it runs dry, or after `limit` more bytes. */
void stream_finish(struct stream *stream, size_t limit);
/* After an interrupt: lifts the pacing until the output that has piled up is through. */
void stream_drain(struct stream *stream);
void stream_receive(struct stream *stream);

/* Sending. */

void stream_queue(struct stream *stream, const uint8_t *bytes, size_t length);
/* Sends nothing new before this time. */
void stream_hold(struct stream *stream, int64_t until);
/* Has the loop send whatever can be sent. */
void stream_wake_writer(struct stream *stream);
/* Writes what pacing and the descriptor allow. */
void stream_send(struct stream *stream);

#endif
