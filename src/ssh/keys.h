/* The public keys that may come in, as OpenSSH's authorized_keys lists them, and our own key. */
#ifndef SSH_KEYS_H
#define SSH_KEYS_H

#include "models/util.h"
#include "src/ssh/libssh.h"

enum { SSH_KEYS_MAX = 10000, SSH_KEYS_MAX_WARNINGS = 20, SSH_KEYS_FINGERPRINT_SIZE = 64 };

/* All zeros is an empty list. */
struct ssh_keys {
    ssh_key *at;
    size_t count;
};

typedef void ssh_keys_warning(const char *format, ...) PRINTF_LIKE(1, 2);

/* Adds the keys of a text, which it cuts up. `warn`, or NULL, is told of each line refused. */
void ssh_keys_parse(struct ssh_keys *keys, const char *name, char *text, ssh_keys_warning *warn);
bool ssh_keys_read(struct ssh_keys *keys, const char *path, ssh_keys_warning *warn,
                   struct error *error);
bool ssh_keys_contain(const struct ssh_keys *keys, ssh_key key);
void ssh_keys_free(struct ssh_keys *keys);

/* As ssh shows it: "SHA256:...". */
void ssh_keys_fingerprint(ssh_key key, char text[SSH_KEYS_FINGERPRINT_SIZE]);
/* The server's key, which is made on first use; or NULL. */
ssh_key ssh_keys_load_host_key(struct error *error);

#endif
