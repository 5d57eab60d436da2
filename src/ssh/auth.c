/* Decides whether an ssh client may log in, and whether it may type or only watch. */
#include <stdio.h>

#include "src/server/log.h"
#include "src/ssh/state.h"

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
        ssh_connection_refuse(connection, "a certificate");
        return SSH_AUTH_DENIED;
    }
    if (!watches || (signature_state != SSH_PUBLICKEY_STATE_NONE &&
                     signature_state != SSH_PUBLICKEY_STATE_VALID)) {
        ssh_connection_refuse(connection, watches ? "a bad signature" : "a key that is not listed");
        return SSH_AUTH_DENIED;
    }
    if (signature_state == SSH_PUBLICKEY_STATE_VALID)
        connection->role = writes ? ROLE_WRITER : ROLE_WATCHER;
    return SSH_AUTH_SUCCESS;
}

/*
 * Accepts keyboard-interactive authentication with no prompts, if the session is public. This lets
 * in a client with no key when auth_none has denied it. Other methods are refused.
 */
int ssh_auth_other(struct ssh_connection *connection, ssh_message message)
{
    if (libssh.message_subtype(message) != SSH_AUTH_METHOD_INTERACTIVE ||
        auth_public(connection, libssh.message_auth_user(message)) != SSH_AUTH_SUCCESS)
        return ssh_connection_refuse(connection, "a login without a key");
    libssh.message_auth_reply_success(message, 0);
    return GRANTED;
}

static void read_keys(struct ssh_connection *connection, const char *path, struct ssh_keys *keys)
{
    struct error error;

    if (path && !ssh_keys_read(keys, path, NULL, &error))
        log_note("%s: %s", connection->who, error.text);
}

void ssh_auth_read_keys(struct ssh_connection *connection)
{
    read_keys(connection, connection->params->rules->watcher_keys, &connection->watchers);
    read_keys(connection, connection->params->rules->writer_keys, &connection->writers);
}

void ssh_auth_start(struct ssh_connection *connection)
{
    unsigned keyless = connection->params->rules->is_public ? SSH_AUTH_METHOD_INTERACTIVE : 0;

    connection->server_callbacks.auth_none_function = auth_none;
    connection->server_callbacks.auth_pubkey_function = auth_pubkey;
    libssh.set_auth_methods(connection->session, (int)(SSH_AUTH_METHOD_PUBLICKEY | keyless));
}
