/* Runs the scripts among the captures, which hold what period programs wrote. */
#include <criterion/criterion.h>
#include <glob.h>
#include <stdlib.h>

#include "src/base/fail.h"
#include "tests/support/shell.h"

Test(real_hosts, their_captured_output_is_drawn_as_they_meant_it)
{
    char *pattern = xasprintf("%s/*.vts", capture_path("."));
    glob_t found;

    cr_assert_eq(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        struct outcome outcome =
            shell("$VINTTY script '%s' && $VINTTY script --bytewise '%s'", path, path);

        cr_expect_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
    }
    globfree(&found);
    free(pattern);
}
