/* Lines as users meet them: through the program, and against a simulator that we did not write. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/line/line.h"
#include "src/line/listener.h"
#include "tests/support/shell.h"
#include "tests/support/skip.h"
#include "tests/support/terminal.h"

static void expect_failure(const char *arguments, int status, const char *message)
{
    file_write_text("wait.vts", "timeout 60\nwait exit\n");
    struct outcome outcome = shell("$VINTTY script wait.vts -m cromemco3101 %s", arguments);

    cr_expect_eq(outcome.status, status, "%s: status %d", arguments, outcome.status);
    cr_expect(strstr(outcome.err, message), "%s: %s", arguments, outcome.err);
    cr_expect_eq(strcspn(outcome.err, "\n") + 1, strlen(outcome.err), "%s", outcome.err);
}

Test(line, a_program_that_cannot_start)
{
    file_write_text("prose", "not a program\n");
    cr_assert_eq(shell("mkdir -m 0 closed").status, 0);
    char *path = xasprintf("closed::%s", getenv("PATH"));
    setenv("PATH", path, 1);
    free(path);
    expect_failure("-- prose", 126, "cannot run prose: Permission denied");
    expect_failure("-- no-such-program", 127, "no-such-program: command not found");
    expect_failure("-- ./prose", 126, "cannot run ./prose: Permission denied");
}

Test(line, wrong_words)
{
    static const char *const cases[][2] = {
        {"--tcp localhost", "write HOST:PORT"},
        {"--telnet ::1:23", "[::1]:2323"},
        {"--listen 70000", "from 1 to 65535"},
        {"--serial ./port,fast", "is not a speed"},
        {"--reconnect -- true", "--telnet, --tcp or --serial"},
        {"--telnet-nul keep -- true", "only a --telnet line"},
        {"--raw --bridge -- true", "leave out this or --bridge"},
        {"--raw --serial ./port", "it runs a local command"},
        {"--bridge --implicit-lf -- true", "the bridge draws the screen itself"},
        {"--serial ./port,300,7X1", "as in 7E1"},
        {"--serial ./port,300,7E1 --parity odd", "use 8N1"},
        {"--serial ./port --listen 0", "one line"},
        {"--serial ./port -- true", "one line"},
        {"--parity seven -- true", "even, odd, mark, space"},
        {"--baud 0 -- true", "from 45"},
        {"--flow rtscts -- true", "--serial"},
        {"-m td850 --flow xon -- true", "needs the codes of XON and XOFF"},
        {"--backspace rubout -- true", "bs, del"},
        {"--term '' -- true", "1 to 40"},
    };

    for (size_t i = 0; i < COUNT(cases); i++)
        expect_failure(cases[i][0], 2, cases[i][1]);
}

Test(line, a_serial_port_that_cannot_be_had)
{
    int master, slave;

    file_write_text("prose", "not a port\n");
    expect_failure("--serial ./port", 125, "cannot open ./port: No such file");
    expect_failure("--serial ./prose", 125, "not a tty");
    cr_assert_eq(compat_openpty(&master, &slave, NULL), 0);
    cr_assert(symlink(ttyname(slave), "port") == 0 && flock(slave, LOCK_EX) == 0);
    expect_failure("--serial ./port", 125, "close the program that is using it");
}

Test(line, a_tcp_port_that_is_taken)
{
    struct loop *loop = loop_new();
    struct error error;
    struct listener *ours = listener_open(&(struct address){"127.0.0.1"}, loop, NULL, NULL, &error);
    char arguments[32];

    cr_assert_not_null(ours, "%s", error.text);
    snprintf(arguments, sizeof arguments, "--listen 127.0.0.1:%u", listener_address(ours)->port);
    expect_failure(arguments, 125, "choose another port");
    listener_close(ours);
    loop_free(loop);
}

Test(line, a_program_finds_our_entries_and_its_termcap)
{
    file_write_text("entry.vts", "timeout 60\nwait exit\nexpect text 4 9 \"cromemco3101\"\n");
    struct outcome outcome =
        shell("$VINTTY script entry.vts -m cromemco3101 -- "
              "sh -c 'tput cup 4 9; echo \"$TERMCAP\" | cut -c1-12 | head -1'");
    cr_assert_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
}

static void expect_screen(const char *model, const char *host_bytes, const char *expectation)
{
    struct buffer script = {0};

    buffer_printf(&script, "timeout 60\nwait exit\nexpect %s\n", expectation);
    file_write_text("screen.vts", buffer_string(&script));
    buffer_free(&script);
    struct outcome outcome =
        shell("$VINTTY script screen.vts -m %s -- printf '%s'", model, host_bytes);
    cr_expect_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
}

Test(line, a_banner_does_not_hide_the_frame_that_follows)
{
    expect_screen("dids400 -o address=31", "Connected to port 1\\r\\n\\0021FLIGHT\\003",
                  "row 0 \"FLIGHT\"");
}

Test(line, a_local_program_gets_a_block_as_it_was_sent)
{
    file_write_text("block.vts", "timeout 60\ntype \"hi\"\nkey END\nkey XMIT\nwait exit\n"
                                 "expect sent 02 31 \"hi\" 03\nexpect unknown 0\n");
    struct outcome outcome =
        shell("$VINTTY script block.vts -m dids400 -- sh -c 'head -c5 >got' && cat got");

    cr_expect_str_eq(outcome.out, "\0021hi\003", "%s", outcome.err);
}

Test(line, the_user_can_quit_after_a_paste_that_the_host_never_reads)
{
    enum { PASTE = LINE_BACKLOG_HIGH + (256 << 10) };
    char *paste = memset(xcalloc(1, PASTE), 'x', PASTE);
    struct terminal *terminal = terminal_start(
        26, 80, "exec $VINTTY -m tdv2115 -- sh -c 'stty raw -echo; echo deaf; exec sleep 600'");

    terminal_wait_text(terminal, "deaf");
    terminal_write(terminal, paste, PASTE);
    terminal_type(terminal, "\035q");
    cr_expect_eq(terminal_wait_exit(terminal), 0);
    terminal_free(terminal);
    free(paste);
}

Test(line, padding_and_bit_7_are_left_for_the_model_to_drop)
{
    expect_screen("cromemco3101", "\\233F\\000\\245\\252\\301\\177\\000\\302", "text 5 10 \"AB\"");
}

Test(line, bash_has_a_clean_prompt_working_arrows_and_the_users_bindings)
{
#ifndef __linux__
    skip_because("this system gets no generated inputrc");
#endif
    skip_without_program("bash");
    file_write_text(".inputrc", "\"@\": \"ONE\"\n");
    file_write_text("bash.vts", "timeout 60\n"
                                "wait text \"first>\"\n"
                                "type \"PS1=then\\\\>; echo @\\r\"\n"
                                "wait text \"then>\"\n"
                                "key UP\n"
                                "key LEFT\n"
                                "type \"C\"\n"
                                "wait text \"echo ONCE\"\n"
                                "expect row 1 \"ONE\"\n"
                                "expect unknown 0\n");
    struct outcome outcome = shell("env -u INPUTRC PS1='first>' "
                                   "$VINTTY script bash.vts -m tdv2115 -- bash --norc");
    cr_assert_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
}

/* Runs a shell script in a network namespace that has nothing but loopback. */
static struct outcome in_namespace(const char *script)
{
    static const char enter[] = "PATH=$PATH:/usr/sbin:/sbin unshare -n $([ $(id -u) = 0 ] || echo "
                                "-r) sh -ec 'ip link set lo up; . ./inside'";

