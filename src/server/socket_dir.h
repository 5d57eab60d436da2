/* Where named sessions keep their sockets and their files. What cannot be had exits with a message.
 */
#ifndef SERVER_SOCKET_DIR_H
#define SERVER_SOCKET_DIR_H

#include <sys/types.h>

#include "models/util.h"

enum { PLACE_NAME_SIZE = 65, PLACE_MAX_LISTED = 1000 };

struct place_name {
    char text[PLACE_NAME_SIZE];
};

/* Whether it is 1 to 64 letters, digits and "._+-", starting with a letter or digit. */
bool place_is_plain_name(const char *name);

/* Returns a listening socket under that name. A process claims one name at most. */
int place_claim(const char *name);
/* Gives the name up, if this process has claimed one. */
void place_release(void);

/* Returns a non-blocking socket, or -1 if there is no such session. */
int place_try(const char *name);
/* The same, but a name that is wrong exits with the ones that there are. */
int place_connect(const char *name);
/* Whether the other end is of this user; if so, gives its process. */
bool place_check_peer(int fd, pid_t *pid);
/* The live sessions, sorted, in memory to be freed. Stale sockets are removed. */
size_t place_list(struct place_name **names);

/* The path, to be freed, of a file that outlasts sessions; or NULL. Its folder is made. */
char *place_state_file(const char *name, struct error *error);

#endif
