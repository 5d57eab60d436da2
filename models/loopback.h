/*
 * A loopback is a terminal model wired back to back to its driver, with no I/O and on a simulated
 * clock. The caller plays the host program: it writes text, presses keys, and reads the screen and
 * the terminal's replies. The demonstrations, the bridge and the checker all use one.
 *
 *     loopback_write -> driver -> to_terminal -> model
 *          delivered <- driver <- to_host     <- model
 */
#ifndef MODELS_LOOPBACK_H
#define MODELS_LOOPBACK_H

#include "models/driver.h"

/* Once `to_host`, `delivered` or `aux` holds this many bytes, further bytes for it are dropped. */
enum { LOOPBACK_BUFFER_LIMIT = 1 << 16 };

/* All zeros gives a model behind its driver, with no callbacks. */
struct loopback_settings {
    /* Leave out the driver, so that bytes pass to and from the model without a line procedure. */
    bool raw;
    /* The callbacks may be NULL, and must not call back into the loopback. */
    void *context;
    /* Sees every byte that the model receives, including those of the line procedure. */
    void (*monitor)(void *context, const uint8_t *bytes, size_t length);
    /* Is given each message from the terminal, which is then not added to `delivered`. */
    void (*deliver)(void *context, const uint8_t *text, size_t length);
};

struct loopback {
    struct loopback_settings settings;
    struct model *model;
    struct driver *driver;              /* NULL if `settings.raw` is set */
    struct buffer to_terminal, to_host; /* bytes that one end has sent and the other has not read */
    /* What the terminal has sent to the host and to its auxiliary port. The caller empties them. */
    struct buffer delivered, aux;
    struct frame frame; /* the screen as of the last call of loopback_frame */
};

/* Switches on a new terminal that has the type and the options of `pattern`. */
struct loopback *loopback_new(const struct model *pattern, struct loopback_settings settings);
void loopback_free(struct loopback *loopback);

/*
 * These three functions return when both ends are quiet. While the driver is busy, they move the
 * clock on to its next time-out, so that it can poll or retry.
 */

/* Sends text in as many messages as it needs. If the terminal refuses one, the rest is dropped. */
void loopback_write(struct loopback *loopback, const void *text, size_t length);
/* Applies an action, such as a key press, to the terminal. */
void loopback_act(struct loopback *loopback, struct action action);
/* Runs the terminal's timers, so that it sends any reply that it has delayed. */
void loopback_wait(struct loopback *loopback);

/* Updates `frame` from the terminal's screen, and returns it. */
const struct frame *loopback_frame(struct loopback *loopback);

/* These two functions are for a caller that keeps the time itself. */

/* Moves the clocks of both ends on to `now`, which fires any time-out that is due. */
void loopback_advance(struct loopback *loopback, int64_t now);
/* Passes the bytes that one end has sent to the other end. Returns false if there were none. */
bool loopback_step(struct loopback *loopback);

#endif
