/*
 * The menu's quit and detach commands both detach, and leave the session running. A user who quits
 * out of habit must not end a session that others are watching.
 */
#include "src/server/client.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/server/channel.h"
#include "src/server/model_digest.h"
#include "src/server/screen_sync.h"
#include "src/server/scrollback_sync.h"
#include "src/server/socket_dir.h"
#include "src/view/pager.h"

/* How long to wait for the first screen. */
#define REPLY_TIMEOUT (30 * SECOND)

enum {
    TYPING_BACKLOG = 64 << 10, /* the view stops reading keys while more than this is unsent */
    EXIT_LINGER_MS = 2000
};

static const char too_old[] = "The vintty that serves this session is too old for that";

struct client_state {
    struct client_settings settings;
    const struct view_settings *view_settings;
    struct loop *loop;
    struct channel channel;
    struct screen_sync_peer peer;
    struct shared_screen screen;
    struct scrollback_fetch fetch;
    bool fetching;
    struct view *view; /* NULL until the first screen has come */
    bool view_failed;  /* the view could not be opened, and `view_error` says why */
    struct error *view_error;
    bool ready_pending; /* the last STATE has not been answered with READY yet */
    bool detached;      /* the user chose to leave */
    bool disconnected;  /* the connection has ended, and `exit_message` says why */
    struct exit_message exit_message;
};

static void take_frame(void *context, struct frame *frame)
{
    frame_update(frame, &((struct client_state *)context)->screen.frame);
}

static void detach(void *context)
{
    struct client_state *client = context;

    client->detached = true;
    loop_stop(client->loop, STATUS_OK);
}

/*
 * Returns the buffer for messages to the server, and has the loop write it after this callback.
 * Writing later lets the keys of a paste go out together.
 */
static struct buffer *output_buffer(struct client_state *client)
{
    if (client->view)
        client->channel.watch->deadline = 0;
    else
        client->channel.watch->events |= POLLOUT;
    return &client->channel.out;
}

static void act(void *context, struct action action)
{
    struct client_state *client = context;
    const struct screen_sync_peer *peer = &client->peer;

    if (action.kind == ACTION_KEY && peer->type == &peer->older)
        action.a = model_digest_older_key(peer->type, peer->older_keys, action.a);
    if (peer->version >= 2 || (action.kind != ACTION_PASTE && action.kind != ACTION_STROKE))
        protocol_put_action(output_buffer(client), action);
}

static void reconnect(void *context)
{
    protocol_put_plain(output_buffer(context), MESSAGE_RECONNECT, NULL);
}

/* Makes Enter reconnect the line while it is down. Returns whether the key was consumed. */
static bool intercept(void *context, struct keystroke stroke)
{
    struct client_state *client = context;
    bool reconnects = stroke.code == STROKE_ENTER && client->screen.line_down;

    if (reconnects)
        reconnect(client);
    return reconnects;
}

static bool congested(void *context)
{
    return ((struct client_state *)context)->channel.out.length > TYPING_BACKLOG;
}

/* Sends the client's current folder with the command, since the server has its own. */
static bool command(void *context, enum line_command kind, const char *argument,
                    struct error *error)
{
    struct client_state *client = context;
    char path[PATH_MAX];

    if (client->peer.version >= 2) {
        if (!getcwd(path, sizeof path))
            return error_set(error, "cannot tell the current folder: %s", strerror(errno));
        protocol_put_command(output_buffer(client), kind, argument ? argument : "", path);
        return true;
    }
    if (kind != LINE_SEND_TEXT)
        return error_set(error, "%s", too_old);
    if (!realpath(argument, path))
        return error_set(error, "cannot read %s: %s", argument, strerror(errno));
    protocol_put_plain(output_buffer(client), MESSAGE_SEND_FILE, path);
    return true;
}

/* Passes what has been fetched to the view, followed by `notice` unless that is NULL. */
static void show_scrollback(struct client_state *client, const char *notice)
{
    struct scrollback rows = scrollback_sync_finish(&client->fetch);

    client->fetching = false;
    view_show_scrollback(client->view, &rows);
    scrollback_clear(&rows);
    if (notice)
        view_notify(client->view, "%s", notice);
}

static void fetch_scrollback(void *context)
{
    struct client_state *client = context;

    if (client->peer.version < 2) {
        show_scrollback(client, too_old);
    } else if (!client->fetching) {
        client->fetching = true;
        protocol_put_fetch(output_buffer(client), client->fetch.before);
    }
}

