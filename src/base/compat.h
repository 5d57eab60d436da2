/*
 * The calls that differ between systems. Each function uses the system's own call if configure has
 * found it, and otherwise a fallback. Those that return an int return -1 and set errno on failure.
 */
#ifndef BASE_COMPAT_H
#define BASE_COMPAT_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/types.h>

/* As openpty. `size` may be NULL. */
int compat_openpty(int *master, int *slave, const struct winsize *size);
/* Starts a session whose controlling tty and standard streams are `slave`, which is closed. */
int compat_login_tty(int slave);
/* As forkpty. `size` may be NULL. */
pid_t compat_forkpty(int *master, const struct winsize *size);
/* Whether a process has set TIOCEXCL on the tty `fd`. It is false where there is no way to ask. */
bool compat_tty_is_exclusive(int fd);

/* These return a stream socket that does not block, and that is closed on exec. */
int compat_socket(int family);
int compat_accept(int listener, struct sockaddr *address, socklen_t *length);
/* These make a pair of descriptors that block, and that are closed on exec. */
int compat_pipe(int ends[2]);
int compat_socketpair(int ends[2]);
/* As send, but never raises SIGPIPE. */
ssize_t compat_send(int fd, const void *bytes, size_t length);
/*
 * Whether this user is at the other end of the Unix socket `fd`. Sets `pid` to the peer's process,
 * or to 0 if compat_tells_peer_pid is false. On a system that cannot report the peer's user the
 * result is always true, so the socket must be in a folder that is closed to other users.
 */
bool compat_peer_is_this_user(int fd, pid_t *pid);
extern const bool compat_tells_peer_pid;

/* Closes every descriptor from `lowest` up. */
void compat_close_from(int lowest);
/* Asks for this process to be killed when its parent ends, where the system can do that. */
void compat_end_with_parent(void);
/* The most memory that this process has had resident, in KiB. */
long compat_peak_rss(void);
/* Returns the absolute path of this program, for the caller to free, or NULL if it is unknown. */
char *compat_program_path(void);
/* Writes a path to the descriptor `fd` of the process `pid`. Returns false if there is none. */
bool compat_descriptor_path(pid_t pid, int fd, char *path, size_t size);
/* Opens a file that is only in memory, and that is closed on exec. Not every system can. */
int compat_memory_file(const char *name);
/* Returns dlopen's handle for libssh, or NULL, and then dlerror has the reason. */
void *compat_load_libssh(void);

void *compat_reallocarray(void *memory, size_t count, size_t size);
const char *compat_memrchr(const char *text, char wanted, size_t length);
/* Orders names as strcmp does, but numbers by their value, so that "kf2" is before "kf10". */
int compat_strverscmp(const char *first, const char *second);

#endif
