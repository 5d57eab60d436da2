/*
 * The newest rows that have left a screen, as text. Rows are numbered from 0 in the order in which
 * they left, and keep their numbers when older rows are dropped.
 */
#ifndef MODELS_SCROLLBACK_H
#define MODELS_SCROLLBACK_H

#include "models/buffer.h"

enum {
    SCROLLBACK_DEFAULT_ROWS = 10000,
    SCROLLBACK_MAX_ROWS = 1000000,
    /* Old rows are also dropped while the kept text exceeds this many bytes times `limit`. */
    SCROLLBACK_BYTES_PER_ROW = 256
};

/* A structure of all zeros keeps nothing. Set `limit` before adding the first row. */
struct scrollback {
    size_t limit;        /* the most rows that are kept */
    uint64_t first, end; /* the rows [first, end) are kept */

    char *text;       /* the kept rows, one after another, starting at the offset `text_base` */
    size_t text_size; /* the size of the allocation */
    uint64_t text_base, text_end; /* offsets, which count the bytes of all the rows ever added */
    uint64_t *starts;             /* a ring of each kept row's offset, indexed by its number */
    size_t ring_size;             /* 0 or a power of two */
};

void scrollback_add(struct scrollback *scrollback, const char *text, size_t length);
/* Returns a kept row, which is not ended by a NUL and is valid until the next scrollback_add. */
const char *scrollback_row(const struct scrollback *scrollback, uint64_t number, size_t *length);
/* Drops every row and frees the memory. `limit` and the numbering stay as they are. */
void scrollback_clear(struct scrollback *scrollback);

#endif
