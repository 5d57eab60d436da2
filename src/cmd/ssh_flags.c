#include "src/cmd/ssh_flags.h"

enum {
    DEFAULT_CONNECTIONS = 128,
    /* With the writers' reserve this is below SERVER_MAX_CLIENTS, so the owner can attach. */
    MAX_CONNECTIONS = 240,
    DEFAULT_LOGIN_SECONDS = 30,
    MAX_LOGIN_SECONDS = 600,
    DEFAULT_KEEPALIVE_SECONDS = 10,
    MAX_KEEPALIVE_SECONDS = 3600
};

const struct flag ssh_flags[] = {
    {"ssh", 0, "[ADDR:]PORT", "let viewers in by ssh, on loopback by default"},
    {"authorized-keys", 0, "FILE", "the public keys that may watch"},
    {"writer-keys", 0, "FILE", "the public keys that may also type"},
    {"public", 0, NULL, "let anyone watch, and never type"},
    {"max-connections", 0, "N", "the most ssh viewers (128); 8 more writers may join"},
    {"keepalive", 0, "SECONDS", "check a silent ssh client this often (10)"},
    {"login-time", 0, "SECONDS", "the time to log in (30)"},
    {NULL},
};

bool ssh_flags_read(const struct args *args, const char *session_name,
                    struct ssh_listener_settings *settings)
{
    struct error error;

    if (!args_has(args, "ssh")) {
        for (const struct flag *flag = ssh_flags; flag->name; flag++)
            if (args_has(args, flag->name))
                args_fail(args, flag->name, "it needs --ssh [ADDR:]PORT");
        return false;
    }
    *settings = (struct ssh_listener_settings){
        .session_name = session_name,
        .watcher_keys = args_value(args, "authorized-keys"),
        .writer_keys = args_value(args, "writer-keys"),
        .is_public = args_has(args, "public"),
    };
    if (!address_parse_local(args_value(args, "ssh"), &settings->address, &error))
        args_fail(args, "ssh", "%s", error.text);
    settings->max_connections =
        (size_t)args_number(args, "max-connections", 1, MAX_CONNECTIONS, DEFAULT_CONNECTIONS);
    settings->login_timeout =
        args_number(args, "login-time", 1, MAX_LOGIN_SECONDS, DEFAULT_LOGIN_SECONDS) * SECOND;
    settings->keepalive_interval =
        args_number(args, "keepalive", 1, MAX_KEEPALIVE_SECONDS, DEFAULT_KEEPALIVE_SECONDS) *
        SECOND;
    return true;
}
