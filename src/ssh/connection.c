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
    MAX_RUN = 32 << 10
};
enum { GRANTED = 0, DENIED = 1 };

/* All that is taken from a client's environment, and so never from the server's. */
static const char *const client_variables[] = {"TERM",   "COLORTERM", "NO_COLOR",
                                               "LC_ALL", "LC_CTYPE",  "LANG"};

struct guest {
    const struct guest_call *call;
    int report;
    ssh_session session;
    ssh_event event;
    ssh_channel channel;
    struct ssh_server_callbacks_struct server_callbacks;
    struct ssh_channel_callbacks_struct channel_callbacks;
    struct keyring watchers, writers;
    enum role role;
    char who[PROTOCOL_TEXT_SIZE];
    int refusals;
    long first_size;
    bool has_terminal, wants_window, over;
    uint32_t unread; /* at most so much typing waits in libssh */
    struct booth booth;
};

static int PRINTF_LIKE(2, 3) refuse(struct guest *guest, const char *format, ...)
{
    char what[PROTOCOL_TEXT_SIZE];
    va_list values;

    va_start(values, format);
    vsnprintf(what, sizeof what, format, values);
    va_end(values);
    if (++guest->refusals <= MAX_REFUSALS)
        journal_note("%s: refused: %s", guest->who, what);
    guest->over |= guest->refusals >= MAX_REFUSALS;
    return DENIED;
}

static void name_guest(struct guest *guest, const char *user, const char *credential)
{
    char quoted[JOURNAL_QUOTE_SIZE];

    snprintf(guest->who, sizeof guest->who, "ssh %s user %s %s", guest->call->address,
             journal_quote(user, quoted), credential);
}

static int admit_anyone(struct guest *guest, const char *user)
{
    if (!guest->call->rules->is_public || guest->role != ROLE_NONE)
        return SSH_AUTH_DENIED;
    name_guest(guest, user, "with no key");
    guest->role = ROLE_WATCHER;
    return SSH_AUTH_SUCCESS;
}

/* A client that got in at once would never show that it has a writer's key. */
static int try_nothing(ssh_session session, const char *user, void *context)
{
    struct guest *guest = context;

    (void)session;
    return guest->writers.count > 0 ? SSH_AUTH_DENIED : admit_anyone(guest, user);
}

/* It is called to ask whether a key would do, and then with the proof that the client has it. */
static int try_key(ssh_session session, const char *user, ssh_key key, char proof, void *context)
{
    struct guest *guest = context;
    char fingerprint[KEYRING_FINGERPRINT_SIZE];
    bool writes = keyring_hold(&guest->writers, key);
    bool watches = writes || guest->call->rules->is_public || keyring_hold(&guest->watchers, key);

    (void)session;
    if (guest->role != ROLE_NONE || guest->over)
        return SSH_AUTH_DENIED;
    keyring_fingerprint(key, fingerprint);
    name_guest(guest, user, fingerprint);
    if (!watches || (proof != SSH_PUBLICKEY_STATE_NONE && proof != SSH_PUBLICKEY_STATE_VALID)) {
        refuse(guest, watches ? "a bad signature" : "a key that is not listed");
        return SSH_AUTH_DENIED;
    }
    if (proof == SSH_PUBLICKEY_STATE_VALID)
        guest->role = writes ? ROLE_WRITER : ROLE_WATCHER;
    return SSH_AUTH_SUCCESS;
}

static int set_variable(ssh_session session, ssh_channel channel, const char *name,
                        const char *value, void *context)
{
    (void)session, (void)channel, (void)context;
    for (size_t i = 0; name && value && i < COUNT(client_variables); i++)
        if (strcmp(name, client_variables[i]) == 0 && strlen(value) < PLACE_NAME_SIZE)
            return setenv(name, value, 1) == 0 ? GRANTED : DENIED;
    return DENIED;
}

static int resize(ssh_session session, ssh_channel channel, int cols, int rows, int width,
                  int height, void *context)
{
    (void)session, (void)channel, (void)width, (void)height;
    booth_resize(&((struct guest *)context)->booth, rows, cols);
    return GRANTED;
}

static int grant_terminal(ssh_session session, ssh_channel channel, const char *term, int cols,
                          int rows, int width, int height, void *context)
{
    ((struct guest *)context)->has_terminal = true;
    set_variable(session, channel, "TERM", term, context);
    return resize(session, channel, cols, rows, width, height, context);
}

static int grant_window(ssh_session session, ssh_channel channel, void *context)
{
    struct guest *guest = context;

    (void)session, (void)channel;
    if (guest->wants_window)
        return refuse(guest, "a second window");
    guest->wants_window = true;
    return GRANTED;
}

static void note_agent(ssh_session session, ssh_channel channel, void *context)
{
    (void)session, (void)channel;
    refuse(context, "agent forwarding");
}

