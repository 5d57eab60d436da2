/*
 * Loads libssh with dlopen, only when --ssh is given. Linking to it, and so to its crypto and
 * Kerberos libraries, would add two thirds to the memory of every other command and double its
 * start-up time. Call ssh_foo() as libssh.foo().
 */
#ifndef SSH_LIBSSH_H
#define SSH_LIBSSH_H

/* Keeps libssh from declaring legacy names that clash with ours, such as buffer_free. */
#define LIBSSH_LEGACY_0_4
#include <libssh/callbacks.h>
#include <libssh/libssh.h>
#include <libssh/server.h>

#include "models/util.h"

/* The functions that we use, each without its "ssh_" prefix. */
#define LIBSSH_FUNCTIONS(EACH)                                                                     \
    EACH(bind_accept_fd)                                                                           \
    EACH(bind_new)                                                                                 \
    EACH(bind_options_set)                                                                         \
    EACH(channel_close)                                                                            \
    EACH(channel_new)                                                                              \
    EACH(channel_read_nonblocking)                                                                 \
    EACH(channel_request_send_exit_status)                                                         \
    EACH(channel_send_eof)                                                                         \
    EACH(channel_window_size)                                                                      \
    EACH(channel_write)                                                                            \
    EACH(channel_write_stderr)                                                                     \
    EACH(event_add_session)                                                                        \
    EACH(event_dopoll)                                                                             \
    EACH(event_new)                                                                                \
    EACH(get_error)                                                                                \
    EACH(get_fingerprint_hash)                                                                     \
    EACH(get_poll_flags)                                                                           \
    EACH(get_publickey_hash)                                                                       \
    EACH(get_status)                                                                               \
    EACH(handle_key_exchange)                                                                      \
    EACH(key_cmp)                                                                                  \
    EACH(key_free)                                                                                 \
    EACH(key_type)                                                                                 \
    EACH(key_type_from_name)                                                                       \
    EACH(key_type_to_char)                                                                         \
    EACH(message_auth_reply_success)                                                               \
    EACH(message_auth_user)                                                                        \
    EACH(message_channel_request_command)                                                          \
    EACH(message_channel_request_subsystem)                                                        \
    EACH(message_subtype)                                                                          \
    EACH(message_type)                                                                             \
    EACH(new)                                                                                      \
    EACH(pki_export_privkey_file)                                                                  \
    EACH(pki_generate)                                                                             \
    EACH(pki_import_privkey_file)                                                                  \
    EACH(pki_import_pubkey_base64)                                                                 \
    EACH(send_keepalive)                                                                           \
    EACH(set_auth_methods)                                                                         \
    EACH(set_blocking)                                                                             \
    EACH(set_channel_callbacks)                                                                    \
    EACH(set_counters)                                                                             \
    EACH(set_message_callback)                                                                     \
    EACH(set_server_callbacks)

#define LIBSSH_MEMBER(name) __typeof__(ssh_##name) *(name);
extern struct libssh {
    LIBSSH_FUNCTIONS(LIBSSH_MEMBER)
} libssh;

/* Loads the library and fills in `libssh`. Returns false and sets `error` on failure. */
bool libssh_load(struct error *error);

#endif
