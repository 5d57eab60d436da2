/* A capture in any format, as a stream of events. It knows no model. */
#ifndef CAPTURE_CAPTURE_H
#define CAPTURE_CAPTURE_H

#include "models/model.h"
#include "src/capture/input.h"

/* Ten years. No event comes later, so that sums of times cannot overflow. */
#define CAPTURE_MAX_TIME (SECOND * 3600 * 24 * 3653)

enum capture_format {
    CAPTURE_AUTO,
    CAPTURE_RAW,
    CAPTURE_TRACE,
    CAPTURE_TTYREC,
    CAPTURE_TYPESCRIPT,
    CAPTURE_FORMATS
};
extern const char *const capture_format_names[CAPTURE_FORMATS];

enum event_kind {
    EVENT_HOST,  /* bytes from the host */
    EVENT_SENT,  /* bytes that the terminal sent */
    EVENT_TYPED, /* characters in UTF-8 */
    EVENT_ACTION,
    EVENT_END /* only the time at which recording stopped */
};

/* What it points to lasts until the next event is read. */
struct event {
    enum event_kind kind;
    int64_t time; /* from the start; it never goes back */
    const uint8_t *bytes;
    size_t length;
    struct action action;
    const char *name; /* the key, or "name=value", for a model to complete the action with */
};

struct capture {
    const char *name; /* for messages */
    enum capture_format format;
    bool timed;             /* if not, every time is 0 */
    struct buffer model;    /* the name that it carries, or empty */
    struct buffer settings; /* "name=value", each followed by a NUL */
    uint64_t line;          /* of the last event, in a trace */

    bool finished;
    bool failed;        /* it finished at something unreadable */
    struct error error; /* why; or else a warning, such as that it was cut short; or "" */

    struct input input;
    void *state; /* the reader's own */
};

/* Reads from where `fd` stands. The descriptor and `name` remain the caller's. */
struct capture *capture_open(int fd, const char *name, enum capture_format format,
                             struct error *error);
void capture_close(struct capture *capture);
/* False after the last event: then see `failed` and `trouble`. */
bool capture_next(struct capture *capture, struct event *event);

#endif
