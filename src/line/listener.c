/* Listens on a TCP port, with a socket for each address that a name stands for. */
#include "src/line/listener.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "src/base/fail.h"

enum { LISTEN_BACKLOG = 16 };

/*
 * How long to stop accepting when descriptors or memory run out. The listening socket stays
 * readable, so without a delay the loop would spin.
 */
#define ACCEPT_RETRY_DELAY SECOND

struct listen_socket {
    struct listener *listener;
    struct watch *watch;
};

struct listener {
    struct address address;
    struct listen_socket sockets[ADDRESS_MAX_FOUND];
    size_t socket_count;
    bool paused;
    void (*accepted)(void *context, int fd, const struct address *peer);
    void *context;
};

static void socket_ready(void *context, short revents)
{
    struct listen_socket *listen_socket = context;
    struct listener *listener = listen_socket->listener;
    struct endpoint caller = {.length = sizeof caller.storage};

    (void)revents;
    if (listener->paused)
        return;
    listen_socket->watch->events = POLLIN;
    int fd =
        compat_accept(listen_socket->watch->fd, (struct sockaddr *)&caller.storage, &caller.length);
    if (fd >= 0) {
        struct address peer = address_of(&caller);

        listener->accepted(listener->context, fd, &peer);
    } else if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
        listen_socket->watch->events = 0;
        listen_socket->watch->deadline = clock_now() + ACCEPT_RETRY_DELAY;
    }
}

static void set_port(struct endpoint *endpoint, uint16_t port)
{
    if (endpoint->storage.ss_family == AF_INET6)
        ((struct sockaddr_in6 *)&endpoint->storage)->sin6_port = htons(port);
    else
        ((struct sockaddr_in *)&endpoint->storage)->sin_port = htons(port);
}

/* Adds a socket that listens on `endpoint`. Returns 0 or an error number. */
static int open_socket(struct listener *listener, struct loop *loop, struct endpoint endpoint,
                       bool one_family)
{
    struct sockaddr *name = (struct sockaddr *)&endpoint.storage;
    int fd = compat_socket(name->sa_family), on = 1;

    if (fd < 0)
        return errno;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (name->sa_family == AF_INET6 && one_family)
        setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof on);
    set_port(&endpoint, listener->address.port);
    if (bind(fd, name, endpoint.length) < 0 || listen(fd, LISTEN_BACKLOG) < 0 ||
        getsockname(fd, name, &endpoint.length) < 0) {
        int error = errno;

        close(fd);
        return error;
    }
    listener->address.port = address_of(&endpoint).port;

    struct listen_socket *listen_socket = &listener->sockets[listener->socket_count++];
    *listen_socket =
        (struct listen_socket){listener, loop_watch(loop, socket_ready, listen_socket)};
    listen_socket->watch->fd = fd;
    listen_socket->watch->events = POLLIN;
    return 0;
}

static bool listed_before(const struct endpoints *found, size_t index)
{
    for (size_t i = 0; i < index; i++) {
        if (memcmp(&found->at[i].storage, &found->at[index].storage, found->at[i].length) == 0)
            return true;
    }
    return false;
}

/*
 * Listens on every address in `found`, and returns 0 or an error number. An address or a family
 * that this machine lacks is skipped, but any other failure, such as a port in use, fails the
 * whole.
 */
static int open_sockets(struct listener *listener, struct loop *loop, const struct endpoints *found)
{
    int error = 0;

    for (size_t i = 0; i < found->count; i++) {
        if (listed_before(found, i))
            continue;
        error = open_socket(listener, loop, found->at[i], found->count > 1);
        if (error && error != EAFNOSUPPORT && error != EADDRNOTAVAIL)
            return error;
    }
    return listener->socket_count > 0 ? 0 : error;
}

struct listener *listener_open(const struct address *address, struct loop *loop,
                               void (*accepted)(void *context, int fd, const struct address *peer),
                               void *context, struct error *error)
{
    struct listener *listener = xcalloc(1, sizeof *listener);
    struct endpoints found = address_look_up(address, false);
    char text[ADDRESS_TEXT_SIZE];

    *listener = (struct listener){.address = *address, .accepted = accepted, .context = context};
    int failure = open_sockets(listener, loop, &found);
    if (found.count > 0 && failure == 0)
        return listener;

    address_format(address, text);
    error_set(error, "cannot listen on %s: %s; %s", text,
              failure ? strerror(failure) : gai_strerror(found.error),
              failure == EADDRINUSE ? "choose another port"
              : failure == EACCES   ? "choose a port above 1023"
                                    : "give an address of this machine");
    listener_close(listener);
    return NULL;
}

void listener_close(struct listener *listener)
{
    for (size_t i = 0; listener && i < listener->socket_count; i++) {
        close(listener->sockets[i].watch->fd);
        loop_unwatch(listener->sockets[i].watch);
    }
    free(listener);
}

const struct address *listener_address(const struct listener *listener)
{
    return &listener->address;
}

void listener_pause(struct listener *listener, bool paused)
{
    listener->paused = paused;
    for (size_t i = 0; i < listener->socket_count; i++)
        listener->sockets[i].watch->events = paused ? 0 : POLLIN;
}
