/* Both of the menu's ways out only leave: a habit must not end a session that others watch. */
#include "src/server/client.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/server/channel.h"
#include "src/server/screen_sync.h"
#include "src/server/socket_dir.h"

#define TIME_TO_ANSWER (30 * SECOND)

enum { TYPING_BACKLOG = 64 << 10, EXIT_LINGER_MS = 2000 };

struct window {
    struct client_settings settings;
    const struct view_settings *view_settings;
    struct loop *loop;
    struct channel channel;
    struct shared_screen mirror;
    struct view *view; /* NULL until the first screen has come */
    bool view_failed;  /* the view could not be opened, and `view_error` says why */
    struct error *view_error;
    bool owes_ready;
    bool left, dismissed;
    struct exit_message exit_message;
};

static void take_frame(void *context, struct frame *frame)
{
    frame_copy(frame, &((struct window *)context)->mirror.frame);
}

static void leave(void *context)
{
    struct window *window = context;

    window->left = true;
    loop_stop(window->loop, STATUS_OK);
}

/* What is put there is written when the loop comes round, so a paste goes in large pieces. */
static struct buffer *outbox(struct window *window)
{
    window->channel.watch->events |= POLLOUT;
    return &window->channel.out;
}

static void act(void *context, struct action action)
{
    protocol_put_action(outbox(context), action);
}

static void reconnect(void *context)
{
    protocol_put_plain(outbox(context), MESSAGE_RECONNECT, NULL);
}

static bool intercept(void *context, struct keystroke stroke)
{
    struct window *window = context;
    bool redials = stroke.code == STROKE_ENTER && window->mirror.line_down;

    if (redials)
        reconnect(window);
    return redials;
}

static bool congested(void *context)
{
    return ((struct window *)context)->channel.out.length > TYPING_BACKLOG;
}

/* The session has a current folder of its own. */
static bool send_file(void *context, const char *path, struct error *error)
{
    char whole[PATH_MAX];

    if (!realpath(path, whole))
        return error_set(error, "cannot read %s: %s", path, strerror(errno));
    protocol_put_plain(outbox(context), MESSAGE_SEND_FILE, whole);
    return true;
}

/* Opens the view once the first screen has named the model. On failure, stops the loop. */
static bool open_view(struct window *window)
{
    struct view_client client = {.context = window,
                                 .take_frame = take_frame,
                                 .quit = leave,
                                 .detach = leave,
                                 .restricted = window->settings.remote,
                                 .help =
                                     "Quitting and detaching both leave the session running.\n"};

    if (window->settings.role >= ROLE_WRITER) {
        client.act = act;
        client.intercept = intercept;
        client.congested = congested;
        client.reconnect = window->mirror.reconnects ? reconnect : NULL;
    }
    if (window->settings.role == ROLE_OWNER)
        client.send_file = send_file;
    if (view_check(window->view_settings, window->mirror.frame.type, window->view_error))
        window->view = view_open(window->view_settings, window->loop, client, window->view_error);
    if (!window->view) {
        window->view_failed = true;
        loop_stop(window->loop, STATUS_BROKEN);
        return false;
    }
    window->channel.watch->deadline = NEVER;
    return true;
}

static void describe(struct window *window)
{
    const struct shared_screen *mirror = &window->mirror;
    bool types = window->settings.role >= ROLE_WRITER;
    const char *advice = mirror->line_down && !types ? strrchr(mirror->state, ';') : NULL;
    int length = advice ? (int)(advice - mirror->state) : PROTOCOL_TEXT_SIZE;
    char *text =
        xasprintf("%.*s%s%s: %u watching, %s", length, mirror->state, *mirror->state ? "  " : "",
                  window->settings.name, mirror->windows, types ? "you may type" : "read-only");

    view_set_state(window->view, text, mirror->urgent);
    free(text);
}

static void dismiss(struct window *window)
{
    window->dismissed = true;
    loop_stop(window->loop, window->exit_message.status);
}

