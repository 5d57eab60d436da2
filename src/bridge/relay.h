/* Joins a program on the modern terminal to the line of a vintage one. */
#ifndef BRIDGE_RELAY_H
#define BRIDGE_RELAY_H

#include "src/bridge/painter.h"
#include "src/line/line.h"
#include "src/line/settings.h"

/* The way to the vintage terminal. */
struct relay_link {
    void *context;
    void (*send)(void *context, const uint8_t *bytes, size_t length);
    size_t (*unsent)(void *context);
    /* The program has ended and its last screen is sent. It must not close the relay. */
    void (*finished)(void *context);
};

struct relay;

/* Returns whether the terminal of `target` can be bridged, and sets `error` if it cannot. */
bool relay_check(struct painter_target target, struct error *error);
/*
 * Starts `settings->program` on a pty. Of the other settings, only `term` and `backspace` are used.
 * Returns NULL, and sets `error`, if the program cannot start or relay_check would fail.
 */
struct relay *relay_open(const struct line_settings *settings, struct painter_target target,
                         struct loop *loop, struct relay_link link, struct error *error);
/* Hangs the program up. */
void relay_close(struct relay *relay);

/* Bytes from the vintage terminal. */
void relay_receive(struct relay *relay, const uint8_t *bytes, size_t length);
/* The link has sent all that it held. */
void relay_wake(struct relay *relay);
struct line *relay_program(const struct relay *relay);

#endif
