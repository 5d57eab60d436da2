/* The one poll loop. It sleeps until a descriptor, a deadline or a signal wakes it. */
#ifndef BASE_LOOP_H
#define BASE_LOOP_H

#include <poll.h>

#include "models/util.h"

/* Its owner may change `fd`, `events` and `deadline` at any time. */
struct watch {
    int fd;           /* not polled while it is -1 or `events` is 0 */
    short events;     /* POLLIN, POLLOUT */
    int64_t deadline; /* by clock_now, or NEVER; it goes back to NEVER as it fires */
    /* `revents` is 0 when only the deadline came. */
    void (*ready)(void *context, short revents);
    void *context;
};

struct loop;

int64_t clock_now(void);

struct loop *loop_new(void);
/* Also frees the watches that are left, and gives signals their old handlers back. */
void loop_free(struct loop *loop);
/* A new watch, with no descriptor and no deadline. */
struct watch *loop_watch(struct loop *loop, void (*ready)(void *context, short revents),
                         void *context);
/* Safe from inside any callback, and on NULL. It does not close the descriptor. */
void loop_unwatch(struct watch *watch);
/* A watch that is called inside the loop after the signal came. Many may watch one signal. */
struct watch *loop_watch_signal(struct loop *loop, int number,
                                void (*ready)(void *context, short revents), void *context);
/* Makes SIGHUP, SIGINT, SIGQUIT and SIGTERM, unless ignored, stop the loop with 128 + the signal.
 */
void loop_stop_on_signals(struct loop *loop);

/* Waits for something to happen, or until `deadline`, and handles it. False once stopped. */
bool loop_step(struct loop *loop, int64_t deadline);
/* Steps until loop_stop, and returns its status. */
int loop_run(struct loop *loop);
void loop_stop(struct loop *loop, int status);

/* Makes a descriptor non-blocking and close-on-exec. */
bool fd_prepare(int fd);

#endif
