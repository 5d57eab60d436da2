/*
 * Plays a source against a clock. A timeline can shorten pauses, pace the host's bytes, seek to any
 * time, and step by one code. Its times are playing times, unless they are called recorded.
 */
#ifndef REPLAY_TIMELINE_H
#define REPLAY_TIMELINE_H

#include "models/scrollback.h"
#include "src/replay/source.h"

struct timeline_pace {
    int64_t idle; /* longer pauses are shortened to this; NEVER for no limit */
    int64_t byte; /* the time that each byte from the host takes, or 0 */
};

/* An event's time in the capture, and the playing times at which it starts and ends. */
struct event_times {
    int64_t recorded, start, end;
};

struct timeline {
    struct source *source;
    struct timeline_pace pace;
    int64_t time;                  /* the current playing time */
    uint64_t position;             /* the number of host bytes and other events played so far */
    char label[256];               /* a description of the latest step, or "" */
    struct scrollback *scrollback; /* from timeline_keep_history, or NULL */

    bool has_next;             /* false at the end of the capture */
    struct event next;         /* the next event, without any bytes already played */
    struct event_times times;  /* the times of `next` */
    struct event_times played; /* the times of the event before `next` */
    bool step_done, step_has_text;
};

void timeline_start(struct timeline *timeline, struct source *source, struct timeline_pace pace);
/* Adds the rows that leave the screen to `scrollback`, which is cleared at each restart. */
void timeline_keep_history(struct timeline *timeline, struct scrollback *scrollback);
/* Replays from the start to the present position, as is needed after source_override. */
void timeline_replay(struct timeline *timeline);
/* Goes back to before the first event. This replaces `source->model`; see source_rewind. */
void timeline_restart(struct timeline *timeline);
/*
 * Reads the whole capture to find its playing time, and then restarts the timeline. The caller must
 * use source_check afterwards, since the capture may turn out to be unreadable or too much work.
 */
int64_t timeline_measure(struct timeline *timeline);

/* Returns the next time at which the screen may change, or NEVER at the end of the capture. */
int64_t timeline_due(const struct timeline *timeline);
/* Plays everything up to `time`. To seek backwards, it restarts and plays from the beginning. */
void timeline_seek(struct timeline *timeline, int64_t time);
/* These move by one step, which is one code, a run of text, or one action of the user. */
void timeline_step(struct timeline *timeline);
void timeline_step_back(struct timeline *timeline);

#endif
