/*
 * Authenticates an ssh client, and relays bytes between its channel and a viewer (viewer_pty.h). A
 * client may open one session channel, and ask for a pty and a shell on it; the viewer runs in
 * place of the shell. Commands, subsystems, forwarding and every other request are refused.
 */
#include "src/ssh/connection.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/base/loop.h"
#include "src/server/log.h"
#include "src/server/socket_dir.h"
#include "src/ssh/viewer_pty.h"

enum {
    MAX_REFUSALS = 32,
    MAX_UNANSWERED = 3,        /* keepalive messages, after which the client is taken to be gone */
    MAX_GROWTH_KIB = 64 << 10, /* how much the process may grow after it starts */
    SOCKET_BACKLOG = 64 << 10, /* a small send buffer, so that a slow link skips frames */
    MAX_WRITE = 32 << 10       /* the most bytes passed to libssh in one write */
};
/* What libssh's request callbacks return. */
enum { GRANTED = 0, DENIED = 1 };

/*
 * The only environment variables that a client may set. The server's own values are unset first,
 * since they describe the wrong terminal.
 */
static const char *const client_variables[] = {"TERM",   "COLORTERM", "NO_COLOR",
                                               "LC_ALL", "LC_CTYPE",  "LANG"};

struct ssh_connection {
    const struct ssh_connection_params *params;
    int listener_fd;
    ssh_session session;
    ssh_event event;
    ssh_channel channel;
    struct ssh_server_callbacks_struct server_callbacks;
    struct ssh_channel_callbacks_struct channel_callbacks;
    struct ssh_keys watchers, writers;
    enum role role;               /* ROLE_NONE until the client has logged in */
    char who[PROTOCOL_TEXT_SIZE]; /* the client's name in the log */
    int refusals;
    long initial_rss;
    bool has_pty, wants_shell, finished;
    uint32_t unread; /* an upper bound on the input bytes that wait in libssh */
    struct viewer_pty viewer_pty;

    struct ssh_counter_struct traffic;       /* libssh counts the bytes on the socket here */
    uint64_t bytes_heard;                    /* `traffic.in_bytes` when keep_alive last ran */
    uint64_t bytes_written, bytes_delivered; /* as link_is_slow last found them */
    int64_t keepalive_due;
    int unanswered;
};

/* Logs a refused request and returns DENIED. The connection ends after MAX_REFUSALS of them. */
static int PRINTF_LIKE(2, 3) refuse(struct ssh_connection *connection, const char *format, ...)
{
    char what[PROTOCOL_TEXT_SIZE];
    va_list values;

    va_start(values, format);
    vsnprintf(what, sizeof what, format, values);
    va_end(values);
    if (++connection->refusals <= MAX_REFUSALS)
        log_note("%s: refused: %s", connection->who, what);
    connection->finished |= connection->refusals >= MAX_REFUSALS;
    return DENIED;
}

static void set_log_name(struct ssh_connection *connection, const char *user,
                         const char *credential)
{
    char quoted[LOG_QUOTE_SIZE];

    snprintf(connection->who, sizeof connection->who, "ssh %s user %s %s",
             connection->params->address, log_quote(user, quoted), credential);
}

/* Logs in a client that has no key as a watcher, if the session is public. */
static int auth_public(struct ssh_connection *connection, const char *user)
{
    if (!connection->params->rules->is_public || connection->role != ROLE_NONE)
        return SSH_AUTH_DENIED;
    set_log_name(connection, user, "with no key");
    connection->role = ROLE_WATCHER;
    return SSH_AUTH_SUCCESS;
}

/*
 * Handles the "none" method, which clients try first. It is denied if there are writer keys,
 * because a client that got in at once would never offer its key, and so could never type.
 */
static int auth_none(ssh_session session, const char *user, void *context)
{
    struct ssh_connection *connection = context;

    (void)session;
    return connection->writers.count > 0 ? SSH_AUTH_DENIED : auth_public(connection, user);
}

/*
 * Handles the "publickey" method. libssh may call this twice for a key: with no signature, to ask
 * whether the key is acceptable, and then with a signature. Only a valid signature sets the role.
 */
