/* The session's side of its Unix socket: it feeds the windows, and takes keys from those that may.
 */
#ifndef SERVER_SERVER_H
#define SERVER_SERVER_H

#include "src/server/protocol.h"
#include "src/session/session.h"

enum { SERVER_MAX_CLIENTS = 256 };

struct server;

/* Takes over a listening socket. `reconnects` is for a line that can be dialled again. */
struct server *server_open(int listen_fd, struct session *session, bool reconnects,
                           struct loop *loop);
/* Only after the farewell. */
void server_close(struct server *server);

/* The session's frame or state may have changed. */
void server_changed(struct server *server);
/* Shows a message in the windows of the session's owner. */
void server_notify(struct server *server, const char *text);
/* Lets nobody else in, and sends every window the last screen. The session is not used after this.
 */
void server_send_exit(struct server *server, const struct exit_message *exit_message);
size_t server_client_count(const struct server *server);

#endif
