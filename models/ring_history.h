/*
 * The history of a terminal that does not scroll, but goes on at the top of its page. The page is
 * passed to the sink when the host's text wraps. The rows that are not rewritten stay on the
 * screen, and must not be passed again when the page is cleared.
 */
#ifndef MODELS_RING_HISTORY_H
#define MODELS_RING_HISTORY_H

#include "models/history.h"

/* How a model's page becomes history. */
struct ring_history_type {
    uint16_t blank; /* what an erased cell holds */
    /* Passes one row of the page that is on the screen. */
    void (*add_row)(struct model *model, int row);
};

/* A structure of all zeros means that nothing on the page has been passed. */
struct ring_history {
    const struct grid *wrapped; /* the page that wrapped last, or NULL */
    struct grid passed;         /* its cells at that time */
};

/* Passes every row of `page`, on which the host's text has just gone from the last row to the
 * first. */
void ring_history_wrap(struct ring_history *ring, const struct ring_history_type *type,
                       struct model *model, const struct grid *page);
/* Passes the rows of `page` that have been written since it wrapped or was blank. */
void ring_history_flush(struct ring_history *ring, const struct ring_history_type *type,
                        struct model *model, const struct grid *page, int cursor_row);

#endif
