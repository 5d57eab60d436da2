/*
 * The socket folder is locked with flock while its sockets are created, tried or removed. Otherwise
 * one process could take for stale, and remove, a socket that another has bound but is not yet
 * listening on.
 */
#include "src/server/socket_dir.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "src/base/fail.h"

#define SUFFIX ".sock"
#define LOCK_SUFFIX ".lock"
#define ALPHANUMERIC "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

struct folder {
    char *path;
    int fd; /* -1 if it does not exist */
};

/*
 * The socket that this process has claimed. It is static so that socket_dir_release can serve as
 * the clean-up of a fatal error. `owner` keeps a forked child from removing the socket, and `inode`
 * keeps us from removing a later session's socket of the same name.
 */
static struct {
    pid_t owner;
    char *path;
    char *lock_path; /* or NULL; see hold_lock_file */
    ino_t inode;
} claim;

bool socket_dir_is_plain_name(const char *name)
{
    size_t length = strspn(name, ALPHANUMERIC "._+-");

    return strspn(name, ALPHANUMERIC) > 0 && length < SESSION_NAME_SIZE && !name[length];
}

static const char *nonempty_env(const char *name)
{
    const char *value = getenv(name);

    return value && *value ? value : NULL;
}

/* Like mkdir -p, with mode 700. Errors are left for the caller's next use of `path` to find. */
static void make_folders(char *path)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
    mkdir(path, S_IRWXU);
}

static char *folder_path(void)
{
    const char *runtime = nonempty_env("XDG_RUNTIME_DIR");
    struct stat status;

    if (nonempty_env("VINTTY_DIR"))
        return xstrdup(nonempty_env("VINTTY_DIR"));
    /* After su, XDG_RUNTIME_DIR may still name another user's folder. */
    if (runtime && stat(runtime, &status) == 0 && status.st_uid == geteuid())
        return xasprintf("%s/vintty", runtime);
    return xasprintf("/tmp/vintty-%lu", (unsigned long)geteuid());
}