static int auth_pubkey(ssh_session session, const char *user, ssh_key key, char signature_state,
                       void *context)
{
    struct ssh_connection *connection = context;
    char fingerprint[SSH_KEYS_FINGERPRINT_SIZE];
    bool writes = ssh_keys_contain(&connection->writers, key);
    bool watches = writes || connection->params->rules->is_public ||
                   ssh_keys_contain(&connection->watchers, key);

    (void)session;
    if (connection->role != ROLE_NONE || connection->finished)
        return SSH_AUTH_DENIED;
    ssh_keys_fingerprint(key, fingerprint);
    set_log_name(connection, user, fingerprint);
    /*
     * A certificate is never listed. If a public session accepted it, a writer's client would not
     * go on to offer the plain key.
     */
    if (ssh_keys_is_certificate(key)) {
        refuse(connection, "a certificate");
        return SSH_AUTH_DENIED;
    }
    if (!watches || (signature_state != SSH_PUBLICKEY_STATE_NONE &&
                     signature_state != SSH_PUBLICKEY_STATE_VALID)) {
        refuse(connection, watches ? "a bad signature" : "a key that is not listed");
        return SSH_AUTH_DENIED;
    }
    if (signature_state == SSH_PUBLICKEY_STATE_VALID)
        connection->role = writes ? ROLE_WRITER : ROLE_WATCHER;
    return SSH_AUTH_SUCCESS;
}

static int set_variable(ssh_session session, ssh_channel channel, const char *name,
                        const char *value, void *context)
{
    (void)session, (void)channel, (void)context;
    for (size_t i = 0; name && value && i < COUNT(client_variables); i++)
        if (strcmp(name, client_variables[i]) == 0 && strlen(value) < SESSION_NAME_SIZE)
            return setenv(name, value, 1) == 0 ? GRANTED : DENIED;
    return DENIED;
}

static int resize(ssh_session session, ssh_channel channel, int cols, int rows, int width,
                  int height, void *context)
{
    struct viewer_pty *viewer_pty = &((struct ssh_connection *)context)->viewer_pty;

    (void)session, (void)channel;
    viewer_pty_set_pixels(viewer_pty, width, height);
    viewer_pty_resize(viewer_pty, rows, cols);
    return GRANTED;
}

static int handle_pty_request(ssh_session session, ssh_channel channel, const char *term, int cols,
                              int rows, int width, int height, void *context)
{
    ((struct ssh_connection *)context)->has_pty = true;
    set_variable(session, channel, "TERM", term, context);
    return resize(session, channel, cols, rows, width, height, context);
}

static int handle_shell_request(ssh_session session, ssh_channel channel, void *context)
{
    struct ssh_connection *connection = context;

    (void)session, (void)channel;
    if (connection->wants_shell)
        return refuse(connection, "a second window");
    connection->wants_shell = true;
    return GRANTED;
}

static void refuse_agent(ssh_session session, ssh_channel channel, void *context)
{
    (void)session, (void)channel;
    refuse(context, "agent forwarding");
}

/*
 * Records how much input has arrived, but leaves it in libssh until the viewer can take it. The
 * channel's window then fills, which stops the client from sending more.
 */
static int handle_data(ssh_session session, ssh_channel channel, void *bytes, uint32_t length,
                       int is_stderr, void *context)
{
    (void)session, (void)channel, (void)bytes;
    if (is_stderr)
        return (int)length;
    ((struct ssh_connection *)context)->unread = length;
    return 0;
}

static void handle_close(ssh_session session, ssh_channel channel, void *context)
{
    (void)session, (void)channel;
    ((struct ssh_connection *)context)->finished = true;
}

static ssh_channel open_channel(ssh_session session, void *context)
{
    struct ssh_connection *connection = context;

    if (connection->role == ROLE_NONE || connection->channel) {
        refuse(connection, "another channel");
        return NULL;
    }
    connection->channel_callbacks = (struct ssh_channel_callbacks_struct){
        .size = sizeof connection->channel_callbacks,
        .userdata = connection,
        .channel_pty_request_function = handle_pty_request,
        .channel_pty_window_change_function = resize,
        .channel_env_request_function = set_variable,
        .channel_shell_request_function = handle_shell_request,
        .channel_auth_agent_req_function = refuse_agent,
        .channel_data_function = handle_data,
        .channel_close_function = handle_close,
    };
    connection->channel = libssh.channel_new(session);
    if (connection->channel)
        libssh.set_channel_callbacks(connection->channel, &connection->channel_callbacks);
    return connection->channel;
}

