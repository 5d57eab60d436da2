/* Serves one ssh connection. This code runs in a process that the listener forks for it. */
#ifndef SSH_CONNECTION_H
#define SSH_CONNECTION_H

#include "src/ssh/keys.h"

/* What all the connections of a listener share: the session, the host key, and who may log in. */
struct ssh_connection_rules {
    const char *session_name;
    ssh_key host_key;
    const char *watcher_keys, *writer_keys; /* paths of authorized_keys files, or NULL */
    bool is_public;                         /* anyone may watch */
    int64_t keepalive_interval; /* how long a client may be silent before it is asked to answer */
};

struct ssh_connection_params {
    const struct ssh_connection_rules *rules;
    int fd;              /* the accepted socket */
    const char *address; /* the client's, for the log */
};

/*
 * Serves the connection until it ends. `params` points to a struct ssh_connection_params. When the
 * client has logged in and asked for a shell, this writes the client's enum role to `listener_fd`
 * as one byte. The listener answers with one byte, which is 0 if there is no room for that client.
 */
void ssh_connection_serve(void *params, int listener_fd);

#endif
