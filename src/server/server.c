/*
 * The screen goes out in rounds: one frame is taken and encoded, and each window that is ready gets
 * what it lacks. The more windows there are and the more they have to redraw, the longer the rest
 * until the next round, so that they leave the host its share of the machine. Only a window that
 * has just typed is served between rounds.
 */
#include "src/server/server.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/server/channel.h"
#include "src/server/log.h"
#include "src/server/screen_sync.h"
#include "src/server/socket_dir.h"

#define SHORTEST_REST (16 * MILLISECOND)
#define REST_PER_WINDOW (MILLISECOND / 2)
#define REST_PER_REDRAW (5 * MILLISECOND)
#define TIME_TO_GREET (10 * SECOND)
#define REST_WHEN_FULL SECOND

enum {
    MAX_PEERS = HUB_MAX_WINDOWS + 64,
    ECHO_TRIES = 6, /* frames taken early in the hope of a key's echo */
    NOTICE_BACKLOG = 16 << 10
};

struct peer {
    struct hub *hub;
    struct channel channel;
    enum role role;
    char who[PROTOCOL_TEXT_SIZE];
    int64_t greet_by;
    uint64_t edition; /* that it has been sent */
    bool ready;       /* for another */
    int echo_tries;
    bool leaving; /* it is closed once its output has gone */
};

struct hub {
    struct loop *loop;
    struct session *session; /* NULL after the farewell */
    struct watch *door, *timer;
    struct peer *peers[MAX_PEERS];
    size_t peer_count;
    int64_t started, next_round;
    uint64_t published; /* the edition of the last round */
    bool stale;         /* the session may have moved on since the last frame */
    bool echo_wanted, holding;
    struct mirror mirror;
    struct mirror_source source;
};

static bool is_window(const struct peer *peer)
{
    return peer->role >= ROLE_WATCHER;
}

static void refresh(struct hub *hub)
{
    struct mirror *mirror = &hub->mirror;

    if (!hub->stale)
        return;
    hub->stale = false;
    session_take_frame(hub->session, &mirror->frame);
    mirror->urgent = session_describe(hub->session, mirror->state, sizeof mirror->state);
    mirror->line_down = session_line(hub->session)->state == LINE_DOWN;
    mirror_update(&hub->source, mirror);
}

static void put_state(struct peer *peer)
{
    const struct mirror_source *source = &peer->hub->source;

    mirror_put(source, peer->edition, &peer->channel.out);
    peer->edition = source->edition;
    peer->ready = false;
    peer->echo_tries = 0;
}

/* A window whose paste is held back cannot be heard to be ready, so its socket sets the pace. */
static void offer(struct peer *peer)
{
    const struct hub *hub = peer->hub;
    uint64_t due = peer->echo_tries > 0 ? hub->source.edition : hub->published;

    if (is_window(peer) && !peer->leaving && peer->edition < due &&
        (peer->ready || peer->channel.held) && peer->channel.out.length == 0) {
        put_state(peer);
        channel_flush(&peer->channel);
    }
}

static void begin_round(struct hub *hub, int64_t start)
{
    const struct mirror_source *source = &hub->source;
    int64_t each = REST_PER_WINDOW +
                   REST_PER_REDRAW * mirror_rows_changed(source, hub->published) / source->rows;
    int64_t rest = source->edition > hub->published ? each * hub->mirror.windows : 0;

    /* A huge screen is slow to encode. */
    rest += 2 * (clock_now() - start);
    hub->next_round = start + (rest > SHORTEST_REST ? rest : SHORTEST_REST);
    hub->published = source->edition;
}

static void publish(void *context, short revents)
{
    struct hub *hub = context;
    int64_t start = clock_now();

    (void)revents;
    refresh(hub);
    if (start >= hub->next_round)
        begin_round(hub, start);
    else if (hub->source.edition > hub->published)
        hub->timer->deadline = hub->next_round;
    hub->echo_wanted = false;
    for (size_t i = 0; i < hub->peer_count; i++) {
        struct peer *peer = hub->peers[i];

        offer(peer);
        peer->echo_tries -= peer->echo_tries > 0 && peer->ready;
        hub->echo_wanted |= peer->echo_tries > 0 && peer->ready;
    }
}

void hub_changed(struct hub *hub)
{
    if (!hub->session)
        return;
    hub->stale = true;
    if (hub->mirror.windows > 0)
        hub->timer->deadline = hub->echo_wanted ? 0 : hub->next_round;
    if (!hub->holding || session_congested(hub->session))
        return;
    hub->holding = false;
    for (size_t i = 0; i < hub->peer_count; i++)
        if (hub->peers[i]->channel.held)
            hub->peers[i]->channel.watch->deadline = 0;
}

