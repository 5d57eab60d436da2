/* Where named sessions keep their sockets and their files. What cannot be had exits with a message.
 */
#ifndef SERVER_SOCKET_DIR_H
#define SERVER_SOCKET_DIR_H

#include <sys/types.h>

#include "models/util.h"

enum { SESSION_NAME_SIZE = 65, SOCKET_DIR_MAX_LISTED = 1000 };

struct session_name {
    char text[SESSION_NAME_SIZE];
};

/* Whether it is 1 to 64 letters, digits and "._+-", starting with a letter or digit. */
bool socket_dir_is_plain_name(const char *name);

/* Returns a listening socket under that name. A process claims one name at most. */
int socket_dir_claim(const char *name, struct error *error);
/* Gives the name up, if this process has claimed one. */
void socket_dir_release(void);

/* Returns a non-blocking socket, or -1 if there is no such session. */
bool socket_dir_try(const char *name, int *fd, struct error *error);
/* The same, but a name that is wrong exits with the ones that there are. */
int socket_dir_connect(const char *name, struct error *error);
/* Whether the other end is of this user; if so, gives its process. */
bool socket_dir_check_peer(int fd, pid_t *pid);
/* The live sessions, sorted, in memory to be freed. Stale sockets are removed. */
bool socket_dir_list(struct session_name **names, size_t *count, struct error *error);

/* The path, to be freed, of a file that outlasts sessions; or NULL. Its folder is made. */
char *socket_dir_state_file(const char *name, struct error *error);

#endif
