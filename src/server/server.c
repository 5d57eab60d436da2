/*
 * The screen is sent in rounds. In each round the server takes one frame and encodes it, and sends
 * each viewer that is ready the rows that it lacks. The interval between rounds grows with the
 * number of viewers and of changed rows, so that their redrawing does not take the processor from
 * the host program. A viewer that has just typed is also served between rounds, so that its echo is
 * prompt.
 */
#include "src/server/server.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/server/channel.h"
#include "src/server/log.h"
#include "src/server/screen_sync.h"
#include "src/server/scrollback_sync.h"
#include "src/server/socket_dir.h"

/*
 * The interval between rounds is at least MIN_ROUND_INTERVAL. Each viewer costs
 * INTERVAL_PER_VIEWER, plus INTERVAL_PER_REDRAW times the fraction of the rows that changed.
 */
#define MIN_ROUND_INTERVAL (16 * MILLISECOND)
#define INTERVAL_PER_VIEWER (MILLISECOND / 2)
#define INTERVAL_PER_REDRAW (5 * MILLISECOND)
/* How long a new client has to send HELLO. */
#define HELLO_TIMEOUT (10 * SECOND)
/* How long to wait after accept fails, as it does when no file descriptor is free. */
#define ACCEPT_RETRY_DELAY SECOND

enum {
    MAX_CONNECTIONS = SERVER_MAX_CLIENTS + 64, /* with room for `vintty list` and `vintty stop` */
    ECHO_TRIES = 6,           /* how many frames to take between rounds, looking for a key's echo */
    NOTICE_BACKLOG = 16 << 10 /* notices are dropped while a client has this much unsent */
};

struct client {
    struct server *server;
    struct channel channel;
    enum role role;
    char who[PROTOCOL_TEXT_SIZE]; /* its name in the log */
    int64_t hello_deadline;
    const struct model_type *type; /* of the last STATE sent to this client */
    uint64_t generation;           /* of the last STATE sent to this client */
    bool ready;                    /* it has answered that STATE with READY */
    int echo_tries;                /* set to ECHO_TRIES when it types, and counted down */
    bool pasting;                  /* it has started a paste and not ended it */
    bool fetching;                 /* it awaits the rows before `fetch_before` */
    uint64_t fetch_before;
    bool closing; /* close the connection once its output has been sent */
};

struct server {
    struct loop *loop;
    struct session *session; /* NULL after server_send_exit */
    struct server_settings settings;
    struct watch *listen_socket, *timer;
    struct client *clients[MAX_CONNECTIONS];
    size_t client_count;
    int64_t started, next_round;
    uint64_t published; /* the generation that the last round sent */
    bool stale;         /* the session may have changed since `screen` was taken */
    bool echo_wanted;   /* a viewer that is ready awaits the echo of its key */
    bool input_paused;  /* a client is held because the line is congested */
    struct shared_screen screen;
    struct screen_sync_source source;
};

static bool is_viewer(const struct client *client)
{
    return client->role >= ROLE_WATCHER;
}

/* Takes a new frame from the session and encodes it, if the session may have changed. */
static void update_screen(struct server *server)
{
    struct shared_screen *screen = &server->screen;

    if (!server->stale)
        return;
    server->stale = false;
    session_take_frame(server->session, &screen->frame);
    screen->urgent = session_describe(server->session, screen->state, sizeof screen->state);
    screen->line_up = session_line(server->session)->state == LINE_UP;
    screen->line_down = session_line(server->session)->state == LINE_DOWN;
    screen_sync_update(&server->source, screen);
}

static void put_state(struct client *client)
{
    const struct screen_sync_source *source = &client->server->source;
    const struct model_type *type = client->server->screen.frame.type;

    if (type != client->type)
        screen_sync_put_entry(type, &client->channel.out);
    client->type = type;
    screen_sync_put(source, client->generation, &client->channel.out);
    client->generation = source->generation;
    client->ready = false;
    client->echo_tries = 0;
}

/*
 * Sends a STATE if the viewer is behind and can take one. While a viewer's input is held, its READY
 * cannot be read, so it is sent a STATE whenever its previous output has been written.
 */
