/* Child processes that inherit nothing by accident. */
#ifndef BASE_CHILD_H
#define BASE_CHILD_H

#include <sys/types.h>

#include "src/base/loop.h"

/* As fork, but the child has every signal unblocked and at its default. */
pid_t child_fork(void);
/* Closes every descriptor from 3 up but these two, either of which may be -1. */
void child_close_others(int first, int second);

/* A child that makes a call which would block the loop, and writes its answer to a pipe. */
struct helper {
    pid_t pid;           /* or 0 while there is none */
    struct watch *watch; /* on the pipe */
};

/*
 * Runs `work` in a child that keeps only the pipe and the descriptor `keep`. The caller has set
 * `watch`. On failure it returns false with errno set.
 */
bool child_start_helper(struct helper *helper, void (*work)(void *context, int answer),
                        void *context, int keep);
/* Safe when there is none. */
void child_stop_helper(struct helper *helper);

#endif
