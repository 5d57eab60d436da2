/* Listens on a TCP port, with a socket for each address that a name stands for. */
#include "src/line/listener.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"

enum { WAITING_CALLERS = 16 };

/* Out of descriptors, a listening socket stays ready, and would spin the loop. */
#define REST_WHEN_FULL SECOND

struct door {
    struct listener *listener;
    struct watch *watch;
};

struct listener {
    struct address address;
    struct door doors[ADDRESS_MAX_FOUND];
    size_t door_count;
    bool paused;
    void (*accepted)(void *context, int fd, const struct address *peer);
    void *context;
};

static void door_ready(void *context, short revents)
{
    struct door *door = context;
    struct listener *listener = door->listener;
    struct endpoint caller = {.length = sizeof caller.storage};

    (void)revents;
    if (listener->paused)
        return;
    door->watch->events = POLLIN;
    int fd = accept4(door->watch->fd, (struct sockaddr *)&caller.storage, &caller.length,
                     SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (fd >= 0) {
        struct address peer = address_of(&caller);

        listener->accepted(listener->context, fd, &peer);
    } else if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
        door->watch->events = 0;
        door->watch->deadline = clock_now() + REST_WHEN_FULL;
    }
}

static void set_port(struct endpoint *endpoint, uint16_t port)
{
    if (endpoint->storage.ss_family == AF_INET6)
        ((struct sockaddr_in6 *)&endpoint->storage)->sin6_port = htons(port);
    else
        ((struct sockaddr_in *)&endpoint->storage)->sin_port = htons(port);
}

/* Returns 0 or an error number. */
static int open_door(struct listener *listener, struct loop *loop, struct endpoint endpoint,
                     bool one_family)
{
    struct sockaddr *name = (struct sockaddr *)&endpoint.storage;
    int fd = socket(name->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), on = 1;

    if (fd < 0)
        return errno;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (name->sa_family == AF_INET6 && one_family)
        setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof on);
    set_port(&endpoint, listener->address.port);
    if (bind(fd, name, endpoint.length) < 0 || listen(fd, WAITING_CALLERS) < 0 ||
        getsockname(fd, name, &endpoint.length) < 0) {
        int error = errno;

        close(fd);
        return error;
    }
    listener->address.port = address_of(&endpoint).port;

    struct door *door = &listener->doors[listener->door_count++];
    *door = (struct door){listener, loop_watch(loop, door_ready, door)};
    door->watch->fd = fd;
    door->watch->events = POLLIN;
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

/* A machine may lack one family of addresses, but a port that is taken in either is taken. */
static int open_doors(struct listener *listener, struct loop *loop, const struct endpoints *found)
{
    int error = 0;

    for (size_t i = 0; i < found->count; i++) {
        if (listed_before(found, i))
            continue;
        error = open_door(listener, loop, found->at[i], found->count > 1);
        if (error && error != EAFNOSUPPORT && error != EADDRNOTAVAIL)
            return error;
    }
    return listener->door_count > 0 ? 0 : error;
}

struct listener *listener_open(const struct address *address, struct loop *loop,
                               void (*accepted)(void *context, int fd, const struct address *peer),
                               void *context, struct error *error)
{
    struct listener *listener = xcalloc(1, sizeof *listener);
    struct endpoints found = address_look_up(address, false);
    char text[ADDRESS_TEXT_SIZE];

    *listener = (struct listener){.address = *address, .accepted = accepted, .context = context};
    int failure = open_doors(listener, loop, &found);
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
    for (size_t i = 0; listener && i < listener->door_count; i++) {
        close(listener->doors[i].watch->fd);
        loop_unwatch(listener->doors[i].watch);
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
    for (size_t i = 0; i < listener->door_count; i++)
        listener->doors[i].watch->events = paused ? 0 : POLLIN;
}
