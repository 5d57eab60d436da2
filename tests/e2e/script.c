/* The script command: its words, its messages, and scripts on a live line. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/shell.h"

static struct outcome run(const char *script, const char *arguments)
{
    file_write_text("s.vts", script);
    return shell("$VINTTY script s.vts %s", arguments);
}

Test(script, every_expectation_can_fail)
{
    static const char *const untrue[] = {
        "row 0 \"A\"",
        "text 0 1 \"C\"",
        "cursor 0 1",
        "cursor hidden",
        "attr 0 0 blink",
        "attr 0 1 none",
        "attr 0 1 only dim",
        "colour 0 0 red",
        "pixel 600 300 #ffffff",
        "code 0 0 \"x\"",
        "lamp format on",
        "status \"x\"",
        "modes \"BLOCK\"",
        "notice \"x\"",
        "sent 41",
        "aux 41",
        "unknown 1",
        "bells 1",
        "breaks 1",
    };
    struct buffer script = {0};

    for (size_t i = 0; i < COUNT(untrue); i++) {
        buffer_truncate(&script, 0);
        buffer_printf(&script, "host \"A\\el\\e]B\"\nexpect %s\n", untrue[i]);
        struct outcome outcome = run(buffer_string(&script), "-m cromemco3101");
        cr_expect(outcome.status == 1 && strstr(outcome.err, "s.vts:2: ") &&
                      strstr(outcome.err, "0 |AB"),
                  "%s: %s", untrue[i], outcome.err);
    }
    buffer_free(&script);
}

Test(script, a_mistake_names_its_line_before_anything_runs)
{
    static const char *const mistakes[][2] = {
        {"hots 41", "snapshot"},        {"host 4", "two hex digits"}, {"host \"a", "closing quote"},
        {"key NOSUCH", "ER-PAGE"},      {"option x=1", "charset"},    {"expect row x", "number"},
        {"wait idle 1 2", "more than"}, {"version 2", "version"},     {"host 41*99999999", "count"},
    };
    char script[128];

    for (size_t i = 0; i < COUNT(mistakes); i++) {
        snprintf(script, sizeof script, "model tdv2115\ntype \"x\"\n%s\n", mistakes[i][0]);
        struct outcome outcome = run(script, "-- touch ran");
        cr_expect(outcome.status == 2 && strstr(outcome.err, "s.vts:3: ") &&
                      strstr(outcome.err, mistakes[i][1]),
                  "%s: %s", mistakes[i][0], outcome.err);
    }
    cr_expect_eq(shell("test -e ran").status, 1);
}

Test(script, a_failed_case_does_not_hide_the_next)
{
    struct outcome outcome =
        run("case one\nexpect cursor 1 1\nexpect cursor 2 2\ncase two\nexpect cursor 3 3\n",
            "-m td850");

    cr_expect_eq(outcome.status, 1);
    cr_expect(strstr(outcome.err, ":2: ") && !strstr(outcome.err, ":3: ") &&
              strstr(outcome.err, "(case two)"));
}

Test(script, logs_in_on_a_live_line)
{
    struct outcome outcome =
        run("model cromemco3101\ntimeout 30\nwait text \"login: \"\ntype \"ada\"\nkey Enter\n"
            "wait exit 7\nwait idle\nexpect row 1 \"hello ada\"\nexpect sent \"ada\\r\"\n"
            "snapshot json -\n",
            "-- sh -c 'printf \"login: \"; read name; echo hello $name; exit 7'");

    cr_expect_eq(outcome.status, 0, "%s", outcome.err);
    cr_expect(strstr(outcome.out, "\"sent\": \"6164610d\""));
}

Test(script, a_time_out_shows_the_screen)
{
    struct outcome outcome =
        run("timeout 30\nwait text \"here\"\ntimeout 0.05\nwait text \"never\"\n",
            "-m tdv2115 -- sh -c 'echo here; cat'");

    cr_expect_eq(outcome.status, 1);
    cr_expect(strstr(outcome.err, "s.vts:4: timed out") && strstr(outcome.err, "0 |here"));
}

Test(script, auxiliary_output_goes_to_the_named_file)
{
    struct outcome outcome =
        run("wait exit\n", "-m cromemco3101 --aux printer -- printf 'page\\0330'");

    cr_expect_eq(outcome.status, 0, "%s", outcome.err);
    cr_expect_str_eq(shell("cat printer").out, "page\r\n");
}

Test(script, the_status_of_the_command_is_passed_on)
{
    cr_expect_eq(run("timeout 60\nwait exit\n", "-m tdv2115 -- sh -c 'exit 7'").status, 7);
    cr_expect_eq(run("timeout 60\nwait exit\n", "-m tdv2115 -- sh -c 'kill -9 $$'").status, 137);
    cr_expect_eq(
        run("timeout 60\nwait exit\nexpect cursor 9 9\n", "-m tdv2115 -- sh -c 'exit 7'").status,
        1);
}

Test(script, what_is_typed_last_is_read_before_the_hang_up)
{
    /* The reader outlives the hang-up, and holds the pipe that `cat` waits on. */
    shell("mkfifo pipe");
    struct outcome outcome =
        run("timeout 60\nwait text \"go\"\ntype \"last\\r\"\n",
            "-m tdv2115 -- sh -c 'trap \"\" HUP; exec 3>pipe; echo go; read x; echo $x >&3' & "
            "cat pipe; wait");

    cr_expect_str_eq(outcome.out, "last\n");
}

Test(script, a_slow_host_does_not_time_a_file_out)
{
    file_write_text("file", "0123456789012345678901234567890123456789\n");
    struct outcome outcome = run("timeout 1\nsend-file file\ntimeout 60\nwait exit\n",
                                 "-m tdv2115 --char-delay 30 -- sh -c 'head -1 >got'");

    cr_expect_eq(outcome.status, 0, "%s", outcome.err);
    cr_expect_eq(shell("cmp file got").status, 0);
}

Test(script, a_file_that_the_host_did_not_take_is_a_failure)
{
    file_write_text("file", "words\n");
    struct outcome outcome = run("timeout 60\nwait exit\nsend-file file\n", "-m tdv2115 -- true");

    cr_expect_eq(outcome.status, 1);
    cr_expect(strstr(outcome.err, "s.vts:3: the line ended before"), "%s", outcome.err);
}

Test(script, a_file_sent_last_arrives_whole)
{
    shell("mkfifo pipe; seq 50000 >file");
    struct outcome outcome =
        run("timeout 60\nwait text \"go\"\nsend-file file\n",
            "-m tdv2115 -- sh -c 'trap \"\" HUP; stty -echo; exec 3>pipe; echo go; cat >&3' & "
            "cmp file pipe");

    cr_expect_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
}

Test(script, the_name_of_a_key_may_have_spaces)
{
    struct outcome outcome = run("key er page # one key\nexpect sent 19\n", "-m tdv2115");

    cr_expect_eq(outcome.status, 0, "%s", outcome.err);
}
