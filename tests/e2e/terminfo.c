/* Terminals from terminfo entries, through the commands: captures, ncurses, names and TERM. */
#include <criterion/criterion.h>
#include <string.h>

#include "src/base/fail.h"
#include "tests/support/shell.h"
#include "tests/support/skip.h"
#include "tests/support/terminal.h"

/* A terminal that no database has, with one extended capability of each kind. */
static void install_own_entry(void)
{
    file_write_text("own.ti", "own|a terminal of my own,\n"
                              "\tam, cols#40, lines#10, clear=^L, el=\\EK, el_short=^X,\n"
                              "\tcup=\\EM%p1%{65}%+%c%p2%{65}%+%c, on_rev=\\E+, off_rev=\\E-,\n"
                              "\tskip_colour=\\Ec%p1%c, ask_name=^E, reply_name=own\\r,\n");
    cr_assert_eq(shell("tic -x -o .terminfo own.ti").status, 0);
}

static void expect_capture(const char *model, const char *capture, const char *screen)
{
    struct buffer expected = {0};
    char *path = xstrdup(capture_path(capture));

    file_read(capture_path(screen), &expected);
    cr_expect_str_eq(shell("$VINTTY render -m %s %s", model, path).out, buffer_string(&expected),
                     "%s on %s", capture, model);
    cr_expect(
        strstr(shell("$VINTTY render -m %s --format json %s", model, path).out, "\"unknown\": 0}"),
        "%s on %s", capture, model);
    buffer_free(&expected);
    free(path);
}

Test(terminfo, period_programs_give_their_screens)
{
    /* The first four are dialects of the ADM-3A. */
    static const char *const models[] = {"adm3a", "adm31",  "kaypro",   "osborne",
                                         "h19",   "hz1500", "viewpoint"};

    for (size_t i = 0; i < COUNT(models); i++) {
        char *capture = xasprintf("cpm/turbo-%s.bin", models[i]);

        expect_capture(models[i], capture, "cpm/turbo.screen");
        if (i < 4)
            expect_capture("cpm", capture, "cpm/turbo.screen");
        free(capture);
    }
    expect_capture("vt100", "cpm/turbo-ansi.bin", "cpm/turbo.screen");
    expect_capture("vt52", "cpm/vttest-vt52.bin", "cpm/vttest.screen");
}

