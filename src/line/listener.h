/* Listens on a TCP port, over IPv4 and IPv6. */
#ifndef LINE_LISTENER_H
#define LINE_LISTENER_H

#include "src/base/loop.h"
#include "src/line/address.h"

struct listener;

/* `accepted` is given a non-blocking, close-on-exec socket to keep. NULL if the port is not had. */
struct listener *listener_open(const struct address *address, struct loop *loop,
                               void (*accepted)(void *context, int fd, const struct address *peer),
                               void *context, struct error *error);
/* Safe on NULL. */
void listener_close(struct listener *listener);
/* As it was asked for, with the port filled in if that was 0. */
const struct address *listener_address(const struct listener *listener);
/* While it is paused, callers wait their turn. */
void listener_pause(struct listener *listener, bool paused);

#endif
