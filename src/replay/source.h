/* A source is a capture together with the model that it is replayed into. */
#ifndef REPLAY_SOURCE_H
#define REPLAY_SOURCE_H

#include "src/capture/ansi_detect.h"
#include "src/capture/capture.h"
#include "src/line/newline.h"

struct source_settings {
    const char *path;        /* "-" for standard input; it must outlive the source */
    const char *timing_path; /* a timing file of script(1) for the typescript at `path`, or NULL */
    enum capture_format format;
    const struct model_type *type; /* NULL for the model that the capture names */
    bool rewindable;               /* allow source_rewind, by copying a pipe to a temporary file */
    bool implicit_lf, implicit_cr; /* see newline.h */
};

struct source_file {
    struct capture_file file; /* its `name` is NULL unless it is open */
    int64_t origin;           /* the offset at which a rewindable capture starts */
};

struct source {
    struct capture *capture;
    struct model *model;

    /* The remaining members are private. */
    struct source_file data, timing;
    char *found_timing; /* the path of `timing`, if timing_search found it; or NULL */
    struct newline_filter newline;
    struct ansi_detect detector;
    struct buffer overrides;  /* the settings given to source_override, each followed by a NUL */
    uint64_t overridden;      /* a bit for each option in `overrides` */
    bool other_model;         /* the model is not the one that the capture names */
    struct error caution;     /* a warning about the capture as a whole, from source_open; or "" */
    struct error warning;     /* a copy of the capture's warning, kept across rewinds; or "" */
    struct error unsupported; /* names the first key or option that the model lacks; or "" */
};

/* Opens a capture, and creates a model with its options. A failure leaves nothing to close. */
bool source_open(struct source *source, struct source_settings settings, struct error *error);
void source_close(struct source *source);
/*
 * Sets an option, given as "name=value", and ignores the capture's own changes to that option. Call
 * this before the first event is read, or before source_rewind.
 */
bool source_override(struct source *source, const char *setting, struct error *error);
/* Whether the source was opened as `rewindable`, or is an ordinary file. */
bool source_can_rewind(const struct source *source);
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
/*
 * Returns false, and ends the capture with an error, once the model has done MODEL_WORK_LIMIT of
 * work. source_apply calls it; so must a caller that feeds the model by itself.
 */
bool source_check_work(struct source *source);
/* If an option or another model may suit the capture better, writes a sentence and returns true. */
bool source_hint(const struct source *source, char *hint, size_t size);
/* Returns false if reading stopped because of an error, and not at the end of the capture. */
bool source_check(const struct source *source, struct error *error);
/* Prints any warnings about the capture, and any hint, to standard error. */
void source_warn(const struct source *source);

#endif
