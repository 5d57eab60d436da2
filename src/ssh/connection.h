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
};

struct ssh_connection_params {
    const struct ssh_connection_rules *rules;
    int fd;              /* the accepted socket */
    const char *address; /* the client's, for the log */
};

/*
 * Serves the connection until it ends. `params` points to a struct ssh_connection_params. Writes
 * one byte to `ready_fd` once the client has logged in and its viewer has started.
 */
void ssh_connection_serve(void *params, int ready_fd);

#endif
