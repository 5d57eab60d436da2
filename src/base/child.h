/* Child processes that inherit no signal handlers or descriptors by accident. */
#ifndef BASE_CHILD_H
#define BASE_CHILD_H

#include <sys/types.h>

#include "src/base/loop.h"

/* As fork, but the child has every signal unblocked and at its default. */
pid_t child_fork(void);
/* Closes every descriptor from 3 up, except `first` and `second`. Either may be -1. */
void child_close_others(int first, int second);

/*
 * A helper is a child process that does work which would block the loop, such as a name look-up. It
 * talks to its parent over a socket pair.
 */
struct helper {
    pid_t pid;           /* or 0 while there is none */
    struct watch *watch; /* on the parent's socket */
};

/*
 * Runs `work` in a child process, which keeps only the standard streams, the descriptor `keep`, and
 * the socket that it gets as `answer`. The caller must have set `helper->watch`, which then waits
 * on the other socket. Returns false with errno set on failure.
 */
bool child_start_helper(struct helper *helper, void (*work)(void *context, int answer),
                        void *context, int keep);
/* Kills the helper and closes its socket. It does nothing if no helper is running. */
void child_stop_helper(struct helper *helper);

#endif
