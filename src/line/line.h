/*
 * The interface to a line, which is the connection to the host: a pty, a socket or a serial port.
 */
#ifndef LINE_LINE_H
#define LINE_LINE_H

#include "models/model.h"
#include "src/base/loop.h"

enum line_state {
    LINE_WAITING, /* for a connection to be made or accepted */
    LINE_UP,
    LINE_DOWN,  /* refused or dropped; line_reconnect tries again */
    LINE_EXITED /* the program ended, and all of its output was delivered */
};

/* Whether the line may alter the bytes that pass over it, as its settings ask. */
enum line_coding {
    CODING_TEXT,       /* all that the settings ask for */
    CODING_RAW_OUTPUT, /* every byte that is written reaches the host as it is */
    CODING_RAW         /* every byte passes as it is in both directions, XON and XOFF included */
};

/*
 * The callbacks of a line. They are called only from the loop, never from inside a line_ function.
 * All but `data` may be NULL.
 */
struct line_sink {
    void *context;
    void (*data)(void *context, const uint8_t *bytes, size_t length);
    /* Reports a damaged byte (ACTION_DAMAGED) or a change of the modem signals (ACTION_MODEM). */
    void (*action)(void *context, struct action action);
    /* The line's `state` or `note` has changed. */
    void (*changed)(void *context);
    /* The last queued byte was written. */
    void (*drained)(void *context);
};

/* The part common to all lines. The structure of each kind of line has one as its first member. */
struct line {
    const struct line_ops *ops;
    struct line_sink sink;
    enum line_state state;
    char name[128];   /* "telnet example.org:23" */
    char note[256];   /* when not LINE_UP: a message that names the host and the reason */
    int status;       /* the exit status that fits the present state */
    long speed;       /* in bits per second, or 0 if it is not known */
    bool input_ended; /* no more input will come, but the line is up and can be written to */
    bool retrying;    /* whenever the line is LINE_DOWN, it tries again by itself */
    bool telnet_seen; /* the host of a raw TCP line has begun to negotiate as a telnet server */
};

/* What each kind of line implements. See the line_ functions of the same names. */
struct line_ops {
    void (*write)(struct line *line, const uint8_t *bytes, size_t length);
    size_t (*backlog)(const struct line *line);
    void (*event)(struct line *line, enum line_event event);
    void (*reconnect)(struct line *line);
    void (*close)(struct line *line);
    /* The remaining members may be NULL. `in_flight` counts the output that the kernel holds. */
    size_t (*in_flight)(const struct line *line);
    void (*pause)(struct line *line, bool paused);
    void (*discard)(struct line *line);
    void (*set_coding)(struct line *line, enum line_coding coding);
    bool (*set_speed)(struct line *line, long speed, struct error *error);
};

/*
 * Writers that can wait should pause while the backlog is above LINE_BACKLOG_HIGH. Bytes beyond
 * LINE_BACKLOG_LIMIT are dropped.
 */
enum { LINE_BACKLOG_HIGH = 2 << 20, LINE_BACKLOG_LIMIT = 8 << 20 };

/* Queues bytes for the loop to send, and never blocks. A line that is down drops them. */
void line_write(struct line *line, const void *bytes, size_t length);
/* The number of bytes that are queued and not yet handed to the kernel. */
size_t line_backlog(const struct line *line);
/*
 * The backlog, plus the bytes that the kernel still holds, where the kernel can tell. No callback
 * reports that this has reached 0, so a caller has to poll.
 */
size_t line_unsent(const struct line *line);
/* Stops or resumes reading. Once the kernel's buffers fill, a pause holds up the other end. */
void line_pause(struct line *line, bool paused);
/* Drops what is queued and has not been sent, and lifts the pacing as Ctrl-C does. */
void line_discard(struct line *line);
/* Changes the line's coding. The change also applies to the bytes that are still queued. */
void line_set_coding(struct line *line, enum line_coding coding);
/*
 * Changes the speed of a serial port, or the pacing of any other line. A `speed` of 0 turns pacing
 * off.
 */
bool line_set_speed(struct line *line, long speed, struct error *error);
/* Sends a break, or changes DTR or RTS, if this kind of line can. */
void line_event(struct line *line, enum line_event event);
/* Tries to bring up a line that is LINE_DOWN. Does nothing in any other state. */
void line_reconnect(struct line *line);
/*
 * Hangs up and frees `line`, which may be NULL. Queued bytes that cannot be sent at once are lost.
 */
void line_close(struct line *line);

#endif