static int is_entry(const struct dirent *entry)
{
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static bool is_empty(const char *path)
{
    DIR *stream = opendir(path);
    const struct dirent *entry = NULL;

    if (!stream)
        return false;
    while ((entry = readdir(stream)) && !is_entry(entry))
        continue;
    bool empty = !entry;
    closedir(stream);
    return empty;
}

/*
 * Checks that the folder is this user's and is closed to others. A folder that is empty and not
 * world-writable, as mkdir leaves it, is changed to mode 700. Any other open folder may have other
 * uses, so it is refused rather than changed.
 */
static bool make_private(const struct folder *folder, struct error *error)
{
    struct stat status;

    if (fstat(folder->fd, &status) < 0 || status.st_uid != geteuid())
        return error_set(error,
                         "%s belongs to another user; set VINTTY_DIR to a folder of your own",
                         folder->path);
    if (!(status.st_mode & (S_IRWXG | S_IRWXO)))
        return true;
    if (status.st_mode & S_IWOTH || !is_empty(folder->path) || fchmod(folder->fd, S_IRWXU) < 0)
        return error_set(error,
                         "others can enter %s; chmod 700 it, or set VINTTY_DIR to a new folder",
                         folder->path);
    return true;
}

/*
 * Opens and locks the socket folder. Unless `create` is set, a missing folder is not an error, and
 * leaves folder->fd as -1. Call unlock_folder afterwards, whatever the result.
 */
static bool lock_folder(struct folder *folder, bool create, struct error *error)
{
    folder->path = folder_path();
    if (create)
        make_folders(folder->path);
    folder->fd = open(folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC |
                                        (nonempty_env("VINTTY_DIR") ? 0 : O_NOFOLLOW));
    if (folder->fd < 0 && !create && errno == ENOENT)
        return true;
    if (folder->fd < 0)
        return error_set(error,
                         "cannot use %s for sockets: %s; set VINTTY_DIR to a folder of your own",
                         folder->path, strerror(errno));
    if (!make_private(folder, error))
        return false;
    flock(folder->fd, LOCK_EX);
    return true;
}

static void unlock_folder(struct folder *folder)
{
    if (folder->fd >= 0)
        close(folder->fd);
    free(folder->path);
}

/*
 * Sets the address of a session's socket. A path too long for sun_path is reached through the
 * folder's descriptor. Where the system cannot do that, returns false and sets errno.
 */
static bool set_address(struct sockaddr_un *address, const struct folder *folder, const char *name)
{
    size_t room = sizeof address->sun_path;

    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    if ((size_t)snprintf(address->sun_path, room, "%s/%s" SUFFIX, folder->path, name) < room)
        return true;
    if (!compat_descriptor_path(getpid(), folder->fd, address->sun_path, room)) {
        errno = ENAMETOOLONG;
        return false;
    }
    string_append(address->sun_path, room, "/%s" SUFFIX, name);
    return true;
}

static int new_socket(struct error *error)
{
    int fd = compat_socket(AF_UNIX);

    if (fd < 0)
        error_set_status(error, STATUS_BROKEN, "cannot make a socket: %s", strerror(errno));
    return fd;
}

/*
 * Connects `fd` to the session `name`, and returns 0 or an errno value. A socket that refuses the
 * connection was left by a dead session, and is removed.
 */
static int connect_session(const struct folder *folder, const char *name, int fd)
{
    struct sockaddr_un address;
    struct stat status;

    if (set_address(&address, folder, name) &&
        connect(fd, (struct sockaddr *)&address, sizeof address) == 0)
        return 0;
    int cause = errno;
    if (cause == ECONNREFUSED && lstat(address.sun_path, &status) == 0 && S_ISSOCK(status.st_mode))
        unlink(address.sun_path);
    return cause;
}

/* Sets `running` to whether a process listens under `name`, even one whose queue is full. */
static bool probe_session(const struct folder *folder, const char *name, bool *running,
                          struct error *error)
{
    int fd = new_socket(error);

    if (fd < 0)
        return false;
    int cause = connect_session(folder, name, fd);
    close(fd);
    *running = cause == 0 || cause == EAGAIN;
    return true;
}

/*
 * Where a socket does not tell which process is at its other end, the session locks a file for as
 * long as it runs, since F_GETLK does tell who holds a lock.
 */
static void hold_lock_file(const struct folder *folder, const char *name)
{
    claim.lock_path = xasprintf("%s/%s" LOCK_SUFFIX, folder->path, name);
    unlink(claim.lock_path);
    int fd = open(claim.lock_path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (fd >= 0)
        fcntl(fd, F_SETLK, &(struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET});
}

static int listen_in_folder(const struct folder *folder, const char *name, struct error *error)
{
    struct sockaddr_un address;
    struct stat status;
    bool running;

    if (!probe_session(folder, name, &running, error))
        return -1;
    if (running) {
        error_set(error, "the name %s is in use; choose another, or `vintty stop %s`", name, name);
        return -1;
    }
    int fd = new_socket(error);
    if (fd < 0)
        return -1;
    claim.path = xasprintf("%s/%s" SUFFIX, folder->path, name);
    if (!set_address(&address, folder, name) ||
        bind(fd, (struct sockaddr *)&address, sizeof address) < 0 || listen(fd, SOMAXCONN) < 0 ||
        chmod(claim.path, S_IRUSR | S_IWUSR) < 0 || stat(claim.path, &status) < 0) {
        error_set_status(error, STATUS_BROKEN,
                         "cannot make the socket %s: %s; choose another name or VINTTY_DIR",
                         claim.path, strerror(errno));
        close(fd);
        return -1;
    }
    claim.owner = getpid();
    claim.inode = status.st_ino;
    if (!compat_tells_peer_pid)
        hold_lock_file(folder, name);
    return fd;
}

int socket_dir_claim(const char *name, struct error *error)
{
    struct folder folder;

    if (!socket_dir_is_plain_name(name)) {
        error_set(
            error,
            "'%.80s' cannot name a session; use up to %d letters, digits and ._+-, starting with a "
            "letter or digit",
            name, SESSION_NAME_SIZE - 1);
        return -1;
    }
    int fd = lock_folder(&folder, true, error) ? listen_in_folder(&folder, name, error) : -1;
    unlock_folder(&folder);
    return fd;
}

void socket_dir_release(void)
{
    struct stat status;

    if (claim.owner == getpid() && stat(claim.path, &status) == 0 && status.st_ino == claim.inode) {
        if (claim.lock_path)
            unlink(claim.lock_path);
        unlink(claim.path);
    }
    claim.owner = 0;
}

pid_t socket_dir_server_pid(const char *name, int fd)
{
    pid_t pid;

    if (compat_tells_peer_pid)
        return compat_peer_is_this_user(fd, &pid) ? pid : 0;
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    char *folder = folder_path(), *path = xasprintf("%s/%s" LOCK_SUFFIX, folder, name);
    int file = open(path, O_WRONLY | O_CLOEXEC);

    free(folder);
    free(path);
    if (file < 0)
        return 0;
    pid = fcntl(file, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK ? lock.l_pid : 0;
    close(file);
    return pid;
}

/* The work of socket_dir_try, with the folder locked. Sets `connected` only on connecting. */
static bool connect_in_folder(const struct folder *folder, const char *name, int *connected,
                              struct error *error)
{
    pid_t pid;

    if (folder->fd < 0 || !socket_dir_is_plain_name(name))
        return true;
    int fd = new_socket(error);
    if (fd < 0)
        return false;
    if (connect_session(folder, name, fd) != 0) {
        close(fd);
        return true;
    }
    if (!compat_peer_is_this_user(fd, &pid)) {
        close(fd);
        return error_set(error, "the session %s belongs to another user; use it as that user",
                         name);
    }
    *connected = fd;
    return true;
}

bool socket_dir_try(const char *name, int *fd, struct error *error)
{
    struct folder folder;

    *fd = -1;
    bool ok = lock_folder(&folder, false, error) && connect_in_folder(&folder, name, fd, error);
    unlock_folder(&folder);
    return ok;
}

/* Sets `error` to say why the session `name` could not be reached. */
static void explain_no_session(const char *name, struct error *error)
{
    struct session_name *names;
    size_t count;
    char valid[1024] = "";
    bool listed = false;

    if (!socket_dir_list(&names, &count, error))
        return;
    for (size_t i = 0; i < count; i++) {
        listed |= strcmp(names[i].text, name) == 0;
        string_append(valid, sizeof valid, "%s%s", i ? ", " : "", names[i].text);
    }
    free(names);
    if (listed)
        error_set_status(error, STATUS_BROKEN,
                         "the session %s does not answer; is its process stopped?", name);
    else
        error_set(error, "no session '%.80s'; %s%s", name,
                  *valid ? "the sessions are " : "none is running, and `vintty serve` starts one",
                  valid);
}

int socket_dir_connect(const char *name, struct error *error)
{
    int fd;

    if (socket_dir_try(name, &fd, error) && fd < 0)
        explain_no_session(name, error);
    return fd;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const struct session_name *)a)->text, ((const struct session_name *)b)->text);
}

