/*
 * Reads a capture, in any of the supported formats, as a stream of events. Keys and options are
 * passed on by name, so nothing here depends on a particular model.
 */
#ifndef CAPTURE_CAPTURE_H
#define CAPTURE_CAPTURE_H

#include "models/model.h"
#include "src/capture/input.h"

/* The latest time that an event may have: ten years. It keeps sums of times from overflowing. */
#define CAPTURE_MAX_TIME (SECOND * 3600 * 24 * 3653)

enum capture_format {
    CAPTURE_AUTO,
    CAPTURE_RAW,
    CAPTURE_TRACE,
    CAPTURE_ASCIICAST,
    CAPTURE_TIMING,
    CAPTURE_TTYREC,
    CAPTURE_TYPESCRIPT,
    CAPTURE_FORMATS
};
extern const char *const capture_format_names[CAPTURE_FORMATS];

enum event_kind {
    EVENT_HOST,   /* bytes from the host */
    EVENT_SENT,   /* bytes that the terminal sent */
    EVENT_TYPED,  /* characters that the user typed, in UTF-8 */
    EVENT_ACTION, /* any other input to the terminal, such as a key or a change of option */
    EVENT_END     /* the end of the recording, which has only a time */
};

/* The pointers in an event are valid until the next event is read. */
struct event {
    enum event_kind kind;
    int64_t time; /* since the start of the capture; it never decreases */
    const uint8_t *bytes;
    size_t length;
    struct action action;
    const char *name; /* a key's name or "name=value", which source_next looks up; or NULL */
    bool optional;    /* `name` sets the window's size, which means nothing to most models */
};

/* An open file, and its name for messages. */
struct capture_file {
    int fd;
    const char *name;
};

struct capture {
    const char *name; /* for messages */
    enum capture_format format;
    bool timed;             /* the format has times; otherwise every event's time is 0 */
    struct buffer model;    /* the model's name from the header of a trace, or empty */
    struct buffer entry;    /* the terminfo entry from the header of a trace, or empty */
    struct buffer settings; /* the header's options as "name=value", each followed by a NUL */
    uint64_t line;          /* the number of the last line read from a text format, or 0 */
    bool modern;            /* unless `term` is a model, it was recorded on a modern terminal */
    char term[32];          /* the TERM that an asciicast was recorded with, or "" */
    bool redrawn;           /* `play --asciicast` drew a model's screen in ANSI codes to make it */
    int64_t idle_limit;     /* the recording asks for longer pauses to be cut to this; or NEVER */

    bool finished;      /* there are no more events */
    bool failed;        /* reading stopped because of an error */
    struct error error; /* that error; or a warning, such as of a truncated file; or "" */

    struct input input;
    struct capture_file typescript; /* what a timing file times; otherwise its `name` is NULL */
    int rows, cols; /* a size from capture_resize that is yet to be passed on; or 0 */
    char size_setting[32];
    void *state; /* private to the format's reader */
};

/*
 * Starts reading at the current offset of `fd`, and detects the format if `format` is CAPTURE_AUTO.
 * `fd` and `name` still belong to the caller, and must outlive the capture. Returns NULL on error.
 */
struct capture *capture_open(int fd, const char *name, enum capture_format format,
                             struct error *error);
/* Like capture_open, for a timing file of script(1) and the typescript that it times. */
struct capture *capture_open_timed(struct capture_file timing, struct capture_file typescript,
                                   struct error *error);
void capture_close(struct capture *capture);
/* Reads the next event. Returns false if there is none; `failed` and `error` then say why. */
bool capture_next(struct capture *capture, struct event *event);

#endif
