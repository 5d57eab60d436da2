/*
 * A driver is the host's half of a terminal's line procedure: it frames messages, polls, retries,
 * and takes the framing off what the terminal sends. Like a model, it does no I/O and reads no
 * clock. A terminal that has no line procedure gets a driver that passes bytes through unchanged.
 */
#ifndef MODELS_DRIVER_H
#define MODELS_DRIVER_H

#include "models/model.h"

/* Where a driver's output goes. Neither function may call back into the driver. */
struct driver_sink {
    void *context;
    /* Takes bytes that are to be written to the line. */
    void (*send)(void *context, const uint8_t *bytes, size_t length);
    /*
     * Takes the text of a block from the terminal, once only even if the block was repeated. On a
     * link without blocks, it takes the bytes as they come.
     */
    void (*deliver)(void *context, const uint8_t *text, size_t length);
};

struct driver {
    const struct driver_type *type;
    struct driver_sink sink;
    int32_t options[FRAME_MAX_OPTIONS]; /* the options of the terminal at the other end */
    int64_t now;
    int64_t deadline; /* when `timeout` is due, or NEVER */
    bool busy;        /* the terminal has not yet accepted the last message */
};

/* The functions of one line procedure. The driver_ functions below call them. */
struct driver_type {
    size_t size;          /* of the driver's own structure, which begins with a struct driver */
    size_t message_limit; /* the longest text of one message */
    void (*write)(struct driver *driver, const uint8_t *text, size_t length);
    void (*receive)(struct driver *driver, const uint8_t *bytes, size_t length);
    void (*start)(struct driver *driver);   /* may be NULL */
    void (*timeout)(struct driver *driver); /* may be NULL */
};

/* Makes a driver for a terminal of the type and options of `terminal`. Its clock starts at 0. */
struct driver *driver_new(const struct model *terminal, struct driver_sink sink);
void driver_free(struct driver *driver);
/*
 * Sends one message. Even an empty message unlocks the terminal's keyboard. The caller must wait
 * until `busy` is false.
 */
void driver_write(struct driver *driver, const void *text, size_t length);
/* Gives the driver bytes that came from the terminal. */
void driver_receive(struct driver *driver, const void *bytes, size_t length);
/* Sets the driver's clock to `now`, and handles a time-out that has come due. */
void driver_advance(struct driver *driver, int64_t now);

#endif
