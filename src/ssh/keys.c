/*
 * A line has the form given in sshd(8): options, key type, key and comment. An option is accepted
 * only if it forbids something that this server never does, or allows a pty or a login without
 * a touch. Any other option, such as from=, is a restriction that we would fail to enforce, so its
 * line is refused.
 */
#include "src/ssh/keys.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/base/textfile.h"
#include "src/server/socket_dir.h"

#define BLANKS " \t"
#define HOST_KEY_FILE "ssh_host_ed25519_key"

static const char *const supported_options[] = {
    "restrict",           "pty",        "no-agent-forwarding",
    "no-port-forwarding", "no-user-rc", "no-X11-forwarding",
    "no-touch-required"};

/*
 * Returns the next field of `*rest`, and advances `*rest` past it. The field ends at the first
 * character of `ends` that is outside double quotes; that character is overwritten with NUL.
 */
static char *next_field(char **rest, const char *ends)
{
    char *start = *rest + strspn(*rest, BLANKS), *end = start;

    for (bool quoted = false; *end && (quoted || !strchr(ends, *end)); end++) {
        if (end[0] == '\\' && end[1] == '"')
            end++;
        else
            quoted ^= *end == '"';
    }
    *rest = *end ? end + 1 : end;
    *end = '\0';
    return start;
}

/* Checks a line's options, and clears `*needs_touch` if they include no-touch-required. */
static bool check_options(char *options, bool *needs_touch, struct error *error)
{
    bool has_pty = true;

    while (*options) {
        const char *option = next_field(&options, ",");
        size_t i = 0;

        while (i < COUNT(supported_options) && strcasecmp(option, supported_options[i]) != 0)
            i++;
        if (i == COUNT(supported_options))
            return error_set(error, "the option '%.*s' is not honoured here; remove it",
                             min_int((int)strcspn(option, "="), 40), option);
        if (strcasecmp(option, "restrict") == 0 || strcasecmp(option, "pty") == 0)
            has_pty = strcasecmp(option, "pty") == 0;
        if (strcasecmp(option, "no-touch-required") == 0)
            *needs_touch = false;
    }
    return has_pty || error_set(error, "the option 'restrict' forbids the terminal that a viewer "
                                       "needs; write restrict,pty");
}

/* Looks up a key type. Short names such as "rsa", which libssh knows and sshd does not, fail. */
static enum ssh_keytypes_e type_named(const char *name)
{
    return strchr(name, '-') ? libssh.key_type_from_name(name) : SSH_KEYTYPE_UNKNOWN;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool names_certificate(const char *type)
{
    return type && strstr(type, "-cert-");
}

static bool parse_line(char *line, ssh_key *key, struct error *error)
{
    char *type = next_field(&line, BLANKS), *options = NULL;

    if (type_named(type) == SSH_KEYTYPE_UNKNOWN) {
        options = type;
        type = next_field(&line, BLANKS);
    }
    if (type_named(type) == SSH_KEYTYPE_UNKNOWN)
        return error_set(error, "it holds no known type of key; copy the one line of a .pub file");

    /* sshd requires a FIDO key to be touched, but libssh does not tell us whether it was. */
    bool needs_touch = starts_with(type, "sk-");
    if (options && !check_options(options, &needs_touch, error))
        return false;
    if (names_certificate(type))
        return error_set(error, "certificates are not honoured here; give the plain key");
    if (needs_touch)
        return error_set(error, "the touch of a FIDO key cannot be checked here; use another key, "
                                "or add the option no-touch-required");
    if (libssh.pki_import_pubkey_base64(next_field(&line, BLANKS), type_named(type), key) != SSH_OK)
        return error_set(error, "its key is damaged; copy the one line of a .pub file");
    return true;
}

void ssh_keys_parse(struct ssh_keys *keys, const char *name, char *text, ssh_keys_warning *warn)
{
    size_t number = 0, refused = 0;
    struct error error;

    for (char *line; (line = textfile_next_line(&text));) {
        ssh_key key = NULL;

        number++;
        if (!*line || *line == '#')
            continue;
        if (keys->count == SSH_KEYS_MAX) {
            error_set(&error, "it is past the limit of %d keys", SSH_KEYS_MAX);
        } else if (parse_line(line, &key, &error)) {
            keys->at = xreallocarray(keys->at, keys->count + 1, sizeof(ssh_key));
            keys->at[keys->count++] = key;
            continue;
        }
        if (++refused <= SSH_KEYS_MAX_WARNINGS && warn)
            warn("%s:%zu: warning: this line is refused: %s", name, number, error.text);
    }
    if (refused > SSH_KEYS_MAX_WARNINGS && warn)
        warn("%s: warning: %zu more lines are refused", name, refused - SSH_KEYS_MAX_WARNINGS);
}

/*
 * Returns false and sets `error` if `text` begins as a private key or an RFC 4716 public key does.
 * Such a key further down a list only has its own lines refused.
 */
static bool check_format(const char *path, const char *text, struct error *error)
{
    text += strspn(text, BLANKS "\n");
    if (starts_with(text, "---- BEGIN SSH2 PUBLIC"))
        return error_set(error, "%s is in the RFC 4716 format; convert it with ssh-keygen -i",
                         path);
    if ((starts_with(text, "-----BEGIN ") && strstr(text, "PRIVATE KEY-----")) ||
        starts_with(text, "PuTTY-User-Key-File"))
        return error_set(error, "%s holds a private key; give the .pub file instead", path);
    return true;
}

bool ssh_keys_read(struct ssh_keys *keys, const char *path, ssh_keys_warning *warn,
                   struct error *error)
{
    struct buffer text = {0};
    struct stat status = {0};