static void send_state_if_due(struct client *client)
{
    const struct server *server = client->server;
    uint64_t due = client->echo_tries > 0 ? server->source.generation : server->published;

    if (is_viewer(client) && !client->closing && client->generation < due &&
        (client->ready || client->channel.held) && client->channel.out.length == 0) {
        put_state(client);
        channel_flush(&client->channel);
    }
}

/* Answers a FETCH once the client's earlier output has been written, so that none piles up. */
static void send_scrollback_if_due(struct client *client)
{
    const struct server *server = client->server;
    bool allowed = client->role >= ROLE_WRITER || server->settings.shares_scrollback;

    if (!client->fetching || client->closing || client->channel.out.length > 0)
        return;
    client->fetching = false;
    scrollback_sync_put(allowed ? session_scrollback(server->session) : NULL, client->fetch_before,
                        &client->channel.out);
    channel_flush(&client->channel);
}

/* Publishes the current generation, and sets the time of the next round. */
static void begin_round(struct server *server, int64_t start)
{
    const struct screen_sync_source *source = &server->source;
    int64_t per_viewer =
        INTERVAL_PER_VIEWER +
        INTERVAL_PER_REDRAW * screen_sync_rows_changed(source, server->published) / source->rows;
    int64_t interval =
        source->generation > server->published ? per_viewer * server->screen.viewers : 0;

    /* Allow for the time spent encoding, which matters on a very large screen. */
    interval += 2 * (clock_now() - start);
    server->next_round = start + max_int64(interval, MIN_ROUND_INTERVAL);
    server->published = source->generation;
}

/* The timer's callback. It runs for each round, and between rounds when a viewer awaits an echo. */
static void publish(void *context, short revents)
{
    struct server *server = context;
    int64_t start = clock_now();

    (void)revents;
    update_screen(server);
    if (start >= server->next_round)
        begin_round(server, start);
    else if (server->source.generation > server->published)
        server->timer->deadline = server->next_round;
    server->echo_wanted = false;
    for (size_t i = 0; i < server->client_count; i++) {
        struct client *client = server->clients[i];

        send_state_if_due(client);
        client->echo_tries -= client->echo_tries > 0 && client->ready;
        server->echo_wanted |= client->echo_tries > 0 && client->ready;
    }
}

void server_changed(struct server *server)
{
    if (!server->session)
        return;
    server->stale = true;
    if (server->screen.viewers > 0)
        server->timer->deadline = server->echo_wanted ? 0 : server->next_round;
    if (!server->input_paused || session_congested(server->session))
        return;
    server->input_paused = false;
    for (size_t i = 0; i < server->client_count; i++)
        if (server->clients[i]->channel.held)
            server->clients[i]->channel.watch->deadline = 0;
}

static void remove_client(struct client *client)
{
    struct server *server = client->server;
    size_t index = 0;

    while (server->clients[index] != client)
        index++;
    server->clients[index] = server->clients[--server->client_count];
    if (is_viewer(client)) {
        log_note("%s: left; %u watching", client->who, --server->screen.viewers);
        server_changed(server);
    }
    if (server->session)
        server->listen_socket->events = POLLIN;
    if (server->session && client->pasting)
        session_act(server->session, (struct action){ACTION_PASTE, false});
    channel_close(&client->channel);
    free(client);
}

/* Stops reading from the client. client_ready removes it once its output has been sent. */
static void close_when_sent(struct client *client)
{
    client->closing = client->channel.held = true;
    client->channel.watch->deadline = 0;
}

/* Logs why the client is refused, makes one attempt to tell it, and disconnects it. */
static void PRINTF_LIKE(2, 3) refuse(struct client *client, const char *format, ...)
{
    struct exit_message exit_message = {.status = STATUS_BROKEN, .failed = true};
    va_list values;

    va_start(values, format);
    vsnprintf(exit_message.text, sizeof exit_message.text, format, values);
    va_end(values);
    log_note("%s: refused: %s", client->who, exit_message.text);
    protocol_put_exit(&client->channel.out, &exit_message);
    channel_flush(&client->channel);
    buffer_truncate(&client->channel.out, 0);
    close_when_sent(client);
}

