/* Makes a TCP connection: a child looks the name up, and each address is tried in turn. */
#include "src/line/dialler.h"

#include <errno.h>
#include <netdb.h>
#include <string.h>
#include <unistd.h>

#include "src/base/compat.h"

#define LAST_ADDRESS_TIMEOUT (30 * SECOND)
#define CONNECT_TIMEOUT (4 * SECOND) /* while there is another address to try */

static void drop_attempt(struct dialler *dialler)
{
    if (dialler->attempt->fd >= 0)
        close(dialler->attempt->fd);
    dialler->attempt->fd = -1;
}

/*
 * Records why an attempt failed. An earlier refusal or time-out is kept, because it tells the user
 * more than a later error such as the lack of IPv6.
 */
static void note_failure(struct dialler *dialler, int error)
{
    if (dialler->error != ECONNREFUSED && dialler->error != ETIMEDOUT)
        dialler->error = error;
    drop_attempt(dialler);
}

static void try_next(struct dialler *dialler)
{
    struct watch *attempt = dialler->attempt;

    while (dialler->next < dialler->found.count) {
        const struct endpoint *endpoint = &dialler->found.at[dialler->next++];
        const struct sockaddr *name = (const struct sockaddr *)&endpoint->storage;

        attempt->fd = compat_socket(name->sa_family);
        if (attempt->fd >= 0 &&
            (connect(attempt->fd, name, endpoint->length) == 0 || errno == EINPROGRESS)) {
            attempt->deadline =
                clock_now() +
                (dialler->next < dialler->found.count ? CONNECT_TIMEOUT : LAST_ADDRESS_TIMEOUT);
            return;
        }
        note_failure(dialler, errno);
    }
    dialler->done(dialler->context, -1,
                  dialler->error ? strerror(dialler->error) : gai_strerror(dialler->found.error));
}

/*
 * A call to a local port that nobody listens on connects to itself if the kernel happens to choose
 * that port as its source. A line that retries for days would sooner or later do so.
 */
static bool is_connected_to_itself(int fd)
{
    struct sockaddr_storage ours = {0}, theirs = {0};
    socklen_t length = sizeof ours;

    return getsockname(fd, (struct sockaddr *)&ours, &length) == 0 &&
           getpeername(fd, (struct sockaddr *)&theirs, &length) == 0 &&
           memcmp(&ours, &theirs, length) == 0;
}

static void attempt_ready(void *context, short revents)
{
    struct dialler *dialler = context;
    int fd = dialler->attempt->fd, error = ETIMEDOUT;

    dialler->attempt->deadline = NEVER;
    if (revents)
        getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    if (error == 0 && is_connected_to_itself(fd))
        error = ECONNREFUSED;
    /*
     * ECONNRESET and EPIPE mean that the host accepted and then dropped the connection. It may have
     * sent a message first, so the socket is handed over to be read.
     */
    if (error == 0 || error == ECONNRESET || error == EPIPE) {
        dialler->attempt->fd = -1;
        dialler->error = error;
        dialler->done(dialler->context, fd, NULL);
        return;
    }
    if (fd >= 0)
        note_failure(dialler, error);
    try_next(dialler);
}

static void look_up(void *context, int answer)
{
    struct endpoints found = address_look_up(context, false);

    _exit(write(answer, &found, sizeof found) < 0);
}

static void looked_up(void *context, short revents)
{
    struct dialler *dialler = context;
    struct endpoints *found = &dialler->found;

    if (!revents || read(dialler->look_up.watch->fd, found, sizeof *found) != sizeof *found)
        *found = (struct endpoints){.error = EAI_AGAIN};
    child_stop_helper(&dialler->look_up);
    try_next(dialler);
}

void dialler_init(struct dialler *dialler, struct loop *loop,
                  void (*done)(void *context, int fd, const char *cause), void *context)
{
    *dialler = (struct dialler){.done = done, .context = context};
    dialler->look_up.watch = loop_watch(loop, looked_up, dialler);
    dialler->attempt = loop_watch(loop, attempt_ready, dialler);
    dialler->attempt->events = POLLOUT;
}

void dialler_start(struct dialler *dialler, const struct address *address)
{
    struct address name = *address;

    dialler->found = address_look_up(address, true);
    dialler->next = 0;
    dialler->error = 0;
    if (dialler->found.count == 0) {
        if (child_start_helper(&dialler->look_up, look_up, &name, -1)) {
            dialler->look_up.watch->deadline = clock_now() + LAST_ADDRESS_TIMEOUT;
            return;
        }
        dialler->error = errno;
    }
    dialler->attempt->deadline = 0;
}

void dialler_release(struct dialler *dialler)
{
    child_stop_helper(&dialler->look_up);
    drop_attempt(dialler);
    loop_unwatch(dialler->look_up.watch);
    loop_unwatch(dialler->attempt);
}
