/*
 * The relay runs a program on an emulated modern terminal, paints that terminal's screen on a
 * vintage one, and passes the vintage terminal's keys back to the program.
 */
#ifndef BRIDGE_RELAY_H
#define BRIDGE_RELAY_H

#include "src/bridge/painter.h"
#include "src/line/line.h"
#include "src/line/settings.h"

/* The callbacks through which the relay reaches the vintage terminal. */
struct relay_link {
    void *context;
    void (*send)(void *context, const uint8_t *bytes, size_t length);
    /* Returns how many of the bytes given to `send` have not yet reached the terminal. */
    size_t (*unsent)(void *context);
    /* The program has ended and its last screen is sent. The callback must not close the relay. */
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
/* Hangs up on the program and frees `relay`, which may be NULL. */
void relay_close(struct relay *relay);

/* Takes bytes that the vintage terminal sent. */
void relay_receive(struct relay *relay, const uint8_t *bytes, size_t length);
/* Makes the relay look for more to paint. Call it when the link has sent all that it held. */
void relay_wake(struct relay *relay);
/* The pty line on which the program runs. */
struct line *relay_program(const struct relay *relay);

#endif
