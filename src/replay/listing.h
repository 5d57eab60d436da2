/* The table that `decode` prints: offset, bytes and meaning, and for a trace the time and sender.
 */
#ifndef REPLAY_LISTING_H
#define REPLAY_LISTING_H

#include <stdio.h>

#include "models/model.h"

enum direction { FROM_HOST, FROM_TERMINAL, DIRECTIONS };

struct code {
    enum direction direction;
    int64_t time;
    enum code_kind kind;
    const uint8_t *bytes;
    size_t length;
    const char *meaning;
};

struct listing;

/* With `parity`, the top bit of a byte is no part of the text. */
struct listing *listing_open(FILE *stream, bool timed, bool parity);
void listing_close(struct listing *listing);

/* Codes come in the order of their bytes. Runs of text, and of fill, are joined. */
void listing_add(struct listing *listing, struct code code);
/* A row about bytes that were listed already. */
void listing_remark(struct listing *listing, struct code code);
/* A row for something that happened at the terminal. */
void listing_action(struct listing *listing, int64_t time, const char *text);

#endif