static int refuse_channel_request(struct ssh_connection *connection, ssh_message message)
{
    char quoted[LOG_QUOTE_SIZE];

    switch (libssh.message_subtype(message)) {
    case SSH_CHANNEL_REQUEST_EXEC:
        return refuse(connection, "the command %s",
                      log_quote(libssh.message_channel_request_command(message), quoted));
    case SSH_CHANNEL_REQUEST_SUBSYSTEM:
        return refuse(connection, "the subsystem %s",
                      log_quote(libssh.message_channel_request_subsystem(message), quoted));
    case SSH_CHANNEL_REQUEST_X11:
        return refuse(connection, "X11 forwarding");
    default:
        return DENIED;
    }
}

/*
 * Accepts keyboard-interactive authentication with no prompts, if the session is public. This lets
 * in a client with no key when auth_none has denied it. Other methods are refused.
 */
static int auth_other(struct ssh_connection *connection, ssh_message message)
{
    if (libssh.message_subtype(message) != SSH_AUTH_METHOD_INTERACTIVE ||
        auth_public(connection, libssh.message_auth_user(message)) != SSH_AUTH_SUCCESS)
        return refuse(connection, "a login without a key");
    libssh.message_auth_reply_success(message, 0);
    return GRANTED;
}

/*
 * Handles the messages that have no callback of their own. When this returns DENIED, libssh sends
 * its default reply, which refuses everything but the service request that starts a login.
 */
static int handle_message(ssh_session session, ssh_message message, void *context)
{
    (void)session;
    switch (libssh.message_type(message)) {
    case SSH_REQUEST_AUTH:
        return auth_other(context, message);
    case SSH_REQUEST_CHANNEL:
        return refuse_channel_request(context, message);
    case SSH_REQUEST_CHANNEL_OPEN:
        return refuse(context, "forwarding to a port");
    case SSH_REQUEST_GLOBAL:
        return libssh.message_subtype(message) == SSH_GLOBAL_REQUEST_TCPIP_FORWARD
                   ? refuse(context, "forwarding from a port")
                   : DENIED;
    default:
        return DENIED;
    }
}

/* Reads a key file afresh for this connection. If that fails, `keys` stays empty. */
static void read_keys(struct ssh_connection *connection, const char *path, struct ssh_keys *keys)
{
    struct error error;

    if (path && !ssh_keys_read(keys, path, NULL, &error))
        log_note("%s: %s", connection->who, error.text);
}

static void tune_socket(int fd)
{
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){SOCKET_BACKLOG}, sizeof(int));
}

/* Sets up the libssh session and exchanges keys. The session is non-blocking afterwards. */
static bool handshake(struct ssh_connection *connection)
{
    const struct ssh_connection_rules *rules = connection->params->rules;
    ssh_bind server = libssh.bind_new();

    connection->session = libssh.new();
    connection->event = libssh.event_new();
    connection->server_callbacks = (struct ssh_server_callbacks_struct){
        .size = sizeof connection->server_callbacks,
        .userdata = connection,
        .auth_none_function = auth_none,
        .auth_pubkey_function = auth_pubkey,
        .channel_open_request_session_function = open_channel,
    };
    if (!server || !connection->session || !connection->event ||
        libssh.bind_options_set(server, SSH_BIND_OPTIONS_PROCESS_CONFIG, &(bool){false}) !=
            SSH_OK ||
        libssh.bind_options_set(server, SSH_BIND_OPTIONS_IMPORT_KEY, rules->host_key) != SSH_OK ||
        libssh.bind_accept_fd(server, connection->session, connection->params->fd) != SSH_OK)
        return false;
    libssh.set_counters(connection->session, &connection->traffic, NULL);
    libssh.set_server_callbacks(connection->session, &connection->server_callbacks);
    libssh.set_message_callback(connection->session, handle_message, connection);
    libssh.set_auth_methods(
        connection->session,
        (int)(SSH_AUTH_METHOD_PUBLICKEY | (rules->is_public ? SSH_AUTH_METHOD_INTERACTIVE : 0)));
    if (libssh.handle_key_exchange(connection->session) != SSH_OK)
        return false;
    libssh.set_blocking(connection->session, 0);
    return libssh.event_add_session(connection->event, connection->session) == SSH_OK;
}