    if (strcmp(path, "-") == 0 ||
        (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && strcmp(path, "/dev/null") != 0))
        return error_set(error, "%s is read again for every connection, so give an ordinary file",
                         path);
    bool ok = textfile_read_lenient(path, &text, error) &&
              check_format(path, buffer_string(&text), error);
    if (ok && text.length > 0)
        ssh_keys_parse(keys, path, (char *)text.bytes, warn);
    if (ok && warn && S_ISREG(status.st_mode) && status.st_mode & S_IWOTH)
        warn("%s: warning: any user can add a key to it; chmod o-w it", path);
    buffer_free(&text);
    return ok;
}

bool ssh_keys_contain(const struct ssh_keys *keys, ssh_key key)
{
    for (size_t i = 0; i < keys->count; i++)
        if (libssh.key_cmp(keys->at[i], key, SSH_KEY_CMP_PUBLIC) == 0)
            return true;
    return false;
}

bool ssh_keys_is_certificate(ssh_key key)
{
    return names_certificate(libssh.key_type_to_char(libssh.key_type(key)));
}

void ssh_keys_free(struct ssh_keys *keys)
{
    for (size_t i = 0; i < keys->count; i++)
        libssh.key_free(keys->at[i]);
    free(keys->at);
    *keys = (struct ssh_keys){0};
}

void ssh_keys_fingerprint(ssh_key key, char text[SSH_KEYS_FINGERPRINT_SIZE])
{
    unsigned char *hash = NULL;
    size_t length;
    char *shown = libssh.get_publickey_hash(key, SSH_PUBLICKEY_HASH_SHA256, &hash, &length) == 0
                      ? libssh.get_fingerprint_hash(SSH_PUBLICKEY_HASH_SHA256, hash, length)
                      : NULL;

    snprintf(text, SSH_KEYS_FINGERPRINT_SIZE, "%s", shown ? shown : "(no fingerprint)");
    free(shown);
    free(hash);
}

/*
 * Writes a new key to a temporary file and links that to `path`, so that no process sees a partial
 * key. If two servers do this at once, the first link wins and both load that key.
 */
static bool make_host_key(const char *path, struct error *error)
{
    char *temp_path = xasprintf("%s.XXXXXX", path);
    int fd = mkstemp(temp_path);
    ssh_key key = NULL;
    bool made = fd >= 0 && libssh.pki_generate(SSH_KEYTYPE_ED25519, 0, &key) == SSH_OK &&
                libssh.pki_export_privkey_file(key, NULL, NULL, NULL, temp_path) == SSH_OK &&
                lseek(fd, 0, SEEK_END) > 0 && fsync(fd) == 0 &&
                (link(temp_path, path) == 0 || errno == EEXIST);

    if (!made)
        error_set(error,
                  "cannot make the host key %s: %s; set XDG_STATE_HOME to a folder of your own",
                  path, strerror(errno));
    if (fd >= 0) {
        close(fd);
        unlink(temp_path);
    }
    libssh.key_free(key);
    free(temp_path);
    return made;
}

/* Makes an encrypted host key fail to load, where libssh would otherwise prompt for it. */
static int give_no_passphrase(const char *prompt, char *answer, size_t size, int echo, int verify,
                              void *context)
{
    (void)prompt, (void)echo, (void)verify, (void)context;
    memset(answer, 0, size);
    return SSH_ERROR;
}

static ssh_key read_host_key(const char *path, struct error *error)
{
    struct stat status;
    ssh_key key = NULL;

    if (stat(path, &status) == 0 && status.st_mode & (S_IRWXG | S_IRWXO))
        error_set(error, "the host key %s is open to others; chmod 600 it, or remove it", path);
    else if (libssh.pki_import_privkey_file(path, NULL, give_no_passphrase, NULL, &key) != SSH_OK)
        error_set(error, "cannot read the host key %s; remove it to have a new one made", path);
    return key;
}

ssh_key ssh_keys_load_host_key(struct error *error)
{
    char *path = socket_dir_state_file(HOST_KEY_FILE, error);
    bool exists = path && (access(path, F_OK) == 0 || make_host_key(path, error));
    ssh_key key = exists ? read_host_key(path, error) : NULL;

    free(path);
    return key;
}
