/* Shows a timeline on screen, with keys to pause, step, seek and change the speed. */
#ifndef REPLAY_PLAYER_H
#define REPLAY_PLAYER_H

#include "src/replay/timeline.h"
#include "src/view/view.h"

#define PLAYER_MIN_SPEED (1.0 / 64)
#define PLAYER_MAX_SPEED 1024.0

struct player_settings {
    double speed;
    int64_t start; /* the playing time to start at */
    bool paused;
    bool exits; /* quit at the end of the capture */
};

/*
 * Plays `timeline` on screen until the user quits, and stores the exit status in `status`. Returns
 * false and sets `error` if the view cannot be opened or the capture cannot be read.
 */
bool player_run(struct timeline *timeline, struct player_settings settings,
                const struct view_settings *view_settings, int *status, struct error *error);

#endif
