/* The state of one ssh connection, and the functions that its files share. */
#ifndef SSH_STATE_H
#define SSH_STATE_H

#include "src/ssh/connection.h"
#include "src/ssh/viewer_pty.h"

/* What libssh's request callbacks return. */
enum { GRANTED = 0, DENIED = 1 };

struct ssh_connection {
    const struct ssh_connection_params *params;
    int listener_fd;
    ssh_session session;
    ssh_event event;
    ssh_channel channel;
    struct ssh_server_callbacks_struct server_callbacks;
    struct ssh_channel_callbacks_struct channel_callbacks;
    struct ssh_keys watchers, writers;
    enum role role;               /* ROLE_NONE until the client has logged in */
    char who[PROTOCOL_TEXT_SIZE]; /* the client's name in the log */
    int refusals;
    long initial_rss;
    bool has_pty, wants_shell, finished;
    uint32_t unread; /* an upper bound on the input bytes that wait in libssh */
    struct viewer_pty viewer_pty;

    struct ssh_counter_struct traffic;       /* libssh counts the bytes on the socket here */
    uint64_t bytes_heard;                    /* `traffic.in_bytes` when keep_alive last ran */
    uint64_t bytes_written, bytes_delivered; /* as link_is_slow last found them */
    int64_t keepalive_due;
    int unanswered;
};

/* connection.c */

/* Logs a refused request and returns DENIED. Too many refusals end the connection. */
int ssh_connection_refuse(struct ssh_connection *connection, const char *format, ...)
    PRINTF_LIKE(2, 3);

/* auth.c */

/* Reads the files of watchers' and writers' keys afresh. A file that cannot be read lists no key.
 */
void ssh_auth_read_keys(struct ssh_connection *connection);
/* Chooses the methods of logging in, and adds their handlers to `server_callbacks`. */
void ssh_auth_start(struct ssh_connection *connection);
/* Handles a request to log in by a method that has no callback. Returns GRANTED or DENIED. */
int ssh_auth_other(struct ssh_connection *connection, ssh_message message);

/* requests.c */

/* Installs the handlers of the client's requests, and unsets the variables that a client may set.
 */
void ssh_requests_start(struct ssh_connection *connection);

#endif
