/* The session's side of its Unix socket: it feeds the windows, and takes keys from those that may.
 */
#ifndef SERVER_SERVER_H
#define SERVER_SERVER_H

#include "src/server/protocol.h"
#include "src/session/session.h"

enum { HUB_MAX_WINDOWS = 256 };

struct hub;

/* Takes over a listening socket. `reconnects` is for a line that can be dialled again. */
struct hub *hub_open(int listening, struct session *session, bool reconnects, struct loop *loop);
/* Only after the farewell. */
void hub_close(struct hub *hub);

/* The session's frame or state may have changed. */
void hub_changed(struct hub *hub);
/* Shows a message in the windows of the session's owner. */
void hub_notify(struct hub *hub, const char *text);
/* Lets nobody else in, and sends every window the last screen. The session is not used after this.
 */
void hub_say_farewell(struct hub *hub, const struct farewell *farewell);
size_t hub_windows(const struct hub *hub);

#endif
