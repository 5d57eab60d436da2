/* The public keys that may come in, as OpenSSH's authorized_keys lists them, and our own key. */
#ifndef SSH_KEYS_H
#define SSH_KEYS_H

#include "models/util.h"
#include "src/ssh/libssh.h"

enum { KEYRING_MAX = 10000, KEYRING_MAX_WARNINGS = 20, KEYRING_FINGERPRINT_SIZE = 64 };

/* All zeros is an empty list. */
struct keyring {
    ssh_key *at;
    size_t count;
};

typedef void keyring_warning(const char *format, ...) PRINTF_LIKE(1, 2);

/* Adds the keys of a text, which it cuts up. `warn`, or NULL, is told of each line refused. */
void keyring_parse(struct keyring *keys, const char *name, char *text, keyring_warning *warn);
bool keyring_read(struct keyring *keys, const char *path, keyring_warning *warn,
                  struct error *error);
bool keyring_hold(const struct keyring *keys, ssh_key key);
void keyring_free(struct keyring *keys);

/* As ssh shows it: "SHA256:...". */
void keyring_fingerprint(ssh_key key, char text[KEYRING_FINGERPRINT_SIZE]);
/* The server's key, which is made on first use; or NULL. */
ssh_key keyring_host(struct error *error);

#endif
