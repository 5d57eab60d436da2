/* What each format of capture provides. */
#ifndef CAPTURE_READER_H
#define CAPTURE_READER_H

#include "src/capture/capture.h"

struct reader {
    bool timed;
    size_t state_size; /* it starts as zeros */
    /* Looks ahead, and takes nothing. */
    bool (*recognise)(struct input *input);
    /* The event is all zeros. Returns false after the last one. */
    bool (*next)(struct capture *capture, struct event *event);

    /* The rest may be NULL. */
    bool (*start)(struct capture *capture);
    void (*release)(struct capture *capture);
};

extern const struct reader trace_reader, ttyrec_reader, typescript_reader;

/* These put the file's name before the text, and return false. */
bool capture_fail(struct capture *capture, const char *format, ...) PRINTF_LIKE(2, 3);
bool capture_warn(struct capture *capture, const char *format, ...) PRINTF_LIKE(2, 3);
/* Makes the event the next `length` bytes at hand, from the host, and returns true. */
bool capture_deliver(struct capture *capture, struct event *event, size_t length);

#endif
