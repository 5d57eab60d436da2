/* A replay laid out in time: pauses are capped, bytes are paced, and any place can be reached. */
#ifndef REPLAY_TIMELINE_H
#define REPLAY_TIMELINE_H

#include "src/replay/source.h"

struct pace {
    int64_t idle; /* the longest pause, or NEVER */
    int64_t byte; /* what each of the host's bytes takes, or 0 */
};

/* When an event is played. */
struct slot {
    int64_t recorded, start, end;
};

struct playback {
    struct replay *replay;
    struct pace pace;
    int64_t time;      /* that the screen stands at */
    uint64_t position; /* bytes from the host, and other events, played so far */
    char label[256];   /* what the latest step was */

    bool has_next;
    struct event next; /* less what was played of it */
    struct slot slot;  /* its own */
    struct slot played;
    bool step_done, step_has_text;
};

void playback_start(struct playback *playback, struct replay *replay, struct pace pace);
/* Goes back to before the first event. It replaces the model. */
void playback_restart(struct playback *playback);
/* How long it all takes. It reads the capture through, and leaves the playback at its start. */
int64_t playback_measure(struct playback *playback);

/* When the screen may change next; NEVER at the end. */
int64_t playback_due(const struct playback *playback);
/* Plays all that comes up to that time. To go back, it restarts. */
void playback_seek(struct playback *playback, int64_t time);
/* A step is one code, a run of text, or something that the user did. */
void playback_step(struct playback *playback);
void playback_step_back(struct playback *playback);

#endif
