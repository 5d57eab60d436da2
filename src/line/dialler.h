/* Makes a TCP connection without blocking the loop. */
#ifndef LINE_DIALLER_H
#define LINE_DIALLER_H

#include "src/base/child.h"
#include "src/line/address.h"

struct dialler {
    /* Called from the loop with a non-blocking socket to keep, or with -1 and the cause. */
    void (*done)(void *context, int fd, const char *cause);
    void *context;
    struct helper look_up;
    struct watch *attempt;
    struct endpoints found;
    size_t next;
    int error; /* with a socket, what has already ended the connection, or 0 */
};

void dialler_init(struct dialler *dialler, struct loop *loop,
                  void (*done)(void *context, int fd, const char *cause), void *context);
/* Not while it is dialling already. */
void dialler_start(struct dialler *dialler, const struct address *address);
void dialler_release(struct dialler *dialler);

#endif
