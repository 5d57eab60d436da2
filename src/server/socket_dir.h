/*
 * The folders of named sessions. Each running session has a socket, NAME.sock, in a folder that is
 * private to the user: $VINTTY_DIR, $XDG_RUNTIME_DIR/vintty or /tmp/vintty-UID. Logs and the ssh
 * host key are kept in a separate state folder.
 */
#ifndef SERVER_SOCKET_DIR_H
#define SERVER_SOCKET_DIR_H

#include <sys/types.h>

#include "models/util.h"

enum { SESSION_NAME_SIZE = 65, SOCKET_DIR_MAX_LISTED = 1000 };

struct session_name {
    char text[SESSION_NAME_SIZE];
};

/* Whether `name` is 1 to 64 letters, digits and "._+-", and starts with a letter or digit. */
bool socket_dir_is_plain_name(const char *name);

/*
 * Creates the socket of the session `name`, and returns it listening. Returns -1 and sets `error`
 * on failure, as when the name is in use. A process may claim only one name.
 */
int socket_dir_claim(const char *name, struct error *error);
/* Removes the socket that this process has claimed, if there is one. */
void socket_dir_release(void);

/*
 * Connects to the session `name`. Sets `fd` to a non-blocking socket, or to -1 if no such session
 * answers. Returns false and sets `error` if the folder is unusable, no socket can be made, or the
 * session belongs to another user.
 */
bool socket_dir_try(const char *name, int *fd, struct error *error);
/*
 * Like socket_dir_try, but a missing session is also an error, whose text lists the running
 * sessions. Returns the socket, or -1 with `error` set.
 */
int socket_dir_connect(const char *name, struct error *error);
/* The process of the session `name`, which `fd` is connected to, or 0 if it cannot be seen. */
pid_t socket_dir_server_pid(const char *name, int fd);
/*
 * Sets `names` to a sorted array of the running sessions, which the caller frees, and `count` to
 * its length. Removes the sockets of dead sessions. On failure, returns false with nothing to free.
 */
bool socket_dir_list(struct session_name **names, size_t *count, struct error *error);

/*
 * Returns the path of the file `name` in the state folder, $XDG_STATE_HOME/vintty or
 * ~/.local/state/vintty, which is created if need be. The caller frees the path. Returns NULL and
 * sets `error` on failure.
 */
char *socket_dir_state_file(const char *name, struct error *error);

#endif
