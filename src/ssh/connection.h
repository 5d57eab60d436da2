/* One ssh connection, in a process of its own. */
#ifndef SSH_CONNECTION_H
#define SSH_CONNECTION_H

#include "src/ssh/keys.h"

struct guest_rules {
    const char *session_name;
    ssh_key host_key;
    const char *watcher_keys, *writer_keys; /* paths, or NULL */
    bool is_public;
};

struct guest_call {
    const struct guest_rules *rules;
    int fd;
    const char *address;
};

/* Serves a struct guest_call to its end. One byte is written to `report` when its window opens. */
void guest_serve(void *call, int report);

#endif
