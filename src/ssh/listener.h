/* The listening port of the embedded ssh server. It forks a process for each connection. */
#ifndef SSH_LISTENER_H
#define SSH_LISTENER_H

#include "src/base/loop.h"
#include "src/line/address.h"

/* The most connections that may be logging in, and so have no viewer yet, at one time. */
enum { SSH_LISTENER_MAX_PREAUTH = 32 };
/* How many writers are still admitted when `max_connections` viewers are connected. */
enum { SSH_LISTENER_WRITER_RESERVE = 8 };

/* The strings are not copied, and must outlive the listener. */
struct ssh_listener_settings {
    const char *session_name; /* the session that viewers are attached to */
    struct address address;
    const char *watcher_keys;   /* the file of public keys that may watch, or NULL */
    const char *writer_keys;    /* the file of public keys that may also type, or NULL */
    bool is_public;             /* anyone may watch, with or without a key */
    size_t max_connections;     /* how many clients may have a viewer at once */
    int64_t login_timeout;      /* how long a client has to log in and ask for a shell */
    int64_t keepalive_interval; /* how long a client may be silent before it is asked to answer */
};

struct ssh_listener;

/*
 * Loads libssh and the host key, checks the key files, and starts to listen. Warnings about the key
 * files go to standard error. Returns NULL and sets `error` on failure.
 */
struct ssh_listener *ssh_listener_open(const struct ssh_listener_settings *settings,
                                       struct loop *loop, struct error *error);
/* Prints the ssh command that viewers should type, and the host key's fingerprint. */
void ssh_listener_announce(const struct ssh_listener *listener);

/* The functions below accept a NULL listener. */

/* Closes the port and every connection that has no viewer yet. Other connections carry on. */
void ssh_listener_stop_accepting(struct ssh_listener *listener);
bool ssh_listener_has_connections(const struct ssh_listener *listener);
/* Closes the port and all connections, and frees the listener. */
void ssh_listener_close(struct ssh_listener *listener);

#endif
