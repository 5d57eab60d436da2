/*
 * The server side of a named session's Unix socket. It sends the screen to its clients, and passes
 * their input to the session.
 */
#ifndef SERVER_SERVER_H
#define SERVER_SERVER_H

#include "src/server/protocol.h"
#include "src/session/session.h"

/* The most viewers that may be attached at once. */
enum { SERVER_MAX_CLIENTS = 256 };
/* This many of the SERVER_MAX_CLIENTS places are kept for viewers that may type. */
enum { SERVER_WRITER_RESERVE = 8 };

struct server;

struct server_settings {
    bool reconnects;        /* the session's line can be reconnected after it drops */
    bool shares_scrollback; /* read-only viewers may read the scrollback too */
};

/* Starts to accept clients on `listen_fd`, and takes ownership of it. */
struct server *server_open(int listen_fd, struct session *session, struct server_settings settings,
                           struct loop *loop);
/* Disconnects the remaining clients, and frees the server. Call server_send_exit first. */
void server_close(struct server *server);

/* Tells the server that the session's frame or state may have changed. */
void server_changed(struct server *server);
/* Sends a notice to every client that has ROLE_OWNER. */
void server_notify(struct server *server, const char *text);
/*
 * Stops accepting clients, and queues the final screen and `exit_message` for every viewer. The
 * server does not use the session after this. Keep the loop running so that the messages are sent.
 */
void server_send_exit(struct server *server, const struct exit_message *exit_message);
/* Returns the number of attached viewers. Other connections are not counted. */
size_t server_client_count(const struct server *server);

#endif
