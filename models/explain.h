/*
 * Splits the host's bytes into codes. An explainer feeds a model one byte at a time, and passes
 * each code that the model completes to a handler, with its bytes and what the model says it meant.
 */
#ifndef MODELS_EXPLAIN_H
#define MODELS_EXPLAIN_H

#include "models/model.h"

/* The pointers are valid only until the handler returns. */
struct explained_code {
    enum code_kind kind;
    uint64_t offset; /* the number of bytes fed to the explainer before this code */
    const uint8_t *bytes;
    size_t length; /* 0 if the model has more to say about bytes that were already passed on */
    const char *meaning;
};

/* A handler must not call the model or the explainer. */
typedef void explain_handler(void *context, const struct explained_code *code);

struct explainer {
    struct model *model;
    explain_handler *handler;
    void *context;
    struct buffer pending; /* bytes that the model has received and not yet explained */
    uint64_t offset;       /* the number of bytes fed before `pending` */
    bool muted;            /* set by the caller to discard what the model says, as about a key */
};

/* Replaces the model's sink. The explainer must stay at its address until explainer_finish. */
void explainer_start(struct explainer *explainer, struct model *model, explain_handler *handler,
                     void *context);
/* Feeds bytes from the host to the model. A code of more than 64 KiB is passed on in parts. */
void explainer_feed(struct explainer *explainer, const uint8_t *bytes, size_t length);
/* Feeds one byte that arrived with bad parity. */
void explainer_feed_damaged(struct explainer *explainer, uint8_t byte);
/*
 * Passes on any bytes of an unfinished code as a CODE_COMMAND with the given `meaning`. Then clears
 * the model's sink and frees the explainer's memory.
 */
void explainer_finish(struct explainer *explainer, const char *meaning);

#endif
