/* Takes the place of the ssh server's tests in a build without libssh. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/shell.h"
#include "tests/support/skip.h"

Test(ssh, the_server_itself)
{
    skip_because("the ssh server cannot be tested in a build without libssh");
}

Test(ssh, the_flag_names_what_is_missing_and_leaves_no_session)
{
    struct outcome outcome = shell("$VINTTY serve demo -m ansi --ssh 0 --public -- cat");

    cr_expect_eq(outcome.status, 2);
    cr_expect(strstr(outcome.err, "built without libssh; install libssh"), "%s", outcome.err);
    cr_expect_str_eq(shell("ls vintty | grep demo").out, "");
}
