/*
 * Formats the table that `vintty decode` prints. Each row has an offset, bytes and their meaning;
 * if the capture has times, it also has the time and the sender.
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

/*
 * Prints the heading. `timed` adds the columns for the time and the sender. If `parity` is true,
 * the top bit of each byte is ignored when it is shown as text; otherwise text is read as UTF-8.
 */
struct listing *listing_open(FILE *stream, bool timed, bool parity);
void listing_close(struct listing *listing);

/* Adds the next code. Consecutive text, and consecutive fill characters, are joined in one row. */
void listing_add(struct listing *listing, struct code code);
/* Adds a row that comments on bytes that are already listed. It does not advance the offset. */
void listing_remark(struct listing *listing, struct code code);
/* Adds a row for something that happened at the terminal, such as a key press. */
void listing_action(struct listing *listing, int64_t time, const char *text);

#endif
