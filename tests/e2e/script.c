/* The script command: its words, its messages, and scripts on a live line. */
#include <criterion/criterion.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "tests/e2e/session_fixture.h"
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

static void expect_failure(struct outcome outcome, int status, const char *message)
{
    cr_expect(outcome.status == status && strstr(outcome.err, message),
              "wanted %d, '%s'; got %d, %s", status, message, outcome.status, outcome.err);
}

Test(script, a_mistyped_colour_is_no_comment)
{
    static const char *const mistyped[] = {"#ff000", "#ff00000", "#fff",
                                           "#000",   "#ffOO00",  "#ff 0000"};
    char script[128];

    for (size_t i = 0; i < COUNT(mistyped); i++) {
        snprintf(script, sizeof script, "expect colour 0 0 white %s\n", mistyped[i]);
        expect_failure(run(script, "-m tek4027"), 2, "is not a colour");
    }
    expect_failure(run("expect pixel 0 0 #000\n", "-m tek4027"), 2, "'#000' is not a colour");
    expect_success(run("host \"\\e[38;2;255;0;0ma\"\nexpect colour 0 0 red #as set\n"
                       "expect colour 0 0 red #a note\nexpect colour 0 0 red # ff0000\n",
                       "-m ansi"));
}

Test(script, a_nul_does_not_cut_short_the_text_that_is_looked_for)
{
    expect_failure(run("wait text 00 \"absent\"\n", "-m tdv2115"), 2, "NUL");
    expect_failure(run("expect modes \"\\0absent\"\n", "-m tdv2115"), 2, "NUL");
    expect_failure(run("expect notice 00\n", "-m tdv2115"), 2, "NUL");
}

Test(script, codes_must_be_in_cells_that_adjoin)
{
    expect_success(run("host 0e \"PP\" 0f\nexpect code 0 0 \"PP\"\n", "-m tdv2115"));
    expect_failure(run("host 0e \"P\" 0f \"gap\" 0e \"P\"\nexpect code 0 0 \"PP\"\n", "-m tdv2115"),
                   1, "is \"P\", expected");
}

Test(script, one_that_does_nothing_does_not_pass)
{
    expect_failure(run("model tdv2115\ntimeout 5\n", "-- false"), 2,
                   "s.vts:2: no word uses the line");
    cr_expect_eq(run("", "-m tdv2115").status, 0, "with no host, there is nothing to leave undone");
    expect_failure(run("# wait exit\n", "-m tdv2115 -- false"), 2, "never opened");
}

Test(script, a_break_is_counted_and_interrupts_the_program)
{
    static const char host[] = "-m tdv2115 -- sh -c 'stty brkint; echo up; exec cat'";

    expect_success(
        run_script("wait text \"up\"\nkey BREAK\nexpect breaks 1\nwait exit 130\n", host));
    expect_failure(run_script("wait text \"up\"\nkey BREAK\nexpect breaks 0\n", host), 1,
                   "1 breaks");
}

Test(script, one_that_only_expects_lets_its_command_run)
{
    expect_success(run("expect bells 0\n", "-m tdv2115 -- touch ran"));
    cr_expect_eq(access("ran", F_OK), 0);
}

Test(script, each_case_on_a_live_line_counts_for_itself)
{
    expect_success(run_script("host 07 \"\\e(\"\nkey BREAK\nexpect bells 1\nexpect unknown 1\n"
                              "case next\nexpect bells 0\nexpect unknown 0\nexpect breaks 0\n"
                              "host 07\nexpect bells 1\n",
                              "-m cromemco3101 -- cat"));
}

Test(script, wait_lamp_waits_for_the_host)
{
    static const char host[] = "-m cromemco3101 -- sh -c 'read x; printf \"\\033c\"; exec cat'";

    expect_success(run_script("wait lamp lock off\ntype \"\\r\"\nexpect lamp lock off\n"
                              "wait lamp lock on\nexpect lamp lock on\n",
                              host));
    expect_failure(run("timeout 0.05\nwait lamp lock on\n", host), 1, "waiting for lamp LOCK on");
    expect_failure(run("wait lamp lock on\n", "-m cromemco3101"), 1, "with no line");
    expect_failure(run("wait lamp nosuch on\n", "-m cromemco3101"), 2, "LOCK");
}

/* Runs `script` against a host that reads one byte and then hangs up, or resets the connection. */
static struct outcome run_until_dropped(const char *script, bool resets)
{
    unsigned port;
    int listener = listen_on_loopback(&port);

    if (fork() == 0) {
        struct linger linger = {resets, 0};
        int caller = accept(listener, NULL, NULL);

        setsockopt(caller, SOL_SOCKET, SO_LINGER, &linger, sizeof linger);
        _exit(read(caller, &(char){0}, 1) != 1);
    }
    close(listener);
    return run_script(script, "-m tdv2115 --tcp 127.0.0.1:%u", port);
}

/* Runs `script` on a serial port that disappears once it has taken one byte. */
static struct outcome run_until_unplugged(const char *script)
{
    int master, slave;
    char port[64];

    cr_assert_eq(compat_openpty(&master, &slave, NULL), 0);
    cr_assert_eq(ttyname_r(slave, port, sizeof port), 0);
    if (fork() == 0) {
        close(slave);
        _exit(read(master, &(char){0}, 1) != 1);
    }
    close(master);
    struct outcome outcome = run_script(script, "-m cromemco3101 --serial %s", port);
    close(slave);
    return outcome;
}

Test(script, a_line_that_fails_is_noticed)
{
    expect_failure(run_until_unplugged("type \"x\"\nwait idle 30\n"), 125, "lost");
    expect_failure(run_until_unplugged("type \"x\"\nsleep 30\n"), 125, "lost");
}

Test(script, a_reset_is_a_hang_up)
{
    expect_success(run_until_dropped("type \"x\"\nwait idle 30\n", true));
    expect_success(run_until_dropped("type \"x\"\nsleep 0.2\n", true));
    expect_success(run_until_dropped("type \"x\"\nwait idle 30\n", false));
    expect_success(run_until_dropped("type \"x\"\nwait exit\nwait idle\n", true));
}

Test(script, a_line_that_has_ended_is_not_up_and_takes_no_break)
{
    expect_failure(run_until_dropped("type \"x\"\nwait exit\nwait line\n", false), 1, "closed");
    expect_failure(run_until_dropped("type \"x\"\nwait exit\nkey BREAK\n", false), 1, "closed");
}
