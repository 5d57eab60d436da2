/* Joins a program on the modern terminal to the line of a vintage one. */
#ifndef BRIDGE_RELAY_H
#define BRIDGE_RELAY_H

#include "src/bridge/painter.h"
#include "src/line/line.h"

/* The way to the vintage terminal. */
struct relay_link {
    void *context;
    void (*send)(void *context, const uint8_t *bytes, size_t length);
    size_t (*unsent)(void *context);
    /* The program has ended and its last screen is sent. It must not close the relay. */
    void (*finished)(void *context);
};

struct relay;

/* Exits with a message unless this terminal can be bridged. */
void relay_require(struct painter_target target);
/* Starts the arguments' program. Exits with a message if it cannot, or as relay_require does. */
struct relay *relay_open(const struct args *args, struct painter_target target, struct loop *loop,
                         struct relay_link link);
/* Hangs the program up. */
void relay_close(struct relay *relay);

/* Bytes from the vintage terminal. */
void relay_receive(struct relay *relay, const uint8_t *bytes, size_t length);
/* The link has sent all that it held. */
void relay_wake(struct relay *relay);
struct line *relay_program(const struct relay *relay);

#endif