static void fail(struct window *window, const char *why)
{
    window->exit_message = (struct exit_message){.status = STATUS_BROKEN, .failed = true};
    snprintf(window->exit_message.text, sizeof window->exit_message.text, "%s", why);
    dismiss(window);
}

static bool take_message(struct window *window, struct wire *message, struct error *error)
{
    char notice[PROTOCOL_TEXT_SIZE];

    if (message->kind == MESSAGE_STATE) {
        if (!screen_sync_read(&window->mirror, message, error))
            return false;
        if (!window->view && !open_view(window))
            return true; /* The message itself was valid. */
        describe(window);
        view_invalidate(window->view);
        window->owes_ready = true;
    } else if (message->kind == MESSAGE_NOTICE && window->view) {
        wire_string(message, notice, sizeof notice);
        view_notify(window->view, "%s", notice);
    } else if (protocol_read_exit(message, &window->exit_message)) {
        dismiss(window);
    } else {
        return false;
    }
    return true;
}

static void take_messages(struct window *window)
{
    enum wire_result result;
    struct wire message;
    struct error error;

    while (!window->dismissed && !window->view_failed &&
           (result = wire_take(&window->channel.in, PROTOCOL_STATE_LIMIT, &message)) !=
               WIRE_INCOMPLETE) {
        error_set(&error,
                  "it does not speak version %d of the viewer protocol; use the vintty "
                  "that serves it",
                  PROTOCOL_VERSION);
        if (result == WIRE_TOO_LONG || !take_message(window, &message, &error))
            fail(window, error.text);
    }
}

static void channel_ready(void *context, short revents)
{
    struct window *window = context;
    struct channel *channel = &window->channel;
    bool was_congested = congested(window);

    if (revents & ~POLLOUT)
        channel_receive(channel);
    take_messages(window);
    if (window->dismissed || window->view_failed)
        return;
    if (channel->ended)
        fail(window, "it went away without a word; its log may say why");
    else if (!revents && !window->view)
        fail(window, "it does not answer; is its process stopped?");
    channel_flush(channel);
    if (window->owes_ready && channel->out.length == 0) {
        window->owes_ready = false;
        protocol_put_plain(&channel->out, MESSAGE_READY, NULL);
        channel_flush(channel);
    }
    if (was_congested && !congested(window))
        view_invalidate(window->view);
}

/* The last keys before leaving are still owed to the host. */
static void finish_typing(struct channel *channel)
{
    struct pollfd writable = {channel->watch->fd, POLLOUT};

    while (channel->out.length > 0 && poll(&writable, 1, EXIT_LINGER_MS) > 0)
        channel_flush(channel);
}

static void say_goodbye(const struct window *window)
{
    const char *name = window->settings.name;

    if (window->dismissed)
        warn_user("session %s: %s", name, window->exit_message.text);
    else if (window->left && window->channel.out.length > 0)
        warn_user("left %s before its host had taken all that was typed", name);
    else if (window->left && !window->settings.remote)
        warn_user("detached; `vintty attach %s` returns, `vintty stop %s` ends it", name, name);
}

bool client_run(struct client_settings settings, const struct view_settings *view_settings,
                int *status, struct error *error)
{
    int fd = socket_dir_connect(settings.name, error);
    struct window window = {
        .settings = settings, .view_settings = view_settings, .view_error = error};

    if (fd < 0)
        return false;
    if (!view_check(view_settings, NULL, error)) {
        close(fd);
        return false;
    }
    window.loop = loop_new();
    channel_open(&window.channel, fd, window.loop, channel_ready, &window);
    window.channel.watch->deadline = clock_now() + TIME_TO_ANSWER;
    protocol_put_hello(outbox(&window), settings.role, settings.who);

    *status = loop_run(window.loop);
    if (window.view)
        view_close(window.view, window.dismissed && !window.exit_message.failed);
    finish_typing(&window.channel);
    say_goodbye(&window);
    channel_close(&window.channel);
    frame_free(&window.mirror.frame);
    loop_free(window.loop);
    return !window.view_failed;
}
