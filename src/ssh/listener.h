/* The embedded ssh server's port. Each caller gets a process of its own. */
#ifndef SSH_LISTENER_H
#define SSH_LISTENER_H

#include "src/base/loop.h"
#include "src/cmd/args.h"

enum { GATE_MAX_STRANGERS = 32 }; /* connections that have no window yet */

struct gate;

/* --ssh and those that go with it. */
extern const struct flag gate_flags[];

/* NULL without --ssh. Exits with a message if the flags, the keys or the port will not do. */
struct gate *gate_open(const struct args *args, const char *session_name, struct loop *loop);
/* Prints what viewers should type, and the host key's fingerprint. */
void gate_announce(const struct gate *gate);

/* The rest are safe on NULL. */

/* Closes the port, and the connections that have no window. */
void gate_shut(struct gate *gate);
bool gate_is_busy(const struct gate *gate);
void gate_close(struct gate *gate);

#endif
