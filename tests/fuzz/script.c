/* Fuzzes the script language: any text must run, or be refused, without a crash. */
#include <string.h>

#include "src/base/textfile.h"
#include "src/script/script.h"
#include "tests/fuzz/fuzz.h"

/* A long repeat is valid, and would only use up the fuzzer's time. */
static bool repeats_much(const char *text)
{
    for (; (text = strchr(text, '*')); text++)
        if (strspn(text + 1, " \t\"+0123456789") > 3)
            return true;
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static FILE *nowhere;
    struct buffer text = {0};
    struct error error;

    if (!nowhere)
        nowhere = fopen("/dev/null", "w");
    if (textfile_decode("fuzz", data, size, &text, &error) && !repeats_much(buffer_string(&text)))
        script_run(buffer_string(&text),
                   (struct script_settings){"fuzz", nowhere, .no_files = true}, &error);
    buffer_free(&text);
    return 0;
}