bool socket_dir_list(struct session_name **names, size_t *count, struct error *error)
{
    struct folder folder;
    bool ok = lock_folder(&folder, false, error);
    DIR *stream = ok && folder.fd >= 0 ? opendir(folder.path) : NULL;

    *names = xcalloc(SOCKET_DIR_MAX_LISTED, sizeof **names);
    *count = 0;
    for (struct dirent *entry;
         ok && stream && *count < SOCKET_DIR_MAX_LISTED && (entry = readdir(stream));) {
        const char *dot = strrchr(entry->d_name, '.');
        char *name = (*names)[*count].text;
        bool running = false;

        if (!dot || strcmp(dot, SUFFIX) != 0 || dot - entry->d_name >= SESSION_NAME_SIZE)
            continue;
        snprintf(name, SESSION_NAME_SIZE, "%.*s", (int)(dot - entry->d_name), entry->d_name);
        ok = !socket_dir_is_plain_name(name) || probe_session(&folder, name, &running, error);
        *count += running;
    }
    if (stream)
        closedir(stream);
    unlock_folder(&folder);
    if (ok)
        qsort(*names, *count, sizeof **names, compare_names);
    else
        free(*names);
    return ok;
}

char *socket_dir_state_file(const char *name, struct error *error)
{
    const char *state = nonempty_env("XDG_STATE_HOME"), *home = nonempty_env("HOME");
    const struct passwd *user = state || home ? NULL : getpwuid(geteuid());
    char *folder = state ? xasprintf("%s/vintty", state)
                         : xasprintf("%s/.local/state/vintty", home   ? home
                                                               : user ? user->pw_dir
                                                                      : "");
    char *path = NULL;

    make_folders(folder);
    if (access(folder, X_OK) == 0)
        path = xasprintf("%s/%s", folder, name);
    else
        error_set(error, "cannot make %s; set XDG_STATE_HOME to a folder of your own", folder);
    free(folder);
    return path;
}
