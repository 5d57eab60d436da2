/* Hints in a live window, and the key that applies them. */
#include <criterion/criterion.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/e2e/session_fixture.h"
#include "tests/support/terminal.h"

static struct terminal *terminal;

static void free_terminal(void)
{
    if (terminal)
        terminal_free(terminal);
}

TestSuite(session_hints, .fini = free_terminal);

static int answer_call(const char *flags)
{
    unsigned port;
    int server = listen_on_loopback(&port);

    terminal = terminal_start(30, 120, "exec $VINTTY %s 127.0.0.1:%u", flags, port);
    return accept(server, NULL, NULL);
}

static void say(int fd, const char *text)
{
    cr_assert_eq(write(fd, text, strlen(text)), (ssize_t)strlen(text));
}

static void apply_hint(const char *cure)
{
    terminal_wait_text(terminal, cure);
    terminal_type(terminal, "\035a");
    terminal_wait_gone(terminal, "Hint");
}

Test(session_hints, the_key_starts_telnet_on_the_same_connection)
{
    int host = answer_call("-m tdv2115 --tcp");
    char answer[16] = "";

    say(host, "\377\373\003");
    apply_hint("try --telnet");
    cr_assert_eq(recv(host, answer, 9, MSG_WAITALL), 9);
    cr_expect(memcmp(answer, "\377\373\000\377\375\000\377\375\003", 9) == 0);
}

Test(session_hints, the_key_gives_a_remote_host_the_ansi_model)
{
    int host = answer_call("-m cromemco3101 --tcp");

    say(host, "\033[1;31mred\033[0m \033[32mgreen\033[0m");
    apply_hint("try -m ansi");
    terminal_wait_gone(terminal, "green");
    say(host, "\033[3;1Hmoved");
    terminal_wait_row(terminal, 2, "moved");
}

Test(session_hints, a_coloured_banner_is_forgotten)
{
    int host = answer_call("-m cromemco3101 --tcp");

    say(host, "\033[31mbanner\033[0m");
    terminal_wait_text(terminal, "try -m ansi");
    for (int i = 0; i < 25; i++)
        say(host, "plain text\r\n");
    terminal_wait_gone(terminal, "Hint");
}

Test(session_hints, the_key_restarts_a_command_behind_the_bridge)
{
    terminal = terminal_start(30, 120,
                              "exec $VINTTY -m tdv2115 -- sh -c "
                              "'printf \"\\033[3;1H\\033[31mmoved\\033[0m\"; exec sleep 600'");
    apply_hint("try --bridge");
    terminal_wait_row(terminal, 2, "moved");
}

Test(session_hints, a_restart_keeps_the_old_screen_once)
{
    static const char *const models[] = {"cromemco3101", "adm3a"};

    for (size_t i = 0; i < COUNT(models); i++) {
        free_terminal();
        terminal = terminal_start(30, 120,
                                  "exec $VINTTY -m %s --transcript text%zu -- sh -c "
                                  "'printf \"once \\033[31mred\\033[0m\"; exec sleep 600'",
                                  models[i], i);
        apply_hint("try --bridge");
        terminal_wait_text(terminal, "once red");
        expect_success(shell("test $(grep -c once text%zu) = 1", i));
    }
}

Test(session_hints, a_script_that_fails_gives_the_hint)
{
    struct outcome outcome = run_script("wait exit\nexpect row 0 \"red\"\n",
                                        "-m tdv2115 -- printf '\\033[31mred\\033[0m'");

    cr_expect_eq(outcome.status, 1);
    cr_expect(strstr(outcome.err, "hint: ") && strstr(outcome.err, "--bridge"), "%s", outcome.err);
}
