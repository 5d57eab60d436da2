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

/* What one kind of stream, such as a pty or a socket, adds to the shared code. */
struct stream_kind {
    size_t size; /* of the kind's own structure, which begins with a struct stream */
    bool socket;
    int64_t longest_retry; /* the longest wait before `reconnect` is tried again */
    /* Called when the other end has gone. `error` is an errno, or 0 at a plain end of file. */
    void (*ended)(struct stream *stream, int error);
    /* Closes the descriptors, and frees whatever the kind itself allocated. */
    void (*release)(struct stream *stream);

    /* The remaining members may be NULL. */
    /*
     * Decodes what was read, in place, and passes it to stream_deliver or stream_deliver_damaged.
     */
    void (*decode)(struct stream *stream, uint8_t *bytes, size_t length);
    /* Encodes outgoing bytes, and appends the result to the stream's `wire`. */
    void (*encode)(struct stream *stream, const uint8_t *bytes, size_t length);
    /* Whether sending `bytes` interrupts the host's program. Ctrl-C is always assumed to. */
    bool (*interrupts)(const struct stream *stream, const uint8_t *bytes, size_t length);
    /* Counts the output that the kernel holds, where an ioctl on `output` cannot tell. */
    size_t (*in_flight)(const struct stream *stream);
    void (*event)(struct stream *stream, enum line_event event);
    void (*reconnect)(struct stream *stream);
    /* Drops the output that the kernel holds. */
    void (*discard)(struct stream *stream);
    /* Called after the stream's `coding` has changed on a line that is up. */
    void (*recode)(struct stream *stream);
    /* Changes the speed of the hardware. If this is NULL, a change of speed changes the pacing. */
    bool (*set_speed)(struct stream *stream, long speed, struct error *error);
};

struct stream {
    struct line line;
    const struct stream_kind *kind;
    struct line_settings settings;
    struct loop *loop;
    struct watch *notify, *reader, *writer, *retry;
    int input, output; /* descriptors, or -1 while detached */
    enum line_coding coding;
    int64_t attached_at; /* when the line last came up, or NEVER if it has been down since */
    int64_t retry_delay; /* the last wait before trying again, or 0 */

    struct pace receiving;
    int64_t drain_until, silent_at; /* see stream_drain */
    size_t last_bytes;              /* see stream_finish; otherwise SIZE_MAX */
    bool paused;

    /* `queue` holds bytes as they were written; `wire` holds them encoded and ready to go out. */
    struct buffer queue, wire;
    struct pace sending;
    int64_t queued_at, send_at;
    bool stopped;  /* by XOFF */
    bool refusing; /* the other end is gone, so writes are dropped */
    int write_error;

    unsigned modem;
    bool state_changed, modem_changed;
    bool in_sink, closing; /* a line closed by a sink callback is freed once that returns */
};

/*
 * Allocates a zeroed structure of `kind->size` bytes that starts with a stream, in the state
 * LINE_WAITING. Bytes that are written before stream_attach are kept and sent then.
 */
void *stream_new(const struct stream_kind *kind, const struct line_settings *settings,
                 struct loop *loop, struct line_sink sink);
/* Brings the line up on non-blocking descriptors. The kind remains responsible for closing them. */
void stream_attach(struct stream *stream, int input, int output);
/* Starts pacing afresh at `settings.baud`. */
void stream_set_pace(struct stream *stream);
/* Stops using the descriptors. Drops unsent bytes, and all writes until the next stream_attach. */
void stream_detach(struct stream *stream);
/*
 * These set the line's state, status and note, or its modem signals. The loop tells the sink later.
 */
void stream_report(struct stream *stream, enum line_state state, int status, const char *format,
                   ...) PRINTF_LIKE(4, 5);
void stream_report_modem(struct stream *stream, unsigned signals);

/* Receiving. */

/* Passes received bytes to the sink, after checking parity and acting on XON and XOFF. */
void stream_deliver(struct stream *stream, uint8_t *bytes, size_t length);
void stream_deliver_damaged(struct stream *stream, uint8_t byte);
/* Makes the input end as soon as there is nothing to read, or after `limit` more bytes. */
void stream_finish(struct stream *stream, size_t limit);
/* Suspends pacing, after an interrupt, until the host's accumulated output has been read. */
void stream_drain(struct stream *stream);
/* Reads and delivers as much as pacing allows, for at most one time slice. */
void stream_receive(struct stream *stream);

/* Sending. */

/* Adds bytes to `queue`, up to LINE_BACKLOG_LIMIT. */
void stream_queue(struct stream *stream, const uint8_t *bytes, size_t length);
/* Takes nothing more from `queue` before the time `until`, which may be NEVER. */
void stream_hold(struct stream *stream, int64_t until);
/* Makes the loop call stream_send soon. */
void stream_wake_writer(struct stream *stream);
/* Writes what pacing and the descriptor allow. */
void stream_send(struct stream *stream);

#endif
