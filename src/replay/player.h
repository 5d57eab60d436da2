/* A playback on screen, under the user's control. */
#ifndef REPLAY_PLAYER_H
#define REPLAY_PLAYER_H

#include "src/replay/timeline.h"

#define PLAYER_MIN_SPEED (1.0 / 64)
#define PLAYER_MAX_SPEED 1024.0

struct player_settings {
    double speed;
    int64_t start;
    bool paused;
    bool exits; /* at the end */
};

/* Returns the exit status. */
int player_run(const struct args *args, struct timeline *timeline, struct player_settings settings);

#endif
