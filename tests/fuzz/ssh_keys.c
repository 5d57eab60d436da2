/* Fuzzes the parser of authorized_keys files. */
#include <stdlib.h>

#include "src/base/textfile.h"
#include "src/ssh/keys.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char fingerprint[SSH_KEYS_FINGERPRINT_SIZE];
    struct ssh_keys keys = {0};
    struct buffer text = {0};
    struct error error;

    if (!libssh.key_free && !libssh_load(&error))
        abort();
    if (textfile_decode("fuzz", data, size, &text, &error))
        ssh_keys_parse(&keys, "fuzz", (char *)text.bytes, NULL);
    for (size_t i = 0; i < keys.count; i++) {
        ssh_keys_fingerprint(keys.at[i], fingerprint);
        ssh_keys_contain(&keys, keys.at[i]);
    }
    ssh_keys_free(&keys);
    buffer_free(&text);
    return 0;
}
