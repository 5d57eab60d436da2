/* The state of a relay, which relay.c and relay_input.c share. */
#ifndef BRIDGE_RELAY_STATE_H
#define BRIDGE_RELAY_STATE_H

#include "src/bridge/keys.h"
#include "src/bridge/relay.h"
#include "src/line/pace.h"

/* A paint stops after the row that takes it past this much of the line's time. */
#define SLICE_TIME (250 * MILLISECOND)

struct relay {
    struct relay_link link;
    struct watch *timer;
    long speed;
    bool block_mode;
    int64_t started;

    struct line *program;
    struct model *modern;
    struct frame frame, previous;
    bool changed;  /* the modern terminal has had output since `frame` was taken */
    bool complete; /* all of `frame` has been painted */
    bool frozen, closing, finished;
    void (*history)(void *context, const char *text, size_t length);
    void *history_context;

    struct painter *painter;
    struct driver *driver;
    struct buffer text; /* painted, and not yet taken by the driver */
    bool owes_message;  /* a block awaits a reply, even an empty one, to unlock the keyboard */
    int64_t paint_at, line_free_at, give_up_at;
    int64_t backoff; /* how long to wait before checking a backlog again */

    struct keys keys;
    int64_t flush_keys_at;
    struct buffer first_block; /* kept while the terminal is asked to send it again */
    int64_t reread_until;
    bool expects_block; /* see relay_expect_block; painting waits for it until `expect_until` */
    int64_t expect_until;
};

static inline int64_t relay_line_time(const struct relay *relay, size_t characters)
{
    return (int64_t)characters * character_time(relay->speed);
}

/* Takes keys or a block from the driver. `context` is the relay. */
void relay_input_take(void *context, const uint8_t *text, size_t length);
/*
 * Acts on incomplete input that has timed out by `now`, and on a request to paint the screen
 * afresh.
 */
void relay_input_advance(struct relay *relay, int64_t now);

#endif
