/* A hostile terminfo entry as text and, after the first NUL, input for the model that it makes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/terminfo/entry_type.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t length = strnlen((const char *)data, size);
    char *text = xcheck(strndup((const char *)data, length));
    struct error error;
    struct model_type *type = entry_type_new("fuzz", text, &error);
    const char *fault = type ? exercise(type, data + length, size - length) : NULL;

    if (fault) {
        puts(fault);
        fflush(stdout);
        abort();
    }
    entry_type_free(type);
    free(text);
    return 0;
}