static void send_summary(struct client *client)
{
    const struct server *server = client->server;
    const struct line *line = session_line(server->session);
    struct summary summary = {.age = (uint64_t)((clock_now() - server->started) / SECOND),
                              .viewers = server->screen.viewers,
                              .line_up = line->state == LINE_UP};

    snprintf(summary.model, sizeof summary.model, "%s", session_model(server->session)->type->name);
    snprintf(summary.line, sizeof summary.line, "%s", line->name);
    protocol_put_summary(&client->channel.out, &summary);
    close_when_sent(client);
}

static void handle_hello(struct client *client, const struct request *hello)
{
    struct server *server = client->server;
    unsigned limit = SERVER_MAX_CLIENTS - (hello->role == ROLE_WATCHER ? SERVER_WRITER_RESERVE : 0);

    if (hello->version != PROTOCOL_VERSION && hello->role != ROLE_LISTER) {
        refuse(client,
               "it speaks version %d of the viewer protocol, not %u; use the vintty that "
               "serves it, or stop it and serve it again",
               PROTOCOL_VERSION, hello->version);
        return;
    }
    if (*hello->text)
        snprintf(client->who, sizeof client->who, "%s", hello->text);
    if (hello->role == ROLE_LISTER) {
        send_summary(client);
    } else if (server->screen.viewers >= limit) {
        refuse(client, "it has its limit of %u windows; try again later", limit);
    } else {
        client->role = hello->role;
        log_note("%s: joined %s; %u watching", client->who,
                 client->role == ROLE_WATCHER ? "read-only" : "to type", ++server->screen.viewers);
        server_changed(server);
        update_screen(server);
        put_state(client);
    }
}

static void notify(struct client *client, const char *text)
{
    if (!client->closing && client->channel.out.length < NOTICE_BACKLOG) {
        protocol_put_plain(&client->channel.out, MESSAGE_NOTICE, text);
        channel_flush(&client->channel);
    }
}

static void handle_request(struct client *client, const struct request *request)
{
    struct server *server = client->server;
    struct error error;

    if (request->kind == MESSAGE_HELLO) {
        handle_hello(client, request);
    } else if (request->kind == MESSAGE_READY) {
        client->ready = true;
    } else if (request->kind == MESSAGE_ACTION) {
        client->echo_tries = ECHO_TRIES;
        if (request->action.kind == ACTION_PASTE)
            client->pasting = request->action.a;
        session_act(server->session, request->action);
    } else if (request->kind == MESSAGE_FETCH) {
        client->fetching = true;
        client->fetch_before = request->before;
    } else if (request->kind == MESSAGE_RECONNECT) {
        if (!session_reconnect(server->session))
            notify(client, "The line is not down");
    } else if (!session_command(server->session, request->command, request->text,
                                request->directory, &error)) {
        notify(client, error.text);
    }
}

/*
 * Handles the client's complete messages. If the next message is an action and the line is
 * congested, holds the channel and returns; server_changed resumes it when the line has drained.
 */
static void read_requests(struct client *client)
{
    struct server *server = client->server;
    struct request request;
    struct wire message;

    while (!client->closing) {
        const struct buffer *in = &client->channel.in;

        client->channel.held = client->role >= ROLE_WRITER && in->length > 0 &&
                               in->bytes[0] == MESSAGE_ACTION && session_congested(server->session);
        server->input_paused |= client->channel.held;
        if (client->channel.held)
            return;

        enum wire_result result = wire_take(&client->channel.in, PROTOCOL_REQUEST_LIMIT, &message);
        if (result == WIRE_INCOMPLETE)
            return;
        if (result == WIRE_TOO_LONG || !protocol_read_request(&message, &request))
            refuse(client, "that is not the viewer protocol");
        else if (!protocol_allows(client->role, &request))
            refuse(client, "this window may not do that");
        else
            handle_request(client, &request);
    }
}