/* Typing is left with libssh until the window wants it, which holds the client back. */
static int note_typing(ssh_session session, ssh_channel channel, void *bytes, uint32_t length,
                       int is_stderr, void *context)
{
    (void)session, (void)channel, (void)bytes;
    if (is_stderr)
        return (int)length;
    ((struct guest *)context)->unread = length;
    return 0;
}

static void note_close(ssh_session session, ssh_channel channel, void *context)
{
    (void)session, (void)channel;
    ((struct guest *)context)->over = true;
}

static ssh_channel open_channel(ssh_session session, void *context)
{
    struct guest *guest = context;

    if (guest->role == ROLE_NONE || guest->channel) {
        refuse(guest, "another channel");
        return NULL;
    }
    guest->channel_callbacks = (struct ssh_channel_callbacks_struct){
        .size = sizeof guest->channel_callbacks,
        .userdata = guest,
        .channel_pty_request_function = grant_terminal,
        .channel_pty_window_change_function = resize,
        .channel_env_request_function = set_variable,
        .channel_shell_request_function = grant_window,
        .channel_auth_agent_req_function = note_agent,
        .channel_data_function = note_typing,
        .channel_close_function = note_close,
    };
    guest->channel = libssh.channel_new(session);
    if (guest->channel)
        libssh.set_channel_callbacks(guest->channel, &guest->channel_callbacks);
    return guest->channel;
}

static int refuse_channel_request(struct guest *guest, ssh_message message)
{
    char quoted[JOURNAL_QUOTE_SIZE];

    switch (libssh.message_subtype(message)) {
    case SSH_CHANNEL_REQUEST_EXEC:
        return refuse(guest, "the command %s",
                      journal_quote(libssh.message_channel_request_command(message), quoted));
    case SSH_CHANNEL_REQUEST_SUBSYSTEM:
        return refuse(guest, "the subsystem %s",
                      journal_quote(libssh.message_channel_request_subsystem(message), quoted));
    case SSH_CHANNEL_REQUEST_X11:
        return refuse(guest, "X11 forwarding");
    default:
        return DENIED;
    }
}

/* A visitor with no key gets in by an interview of no questions. */
static int try_other_login(struct guest *guest, ssh_message message)
{
    if (libssh.message_subtype(message) != SSH_AUTH_METHOD_INTERACTIVE ||
        admit_anyone(guest, libssh.message_auth_user(message)) != SSH_AUTH_SUCCESS)
        return refuse(guest, "a login without a key");
    libssh.message_auth_reply_success(message, 0);
    return GRANTED;
}

/* For DENIED, libssh gives its default answer, which is no to all but the start of a login. */
static int answer_other(ssh_session session, ssh_message message, void *context)
{
    (void)session;
    switch (libssh.message_type(message)) {
    case SSH_REQUEST_AUTH:
        return try_other_login(context, message);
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
static void read_keys(struct guest *guest, const char *path, struct keyring *keys)
{
    struct error error;

    if (path && !keyring_read(keys, path, NULL, &error))
        journal_note("%s: %s", guest->who, error.text);
}

static void tune_socket(int fd)
{
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){SOCKET_BACKLOG}, sizeof(int));
}

static bool shake_hands(struct guest *guest)
{
    const struct guest_rules *rules = guest->call->rules;
    ssh_bind server = libssh.bind_new();

    guest->session = libssh.new();
    guest->event = libssh.event_new();
    guest->server_callbacks = (struct ssh_server_callbacks_struct){
        .size = sizeof guest->server_callbacks,
        .userdata = guest,
        .auth_none_function = try_nothing,
        .auth_pubkey_function = try_key,
        .channel_open_request_session_function = open_channel,
    };
    if (!server || !guest->session || !guest->event ||
        libssh.bind_options_set(server, SSH_BIND_OPTIONS_PROCESS_CONFIG, &(bool){false}) !=
            SSH_OK ||
        libssh.bind_options_set(server, SSH_BIND_OPTIONS_IMPORT_KEY, rules->host_key) != SSH_OK ||
        libssh.bind_accept_fd(server, guest->session, guest->call->fd) != SSH_OK)
        return false;
    libssh.set_server_callbacks(guest->session, &guest->server_callbacks);
    libssh.set_message_callback(guest->session, answer_other, guest);
    libssh.set_auth_methods(
        guest->session,
        (int)(SSH_AUTH_METHOD_PUBLICKEY | (rules->is_public ? SSH_AUTH_METHOD_INTERACTIVE : 0)));
    if (libssh.handle_key_exchange(guest->session) != SSH_OK)
        return false;
    libssh.set_blocking(guest->session, 0);
    return libssh.event_add_session(guest->event, guest->session) == SSH_OK;
}

