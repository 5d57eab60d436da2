/*
 * The session's own process never reads a byte from the network. It forks, counts and keeps time. A
 * caller is a stranger until its window opens. When there are too many, newcomers wait, and the
 * oldest stranger gives way once it has had a fair chance, so idle sockets cannot shut the door.
 */
#include "src/ssh/listener.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/child.h"
#include "src/base/fail.h"
#include "src/line/listener.h"
#include "src/server/log.h"
#include "src/ssh/connection.h"

#define FAIR_CHANCE (3 * SECOND)

enum {
    DEFAULT_CONNECTIONS = 128,
    MAX_CONNECTIONS = 240, /* leaves windows for the operator */
    DEFAULT_LOGIN_SECONDS = 30,
    MAX_LOGIN_SECONDS = 600
};

struct caller {
    struct gate *gate;
    struct errand errand; /* with no process, the place is free */
    char address[ADDRESS_TEXT_SIZE];
    int64_t arrived;
    bool stranger;
};

struct gate {
    struct loop *loop;
    struct listener *listener; /* NULL once shut */
    struct watch *timer;
    struct guest_rules rules;
    int64_t login_time;
    struct caller *callers;
    size_t places, taken;
};

const struct flag gate_flags[] = {
    {"ssh", 0, "[ADDR:]PORT", "let viewers in by ssh, on loopback by default"},
    {"authorized-keys", 0, "FILE", "the public keys that may watch"},
    {"writer-keys", 0, "FILE", "the public keys that may also type"},
    {"public", 0, NULL, "let anyone watch, and never type"},
    {"max-connections", 0, "N", "the limit on ssh connections (128)"},
    {"login-time", 0, "SECONDS", "the time to log in (30)"},
    {NULL},
};

/* The stranger who must give way to a newcomer, or NULL if there is room. */
static struct caller *in_the_way(const struct gate *gate)
{
    struct caller *oldest = NULL;
    size_t strangers = 0;

    for (struct caller *caller = gate->callers; caller < gate->callers + gate->places; caller++) {
        strangers += caller->stranger;
        if (caller->stranger && (!oldest || caller->arrived < oldest->arrived))
            oldest = caller;
    }
    return strangers >= GATE_MAX_STRANGERS || gate->taken == gate->places ? oldest : NULL;
}

static void regulate(void *context, short revents)
{
    struct gate *gate = context;
    const struct caller *oldest = in_the_way(gate);
    bool wait = oldest && clock_now() < oldest->arrived + FAIR_CHANCE;

    (void)revents;
    gate->timer->deadline = wait ? oldest->arrived + FAIR_CHANCE : NEVER;
    if (gate->listener)
        listener_pause(gate->listener, wait);
}

/* `why` is NULL for a connection that ended by itself. */
static void hang_up(struct caller *caller, const char *why)
{
    if (why)
        journal_note("ssh %s: refused: %s", caller->address, why);
    child_stop_errand(&caller->errand);
    loop_unwatch(caller->errand.watch);
    caller->stranger = false;
    caller->gate->taken--;
}

/* The process writes one byte when its window opens, and its end closes the pipe. */
static void caller_ready(void *context, short revents)
{
    struct caller *caller = context;
    char byte;

    if (!revents) {
        hang_up(caller, "it did not log in and open a window in time");
    } else if (read(caller->errand.watch->fd, &byte, 1) == 1) {
        caller->stranger = false;
        caller->errand.watch->deadline = NEVER;
    } else {
        hang_up(caller, NULL);
    }
    regulate(caller->gate, 0);
}

static void start_guest(struct gate *gate, struct guest_call *call)
{
    struct caller *caller = gate->callers;

    while (caller->errand.pid)
        caller++;
    *caller = (struct caller){gate,
                              {.watch = loop_watch(gate->loop, caller_ready, caller)},
                              .arrived = clock_now(),
                              .stranger = true};
    snprintf(caller->address, sizeof caller->address, "%s", call->address);
    caller->errand.watch->deadline = caller->arrived + gate->login_time;
    gate->taken++;
    if (!child_start_errand(&caller->errand, guest_serve, call, call->fd))
        hang_up(caller, strerror(errno));
}

static void accepted(void *context, int fd, const struct address *peer)
{
    static const char full[] = "Too many are watching; try again later.\r\n";
    struct gate *gate = context;
    struct caller *oldest = in_the_way(gate);
    char address[ADDRESS_TEXT_SIZE];

    journal_rotate_if_full();
    address_format(peer, address);
    if (oldest)
        hang_up(oldest, "it had not logged in, and others were waiting");
    if (gate->taken < gate->places) {
        start_guest(gate, &(struct guest_call){&gate->rules, fd, address});
    } else {
        journal_note("ssh %s: refused: the limit of %zu connections is reached", address,
                     gate->places);
        send(fd, full, strlen(full), MSG_NOSIGNAL);
    }
    close(fd);
    regulate(gate, 0);
}

