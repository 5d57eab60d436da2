#include "src/base/compat.h"

#include "config.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <termios.h>
#include <unistd.h>
#if HAVE_DECL_PR_SET_PDEATHSIG
#include <sys/prctl.h>
#endif
#if HAVE_DECL_SYS_CLOSE_RANGE
#include <sys/syscall.h>
#endif
#if defined(HAVE_PTY_H)
#include <pty.h>
#include <utmp.h>
#elif defined(HAVE_LIBUTIL_H)
#include <libutil.h>
#elif defined(HAVE_UTIL_H)
#include <util.h>
#else
#undef HAVE_OPENPTY
#endif

#include "src/base/fail.h"
#include "src/base/loop.h"

#ifdef HAVE_STRUCT_UCRED_PID
#define HAVE_PEERCRED HAVE_DECL_SO_PEERCRED
#else
#define HAVE_PEERCRED 0
#endif

/* Ttys. */

int compat_openpty(int *master, int *slave, const struct winsize *size)
{
#ifdef HAVE_OPENPTY
    if (openpty(master, slave, NULL, NULL, NULL) < 0)
        return -1;
#else
    int fd = posix_openpt(O_RDWR | O_NOCTTY);

    if (fd < 0)
        return -1;
    const char *name = grantpt(fd) == 0 && unlockpt(fd) == 0 ? ptsname(fd) : NULL;
    if (!name || (*slave = open(name, O_RDWR | O_NOCTTY)) < 0) {
        close(fd);
        return -1;
    }
    *master = fd;
#endif
    if (size)
        ioctl(*slave, TIOCSWINSZ, size);
    return 0;
}

int compat_login_tty(int slave)
{
#ifdef HAVE_OPENPTY
    return login_tty(slave);
#else
    setsid();
    if (ioctl(slave, TIOCSCTTY, 0) < 0)
        return -1;
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        dup2(slave, fd);
    return slave > STDERR_FILENO ? close(slave) : 0;
#endif
}

pid_t compat_forkpty(int *master, const struct winsize *size)
{
    int slave;

    if (compat_openpty(master, &slave, size) < 0)
        return -1;
    pid_t pid = fork();
    if (pid <= 0)
        close(*master);
    if (pid != 0)
        close(slave);
    else if (compat_login_tty(slave) < 0)
        _exit(STATUS_BROKEN);
    return pid;
}

bool compat_tty_is_exclusive(int fd)
{
#if HAVE_DECL_TIOCGEXCL
    int held;

    return ioctl(fd, TIOCGEXCL, &held) == 0 && held;
#else
    (void)fd;
    return false;
#endif
}

/* Sockets and pipes. With only one thread, no exec can come between making one and marking it. */

int compat_socket(int family)
{
    int fd = socket(family, SOCK_STREAM, 0);

    if (fd >= 0)
        fd_prepare(fd);
    return fd;
}

int compat_accept(int listener, struct sockaddr *address, socklen_t *length)
{
#if HAVE_DECL_ACCEPT4
    return accept4(listener, address, length, SOCK_NONBLOCK | SOCK_CLOEXEC);
#else
    int fd = accept(listener, address, length);

    if (fd >= 0)
        fd_prepare(fd);
    return fd;
#endif
}

static int close_on_exec(const int ends[2])
{
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    return fcntl(ends[1], F_SETFD, FD_CLOEXEC);
}

int compat_pipe(int ends[2])
{
#if HAVE_DECL_PIPE2
    return pipe2(ends, O_CLOEXEC);
#else
    return pipe(ends) < 0 ? -1 : close_on_exec(ends);
#endif
}

int compat_socketpair(int ends[2])
{
    return socketpair(AF_UNIX, SOCK_STREAM, 0, ends) < 0 ? -1 : close_on_exec(ends);
}

ssize_t compat_send(int fd, const void *bytes, size_t length)
{
#if HAVE_DECL_MSG_NOSIGNAL
    return send(fd, bytes, length, MSG_NOSIGNAL);
#else
    struct sigaction ignore = {.sa_handler = SIG_IGN}, saved;

    sigaction(SIGPIPE, &ignore, &saved);
    ssize_t sent = send(fd, bytes, length, 0);
    sigaction(SIGPIPE, &saved, NULL);
    return sent;
#endif
}

const bool compat_tells_peer_pid = HAVE_PEERCRED;

