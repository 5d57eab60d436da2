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
static bool check_key_file(const char *path, const char *setting, struct error *error)
{
    struct ssh_keys keys = {0};
    struct error cause;

    if (!path)
        return true;
    if (!ssh_keys_read(&keys, path, warn_user, &cause))
        return error_set_setting(error, setting, "%s", cause.text);
    if (keys.count == 0)
        warn_user("%s: warning: it lets nobody in yet; add the line of a .pub file", path);
    ssh_keys_free(&keys);
    return true;
}

static bool load_rules(struct ssh_connection_rules *rules,
                       const struct ssh_listener_settings *settings, struct error *error)
{
    struct error cause;

    *rules = (struct ssh_connection_rules){.session_name = settings->session_name,
                                           .watcher_keys = settings->watcher_keys,
                                           .writer_keys = settings->writer_keys,
                                           .is_public = settings->is_public};
    if (!libssh_load(&cause))
        return error_set_status(error, STATUS_BROKEN, "--ssh: %s", cause.text);
    if (!check_key_file(rules->watcher_keys, "authorized-keys", error) ||
        !check_key_file(rules->writer_keys, "writer-keys", error))
        return false;
    if (!rules->watcher_keys && !rules->writer_keys && !rules->is_public)
        return error_set_setting(
            error, "ssh", "say who may come, with --authorized-keys, --writer-keys or --public");
    rules->host_key = ssh_keys_load_host_key(&cause);
    return rules->host_key || error_set_status(error, STATUS_BROKEN, "%s", cause.text);
}

struct ssh_listener *ssh_listener_open(const struct ssh_listener_settings *settings,
                                       struct loop *loop, struct error *error)
{
    struct ssh_connection_rules rules;

    if (!load_rules(&rules, settings, error))
        return NULL;

    struct ssh_listener *ssh_listener = xcalloc(1, sizeof *ssh_listener);
    *ssh_listener = (struct ssh_listener){
        .loop = loop,
        .timer = loop_watch(loop, regulate, ssh_listener),
        .rules = rules,
        .login_time = settings->login_timeout,
        .callers = xcalloc(settings->max_connections, sizeof *ssh_listener->callers),
        .places = settings->max_connections};
    ssh_listener->listener = listener_open(&settings->address, loop, accepted, ssh_listener, error);
    if (!ssh_listener->listener) {
        error->status = STATUS_BROKEN;
        ssh_listener_close(ssh_listener);
        return NULL;
    }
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

void ssh_listener_stop_accepting(struct ssh_listener *ssh_listener)
{
    if (!ssh_listener)
        return;
    listener_close(ssh_listener->listener);
    ssh_listener->listener = NULL;
    for (size_t i = 0; i < ssh_listener->places; i++)
        if (ssh_listener->callers[i].stranger)
            hang_up(&ssh_listener->callers[i], "the session is over");
}

bool ssh_listener_has_connections(const struct ssh_listener *ssh_listener)
{
    return ssh_listener && ssh_listener->taken > 0;
}

void ssh_listener_close(struct ssh_listener *ssh_listener)
{
    if (!ssh_listener)
        return;
    ssh_listener_stop_accepting(ssh_listener);
    for (size_t i = 0; i < ssh_listener->places; i++)
        if (ssh_listener->callers[i].helper.pid)
            hang_up(&ssh_listener->callers[i], NULL);
    loop_unwatch(ssh_listener->timer);
    libssh.key_free(ssh_listener->rules.host_key);
    free(ssh_listener->callers);
    free(ssh_listener);
}
