/* Reads lists of public keys in OpenSSH's authorized_keys format, and keeps the host key. */
#ifndef SSH_KEYS_H
#define SSH_KEYS_H

#include "models/util.h"
#include "src/ssh/libssh.h"

enum { SSH_KEYS_MAX = 10000, SSH_KEYS_MAX_WARNINGS = 20, SSH_KEYS_FINGERPRINT_SIZE = 64 };

/* A list of public keys. A zeroed structure is an empty list. */
struct ssh_keys {
    ssh_key *at;
    size_t count;
};

typedef void ssh_keys_warning(const char *format, ...) PRINTF_LIKE(1, 2);

/*
 * Adds the keys in `text` to `keys`, modifying `text` as it goes. Unless `warn` is NULL, it is
 * called for the first SSH_KEYS_MAX_WARNINGS lines that are refused. `name` is the file's name in
 * those warnings.
 */
void ssh_keys_parse(struct ssh_keys *keys, const char *name, char *text, ssh_keys_warning *warn);
/*
 * Like ssh_keys_parse, for the file at `path`. Returns false and sets `error`, adding no keys, if
 * the file cannot be read, is not a regular file, or holds keys in another format.
 */
bool ssh_keys_read(struct ssh_keys *keys, const char *path, ssh_keys_warning *warn,
                   struct error *error);
bool ssh_keys_contain(const struct ssh_keys *keys, ssh_key key);
void ssh_keys_free(struct ssh_keys *keys);

bool ssh_keys_is_certificate(ssh_key key);
/* Writes the key's fingerprint as ssh shows it: "SHA256:...". */
void ssh_keys_fingerprint(ssh_key key, char text[SSH_KEYS_FINGERPRINT_SIZE]);
/* Loads the host key, creating it on first use. Returns NULL and sets `error` on failure. */
ssh_key ssh_keys_load_host_key(struct error *error);

#endif