/* Reads the file once now, so that its faults are told to the one who can mend them. */
static const char *try_keys(const struct args *args, const char *flag)
{
    const char *path = args_value(args, flag);
    struct keyring keys = {0};
    struct error error;

    if (path && !keyring_read(&keys, path, warn_user, &error))
        args_fail(args, flag, "%s", error.text);
    if (path && keys.count == 0)
        warn_user("%s: warning: it lets nobody in yet; add the line of a .pub file", path);
    keyring_free(&keys);
    return path;
}

static struct guest_rules read_rules(const struct args *args, const char *session_name)
{
    struct guest_rules rules = {.session_name = session_name,
                                .is_public = args_has(args, "public")};
    struct error error;

    if (!libssh_load(&error))
        die(STATUS_BROKEN, "--ssh: %s", error.text);
    rules.watcher_keys = try_keys(args, "authorized-keys");
    rules.writer_keys = try_keys(args, "writer-keys");
    if (!rules.watcher_keys && !rules.writer_keys && !rules.is_public)
        args_fail(args, "ssh",
                  "say who may come, with --authorized-keys, --writer-keys or --public");
    rules.host_key = keyring_host(&error);
    if (!rules.host_key)
        die(STATUS_BROKEN, "%s", error.text);
    return rules;
}

struct gate *gate_open(const struct args *args, const char *session_name, struct loop *loop)
{
    struct address address;
    struct error error;

    if (!args_has(args, "ssh")) {
        for (const struct flag *flag = gate_flags; flag->name; flag++)
            if (args_has(args, flag->name))
                args_fail(args, flag->name, "it needs --ssh [ADDR:]PORT");
        return NULL;
    }
    if (!address_parse_local(args_value(args, "ssh"), &address, &error))
        args_fail(args, "ssh", "%s", error.text);
    long places = args_number(args, "max-connections", 1, MAX_CONNECTIONS, DEFAULT_CONNECTIONS);
    long seconds = args_number(args, "login-time", 1, MAX_LOGIN_SECONDS, DEFAULT_LOGIN_SECONDS);
    struct guest_rules rules = read_rules(args, session_name);

    struct gate *gate = xcalloc(1, sizeof *gate);
    *gate = (struct gate){.loop = loop,
                          .timer = loop_watch(loop, regulate, gate),
                          .rules = rules,
                          .login_time = seconds * SECOND,
                          .callers = xcalloc((size_t)places, sizeof *gate->callers),
                          .places = (size_t)places};
    gate->listener = listener_open(&address, loop, accepted, gate, &error);
    if (!gate->listener)
        die(STATUS_BROKEN, "%s", error.text);
    return gate;
}

void gate_announce(const struct gate *gate)
{
    const struct address *address = listener_address(gate->listener);
    const char *host = *address->host ? address->host : "localhost";
    char machine[ADDRESS_HOST_SIZE] = "", fingerprint[KEYRING_FINGERPRINT_SIZE];
    bool everywhere = strcmp(host, "*") == 0 || strspn(host, "0.:") == strlen(host);

    if (everywhere && gethostname(machine, sizeof machine - 1) == 0)
        host = machine;
    keyring_fingerprint(gate->rules.host_key, fingerprint);
    printf("Viewers type: ssh -p %u %s\nHost key: %s\n", address->port, host, fingerprint);
    if (!*address->host)
        printf("Only this machine can reach it; --ssh '*:%u' opens it to others.\n", address->port);
}

void gate_shut(struct gate *gate)
{
    if (!gate)
        return;
    listener_close(gate->listener);
    gate->listener = NULL;
    for (size_t i = 0; i < gate->places; i++)
        if (gate->callers[i].stranger)
            hang_up(&gate->callers[i], "the session is over");
}

bool gate_is_busy(const struct gate *gate)
{
    return gate && gate->taken > 0;
}

void gate_close(struct gate *gate)
{
    if (!gate)
        return;
    gate_shut(gate);
    for (size_t i = 0; i < gate->places; i++)
        if (gate->callers[i].errand.pid)
            hang_up(&gate->callers[i], NULL);
    loop_unwatch(gate->timer);
    libssh.key_free(gate->rules.host_key);
    free(gate->callers);
    free(gate);
}
