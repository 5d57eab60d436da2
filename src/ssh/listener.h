/* The embedded ssh server's port. Each caller gets a process of its own. */
#ifndef SSH_LISTENER_H
#define SSH_LISTENER_H

#include "src/base/loop.h"
#include "src/cmd/args.h"

enum { SSH_LISTENER_MAX_PREAUTH = 32 }; /* connections that have no window yet */

struct ssh_listener;

/* --ssh and those that go with it. */
extern const struct flag ssh_listener_flags[];

/* NULL without --ssh. Exits with a message if the flags, the keys or the port will not do. */
struct ssh_listener *ssh_listener_open(const struct args *args, const char *session_name,
                                       struct loop *loop);
/* Prints what viewers should type, and the host key's fingerprint. */
void ssh_listener_announce(const struct ssh_listener *ssh_listener);

/* The rest are safe on NULL. */

/* Closes the port, and the connections that have no window. */
void ssh_listener_shut(struct ssh_listener *ssh_listener);
bool ssh_listener_is_busy(const struct ssh_listener *ssh_listener);
void ssh_listener_close(struct ssh_listener *ssh_listener);

#endif
