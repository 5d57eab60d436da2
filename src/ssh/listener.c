/*
 * The server's own process never reads from an ssh client. It only accepts connections, forks a
 * process for each, and enforces the limits on their number and on the time to log in.
 *
 * A connection is "preauth" until it has been given room for a viewer. That is decided after the
 * login, when the client's role is known and it can be shown a refusal. When
 * SSH_LISTENER_MAX_PREAUTH connections are preauth, a new connection evicts the oldest of them.
 * Accepting is paused until that one is PREAUTH_GRACE old. So idle sockets cannot lock viewers out,
 * and a flood of connections cannot evict a client before it has had time to log in.
 */
#include "src/ssh/listener.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/child.h"
#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/line/listener.h"
#include "src/server/log.h"
#include "src/server/protocol.h"
#include "src/ssh/connection.h"

/* How long a new connection is safe from eviction. */
#define PREAUTH_GRACE (3 * SECOND)

struct connection_slot {
    struct ssh_listener *listener;
    struct helper helper; /* the connection's process; the slot is free if its pid is 0 */
    char address[ADDRESS_TEXT_SIZE];
    int64_t accepted_at;
    bool preauth;
};

struct ssh_listener {
    struct loop *loop;
    struct listener *port; /* NULL after ssh_listener_stop_accepting */
    struct watch *timer;
    struct ssh_connection_rules rules;
    int64_t login_timeout;
    struct connection_slot *slots;
    size_t slot_count, slots_used;
    size_t max_viewers, viewers; /* `viewers` counts the connections that are not preauth */
};

/*
 * Returns the preauth connection that a new connection would evict. Returns NULL if there is room.
 */
static struct connection_slot *next_to_evict(const struct ssh_listener *listener)
{
    struct connection_slot *oldest = NULL;
    size_t preauth_count = 0;

    for (struct connection_slot *slot = listener->slots;
         slot < listener->slots + listener->slot_count; slot++) {
        preauth_count += slot->preauth;
        if (slot->preauth && (!oldest || slot->accepted_at < oldest->accepted_at))
            oldest = slot;
    }
    return preauth_count >= SSH_LISTENER_MAX_PREAUTH ? oldest : NULL;
}

/* Pauses accepting while the next connection to be evicted is within its PREAUTH_GRACE. */
static void update_accepting(void *context, short revents)
{
    struct ssh_listener *listener = context;
    const struct connection_slot *oldest = next_to_evict(listener);
    bool wait = oldest && clock_now() < oldest->accepted_at + PREAUTH_GRACE;

    (void)revents;
    listener->timer->deadline = wait ? oldest->accepted_at + PREAUTH_GRACE : NEVER;
    if (listener->port)
        listener_pause(listener->port, wait);
}

/* Ends the connection's process and frees its slot. Logs `why` as a refusal, unless it is NULL. */
static void close_connection(struct connection_slot *slot, const char *why)
{
    if (why)
        log_note("ssh %s: refused: %s", slot->address, why);
    child_stop_helper(&slot->helper);
    loop_unwatch(slot->helper.watch);
    slot->listener->viewers -= !slot->preauth;
    slot->listener->slots_used--;
    slot->preauth = false;
}

/* Answers a connection that asks for room for a viewer with `role`. */
static void answer_request(struct connection_slot *slot, enum role role)
{
    struct ssh_listener *listener = slot->listener;
    size_t limit = listener->max_viewers + (role == ROLE_WRITER ? SSH_LISTENER_WRITER_RESERVE : 0);
    uint8_t granted = slot->preauth && listener->viewers < limit;

    if (granted) {
        slot->preauth = false;
        slot->helper.watch->deadline = NEVER;
        listener->viewers++;
    }
    compat_send(slot->helper.watch->fd, &granted, 1);
}

/*
 * Called when the login time runs out (`revents` is 0), when the connection's process asks for
 * room, or when that process exits and so closes its socket.
 */
static void slot_ready(void *context, short revents)
{
    struct connection_slot *slot = context;
    uint8_t role;

    if (!revents)
        close_connection(slot, "it did not log in and open a window in time");
    else if (read(slot->helper.watch->fd, &role, 1) == 1)
        answer_request(slot, (enum role)role);
    else
        close_connection(slot, NULL);
    update_accepting(slot->listener, 0);
}

