/*
 * Handles an ssh client's requests. A client may open one session channel, and ask for a pty and a
 * shell on it. Commands, subsystems, forwarding and every other request are refused.
 */
#include <stdlib.h>
#include <string.h>

#include "src/server/log.h"
#include "src/server/socket_dir.h"
#include "src/ssh/state.h"

/*
 * The only environment variables that a client may set. The server's own values are unset first,
 * since they describe the wrong terminal.
 */
static const char *const client_variables[] = {"TERM",   "COLORTERM", "NO_COLOR",
                                               "LC_ALL", "LC_CTYPE",  "LANG"};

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
        return ssh_connection_refuse(connection, "a second window");
    connection->wants_shell = true;
    return GRANTED;
}

static void refuse_agent(ssh_session session, ssh_channel channel, void *context)
{
    (void)session, (void)channel;
    ssh_connection_refuse(context, "agent forwarding");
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
        ssh_connection_refuse(connection, "another channel");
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
        return ssh_connection_refuse(
            connection, "the command %s",
            log_quote(libssh.message_channel_request_command(message), quoted));
    case SSH_CHANNEL_REQUEST_SUBSYSTEM:
        return ssh_connection_refuse(
            connection, "the subsystem %s",
            log_quote(libssh.message_channel_request_subsystem(message), quoted));
    case SSH_CHANNEL_REQUEST_X11:
        return ssh_connection_refuse(connection, "X11 forwarding");
    default:
        return DENIED;
    }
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
        return ssh_auth_other(context, message);
    case SSH_REQUEST_CHANNEL:
        return refuse_channel_request(context, message);
    case SSH_REQUEST_CHANNEL_OPEN:
        return ssh_connection_refuse(context, "forwarding to a port");
    case SSH_REQUEST_GLOBAL:
        return libssh.message_subtype(message) == SSH_GLOBAL_REQUEST_TCPIP_FORWARD
                   ? ssh_connection_refuse(context, "forwarding from a port")
                   : DENIED;
    default:
        return DENIED;
    }
}

void ssh_requests_start(struct ssh_connection *connection)
{
    for (size_t i = 0; i < COUNT(client_variables); i++)
        unsetenv(client_variables[i]);
    connection->server_callbacks.channel_open_request_session_function = open_channel;
    libssh.set_message_callback(connection->session, handle_message, connection);
}