static void serve_client(struct client *client)
{
    struct server *server = client->server;

    channel_receive(&client->channel);
    read_requests(client);
    if (client->role == ROLE_NONE && !client->closing && clock_now() >= client->hello_deadline)
        refuse(client, "it was not greeted in time");
    if (!client->closing)
        client->channel.watch->deadline =
            client->role == ROLE_NONE ? client->hello_deadline : NEVER;
    channel_flush(&client->channel);
    send_scrollback_if_due(client);
    send_state_if_due(client);
    if (client->echo_tries > 0 && client->ready) {
        server->echo_wanted = true;
        if (server->stale)
            server->timer->deadline = 0;
    }
}

static void client_ready(void *context, short revents)
{
    struct client *client = context;

    (void)revents;
    if (client->closing)
        channel_flush(&client->channel);
    else
        serve_client(client);
    if (client->closing ? client->channel.out.length == 0 : client->channel.ended)
        remove_client(client);
}

static void add_client(struct server *server, int fd)
{
    pid_t pid;

    if (!compat_peer_is_this_user(fd, &pid)) {
        log_note("a process of another user: refused");
        close(fd);
        return;
    }
    struct client *client = xcalloc(1, sizeof *client);
    client->server = server;
    snprintf(client->who, sizeof client->who, "local process");
    if (pid > 0)
        string_append(client->who, sizeof client->who, " %ld", (long)pid);
    channel_open(&client->channel, fd, server->loop, client_ready, client);
    client->channel.watch->deadline = client->hello_deadline = clock_now() + HELLO_TIMEOUT;
    server->clients[server->client_count++] = client;
}

/* Accepts one connection. At MAX_CONNECTIONS, new clients wait in the socket's listen queue. */
static void accept_client(void *context, short revents)
{
    struct server *server = context;

    (void)revents;
    server->listen_socket->events = server->client_count < MAX_CONNECTIONS ? POLLIN : 0;
    if (!server->listen_socket->events)
        return;
    int fd = compat_accept(server->listen_socket->fd, NULL, NULL);
    if (fd >= 0) {
        add_client(server, fd);
    } else if (errno != EAGAIN && errno != EINTR) {
        server->listen_socket->events = 0;
        server->listen_socket->deadline = clock_now() + ACCEPT_RETRY_DELAY;
    }
}

struct server *server_open(int listen_fd, struct session *session, struct server_settings settings,
                           struct loop *loop)
{
    struct server *server = xcalloc(1, sizeof *server);

    server->loop = loop;
    server->session = session;
    server->settings = settings;
    server->screen.reconnects = settings.reconnects;
    server->started = clock_now();
    server->timer = loop_watch(loop, publish, server);
    server->listen_socket = loop_watch(loop, accept_client, server);
    server->listen_socket->fd = listen_fd;
    server->listen_socket->events = POLLIN;
    return server;
}

void server_notify(struct server *server, const char *text)
{
    for (size_t i = 0; i < server->client_count; i++)
        if (server->clients[i]->role == ROLE_OWNER)
            notify(server->clients[i], text);
}

void server_send_exit(struct server *server, const struct exit_message *exit_message)
{
    server->stale = true;
    update_screen(server);
    server->session = NULL;
    server->listen_socket->events = 0;
    server->listen_socket->deadline = NEVER;
    loop_unwatch(server->timer);
    for (size_t i = 0; i < server->client_count; i++) {
        struct client *client = server->clients[i];

        if (is_viewer(client) && !client->closing) {
            put_state(client);
            protocol_put_exit(&client->channel.out, exit_message);
            close_when_sent(client);
        } else if (!client->closing) {
            /* Leave the connection open: `vintty stop` waits for server_close to close it. */
            client->channel.watch->events = 0;
            client->channel.watch->deadline = NEVER;
        }
    }
}

size_t server_client_count(const struct server *server)
{
    return server->screen.viewers;
}

void server_close(struct server *server)
{
    for (size_t left = server->client_count; left > 0; left--)
        remove_client(server->clients[left - 1]);
    close(server->listen_socket->fd);
    loop_unwatch(server->listen_socket);
    screen_sync_source_free(&server->source);
    frame_free(&server->screen.frame);
    free(server);
}