/*
 * Forks the process for a new connection. Fewer than SSH_LISTENER_MAX_PREAUTH connections must be
 * preauth.
 */
static void start_connection(struct ssh_listener *listener, struct ssh_connection_params *params)
{
    struct connection_slot *slot = listener->slots;

    while (slot->helper.pid)
        slot++;
    *slot = (struct connection_slot){listener,
                                     {.watch = loop_watch(listener->loop, slot_ready, slot)},
                                     .accepted_at = clock_now(),
                                     .preauth = true};
    snprintf(slot->address, sizeof slot->address, "%s", params->address);
    slot->helper.watch->deadline = slot->accepted_at + listener->login_timeout;
    listener->slots_used++;
    if (!child_start_helper(&slot->helper, ssh_connection_serve, params, params->fd))
        close_connection(slot, strerror(errno));
}

static void accepted(void *context, int fd, const struct address *peer)
{
    struct ssh_listener *listener = context;
    struct connection_slot *oldest = next_to_evict(listener);
    char address[ADDRESS_TEXT_SIZE];

    log_rotate_if_full();
    address_format(peer, address);
    if (oldest)
        close_connection(oldest, "it had not logged in, and others were waiting");
    start_connection(listener, &(struct ssh_connection_params){&listener->rules, fd, address});
    close(fd);
    update_accepting(listener, 0);
}

/*
 * Reads a key file once at start-up, so that its faults are reported to the user who started the
 * session. `path` may be NULL. `setting` names the setting in `error`.
 */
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
                                           .is_public = settings->is_public,
                                           .keepalive_interval = settings->keepalive_interval};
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

    size_t slot_count =
        settings->max_connections + SSH_LISTENER_WRITER_RESERVE + SSH_LISTENER_MAX_PREAUTH;
    struct ssh_listener *listener = xcalloc(1, sizeof *listener);
    *listener = (struct ssh_listener){.loop = loop,
                                      .timer = loop_watch(loop, update_accepting, listener),
                                      .rules = rules,
                                      .login_timeout = settings->login_timeout,
                                      .slots = xcalloc(slot_count, sizeof *listener->slots),
                                      .slot_count = slot_count,
                                      .max_viewers = settings->max_connections};
    listener->port = listener_open(&settings->address, loop, accepted, listener, error);
    if (!listener->port) {
        error->status = STATUS_BROKEN;
        ssh_listener_close(listener);
        return NULL;
    }
    return listener;
}

void ssh_listener_announce(const struct ssh_listener *listener)
{
    const struct address *address = listener_address(listener->port);
    const char *host = *address->host ? address->host : "localhost";
    char machine[ADDRESS_HOST_SIZE] = "", fingerprint[SSH_KEYS_FINGERPRINT_SIZE];
    bool everywhere = strcmp(host, "*") == 0 || strspn(host, "0.:") == strlen(host);

    if (everywhere && gethostname(machine, sizeof machine - 1) == 0)
        host = machine;
    ssh_keys_fingerprint(listener->rules.host_key, fingerprint);
    printf("Viewers type: ssh -p %u %s\nHost key: %s\n", address->port, host, fingerprint);
    if (!*address->host)
        printf("Only this machine can reach it; --ssh '*:%u' opens it to others.\n", address->port);
}

void ssh_listener_stop_accepting(struct ssh_listener *listener)
{
    if (!listener)
        return;
    listener_close(listener->port);
    listener->port = NULL;
    for (size_t i = 0; i < listener->slot_count; i++)
        if (listener->slots[i].preauth)
            close_connection(&listener->slots[i], "the session is over");
}

bool ssh_listener_has_connections(const struct ssh_listener *listener)
{
    return listener && listener->slots_used > 0;
}

void ssh_listener_close(struct ssh_listener *listener)
{
    if (!listener)
        return;
    ssh_listener_stop_accepting(listener);
    for (size_t i = 0; i < listener->slot_count; i++)
        if (listener->slots[i].helper.pid)
            close_connection(&listener->slots[i], NULL);
    loop_unwatch(listener->timer);
    libssh.key_free(listener->rules.host_key);
    free(listener->slots);
    free(listener);
}