static void drop(struct peer *peer)
{
    struct hub *hub = peer->hub;
    size_t place = 0;

    while (hub->peers[place] != peer)
        place++;
    hub->peers[place] = hub->peers[--hub->peer_count];
    if (is_window(peer)) {
        journal_note("%s: left; %u watching", peer->who, --hub->mirror.windows);
        hub_changed(hub);
    }
    if (hub->session)
        hub->door->events = POLLIN;
    channel_close(&peer->channel);
    free(peer);
}

static void dismiss(struct peer *peer)
{
    peer->leaving = peer->channel.held = true;
    peer->channel.watch->deadline = 0;
}

static void PRINTF_LIKE(2, 3) refuse(struct peer *peer, const char *format, ...)
{
    struct farewell farewell = {.status = STATUS_BROKEN, .failed = true};
    va_list values;

    va_start(values, format);
    vsnprintf(farewell.text, sizeof farewell.text, format, values);
    va_end(values);
    journal_note("%s: refused: %s", peer->who, farewell.text);
    protocol_put_farewell(&peer->channel.out, &farewell);
    channel_flush(&peer->channel);
    buffer_truncate(&peer->channel.out, 0);
    dismiss(peer);
}

static void summarise(struct peer *peer)
{
    const struct hub *hub = peer->hub;
    const struct line *line = session_line(hub->session);
    struct summary summary = {.age = (uint64_t)((clock_now() - hub->started) / SECOND),
                              .windows = hub->mirror.windows,
                              .line_up = line->state == LINE_UP};

    snprintf(summary.model, sizeof summary.model, "%s", session_model(hub->session)->type->name);
    snprintf(summary.line, sizeof summary.line, "%s", line->name);
    protocol_put_summary(&peer->channel.out, &summary);
    dismiss(peer);
}

static void greet(struct peer *peer, const struct request *hello)
{
    struct hub *hub = peer->hub;

    if (hello->version != PROTOCOL_VERSION) {
        refuse(peer,
               "it speaks version %d of the viewer protocol, not %u; use the vintty that "
               "serves it, or stop it and serve it again",
               PROTOCOL_VERSION, hello->version);
        return;
    }
    if (*hello->text)
        snprintf(peer->who, sizeof peer->who, "%s", hello->text);
    if (hello->role == ROLE_LISTER) {
        summarise(peer);
    } else if (hub->mirror.windows == HUB_MAX_WINDOWS) {
        refuse(peer, "it has its limit of %d windows; try again later", HUB_MAX_WINDOWS);
    } else {
        peer->role = hello->role;
        journal_note("%s: joined %s; %u watching", peer->who,
                     peer->role == ROLE_WATCHER ? "read-only" : "to type", ++hub->mirror.windows);
        hub_changed(hub);
        refresh(hub);
        put_state(peer);
    }
}

static void notify(struct peer *peer, const char *text)
{
    if (!peer->leaving && peer->channel.out.length < NOTICE_BACKLOG) {
        protocol_put_plain(&peer->channel.out, MESSAGE_NOTICE, text);
        channel_flush(&peer->channel);
    }
}

static void obey(struct peer *peer, const struct request *request)
{
    struct hub *hub = peer->hub;
    struct error error;

    if (request->kind == MESSAGE_HELLO) {
        greet(peer, request);
    } else if (request->kind == MESSAGE_READY) {
        peer->ready = true;
    } else if (request->kind == MESSAGE_ACTION) {
        peer->echo_tries = ECHO_TRIES;
        session_act(hub->session, request->action);
    } else if (request->kind == MESSAGE_RECONNECT) {
        if (!session_reconnect(hub->session))
            notify(peer, "The line is not down");
    } else if (!session_send_file(hub->session, request->text, &error)) {
        notify(peer, error.text);
    }
}

/* Stops short, with the channel held, while the line cannot take more typing. */
static void take_requests(struct peer *peer)
{
    struct hub *hub = peer->hub;
    struct request request;
    struct wire message;

    while (!peer->leaving) {
        const struct buffer *in = &peer->channel.in;

        peer->channel.held = peer->role >= ROLE_WRITER && in->length > 0 &&
                             in->bytes[0] == MESSAGE_ACTION && session_congested(hub->session);
        hub->holding |= peer->channel.held;
        if (peer->channel.held)
            return;

        enum wire_result result = wire_take(&peer->channel.in, PROTOCOL_REQUEST_LIMIT, &message);
        if (result == WIRE_INCOMPLETE)
            return;
        if (result == WIRE_TOO_LONG || !protocol_read_request(&message, &request))
            refuse(peer, "that is not the viewer protocol");
        else if (!protocol_allows(peer->role, &request))
            refuse(peer, "this window may not do that");
        else
            obey(peer, &request);
    }
}