static long peak_size(void)
{
    struct rusage usage = {0};

    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

static bool is_sending(const struct guest *guest)
{
    return libssh.get_poll_flags(guest->session) & SSH_WRITE_PENDING;
}

/* Waits for the client or for `other`, and lets libssh work. False once the connection is over. */
static bool step(struct guest *guest, struct pollfd other)
{
    struct pollfd ready[] = {{guest->call->fd, is_sending(guest) ? POLLIN | POLLOUT : POLLIN},
                             other};

    if (guest->over || libssh.get_status(guest->session) & (SSH_CLOSED | SSH_CLOSED_ERROR))
        return false;
    poll(ready, other.events ? 2 : 1, -1);
    if (ready[0].revents && libssh.event_dopoll(guest->event, 0) == SSH_ERROR)
        guest->over = true;
    /* libssh keeps whatever a client sends beyond its allowance, and every answer left unread. */
    if (peak_size() - guest->first_size > MAX_GROWTH_KIB) {
        refuse(guest, "more than it may send");
        guest->over = true;
    }
    return !guest->over;
}

/* All of it is taken at once, since any read lets the client send as much again. */
static bool take_typing(struct guest *guest)
{
    uint32_t wanted = guest->unread;

    if (wanted == 0 || guest->booth.typed.length > 0)
        return false;
    guest->unread = 0;
    uint8_t *bytes = xcalloc(wanted, 1);
    int length = libssh.channel_read_nonblocking(guest->channel, bytes, wanted, 0);
    if (length > 0)
        buffer_append(&guest->booth.typed, bytes, (size_t)length);
    free(bytes);
    return true;
}

static void send_drawing(struct guest *guest)
{
    struct buffer *drawn = &guest->booth.drawn;

    while (drawn->length > 0 && !is_sending(guest)) {
        size_t room = min_size(libssh.channel_window_size(guest->channel), MAX_RUN);
        int sent = room ? libssh.channel_write(guest->channel, drawn->bytes,
                                               (uint32_t)min_size(drawn->length, room))
                        : 0;

        guest->over |= sent == SSH_ERROR;
        if (sent <= 0)
            break;
        buffer_consume(drawn, (size_t)sent);
    }
}

/* The window blocks while its last drawing is unsent, and so comes to skip frames. */
static int relay(struct guest *guest)
{
    struct booth *booth = &guest->booth;

    do {
        booth_exchange(booth);
        /* Inside either call, libssh may take in what the other was waiting for. */
        do
            send_drawing(guest);
        while (take_typing(guest));
    } while (!(booth->ended && booth->drawn.length == 0) && step(guest, booth_wants(booth)));
    return booth_close(booth);
}

static int turn_away(struct guest *guest, const char *why, int status)
{
    char *text = xasprintf("vintty: %s\r\n", why);

    refuse(guest, "%s", why);
    libssh.channel_write_stderr(guest->channel, text, (uint32_t)strlen(text));
    free(text);
    return status;
}

static int show_window(struct guest *guest)
{
    struct window_settings settings = {guest->call->rules->session_name, guest->role,
                                       .remote = true, .who = guest->who};

    if (!guest->has_terminal)
        return turn_away(guest, "watching needs a terminal; use ssh -t", STATUS_USAGE);
    if (!booth_open(&guest->booth, settings) || write(guest->report, "", 1) != 1)
        return turn_away(guest, "no pty or process is free; try again later", STATUS_BROKEN);
    return relay(guest);
}

/* The client hangs up once it has the status; the alarm is for one that does not. */
static void part(struct guest *guest, int status)
{
    alarm(5);
    libssh.channel_request_send_exit_status(guest->channel, status);
    libssh.channel_send_eof(guest->channel);
    libssh.channel_close(guest->channel);
    while (step(guest, (struct pollfd){0}))
        continue;
}

void guest_serve(void *call, int report)
{
    struct guest guest = {.call = call, .report = report, .booth = {.master = -1}};
    char quoted[JOURNAL_QUOTE_SIZE];

    /* Ctrl-C at a server in the foreground is for the server, which then says farewell. */
    setsid();
    signal(SIGPIPE, SIG_IGN);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    for (size_t i = 0; i < COUNT(client_variables); i++)
        unsetenv(client_variables[i]);
    snprintf(guest.who, sizeof guest.who, "ssh %s", guest.call->address);
    tune_socket(guest.call->fd);
    read_keys(&guest, guest.call->rules->watcher_keys, &guest.watchers);
    read_keys(&guest, guest.call->rules->writer_keys, &guest.writers);
    guest.first_size = peak_size();
    if (!shake_hands(&guest)) {
        refuse(&guest, "no ssh handshake: %s",
               journal_quote(guest.session ? libssh.get_error(guest.session) : "", quoted));
        return;
    }
    while (!guest.wants_window && step(&guest, (struct pollfd){0}))
        continue;
    if (guest.wants_window && !guest.over)
        part(&guest, show_window(&guest));
    else if (guest.refusals == 0)
        journal_note("%s: hung up without a window", guest.who);
}
