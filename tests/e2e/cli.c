#include <criterion/criterion.h>
#include <string.h>

#include "src/cli/command.h"
#include "tests/support/shell.h"

static void expect_usage_error(const char *words, const char *cure)
{
    struct outcome outcome = shell("$VINTTY %s", words);

    cr_expect_eq(outcome.status, 2, "%s", words);
    cr_expect(strstr(outcome.err, cure), "%s: %s", words, outcome.err);
    cr_expect_eq(strchr(outcome.err, '\n'), outcome.err + strlen(outcome.err) - 1, "%s", words);
}

Test(cli, a_wrong_word_gets_one_line_with_the_valid_ones)
{
    expect_usage_error("rendre", "render");
    expect_usage_error("models vt05", "cromemco3101");
    expect_usage_error("models --colour", "--help");
}

Test(cli, every_command_has_help_and_a_version)
{
    for (size_t i = 0; command_at(i); i++) {
        const char *name = command_at(i)->name;
        struct outcome outcome = shell("$VINTTY %s --help && $VINTTY %s --version", name, name);

        cr_expect_eq(outcome.status, 0, "%s", name);
        cr_expect(strstr(outcome.out, "usage: vintty") && strstr(outcome.out, "\nvintty 0."));
    }
}