static bool read_scrollback(struct client_state *client, struct wire *message)
{
    if (!scrollback_sync_read(&client->fetch, message))
        return false;
    if (client->fetch.refused)
        show_scrollback(client, "This session does not show its scrollback to read-only windows");
    else if (client->fetch.complete)
        show_scrollback(client, NULL);
    else
        protocol_put_fetch(output_buffer(client), client->fetch.before);
    return true;
}

/* Opens the view once the first screen has named the model. On failure, stops the loop. */
static bool open_view(struct client_state *client)
{
    struct view_client callbacks = {.context = client,
                                    .take_frame = take_frame,
                                    .quit = detach,
                                    .detach = detach,
                                    .fetch_scrollback = fetch_scrollback,
                                    .joins_late = true,
                                    .restricted = client->settings.remote,
                                    .help =
                                        "Quitting and detaching both leave the session running.\n"};

    if (client->settings.role >= ROLE_WRITER) {
        callbacks.act = act;
        callbacks.intercept = intercept;
        callbacks.congested = congested;
        callbacks.reconnect = client->screen.reconnects ? reconnect : NULL;
    }
    if (client->settings.role == ROLE_OWNER)
        callbacks.command = command;
    if (view_check(client->view_settings, client->screen.frame.type, client->view_error))
        client->view =
            view_open(client->view_settings, client->loop, callbacks, client->view_error);
    if (!client->view) {
        client->view_failed = true;
        loop_stop(client->loop, STATUS_BROKEN);
        return false;
    }
    client->channel.watch->deadline = NEVER;
    return true;
}

/*
 * Sets the status bar's text. When the line is not up, the server's text names the host, which a
 * remote viewer is not told. When it is down, the text ends with advice on how to reconnect, after
 * a semicolon, which only a client that may type is given.
 */
static void update_bar(struct client_state *client)
{
    const struct shared_screen *screen = &client->screen;
    bool may_type = client->settings.role >= ROLE_WRITER;
    const char *state = screen->state, *advice = screen->line_down ? strrchr(state, ';') : NULL;
    int length = advice ? (int)(advice - state) : PROTOCOL_TEXT_SIZE;

    if (client->settings.remote && !screen->line_up && screen->urgent) {
        state = screen->line_down ? "the line is down" : "waiting for the host";
        length = PROTOCOL_TEXT_SIZE;
    }
    char *text =
        xasprintf("%.*s%s%s%s: %u watching, %s", length, state, advice && may_type ? advice : "",
                  *state ? "  " : "", client->settings.name, screen->viewers,
                  may_type ? "you may type" : "read-only");
    view_set_state(client->view, text, screen->urgent);
    free(text);
}

static void disconnect(struct client_state *client)
{
    client->disconnected = true;
    loop_stop(client->loop, client->exit_message.status);
}

static void fail(struct client_state *client, const char *why)
{
    client->exit_message = (struct exit_message){.status = STATUS_BROKEN, .failed = true};
    snprintf(client->exit_message.text, sizeof client->exit_message.text, "%s", why);
    disconnect(client);
}

/* Handles one message. Returns false if it is invalid, and may then put a reason in `error`. */
static bool handle_message(struct client_state *client, struct wire *message, struct error *error)
{
    char notice[PROTOCOL_TEXT_SIZE];

    if (message->kind == MESSAGE_STATE) {
        if (!screen_sync_read(&client->screen, &client->peer, message, error))
            return false;
        if (!client->view && !open_view(client))
            return true; /* The message itself was valid. */
        update_bar(client);
        view_invalidate(client->view);
        client->ready_pending = true;
    } else if (message->kind == MESSAGE_NOTICE && client->view) {
        wire_string(message, notice, sizeof notice);
        view_notify(client->view, "%s", notice);
    } else if (message->kind == MESSAGE_ENTRY) {
        return screen_sync_read_entry(&client->peer, message, error);
    } else if (message->kind == MESSAGE_SCROLLBACK && client->fetching) {
        return read_scrollback(client, message);
    } else if (protocol_read_exit(message, &client->exit_message)) {
        disconnect(client);
    } else {
        return false;
    }
    return true;
}