/* Returns the most memory that this process has had resident, in KiB. */
static long peak_rss(void)
{
    struct rusage usage = {0};

    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

static bool is_sending(const struct ssh_connection *connection)
{
    return libssh.get_poll_flags(connection->session) & SSH_WRITE_PENDING;
}

/*
 * Returns whether the client's machine has received some, but not all, of what had been written at
 * the previous call. A request for an answer may then still be waiting its turn.
 */
static bool link_is_slow(struct ssh_connection *connection)
{
    int queued = 0;

    ioctl(connection->params->fd, TIOCOUTQ, &queued);
    uint64_t delivered = connection->traffic.out_bytes - (uint64_t)queued;
    bool slow = delivered > connection->bytes_delivered && delivered < connection->bytes_written;

    connection->bytes_written = connection->traffic.out_bytes;
    connection->bytes_delivered = delivered;
    return slow;
}

/*
 * Asks a silent client to answer, and ends the connection if it has not for MAX_UNANSWERED
 * intervals. TCP's own keepalive takes hours, and does not notice a client that hangs behind a
 * proxy. Before the viewer starts, the listener's limit on the time to log in applies instead.
 */
static void keep_alive(struct ssh_connection *connection)
{
    int64_t now = clock_now();

    if (connection->traffic.in_bytes != connection->bytes_heard) {
        connection->bytes_heard = connection->traffic.in_bytes;
        connection->unanswered = 0;
    } else if (now < connection->keepalive_due) {
        return;
    } else if (link_is_slow(connection)) {
        connection->unanswered = 0;
    } else if (connection->unanswered++ < MAX_UNANSWERED) {
        /* After an answered request, libssh's first call only collects the answer. */
        libssh.send_keepalive(connection->session);
        libssh.send_keepalive(connection->session);
    } else {
        log_note("%s: dropped: it has stopped answering", connection->who);
        connection->finished = true;
    }
    connection->keepalive_due = now + connection->params->rules->keepalive_interval;
}

/*
 * Waits for the socket, for `other` if it has events, or for the keepalive interval, and lets
 * libssh process what has arrived. Returns false once the connection has ended.
 */
static bool step(struct ssh_connection *connection, struct pollfd other)
{
    struct pollfd ready[] = {
        {connection->params->fd, is_sending(connection) ? POLLIN | POLLOUT : POLLIN}, other};

    if (connection->finished ||
        libssh.get_status(connection->session) & (SSH_CLOSED | SSH_CLOSED_ERROR))
        return false;
    poll(ready, other.events ? 2 : 1,
         (int)(connection->params->rules->keepalive_interval / MILLISECOND));
    if (ready[0].revents && libssh.event_dopoll(connection->event, 0) == SSH_ERROR)
        connection->finished = true;
    /*
     * libssh buffers without limit both data sent beyond the channel's window and replies that the
     * client does not read, so limit the growth of the whole process.
     */
    if (peak_rss() - connection->initial_rss > MAX_GROWTH_KIB) {
        refuse(connection, "more than it may send");
        connection->finished = true;
    }
    return !connection->finished;
}

/*
 * Moves the waiting input from libssh to the viewer's buffer, if that buffer is empty, and returns
 * whether it did. It reads all the input at once, because any read makes libssh reopen the
 * channel's window in full.
 */
static bool read_input(struct ssh_connection *connection)
{
    uint32_t wanted = connection->unread;

    if (wanted == 0 || connection->viewer_pty.input.length > 0)
        return false;
    connection->unread = 0;
    uint8_t *bytes = xcalloc(wanted, 1);
    int length = libssh.channel_read_nonblocking(connection->channel, bytes, wanted, 0);
    if (length > 0)
        buffer_append(&connection->viewer_pty.input, bytes, (size_t)length);
    free(bytes);
    return true;
}

/* Sends as much of the viewer's output as the channel's window and the socket will take. */
static void send_output(struct ssh_connection *connection)
{
    struct buffer *output = &connection->viewer_pty.output;

    while (output->length > 0 && !is_sending(connection)) {
        size_t room = min_size(libssh.channel_window_size(connection->channel), MAX_WRITE);
        int sent = room ? libssh.channel_write(connection->channel, output->bytes,
                                               (uint32_t)min_size(output->length, room))
                        : 0;

        connection->finished |= sent == SSH_ERROR;
        if (sent <= 0)
            break;
        buffer_consume(output, (size_t)sent);
    }
}

/*
 * Copies bytes both ways until the viewer or the connection ends, and returns the viewer's exit
 * status. The pty is not read while earlier output is unsent, so on a slow link the viewer blocks
 * and skips frames.
 */
static int relay(struct ssh_connection *connection)
{
    struct viewer_pty *viewer_pty = &connection->viewer_pty;

    do {
        keep_alive(connection);
        viewer_pty_exchange(viewer_pty);
        /*
         * While libssh sends it may receive input, and while it reads it may receive room to send.
         */
        do
            send_output(connection);
        while (read_input(connection));
    } while (!(viewer_pty->ended && viewer_pty->output.length == 0) &&
             step(connection, viewer_pty_pollfd(viewer_pty)));
    return viewer_pty_close(viewer_pty);
}

/* Tells the client and the log why no viewer is started. Returns `status`. */
static int refuse_shell(struct ssh_connection *connection, const char *why, int status)
{
    char *text = xasprintf("vintty: %s\r\n", why);

    refuse(connection, "%s", why);
    libssh.channel_write_stderr(connection->channel, text, (uint32_t)strlen(text));
    free(text);
    return status;
}

/* Asks the listener whether there is room for this client. */
static bool ask_for_room(const struct ssh_connection *connection)
{
    uint8_t role = (uint8_t)connection->role, granted;

    return write(connection->listener_fd, &role, 1) == 1 &&
           read(connection->listener_fd, &granted, 1) == 1 && granted;
}

static int run_viewer(struct ssh_connection *connection)
{
    struct client_settings settings = {connection->params->rules->session_name, connection->role,
                                       .remote = true, .who = connection->who};

    if (!connection->has_pty)
        return refuse_shell(connection, "watching needs a terminal; use ssh -t", STATUS_USAGE);
    if (!ask_for_room(connection))
        return refuse_shell(connection, "Too many are watching; try again later", STATUS_BROKEN);
    if (!viewer_pty_open(&connection->viewer_pty, settings))
        return refuse_shell(connection, "no pty or process is free; try again later",
                            STATUS_BROKEN);
    return relay(connection);
}

/*
 * Sends the exit status, and waits for the client to disconnect. If the client stays, SIGALRM ends
 * the process.
 */
static void close_channel(struct ssh_connection *connection, int status)
{
    alarm(5);
    libssh.channel_request_send_exit_status(connection->channel, status);
    libssh.channel_send_eof(connection->channel);
    libssh.channel_close(connection->channel);
    while (step(connection, (struct pollfd){0}))
        continue;
}

void ssh_connection_serve(void *params, int listener_fd)
{
    struct ssh_connection connection = {
        .params = params, .listener_fd = listener_fd, .viewer_pty = {.master = -1}};
    char quoted[LOG_QUOTE_SIZE];

    /*
     * Leave the server's process group. Ctrl-C at a server in the foreground must reach only the
     * server, which then sends each viewer its exit message.
     */
    setsid();
    signal(SIGPIPE, SIG_IGN);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    for (size_t i = 0; i < COUNT(client_variables); i++)
        unsetenv(client_variables[i]);
    snprintf(connection.who, sizeof connection.who, "ssh %s", connection.params->address);
    tune_socket(connection.params->fd);
    read_keys(&connection, connection.params->rules->watcher_keys, &connection.watchers);
    read_keys(&connection, connection.params->rules->writer_keys, &connection.writers);
    connection.initial_rss = peak_rss();
    if (!handshake(&connection)) {
        refuse(&connection, "no ssh handshake: %s",
               log_quote(connection.session ? libssh.get_error(connection.session) : "", quoted));
        return;
    }
    while (!connection.wants_shell && step(&connection, (struct pollfd){0}))
        continue;
    if (connection.wants_shell && !connection.finished)
        close_channel(&connection, run_viewer(&connection));
    else if (connection.refusals == 0)
        log_note("%s: hung up without a window", connection.who);
}
