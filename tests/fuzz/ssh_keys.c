/* An authorized_keys file. */
#include <stdlib.h>

#include "src/base/textfile.h"
#include "src/ssh/keys.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char fingerprint[KEYRING_FINGERPRINT_SIZE];
    struct keyring keys = {0};
    struct buffer text = {0};
    struct error error;

    if (!libssh.key_free && !libssh_load(&error))
        abort();
    if (textfile_decode("fuzz", data, size, &text, &error))
        keyring_parse(&keys, "fuzz", (char *)text.bytes, NULL);
    for (size_t i = 0; i < keys.count; i++) {
        keyring_fingerprint(keys.at[i], fingerprint);
        keyring_hold(&keys, keys.at[i]);
    }
    keyring_free(&keys);
    buffer_free(&text);
    return 0;
}
