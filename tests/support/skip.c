#include "tests/support/skip.h"

#include <criterion/criterion.h>
#include <stdlib.h>

#include "tests/support/shell.h"

void skip_because(const char *format, ...)
{
    char reason[256];
    va_list values;

    va_start(values, format);
    vsnprintf(reason, sizeof reason, format, values);
    va_end(values);
    /* Criterion itself shows a skip only with --verbose. */
    fprintf(stderr, "skipped: %s\n", reason);
    cr_skip_test("%s", reason);
}

void skip_uninstalled(const char *format, ...)
{
    const char *ci = getenv("CI");
    char what[200];
    va_list values;

    va_start(values, format);
    vsnprintf(what, sizeof what, format, values);
    va_end(values);
    cr_assert(!ci || !*ci, "%s is not installed, and CI is set; run ./quickstart test", what);
    skip_because("%s is not installed", what);
}

void skip_without_program(const char *program)
{
    if (shell("command -v %s", program).status != 0)
        skip_uninstalled("the program %s", program);
}

void skip_without_entry(const char *entry)
{
    if (shell("infocmp %s", entry).status != 0)
        skip_uninstalled("the terminfo entry %s", entry);
}
