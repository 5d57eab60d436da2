/* Makes a TCP connection without blocking the loop. */
#ifndef LINE_DIALLER_H
#define LINE_DIALLER_H

#include "src/base/child.h"
#include "src/line/address.h"

struct dialler {
    /*
     * Called from the loop with the result. `fd` is a non-blocking socket, which the callee then
     * owns; or it is -1, and `cause` says why.
     */
    void (*done)(void *context, int fd, const char *cause);
    void *context;
    struct helper look_up;
    struct watch *attempt;
    struct endpoints found;
    size_t next;
    int error; /* if `done` was given a socket: the errno that has already ended it, or 0 */
};

void dialler_init(struct dialler *dialler, struct loop *loop,
                  void (*done)(void *context, int fd, const char *cause), void *context);
/* Starts to connect. It must not be called again until `done` has been called. */
void dialler_start(struct dialler *dialler, const struct address *address);
/* Abandons any attempt in progress, and frees the watches. */
void dialler_release(struct dialler *dialler);

#endif