bool compat_peer_is_this_user(int fd, pid_t *pid)
{
#if HAVE_PEERCRED
    struct ucred peer = {0};
    bool known = getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}) == 0;

    *pid = peer.pid;
    return known && peer.uid == geteuid();
#elif HAVE_DECL_GETPEEREID
    uid_t user;
    gid_t group;

    *pid = 0;
    return getpeereid(fd, &user, &group) == 0 && user == geteuid();
#else
    (void)fd;
    *pid = 0;
    return true;
#endif
}

/* This process. */

void compat_close_from(int lowest)
{
#if HAVE_DECL_SYS_CLOSE_RANGE && defined(HAVE_LINUX_PROC)
    if (syscall(SYS_close_range, lowest, ~0U, 0) == 0)
        return;
#elif HAVE_DECL_CLOSEFROM
    closefrom(lowest);
    return;
#endif
    for (long fd = sysconf(_SC_OPEN_MAX) - 1; fd >= lowest; fd--)
        close((int)fd);
}

void compat_end_with_parent(void)
{
#if HAVE_DECL_PR_SET_PDEATHSIG
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
}

long compat_peak_rss(void)
{
    struct rusage usage = {0};

    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss / MAXRSS_PER_KIB;
}

char *compat_program_path(void)
{
#ifdef HAVE_LINUX_PROC
    return realpath("/proc/self/exe", NULL);
#else
    /* dladdr gives the program's path, or else the name that a shell has looked up in PATH. */
    static const char inside_program = 0;
    char *found = NULL;
    Dl_info program;

    if (!dladdr(&inside_program, &program))
        return NULL;
    if (strchr(program.dli_fname, '/'))
        return realpath(program.dli_fname, NULL);
    for (const char *rest = getenv("PATH"); rest && !found;) {
        int length = (int)strcspn(rest, ":");
        char *path = xasprintf("%.*s%s%s", length, rest, length ? "/" : "", program.dli_fname);

        found = access(path, X_OK) == 0 ? realpath(path, NULL) : NULL;
        free(path);
        rest = rest[length] ? rest + length + 1 : NULL;
    }
    return found;
#endif
}

bool compat_descriptor_path(pid_t pid, int fd, char *path, size_t size)
{
#ifdef HAVE_LINUX_PROC
    if (pid == getpid())
        return (size_t)snprintf(path, size, "/proc/self/fd/%d", fd) < size;
    return (size_t)snprintf(path, size, "/proc/%ld/fd/%d", (long)pid, fd) < size;
#else
    (void)pid, (void)fd, (void)path, (void)size;
    return false;
#endif
}

int compat_memory_file(const char *name)
{
#if HAVE_DECL_MEMFD_CREATE
    return memfd_create(name, MFD_CLOEXEC);
#else
    (void)name;
    errno = ENOSYS;
    return -1;
#endif
}

void *compat_load_libssh(void)
{
    void *library = dlopen(LIBSSH_FILE, RTLD_NOW);

    /* The loader does not search the folders of some package managers, such as Homebrew's. */
    return library ? library : dlopen(LIBSSH_FOLDER "/" LIBSSH_FILE, RTLD_NOW);
}

/* Memory and strings. */

void *compat_reallocarray(void *memory, size_t count, size_t size)
{
#if HAVE_DECL_REALLOCARRAY
    return reallocarray(memory, count, size);
#else
    return size > 0 && count > SIZE_MAX / size ? NULL : realloc(memory, count * size);
#endif
}

const char *compat_memrchr(const char *text, char wanted, size_t length)
{
#if HAVE_DECL_MEMRCHR
    return memrchr(text, wanted, length);
#else
    while (length-- > 0) {
        if (text[length] == wanted)
            return text + length;
    }
    return NULL;
#endif
}

int compat_strverscmp(const char *first, const char *second)
{
#if HAVE_DECL_STRVERSCMP
    return strverscmp(first, second);
#else
    static const char digits[] = "0123456789";
    size_t same = 0;

    while (first[same] && first[same] == second[same])
        same++;
    /* If the names first differ within a number, the one with more digits left is the greater. */
    size_t left = strspn(first + same, digits), right = strspn(second + same, digits);
    bool in_number = (left > 0 && right > 0) || (same > 0 && strchr(digits, first[same - 1]));
    if (in_number && left != right)
        return left < right ? -1 : 1;
    return strcmp(first + same, second + same);
#endif
}
