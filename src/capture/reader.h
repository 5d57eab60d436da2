/* The interface between capture.c and the reader of each format. */
#ifndef CAPTURE_READER_H
#define CAPTURE_READER_H

#include "src/capture/capture.h"

struct reader {
    bool timed;
    size_t state_size; /* the size of `capture->state`, which is allocated zeroed */
    /* Returns whether the input is in this format. It must not consume any input. */
    bool (*recognise)(struct input *input);
    /* Fills in `event`, which is zeroed beforehand. Returns false at the end or on error. */
    bool (*next)(struct capture *capture, struct event *event);

    /* These may be NULL. `start` reads the header; `release` frees what the state points to. */
    bool (*start)(struct capture *capture);
    void (*release)(struct capture *capture);
};

extern const struct reader trace_reader, cast_reader, timing_reader, ttyrec_reader,
    typescript_reader;

/*
 * Both set `capture->error` to the file's name and the message, and return false. capture_fail also
 * marks the capture as failed, and adds the line number if there is one.
 */
bool capture_fail(struct capture *capture, const char *format, ...) PRINTF_LIKE(2, 3);
bool capture_warn(struct capture *capture, const char *format, ...) PRINTF_LIKE(2, 3);
/* Consumes `length` buffered bytes and makes `event` an EVENT_HOST with them. Returns true. */
bool capture_deliver(struct capture *capture, struct event *event, size_t length);
/*
 * Notes the size of the recorded window. A dimension that is not positive is left as it is. The
 * reader then calls capture_deliver_size before each of its own events: while it returns true, it
 * has made `event` a change of the option "rows" or "cols".
 */
void capture_resize(struct capture *capture, long long rows, long long cols);
bool capture_deliver_size(struct capture *capture, struct event *event, int64_t time);
/*
 * Parses decimal seconds, of at most CAPTURE_MAX_TIME, and advances `*text`. It avoids floating
 * point, because a replay must meet the model's deadlines to the microsecond.
 */
bool capture_parse_seconds(const char **text, int64_t *time);

#endif
