/* A capture joined to the model that a command's arguments, or the capture itself, ask for. */
#ifndef REPLAY_SOURCE_H
#define REPLAY_SOURCE_H

#include "src/capture/capture.h"
#include "src/cmd/args.h"

struct source {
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
extern const struct flag source_flags[];

/*
 * Opens the first operand, or standard input; exits with a message if it cannot. To be `rewindable`
 * a pipe is first copied to a temporary file.
 */
void source_open(struct source *source, const struct args *args, bool rewindable);
void source_close(struct source *source);
/* Starts again, with a new model that has the old one's sink. */
void source_rewind(struct source *source);
/* Exits with a message if writing to `path` would destroy the capture. */
void source_protect(const struct source *source, const char *path);

/* Reads the next event that applies to the model, with its action complete. */
bool source_next(struct source *source, struct event *event);
/* Moves the model's clock to the event's time, and lets the event happen. */
void source_apply(struct source *source, const struct event *event);
/* Exits with a message if the capture finished at something unreadable. */
void source_check(const struct source *source);
/* Prints the warnings that reading has given rise to, and the model's advice. */
void source_warn(const struct source *source);

#endif