static void serve_peer(struct peer *peer)
{
    struct hub *hub = peer->hub;

    channel_receive(&peer->channel);
    take_requests(peer);
    if (peer->role == ROLE_NONE && !peer->leaving && clock_now() >= peer->greet_by)
        refuse(peer, "it was not greeted in time");
    if (!peer->leaving)
        peer->channel.watch->deadline = peer->role == ROLE_NONE ? peer->greet_by : NEVER;
    channel_flush(&peer->channel);
    offer(peer);
    if (peer->echo_tries > 0 && peer->ready) {
        hub->echo_wanted = true;
        if (hub->stale)
            hub->timer->deadline = 0;
    }
}

static void peer_ready(void *context, short revents)
{
    struct peer *peer = context;

    (void)revents;
    if (peer->leaving)
        channel_flush(&peer->channel);
    else
        serve_peer(peer);
    if (peer->leaving ? peer->channel.out.length == 0 : peer->channel.ended)
        drop(peer);
}

static void admit(struct hub *hub, int fd)
{
    pid_t pid;

    if (!place_check_peer(fd, &pid)) {
        journal_note("a process of another user: refused");
        close(fd);
        return;
    }
    struct peer *peer = xcalloc(1, sizeof *peer);
    peer->hub = hub;
    snprintf(peer->who, sizeof peer->who, "local process %ld", (long)pid);
    channel_open(&peer->channel, fd, hub->loop, peer_ready, peer);
    peer->channel.watch->deadline = peer->greet_by = clock_now() + TIME_TO_GREET;
    hub->peers[hub->peer_count++] = peer;
}

/* With no room, callers wait in the socket's queue. */
static void door_ready(void *context, short revents)
{
    struct hub *hub = context;

    (void)revents;
    hub->door->events = hub->peer_count < MAX_PEERS ? POLLIN : 0;
    if (!hub->door->events)
        return;
    int fd = accept4(hub->door->fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (fd >= 0) {
        admit(hub, fd);
    } else if (errno != EAGAIN && errno != EINTR) {
        hub->door->events = 0;
        hub->door->deadline = clock_now() + REST_WHEN_FULL;
    }
}

struct hub *hub_open(int listening, struct session *session, bool reconnects, struct loop *loop)
{
    struct hub *hub = xcalloc(1, sizeof *hub);

    hub->loop = loop;
    hub->session = session;
    hub->mirror.reconnects = reconnects;
    hub->started = clock_now();
    hub->timer = loop_watch(loop, publish, hub);
    hub->door = loop_watch(loop, door_ready, hub);
    hub->door->fd = listening;
    hub->door->events = POLLIN;
    return hub;
}

void hub_notify(struct hub *hub, const char *text)
{
    for (size_t i = 0; i < hub->peer_count; i++)
        if (hub->peers[i]->role == ROLE_OWNER)
            notify(hub->peers[i], text);
}

void hub_say_farewell(struct hub *hub, const struct farewell *farewell)
{
    hub->stale = true;
    refresh(hub);
    hub->session = NULL;
    hub->door->events = 0;
    hub->door->deadline = NEVER;
    loop_unwatch(hub->timer);
    for (size_t i = 0; i < hub->peer_count; i++) {
        struct peer *peer = hub->peers[i];

        if (is_window(peer) && !peer->leaving) {
            put_state(peer);
            protocol_put_farewell(&peer->channel.out, farewell);
            dismiss(peer);
        } else if (!peer->leaving) {
            /* `stop` waits on such a connection for the very end. */
            peer->channel.watch->events = 0;
            peer->channel.watch->deadline = NEVER;
        }
    }
}

size_t hub_windows(const struct hub *hub)
{
    return hub->mirror.windows;
}

void hub_close(struct hub *hub)
{
    for (size_t left = hub->peer_count; left > 0; left--)
        drop(hub->peers[left - 1]);
    close(hub->door->fd);
    loop_unwatch(hub->door);
    mirror_source_free(&hub->source);
    frame_free(&hub->mirror.frame);
    free(hub);
}
