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

#define PREAUTH_GRACE (3 * SECOND)

enum {
    DEFAULT_CONNECTIONS = 128,
    MAX_CONNECTIONS = 240, /* leaves windows for the operator */
    DEFAULT_LOGIN_SECONDS = 30,
    MAX_LOGIN_SECONDS = 600
};

struct caller {
    struct ssh_listener *ssh_listener;
    struct helper helper; /* with no process, the place is free */
    char address[ADDRESS_TEXT_SIZE];
    int64_t arrived;
    bool stranger;
};

struct ssh_listener {
    struct loop *loop;
    struct listener *listener; /* NULL once shut */
    struct watch *timer;
    struct ssh_connection_rules rules;
    int64_t login_time;
    struct caller *callers;
    size_t places, taken;
};

const struct flag ssh_listener_flags[] = {
    {"ssh", 0, "[ADDR:]PORT", "let viewers in by ssh, on loopback by default"},
    {"authorized-keys", 0, "FILE", "the public keys that may watch"},
    {"writer-keys", 0, "FILE", "the public keys that may also type"},
    {"public", 0, NULL, "let anyone watch, and never type"},
    {"max-connections", 0, "N", "the limit on ssh connections (128)"},
    {"login-time", 0, "SECONDS", "the time to log in (30)"},
    {NULL},
};

/* The stranger who must give way to a newcomer, or NULL if there is room. */
static struct caller *in_the_way(const struct ssh_listener *ssh_listener)
{
    struct caller *oldest = NULL;
    size_t strangers = 0;

    for (struct caller *caller = ssh_listener->callers;
         caller < ssh_listener->callers + ssh_listener->places; caller++) {
        strangers += caller->stranger;
        if (caller->stranger && (!oldest || caller->arrived < oldest->arrived))
            oldest = caller;
    }
    return strangers >= SSH_LISTENER_MAX_PREAUTH || ssh_listener->taken == ssh_listener->places
               ? oldest
               : NULL;
}

static void regulate(void *context, short revents)
{
    struct ssh_listener *ssh_listener = context;
    const struct caller *oldest = in_the_way(ssh_listener);
    bool wait = oldest && clock_now() < oldest->arrived + PREAUTH_GRACE;

    (void)revents;
    ssh_listener->timer->deadline = wait ? oldest->arrived + PREAUTH_GRACE : NEVER;
    if (ssh_listener->listener)
        listener_pause(ssh_listener->listener, wait);
}

/* `why` is NULL for a connection that ended by itself. */
static void hang_up(struct caller *caller, const char *why)
{
    if (why)
        log_note("ssh %s: refused: %s", caller->address, why);
    child_stop_helper(&caller->helper);
    loop_unwatch(caller->helper.watch);
    caller->stranger = false;
    caller->ssh_listener->taken--;
}

/* The process writes one byte when its window opens, and its end closes the pipe. */
static void caller_ready(void *context, short revents)
{
    struct caller *caller = context;
    char byte;

    if (!revents) {
        hang_up(caller, "it did not log in and open a window in time");
    } else if (read(caller->helper.watch->fd, &byte, 1) == 1) {
        caller->stranger = false;
        caller->helper.watch->deadline = NEVER;
    } else {
        hang_up(caller, NULL);
    }
    regulate(caller->ssh_listener, 0);
}

static void start_guest(struct ssh_listener *ssh_listener, struct ssh_connection_call *call)
{
    struct caller *caller = ssh_listener->callers;

    while (caller->helper.pid)
        caller++;
    *caller = (struct caller){ssh_listener,
                              {.watch = loop_watch(ssh_listener->loop, caller_ready, caller)},
                              .arrived = clock_now(),
                              .stranger = true};
    snprintf(caller->address, sizeof caller->address, "%s", call->address);
    caller->helper.watch->deadline = caller->arrived + ssh_listener->login_time;
    ssh_listener->taken++;
    if (!child_start_helper(&caller->helper, ssh_connection_serve, call, call->fd))
        hang_up(caller, strerror(errno));
}

static void accepted(void *context, int fd, const struct address *peer)
{
    static const char full[] = "Too many are watching; try again later.\r\n";
    struct ssh_listener *ssh_listener = context;
    struct caller *oldest = in_the_way(ssh_listener);
    char address[ADDRESS_TEXT_SIZE];

    log_rotate_if_full();
    address_format(peer, address);
    if (oldest)
        hang_up(oldest, "it had not logged in, and others were waiting");
    if (ssh_listener->taken < ssh_listener->places) {
        start_guest(ssh_listener, &(struct ssh_connection_call){&ssh_listener->rules, fd, address});
    } else {
        log_note("ssh %s: refused: the limit of %zu connections is reached", address,
                 ssh_listener->places);
        send(fd, full, strlen(full), MSG_NOSIGNAL);
    }
    close(fd);
    regulate(ssh_listener, 0);
}