/* These are the strings with which WordStar 3 and 4 start and end, as installed for each. */
Test(terminfo, wordstar_sends_no_unknown_code)
{
    static const char *const cases[][2] = {
        {"osborne", "\\033f\\032\\033e"},  {"cpm", "\\033f\\032\\033e"}, {"vt52", "\\0334"},
        {"ibm3101", "\\033L\\033H\\033("}, {"wy50", "\\033w"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct outcome outcome =
            shell("printf '%s' | $VINTTY render -m %s --format json", cases[i][1], cases[i][0]);

        cr_expect(strstr(outcome.out, "\"unknown\": 0}"), "%s", cases[i][0]);
    }
}

Test(terminfo, each_line_of_the_list_starts_with_a_model)
{
    struct outcome outcome = shell("$VINTTY models | cut -d' ' -f1 | while read -r name; do "
                                   "$VINTTY models \"$name\" > /dev/null || exit; done");

    cr_expect_eq(outcome.status, 0, "%s", outcome.err);
    cr_expect_str_eq(shell("$VINTTY models | grep -c 'built-in entry'").out, "17\n");
}

/* ncurses always looks in the system's folders, so they are hidden in a mount namespace. */
Test(terminfo, a_built_in_terminal_needs_no_database)
{
    skip_without_program("unshare");
    if (shell("unshare -rm true").status != 0)
        skip_because("unshare cannot make a mount namespace");
    file_write_text("bare", "mkdir empty\n"
                            "for folder in $(infocmp -D); do\n"
                            "    [ ! -d $folder ] || mount --bind empty $folder || exit\n"
                            "done\n"
                            "infocmp adm3a && exit\n"
                            "echo 'wait exit' | $VINTTY script - -m adm3a --record t -- "
                            "sh -c 'tput cup 1 2; echo a' && $VINTTY render t | head -2\n");
    struct outcome outcome = shell("unshare -rm sh bare");

    cr_expect_str_eq(outcome.out, "\n  a\n", "%s", outcome.err);
}

Test(terminfo, ncurses_agrees_with_every_built_in_terminal)
{
    struct outcome outcome = shell("$BUILDDIR/tests/census/census --builtin");

    cr_expect_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
}

Test(terminfo, every_built_in_entry_passes_check_on_its_own_model)
{
    struct outcome outcome =
        shell("$VINTTY models | grep 'built-in entry' | while read -r name rest; do "
              "$VINTTY check -m $name $name > report || { cat report; exit 1; }; done");

    cr_expect_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
    /* The installed entry has the two intensities the other way round. */
    cr_expect(strstr(shell("$VINTTY check -m osborne terminfo:osborne").out, "FAIL rmso"));
}

Test(terminfo, ncurses_agrees_with_a_sample_of_the_database)
{
    struct outcome outcome = shell("$BUILDDIR/tests/census/census --sample 40");

    cr_expect_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
}

Test(terminfo, a_user_can_describe_a_terminal)
{
    install_own_entry();
    struct outcome outcome = shell(
        "printf '\\033MBCabc\\b\\030\\033+d\\033-\\033c7\\005' > in; "
        "$VINTTY render -m OWN --format json in; $VINTTY decode -m own in; $VINTTY models --all");

    cr_expect(strstr(outcome.out, "\"  abd\"") && strstr(outcome.out, "[\"reverse\"]") &&
                  strstr(outcome.out, "\"sent\": \"6f776e0d\", \"unknown\": 0"),
              "%.900s", outcome.out);
    cr_expect(strstr(outcome.out, "cup: cursor to row 1, column 2") &&
              strstr(outcome.out, "el_short: erase to the end of the line"));
    cr_expect(strstr(outcome.out, "\nown           40x10  a terminal of my own\n"));
    cr_expect(strstr(outcome.out, "\nterminfo:vt52 ") && !strstr(outcome.out, "\ndumb "));
}

Test(terminfo, a_trace_and_a_session_open_where_the_entry_is_gone_or_differs)
{
    install_own_entry();
    struct outcome outcome = shell(
        "echo 'wait exit' | $VINTTY script - -m own --record t -- sh -c 'tput cup 1 2; echo a' &&"
        "$VINTTY serve s -m own -- sh -c 'tput cup 1 2; echo served; : >ready; exec cat' "
        ">/dev/null && timeout 30 sh -c 'until test -e ready; do sleep 0.05; done' && "
        "rm -r .terminfo && $VINTTY render t");

    cr_expect_str_eq(outcome.out, "\n  a\n\n\n\n\n\n\n\n\n", "%s", outcome.err);
    file_write_text("other.ti", "own|another terminal, cols#20, lines#3, use=vt52,\n");
    cr_expect_str_eq(shell("tic -x -o .terminfo other.ti && $VINTTY render t").out,
                     "\n  a\n\n\n\n\n\n\n\n\n");
    struct terminal *terminal = terminal_start(24, 80, "exec $VINTTY attach s");
    terminal_wait_row(terminal, 1, "  served");
    terminal_free(terminal);
    cr_expect_eq(shell("$VINTTY stop s").status, 0);
}

static const char *run_locally(const char *model, const char *command)
{
    return shell("echo 'wait exit' | $VINTTY script - -m %s -- sh -c '{ %s; } > out' && cat out",
                 model, command)
        .out;
}

Test(terminfo, a_program_gets_our_entry_only_where_the_system_has_none)
{
    cr_expect_str_eq(run_locally("cpm", "echo $TERM; tput cup 1 2"), "cpm\n\033=!\"");
    cr_expect_str_eq(run_locally("vt100", "echo $TERM"), "vt100\n");

    char *system = xstrdup(shell("infocmp -x vt52").out);
    cr_expect_str_eq(run_locally("vt52", "infocmp -x"), system);
    cr_expect_str_eq(run_locally("cpm", "infocmp -x vt52"), system);
    free(system);
    cr_expect_eq(shell("$VINTTY terminfo | grep '^vt52' || ls $BUILDDIR/terminfo/v/vt52").status,
                 2);
}

Test(terminfo, the_prefix_chooses_the_installed_entry)
{
    file_write_text("own.ti", "adm3a|my ADM-3A, lines#12, use=vt52,\n");
    cr_assert_eq(shell("tic -x -o .terminfo own.ti").status, 0);
    cr_expect(
        strstr(shell("$VINTTY models terminfo:adm3a").out, "terminfo:adm3a 80x12  my ADM-3A"));
    cr_expect(strstr(shell("$VINTTY models adm3a").out, "80x24  Lear Siegler"));
}

Test(terminfo, a_wrong_name_gets_the_reason_or_the_near_ones)
{
    static const char *const cases[][2] = {
        {"kapyro", "did you mean kaypro"},
        {"vt1000", "vt100"},
        {"terminfo:nonesuch", "no terminfo entry 'nonesuch'"},
        {"dumb", "cannot move the cursor"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct outcome outcome = shell("$VINTTY render -m %s", cases[i][0]);

        cr_expect(outcome.status == 2 && strstr(outcome.err, cases[i][1]), "%s", outcome.err);
    }
}
