/*
 * A driver is the host's half of a terminal's line procedure: it frames messages, polls, retries,
 * and unwraps what the terminal sends. Like a model, it does no I/O and reads no clock. A terminal
 * without a procedure gets a driver that passes bytes through.
 */
#ifndef MODELS_DRIVER_H
#define MODELS_DRIVER_H

#include "models/model.h"

/* Neither member may call back into the driver. */
struct driver_sink {
    void *context;
    /* Bytes for the line. */
    void (*send)(void *context, const uint8_t *bytes, size_t length);
    /* One block's text, exactly once; on a character link, whatever came. */
    void (*deliver)(void *context, const uint8_t *text, size_t length);
};

struct driver {
    const struct driver_type *type;
    struct driver_sink sink;
    int32_t options[FRAME_MAX_OPTIONS]; /* how the far terminal is set */
    int64_t now;
    int64_t deadline; /* when `timeout` is due, or NEVER */
    bool busy;        /* the last message has not been taken yet */
};

struct driver_type {
    size_t size;          /* of the driver's own structure, which begins with a struct driver */
    size_t message_limit; /* the longest text of one message */
    void (*write)(struct driver *driver, const uint8_t *text, size_t length);
    void (*receive)(struct driver *driver, const uint8_t *bytes, size_t length);
    void (*start)(struct driver *driver);   /* may be NULL */
    void (*timeout)(struct driver *driver); /* may be NULL */
};

/* For a terminal of the same type and switches as `terminal`. Its clock starts at 0. */
struct driver *driver_new(const struct model *terminal, struct driver_sink sink);
void driver_free(struct driver *driver);
/* Sends one message, which unlocks the keyboard even if empty. The driver must not be busy. */
void driver_write(struct driver *driver, const void *text, size_t length);
void driver_receive(struct driver *driver, const void *bytes, size_t length);
void driver_advance(struct driver *driver, int64_t now);

#endif
