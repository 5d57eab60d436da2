/* Listens on a TCP port, over IPv4 and IPv6. */
#ifndef LINE_LISTENER_H
#define LINE_LISTENER_H

#include "src/base/loop.h"
#include "src/line/address.h"

struct listener;

/*
 * Starts to listen, or returns NULL and sets `error`. For each connection, `accepted` is called
 * with a non-blocking, close-on-exec socket, which the callee then owns.
 */
struct listener *listener_open(const struct address *address, struct loop *loop,
                               void (*accepted)(void *context, int fd, const struct address *peer),
                               void *context, struct error *error);
/* Closes the sockets and frees `listener`, which may be NULL. */
void listener_close(struct listener *listener);
/* The address that listener_open was given, with the actual port in place of port 0. */
const struct address *listener_address(const struct listener *listener);
/* Stops or resumes accepting. During a pause, new connections wait in the kernel's queue. */
void listener_pause(struct listener *listener, bool paused);

#endif
