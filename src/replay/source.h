/* A source is a capture together with the model that it is replayed into. */
#ifndef REPLAY_SOURCE_H
#define REPLAY_SOURCE_H

#include "src/capture/capture.h"

struct source_settings {
    const char *path; /* "-" for standard input; it must outlive the source */
    enum capture_format format;
    const struct model_type *type; /* NULL for the model that the capture names */
    bool rewindable;               /* allow source_rewind, by copying a pipe to a temporary file */
};

struct source {
    struct capture *capture;
    struct model *model;

    /* The remaining members are private. */
    const char *name; /* for messages */
    int fd;
    int64_t origin;           /* the file offset at which a rewindable capture starts */
    struct buffer overrides;  /* the settings given to source_override, each followed by a NUL */
    uint64_t overridden;      /* a bit for each option in `overrides` */
    bool other_model;         /* the model is not the one that the capture names */
    struct error warning;     /* a copy of the capture's warning, kept across rewinds; or "" */
    struct error unsupported; /* names the first key or option that the model lacks; or "" */
};

/* Opens a capture, and creates a model with its options. A failure leaves nothing to close. */
bool source_open(struct source *source, struct source_settings settings, struct error *error);
void source_close(struct source *source);
/*
 * Sets an option, given as "name=value", and ignores the capture's own changes to that option. Call
 * this before the first event is read.
 */
bool source_override(struct source *source, const char *setting, struct error *error);
/*
 * Goes back to the first event, and replaces the model by a new one with the same sink. If the file
 * cannot be read again, the source has no more events and source_check reports why.
 */
void source_rewind(struct source *source);
/* Returns false if `path` is the capture's own file, which writing output there would destroy. */
bool source_check_output(const struct source *source, const char *path, struct error *error);

/*
 * Reads the next event, and fills in the action of one that names a key or an option. Keys and
 * options that the model lacks are skipped. Returns false at the end, or after an error.
 */
bool source_next(struct source *source, struct event *event);
/* Advances the model's clock to the time of `event`, and passes the event to the model. */
void source_apply(struct source *source, const struct event *event);
/* Returns false if reading stopped because of an error, and not at the end of the capture. */
bool source_check(const struct source *source, struct error *error);
/* Prints any warnings about the capture, and the model's advice on options, to standard error. */
void source_warn(const struct source *source);

#endif
