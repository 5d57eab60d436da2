/* One ssh connection, in a process of its own. */
#ifndef SSH_CONNECTION_H
#define SSH_CONNECTION_H

#include "src/ssh/keys.h"

struct ssh_connection_rules {
    const char *session_name;
    ssh_key host_key;
    const char *watcher_keys, *writer_keys; /* paths, or NULL */
    bool is_public;
};

struct ssh_connection_params {
    const struct ssh_connection_rules *rules;
    int fd;
    const char *address;
};

/* Serves a struct ssh_connection_params to its end. One byte is written to `report` when its window
 * opens. */
void ssh_connection_serve(void *params, int ready_fd);

#endif
