/* The event loop. It sleeps in poll until a descriptor, a deadline or a signal needs it. */
#ifndef BASE_LOOP_H
#define BASE_LOOP_H

#include <poll.h>

#include "models/util.h"

/*
 * A descriptor, a deadline or both to wait for. The owner of a watch may change `fd`, `events` and
 * `deadline` at any time.
 */
struct watch {
    int fd;           /* not polled while it is -1 or `events` is 0 */
    short events;     /* POLLIN, POLLOUT */
    int64_t deadline; /* by clock_now, or NEVER; reset to NEVER when it comes */
    /* Called with poll's result for `fd`. `revents` is 0 if only the deadline has come. */
    void (*ready)(void *context, short revents);
    void *context;
};

struct loop;

/* The time in microseconds, on a clock that never goes back. */
int64_t clock_now(void);

struct loop *loop_new(void);
/* Frees the loop and its remaining watches, and restores the previous signal handlers. */
void loop_free(struct loop *loop);
/* Adds a watch, which has no descriptor and no deadline until the caller sets them. */
struct watch *loop_watch(struct loop *loop, void (*ready)(void *context, short revents),
                         void *context);
/*
 * Removes a watch, without closing its descriptor. `watch` may be NULL. It is safe to call this
 * from any callback.
 */
void loop_unwatch(struct watch *watch);
/*
 * Adds a watch whose `ready` is called from the loop, not from the handler, after signal `number`
 * has come. Several watches may share a signal.
 */
struct watch *loop_watch_signal(struct loop *loop, int number,
                                void (*ready)(void *context, short revents), void *context);
/*
 * Makes SIGHUP, SIGINT, SIGQUIT and SIGTERM stop the loop, with status 128 plus the signal's
 * number. A signal that is being ignored stays ignored.
 */
void loop_stop_on_signals(struct loop *loop);

/*
 * Waits for events, at most until `deadline`, and handles them. It calls each watch at most once.
 * Returns false once the loop has been stopped.
 */
bool loop_step(struct loop *loop, int64_t deadline);
/* Calls loop_step until loop_stop is called, and returns the status given to loop_stop. */
int loop_run(struct loop *loop);
/* Stops the loop. If it is called more than once, the first `status` is kept. */
void loop_stop(struct loop *loop, int status);

/* Makes a descriptor non-blocking and close-on-exec. */
bool fd_prepare(int fd);

#endif
