/* Host bytes mixed with keys, options and time, for the model that $FUZZ_MODEL names. */
#include <stdio.h>
#include <stdlib.h>

#include "src/terminfo/catalog.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *name = getenv("FUZZ_MODEL");
    struct error error;
    const struct model_type *type = catalog_find(name ? name : "", &error);
    const char *fault = type ? exercise(type, data, size) : error.text;

    if (fault) {
        puts(fault);
        fflush(stdout);
        abort();
    }
    return 0;
}
