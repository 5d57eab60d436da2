/* Profiles in the configuration file. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/shell.h"
#include "tests/support/terminal.h"

static void configure(const char *text)
{
    shell("mkdir -p vintty");
    file_write_text("vintty/config", text);
}

Test(profile, a_name_is_all_that_a_user_types)
{
    configure("\xef\xbb\xbfversion = 1\r\ntheme = amber\r\n\r\n[other]\r\nmodel = td850\r\n"
              "[Museum]  # the one in the hall\r\nModel = tdv2115\r\noption = charset=norwegian\r\n"
              "bind = F5=\"[]\\r\"\r\ncommand = echo ready; cat\r\n");
    struct terminal *terminal = terminal_start(30, 80, "exec $VINTTY @museum");

    terminal_wait_row(terminal, 0, "ready");
    terminal_type(terminal, "\033[15~");
    terminal_wait_row(terminal, 2, "ÆÅ");
    cr_expect_not(VTERM_COLOR_IS_DEFAULT_FG((VTermColor[]){terminal_cell(terminal, 0, 0).fg}));
    terminal_free(terminal);
}

Test(profile, the_command_line_overrides_it)
{
    configure("[a]\nmodel = tdv2115\ntheme = green\nserial = /nonexistent\n");
    file_write_text("s.vts", "wait exit\nexpect row 0 \"cromemco3101\"\n");
    struct outcome outcome = shell("$VINTTY script s.vts @a -m cromemco3101 -- printenv TERM");

    cr_expect_eq(outcome.status, 0, "%s", outcome.err);
}

Test(profile, no_undoes_a_yes_that_is_for_all)
{
    configure("bridge = yes\n[a]\nmodel = tdv2115\nbridge = no\n");
    file_write_text("s.vts", "wait exit\nexpect row 0 \"tdv2115\"\n");
    struct outcome outcome = shell("$VINTTY script s.vts @a -- printenv TERM");

    cr_expect_eq(outcome.status, 0, "%s", outcome.err);
}

Test(profile, a_mistake_names_its_line)
{
    static const char *const cases[][2] = {
        {"[a]\nmodle = td850\n", "config:2: no flag 'modle'; a profile takes command, model"},
        {"[a]\n\nmodel = td85\n", "config:3: no model 'td85'"},
        {"[a]\nmodel = td850\ntheme = pink\n", "config:3: theme: 'pink' is not one of"},
        {"version = 2\n", "config:1: this vintty reads version 1"},
        {"[b]\n[c]\n", "it has @b, @c"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        configure(cases[i][0]);
        struct outcome outcome = shell("$VINTTY @a");
        cr_expect(outcome.status == 2 && strstr(outcome.err, cases[i][1]), "%s", outcome.err);
    }
}

Test(profile, no_break_spaces_are_spaces)
{
    configure("\u00a0\n[a]\u00a0\n\u00a0model\u00a0=\u00a0tdv2115\u00a0#\u00a0ours\n"
              "command = printenv\u00a0TERM\n");
    file_write_text("s.vts", "timeout 60\nwait exit\nexpect row 0 \"tdv2115\"\n");
    struct outcome outcome = shell("$VINTTY script s.vts @a");

    cr_expect_eq(outcome.status, 0, "%s", outcome.err);
}