static void read_messages(struct client_state *client)
{
    enum wire_result result;
    struct wire message;
    struct error error;

    while (!client->disconnected && !client->view_failed &&
           (result = wire_take(&client->channel.in, PROTOCOL_STATE_LIMIT, &message)) !=
               WIRE_INCOMPLETE) {
        error_set(&error,
                  "it does not speak version %u of the viewer protocol; use the vintty "
                  "that serves it",
                  client->peer.version);
        if (result == WIRE_TOO_LONG || !handle_message(client, &message, &error))
            fail(client, error.text);
    }
}

static void channel_ready(void *context, short revents)
{
    struct client_state *client = context;
    struct channel *channel = &client->channel;
    bool was_congested = congested(client);

    if (revents & ~POLLOUT)
        channel_receive(channel);
    read_messages(client);
    if (client->disconnected || client->view_failed)
        return;
    if (channel->ended)
        fail(client, "it went away without a word; its log may say why");
    else if (!revents && !client->view)
        fail(client, "it does not answer; is its process stopped?");
    channel_flush(channel);
    if (client->ready_pending && channel->out.length == 0) {
        client->ready_pending = false;
        /* READY is written in the loop's next step, so that the paint comes first. */
        protocol_put_plain(output_buffer(client), MESSAGE_READY, NULL);
    }
    if (was_congested && !congested(client))
        view_invalidate(client->view);
}

/* Sends the keys typed before detaching. Gives up after EXIT_LINGER_MS without progress. */
static void flush_input(struct channel *channel)
{
    struct pollfd writable = {channel->watch->fd, POLLOUT};

    while (channel->out.length > 0 && poll(&writable, 1, EXIT_LINGER_MS) > 0)
        channel_flush(channel);
}

static void print_exit_reason(const struct client_state *client)
{
    const char *name = client->settings.name, *text = client->exit_message.text;
    /*
     * The text after a colon names the session's command or host, so a remote viewer is not shown
     * it.
     */
    bool hides_details = client->settings.remote && !client->exit_message.failed;

    if (client->disconnected)
        warn_user("session %s: %.*s", name, (int)strcspn(text, hides_details ? ":" : ""), text);
    else if (client->detached && client->channel.out.length > 0)
        warn_user("left %s before its host had taken all that was typed", name);
    else if (client->detached && !client->settings.remote)
        warn_user("detached; `vintty attach %s` returns, `vintty stop %s` ends it", name, name);
}

/* Like socket_dir_connect, with an error that names no other session and no folder. */
static int connect_remotely(const char *name, struct error *error)
{
    int fd;

    if (!socket_dir_try(name, &fd, error) || fd < 0)
        error_set(error, "no session '%.80s' answers; check the name, or try again later", name);
    return fd;
}

/*
 * Whether a server of version 1 has refused a newer HELLO. The text of its exit message is the only
 * sign of that.
 */
static bool met_first_version(const struct client_state *client)
{
    return client->peer.version != PROTOCOL_FIRST_VERSION && !client->view &&
           strstr(client->exit_message.text, "it speaks version 1 of");
}

/* Runs one connection to the server, in `client->peer.version`. It returns as client_run does. */
static bool converse(struct client_state *client, int *status, struct error *error)
{
    const struct client_settings *settings = &client->settings;
    int fd = settings->remote ? connect_remotely(settings->name, error)
                              : socket_dir_connect(settings->name, error);

    if (fd < 0)
        return false;
    if (!view_check(client->view_settings, NULL, error)) {
        close(fd);
        return false;
    }
    client->loop = loop_new();
    channel_open(&client->channel, fd, client->loop, channel_ready, client);
    client->channel.watch->deadline = clock_now() + REPLY_TIMEOUT;
    protocol_put_hello(output_buffer(client), client->peer.version, settings->role, settings->who);

    *status = loop_run(client->loop);
    if (client->view)
        view_close(client->view, client->disconnected && !client->exit_message.failed);
    flush_input(&client->channel);
    if (!met_first_version(client))
        print_exit_reason(client);
    channel_close(&client->channel);
    frame_free(&client->screen.frame);
    scrollback_clear(&client->fetch.newest_first);
    loop_free(client->loop);
    return !client->view_failed;
}

bool client_run(struct client_settings settings, const struct view_settings *view_settings,
                int *status, struct error *error)
{
    struct client_state client = {.settings = settings,
                                  .view_settings = view_settings,
                                  .view_error = error,
                                  .peer.version = PROTOCOL_VERSION},
                        retry = client;

    if (!converse(&client, status, error))
        return false;
    retry.peer.version = PROTOCOL_FIRST_VERSION;
    return !met_first_version(&client) || converse(&retry, status, error);
}