    file_write_text("inside", ":\n");
    skip_without_program("unshare");
    skip_without_program("ip");
    if (shell("%s", enter).status != 0)
        skip_because("a network namespace cannot be made here");
    file_write_text("inside", script);
    return shell("%s", enter);
}

Test(line, a_host_that_cannot_be_reached_is_named)
{
    file_write_text("login.vts", "timeout 60\nwait text \"login\"\n");
    struct outcome outcome = in_namespace("$VINTTY script login.vts -m ansi --telnet localhost\n");
    cr_assert_eq(outcome.status, 125);
    cr_assert(strstr(outcome.err, "cannot connect to localhost:23: Connection refused"), "%s",
              outcome.err);

    /* No resolver will even ask about a name with an empty label. */
    outcome = in_namespace("$VINTTY script login.vts -m ansi --tcp no..host:1\n");
    cr_assert_eq(outcome.status, 125);
    cr_assert(strstr(outcome.err, "cannot connect to no..host:1: "), "%s", outcome.err);
}

/* One vintty calls another. The second tries again for as long as the first is not listening. */
static struct outcome call_ourselves(const char *listener, const char *caller)
{
    file_write_text("listener.vts", listener);
    file_write_text("caller.vts", caller);
    return in_namespace(
        "$VINTTY script listener.vts -m tdv2115 --listen 2323 &\n"
        "until $VINTTY script caller.vts -m tdv2115 --tcp 127.0.0.1:2323 2>said ||\n"
        "    ! grep -q 'cannot connect' said || ! kill -0 $!; do :; done\n"
        "cat said; wait $!\n");
}

