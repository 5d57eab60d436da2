/* A replay laid out in time: pauses are capped, bytes are paced, and any place can be reached. */
#ifndef REPLAY_TIMELINE_H
#define REPLAY_TIMELINE_H

#include "src/replay/source.h"

struct timeline_pace {
    int64_t idle; /* the longest pause, or NEVER */
    int64_t byte; /* what each of the host's bytes takes, or 0 */
};

/* When an event is played. */
struct event_times {
    int64_t recorded, start, end;
};

struct timeline {
    struct source *source;
    struct timeline_pace pace;
    int64_t time;      /* that the screen stands at */
    uint64_t position; /* bytes from the host, and other events, played so far */
    char label[256];   /* what the latest step was */

    bool has_next;
    struct event next;        /* less what was played of it */
    struct event_times times; /* its own */
    struct event_times played;
    bool step_done, step_has_text;
};

void timeline_start(struct timeline *timeline, struct source *source, struct timeline_pace pace);
/* Goes back to before the first event. It replaces the model. */
void timeline_restart(struct timeline *timeline);
/* How long it all takes. It reads the capture through, and leaves the playback at its start. */
int64_t timeline_measure(struct timeline *timeline);

/* When the screen may change next; NEVER at the end. */
int64_t timeline_due(const struct timeline *timeline);
/* Plays all that comes up to that time. To go back, it restarts. */
void timeline_seek(struct timeline *timeline, int64_t time);
/* A step is one code, a run of text, or something that the user did. */
void timeline_step(struct timeline *timeline);
void timeline_step_back(struct timeline *timeline);

#endif
