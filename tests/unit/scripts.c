/* Runs the scripts of tests/scripts: the models' worked examples and all their other behaviour. */
#include <criterion/criterion.h>
#include <glob.h>
#include <stdlib.h>

#include "src/base/fail.h"
#include "src/script/script.h"
#include "tests/support/shell.h"

static void run_all(bool bytewise)
{
    glob_t found;

    scratch_folder();
    char *pattern = xasprintf("%s/tests/scripts/*.vts", getenv("SRCDIR"));
    cr_assert_eq(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct script_settings settings = {found.gl_pathv[i], stderr, .bytewise = bytewise};
        struct error error;
        struct buffer text = {0};

        file_read(settings.name, &text);
        cr_expect_eq(script_run(buffer_string(&text), settings, &error), 0, "%s", settings.name);
        buffer_free(&text);
    }
    globfree(&found);
    free(pattern);
}

Test(scripts, pass)
{
    run_all(false);
}

Test(scripts, pass_with_their_bytes_fed_one_at_a_time)
{
    run_all(true);
}
