/* A line to a host: a pty, a connection or a serial port, behind one interface. */
#ifndef LINE_LINE_H
#define LINE_LINE_H

#include "models/model.h"
#include "src/base/loop.h"

enum line_state {
    LINE_WAITING, /* for a connection or a caller */
    LINE_UP,
    LINE_DOWN,  /* refused or dropped; it can be tried again */
    LINE_EXITED /* the program ended, and all of its output was delivered */
};

/* Called only from the loop, never from inside a line_ function. All but `data` may be NULL. */
struct line_sink {
    void *context;
    void (*data)(void *context, const uint8_t *bytes, size_t length);
    /* ACTION_DAMAGED or ACTION_MODEM. */
    void (*action)(void *context, struct action action);
    /* `state` or `note` changed. */
    void (*changed)(void *context);
    /* The last queued byte was written. */
    void (*drained)(void *context);
};

/* The start of every kind of line's own structure. */
struct line {
    const struct line_ops *ops;
    struct line_sink sink;
    enum line_state state;
    char name[128];   /* "telnet example.org:23" */
    char note[256];   /* unless it is up: the host, and what is awaited or what went wrong */
    int status;       /* what vintty should exit with as things stand */
    long speed;       /* in bits a second, or 0 if it is not known */
    bool input_ended; /* nothing more will come, though the line is up and can be written to */
};

struct line_ops {
    void (*write)(struct line *line, const uint8_t *bytes, size_t length);
    size_t (*backlog)(const struct line *line);
    void (*event)(struct line *line, enum line_event event);
    void (*reconnect)(struct line *line);
    void (*close)(struct line *line);
    /* The rest may be NULL. */
    size_t (*in_flight)(const struct line *line);
    void (*pause)(struct line *line, bool paused);
};

/* Those who can wait should while the backlog is over the first; bytes past the second are lost. */
enum { LINE_BACKLOG_HIGH = 2 << 20, LINE_BACKLOG_LIMIT = 8 << 20 };

/* Never blocks. The bytes leave from the loop; on a line that is down they are dropped. */
void line_write(struct line *line, const void *bytes, size_t length);
size_t line_backlog(const struct line *line);
/* The backlog, and what the kernel still holds where it can tell. No call says when that is 0. */
size_t line_unsent(const struct line *line);
/* Stops reading, which in time holds up the other end; or starts again. */
void line_pause(struct line *line, bool paused);
void line_event(struct line *line, enum line_event event);
/* For a line that is down. */
void line_reconnect(struct line *line);
/* Hangs up and frees it. To lose nothing, wait first until the backlog is empty. */
void line_close(struct line *line);

#endif
