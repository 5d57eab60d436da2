/*
 * Who comes in, and what may be asked: one channel, with a terminal, on which the "shell" is the
 * window. Whatever has no callback here is refused.
 */
#include "src/ssh/connection.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/server/log.h"
#include "src/server/socket_dir.h"
#include "src/ssh/viewer_pty.h"

enum {
    MAX_REFUSALS = 32,
    MAX_GROWTH_KIB = 64 << 10,
    SOCKET_BACKLOG = 64 << 10, /* so that a slow link skips frames rather than falls behind */
    MAX_WRITE = 32 << 10
};
enum { GRANTED = 0, DENIED = 1 };

/* All that is taken from a client's environment, and so never from the server's. */
static const char *const client_variables[] = {"TERM",   "COLORTERM", "NO_COLOR",
                                               "LC_ALL", "LC_CTYPE",  "LANG"};

struct ssh_connection {
    const struct ssh_connection_params *params;
    int ready_fd;
    ssh_session session;
    ssh_event event;
    ssh_channel channel;
    struct ssh_server_callbacks_struct server_callbacks;
    struct ssh_channel_callbacks_struct channel_callbacks;
    struct ssh_keys watchers, writers;
    enum role role;
    char who[PROTOCOL_TEXT_SIZE];
    int refusals;
    long initial_rss;
    bool has_pty, wants_shell, finished;
    uint32_t unread; /* at most so much typing waits in libssh */
    struct viewer_pty viewer_pty;
};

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

static int auth_public(struct ssh_connection *connection, const char *user)
{
    if (!connection->params->rules->is_public || connection->role != ROLE_NONE)
        return SSH_AUTH_DENIED;
    set_log_name(connection, user, "with no key");
    connection->role = ROLE_WATCHER;
    return SSH_AUTH_SUCCESS;
}

/* A client that got in at once would never show that it has a writer's key. */
static int auth_none(ssh_session session, const char *user, void *context)
{
    struct ssh_connection *connection = context;

    (void)session;
    return connection->writers.count > 0 ? SSH_AUTH_DENIED : auth_public(connection, user);
}

/* It is called to ask whether a key would do, and then with the proof that the client has it. */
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
    (void)session, (void)channel, (void)width, (void)height;
    viewer_pty_resize(&((struct ssh_connection *)context)->viewer_pty, rows, cols);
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

/* Typing is left with libssh until the window wants it, which holds the client back. */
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

/* A visitor with no key gets in by an interview of no questions. */
static int auth_other(struct ssh_connection *connection, ssh_message message)
{
    if (libssh.message_subtype(message) != SSH_AUTH_METHOD_INTERACTIVE ||
        auth_public(connection, libssh.message_auth_user(message)) != SSH_AUTH_SUCCESS)
        return refuse(connection, "a login without a key");
    libssh.message_auth_reply_success(message, 0);
    return GRANTED;
}

/* For DENIED, libssh gives its default answer, which is no to all but the start of a login. */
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

/* A file that has gone bad lets nobody in. */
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

/* Waits for the client or for `other`, and lets libssh work. False once the connection is over. */
static bool step(struct ssh_connection *connection, struct pollfd other)
{
    struct pollfd ready[] = {
        {connection->params->fd, is_sending(connection) ? POLLIN | POLLOUT : POLLIN}, other};

    if (connection->finished ||
        libssh.get_status(connection->session) & (SSH_CLOSED | SSH_CLOSED_ERROR))
        return false;
    poll(ready, other.events ? 2 : 1, -1);
    if (ready[0].revents && libssh.event_dopoll(connection->event, 0) == SSH_ERROR)
        connection->finished = true;
    /* libssh keeps whatever a client sends beyond its allowance, and every answer left unread. */
    if (peak_rss() - connection->initial_rss > MAX_GROWTH_KIB) {
        refuse(connection, "more than it may send");
        connection->finished = true;
    }
    return !connection->finished;
}

/* All of it is taken at once, since any read lets the client send as much again. */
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

/* The window blocks while its last drawing is unsent, and so comes to skip frames. */
static int relay(struct ssh_connection *connection)
{
    struct viewer_pty *viewer_pty = &connection->viewer_pty;

    do {
        viewer_pty_exchange(viewer_pty);
        /* Inside either call, libssh may take in what the other was waiting for. */
        do
            send_output(connection);
        while (read_input(connection));
    } while (!(viewer_pty->ended && viewer_pty->output.length == 0) &&
             step(connection, viewer_pty_pollfd(viewer_pty)));
    return viewer_pty_close(viewer_pty);
}

static int refuse_shell(struct ssh_connection *connection, const char *why, int status)
{
    char *text = xasprintf("vintty: %s\r\n", why);

    refuse(connection, "%s", why);
    libssh.channel_write_stderr(connection->channel, text, (uint32_t)strlen(text));
    free(text);
    return status;
}

static int run_viewer(struct ssh_connection *connection)
{
    struct client_settings settings = {connection->params->rules->session_name, connection->role,
                                       .remote = true, .who = connection->who};

    if (!connection->has_pty)
        return refuse_shell(connection, "watching needs a terminal; use ssh -t", STATUS_USAGE);
    if (!viewer_pty_open(&connection->viewer_pty, settings) ||
        write(connection->ready_fd, "", 1) != 1)
        return refuse_shell(connection, "no pty or process is free; try again later",
                            STATUS_BROKEN);
    return relay(connection);
}

/* The client hangs up once it has the status; the alarm is for one that does not. */
static void close_channel(struct ssh_connection *connection, int status)
{
    alarm(5);
    libssh.channel_request_send_exit_status(connection->channel, status);
    libssh.channel_send_eof(connection->channel);
    libssh.channel_close(connection->channel);
    while (step(connection, (struct pollfd){0}))
        continue;
}

void ssh_connection_serve(void *params, int ready_fd)
{
    struct ssh_connection connection = {
        .params = params, .ready_fd = ready_fd, .viewer_pty = {.master = -1}};
    char quoted[LOG_QUOTE_SIZE];

    /* Ctrl-C at a server in the foreground is for the server, which then says farewell. */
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