Test(line, a_script_sees_its_caller_leave)
{
    struct outcome outcome =
        call_ourselves("timeout 60\nwait exit\nexpect row 0 \"bye\"\n", "type \"bye\"\n");

    cr_expect_eq(outcome.status, 0, "%s", outcome.err);
    cr_expect_str_empty(outcome.out);
}

Test(line, a_script_fails_to_type_to_a_host_that_has_gone)
{
    struct outcome outcome =
        call_ourselves("timeout 60\nsleep 0\n", "timeout 60\nwait exit\ntype \"late\"\n");

    cr_expect(strstr(outcome.out, "caller.vts:3: the line ended before this could be sent: "
                                  "127.0.0.1:2323 closed"),
              "%s", outcome.out);
}

static const char pdp11_echo_loop[] = "set console telnet=2323\n"
                                      "set tti 7b\n"
                                      "set tto 7b\n"
                                      "deposit -m 1000 tstb @#177560\n" /* a key? */
                                      "deposit -m 1004 bpl 1000\n"
                                      "deposit -m 1006 movb @#177562,r0\n"
                                      "deposit -m 1012 tstb @#177564\n" /* printer ready? */
                                      "deposit -m 1016 bpl 1012\n"
                                      "deposit -m 1020 movb r0,@#177566\n"
                                      "deposit -m 1024 cmpb r0,#4\n" /* until Ctrl-D */
                                      "deposit -m 1030 bne 1000\n"
                                      "deposit -m 1032 halt\n"
                                      "go 1000\n"
                                      "quit\n";

/* SIMH listens on every address, and needs a pty of its own, which a second vintty gives it. */
Test(line, simh_echoes_on_its_telnet_console)
{
    skip_without_program("pdp11");
    file_write_text("echo.ini", pdp11_echo_loop);
    file_write_text("operator.vts", "timeout 60\n"
                                    "wait text \"Listening on port\"\n"
                                    "snapshot text -\n"
                                    "wait text \"HALT instruction\"\n"
                                    "wait exit\n");
    file_write_text("user.vts", "timeout 60\n"
                                "wait text \"PDP-11 simulator\"\n"
                                "type \"\\eEone\\r\\ntwo\\rT\\eF%*there\"\n"
                                "wait text \"there\"\n"
                                "expect row 0 \"one\"\n"
                                "expect row 1 \"Two\"\n"
                                "expect text 5 10 \"there\"\n"
                                "type 04\n"
                                "wait exit\n");
    struct outcome outcome = in_namespace(
        "{ $VINTTY script operator.vts -m ansi -- timeout 90 pdp11 echo.ini && : >halted; } |\n"
        "{ read -r ready; $VINTTY script user.vts -m cromemco3101 --telnet 127.0.0.1:2323; }\n"
        "test -e halted\n");
    cr_assert_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
}

Test(line, flags_of_a_few_words_are_completed)
{
    cr_expect_str_eq(shell("$VINTTY --complete --parity e; $VINTTY --complete --flow r; "
                           "$VINTTY --complete --backspace ''; "
                           "$VINTTY --complete --telnet-nul k")
                         .out,
                     "even\nrtscts\nbs\ndel\nkeep\n");
}

static bool marks_bad_bytes(struct terminal *terminal, const void *port)
{
    struct termios modes;

    (void)terminal;
    return tcgetattr(*(const int *)port, &modes) == 0 && modes.c_iflag & PARMRK;
}

/* A pty carries no break, so only the port's modes can be seen. */
Test(line, the_bridge_listens_for_a_terminals_break)
{
    struct termios modes;
    int master, slave;

    cr_assert_eq(compat_openpty(&master, &slave, NULL), 0);
    struct terminal *terminal =
        terminal_start(24, 80, "exec $VINTTY bridge -m tdv2115 --serial %s -- cat", ttyname(slave));
    terminal_wait(terminal, marks_bad_bytes, &slave, "the port to be set up");
    cr_expect(tcgetattr(slave, &modes) == 0 && !(modes.c_iflag & (IGNBRK | BRKINT)));
    terminal_free(terminal);
}
