/* A capture joined to the model that a command's arguments, or the capture itself, ask for. */
#ifndef REPLAY_SOURCE_H
#define REPLAY_SOURCE_H

#include "src/capture/capture.h"
#include "src/cmd/args.h"

struct replay {
    struct capture *capture;
    struct model *model;
    struct error trouble; /* the capture's warning, which outlasts a rewind; or "" */
    struct error lack;    /* about the first thing in the capture that the model lacks, or "" */

    const struct args *args;
    enum capture_format format;
    const char *name;
    int fd;
    int64_t origin;  /* where in the file the capture starts, if it can be read again */
    uint64_t pinned; /* a bit for each option that -o sets, and that the capture may not change */
    bool foreign;    /* -m names another model than the capture does */
};

/* --input-format. A command that replays takes model_flags too. */
extern const struct flag replay_flags[];

/*
 * Opens the first operand, or standard input; exits with a message if it cannot. To be `rewindable`
 * a pipe is first copied to a temporary file.
 */
void replay_open(struct replay *replay, const struct args *args, bool rewindable);
void replay_close(struct replay *replay);
/* Starts again, with a new model that has the old one's sink. */
void replay_rewind(struct replay *replay);
/* Exits with a message if writing to `path` would destroy the capture. */
void replay_protect(const struct replay *replay, const char *path);

/* Reads the next event that applies to the model, with its action complete. */
bool replay_next(struct replay *replay, struct event *event);
/* Moves the model's clock to the event's time, and lets the event happen. */
void replay_apply(struct replay *replay, const struct event *event);
/* Exits with a message if the capture finished at something unreadable. */
void replay_check(const struct replay *replay);
/* Prints the warnings that reading has given rise to, and the model's advice. */
void replay_warn(const struct replay *replay);

#endif
