/*
 * Runs one ssh connection: exchanges keys, waits for the client to log in and ask for a shell, and
 * then relays bytes between its channel and a viewer (viewer_pty.h), which takes the shell's place.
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

#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/base/loop.h"
#include "src/server/log.h"
#include "src/ssh/state.h"

enum {
    MAX_REFUSALS = 32,
    MAX_UNANSWERED = 3,        /* keepalive messages, after which the client is taken to be gone */
    MAX_GROWTH_KIB = 64 << 10, /* how much the process may grow after it starts */
    SOCKET_BACKLOG = 64 << 10, /* a small send buffer, so that a slow link skips frames */
    MAX_WRITE = 32 << 10       /* the most bytes passed to libssh in one write */
};
int ssh_connection_refuse(struct ssh_connection *connection, const char *format, ...)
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
    if (!server || !connection->session || !connection->event ||
        libssh.bind_options_set(server, SSH_BIND_OPTIONS_PROCESS_CONFIG, &(bool){false}) !=
            SSH_OK ||
        libssh.bind_options_set(server, SSH_BIND_OPTIONS_IMPORT_KEY, rules->host_key) != SSH_OK ||
        libssh.bind_accept_fd(server, connection->session, connection->params->fd) != SSH_OK)
        return false;
    libssh.set_counters(connection->session, &connection->traffic, NULL);
    ssh_auth_start(connection);
    ssh_requests_start(connection);
    libssh.set_server_callbacks(connection->session, &connection->server_callbacks);
    if (libssh.handle_key_exchange(connection->session) != SSH_OK)
        return false;
    libssh.set_blocking(connection->session, 0);
    return libssh.event_add_session(connection->event, connection->session) == SSH_OK;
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
    if (compat_peak_rss() - connection->initial_rss > MAX_GROWTH_KIB) {
        ssh_connection_refuse(connection, "more than it may send");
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

    ssh_connection_refuse(connection, "%s", why);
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
        .params = params,
        .listener_fd = listener_fd,
        .server_callbacks = {.size = sizeof connection.server_callbacks, .userdata = &connection},
        .viewer_pty = {.master = -1}};
    char quoted[LOG_QUOTE_SIZE];

    /*
     * Leave the server's process group. Ctrl-C at a server in the foreground must reach only the
     * server, which then sends each viewer its exit message.
     */
    setsid();
    signal(SIGPIPE, SIG_IGN);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    snprintf(connection.who, sizeof connection.who, "ssh %s", connection.params->address);
    tune_socket(connection.params->fd);
    ssh_auth_read_keys(&connection);
    connection.initial_rss = compat_peak_rss();
    if (!handshake(&connection)) {
        ssh_connection_refuse(
            &connection, "no ssh handshake: %s",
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