/* Reads the file once now, so that its faults are told to the one who can mend them. */
static const char *try_keys(const struct args *args, const char *flag)
{
    const char *path = args_value(args, flag);
    struct ssh_keys keys = {0};
    struct error error;

    if (path && !ssh_keys_read(&keys, path, warn_user, &error))
        args_fail(args, flag, "%s", error.text);
    if (path && keys.count == 0)
        warn_user("%s: warning: it lets nobody in yet; add the line of a .pub file", path);
    ssh_keys_free(&keys);
    return path;
}

static struct ssh_connection_rules read_rules(const struct args *args, const char *session_name)
{
    struct ssh_connection_rules rules = {.session_name = session_name,
                                         .is_public = args_has(args, "public")};
    struct error error;

    if (!libssh_load(&error))
        die(STATUS_BROKEN, "--ssh: %s", error.text);
    rules.watcher_keys = try_keys(args, "authorized-keys");
    rules.writer_keys = try_keys(args, "writer-keys");
    if (!rules.watcher_keys && !rules.writer_keys && !rules.is_public)
        args_fail(args, "ssh",
                  "say who may come, with --authorized-keys, --writer-keys or --public");
    rules.host_key = ssh_keys_load_host_key(&error);
    if (!rules.host_key)
        die(STATUS_BROKEN, "%s", error.text);
    return rules;
}

struct ssh_listener *ssh_listener_open(const struct args *args, const char *session_name,
                                       struct loop *loop)
{
    struct address address;
    struct error error;

    if (!args_has(args, "ssh")) {
        for (const struct flag *flag = ssh_listener_flags; flag->name; flag++)
            if (args_has(args, flag->name))
                args_fail(args, flag->name, "it needs --ssh [ADDR:]PORT");
        return NULL;
    }
    if (!address_parse_local(args_value(args, "ssh"), &address, &error))
        args_fail(args, "ssh", "%s", error.text);
    long places = args_number(args, "max-connections", 1, MAX_CONNECTIONS, DEFAULT_CONNECTIONS);
    long seconds = args_number(args, "login-time", 1, MAX_LOGIN_SECONDS, DEFAULT_LOGIN_SECONDS);
    struct ssh_connection_rules rules = read_rules(args, session_name);

    struct ssh_listener *ssh_listener = xcalloc(1, sizeof *ssh_listener);
    *ssh_listener =
        (struct ssh_listener){.loop = loop,
                              .timer = loop_watch(loop, regulate, ssh_listener),
                              .rules = rules,
                              .login_time = seconds * SECOND,
                              .callers = xcalloc((size_t)places, sizeof *ssh_listener->callers),
                              .places = (size_t)places};
    ssh_listener->listener = listener_open(&address, loop, accepted, ssh_listener, &error);
    if (!ssh_listener->listener)
        die(STATUS_BROKEN, "%s", error.text);
    return ssh_listener;
}

void ssh_listener_announce(const struct ssh_listener *ssh_listener)
{
    const struct address *address = listener_address(ssh_listener->listener);
    const char *host = *address->host ? address->host : "localhost";
    char machine[ADDRESS_HOST_SIZE] = "", fingerprint[SSH_KEYS_FINGERPRINT_SIZE];
    bool everywhere = strcmp(host, "*") == 0 || strspn(host, "0.:") == strlen(host);

    if (everywhere && gethostname(machine, sizeof machine - 1) == 0)
        host = machine;
    ssh_keys_fingerprint(ssh_listener->rules.host_key, fingerprint);
    printf("Viewers type: ssh -p %u %s\nHost key: %s\n", address->port, host, fingerprint);
    if (!*address->host)
        printf("Only this machine can reach it; --ssh '*:%u' opens it to others.\n", address->port);
}

void ssh_listener_shut(struct ssh_listener *ssh_listener)
{
    if (!ssh_listener)
        return;
    listener_close(ssh_listener->listener);
    ssh_listener->listener = NULL;
    for (size_t i = 0; i < ssh_listener->places; i++)
        if (ssh_listener->callers[i].stranger)
            hang_up(&ssh_listener->callers[i], "the session is over");
}

bool ssh_listener_is_busy(const struct ssh_listener *ssh_listener)
{
    return ssh_listener && ssh_listener->taken > 0;
}

void ssh_listener_close(struct ssh_listener *ssh_listener)
{
    if (!ssh_listener)
        return;
    ssh_listener_shut(ssh_listener);
    for (size_t i = 0; i < ssh_listener->places; i++)
        if (ssh_listener->callers[i].helper.pid)
            hang_up(&ssh_listener->callers[i], NULL);
    loop_unwatch(ssh_listener->timer);
    libssh.key_free(ssh_listener->rules.host_key);
    free(ssh_listener->callers);
    free(ssh_listener);
}
