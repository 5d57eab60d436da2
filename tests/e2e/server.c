/* Tests of serve, attach, viewer, list and stop over the Unix socket. */
#include <netinet/in.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "src/base/loop.h"
#include "src/line/line.h"
#include "src/server/server.h"
#include "tests/e2e/server_fixture.h"
#include "tests/support/shell.h"

TestSuite(server, .fini = server_clean_up);

static void expect_failure(const char *command, int status, const char *words)
{
    struct outcome outcome = shell("%s", command);

    cr_expect_eq(outcome.status, status, "%s: %d", command, outcome.status);
    cr_expect(strstr(outcome.err, words), "%s: %s", command, outcome.err);
}

/* Sends `sent` to the server and frees it. Expects a reply that contains `words`, then a close. */
static void expect_refusal(struct buffer *sent, const char *words)
{
    struct buffer answer = {0};
    int fd = server_connect();

    cr_assert_eq(write(fd, sent->bytes, sent->length), (ssize_t)sent->length);
    server_read_all(fd, &answer);
    cr_expect(memmem(answer.bytes, answer.length, words, strlen(words)), "%s", words);
    buffer_free(&answer);
    buffer_free(sent);
}

TEST_AS_BOTH(server, a_session_outlives_its_windows)
{
    server_start("-m tdv2115 " ECHO_HOST);
    struct terminal *first = server_window("$VINTTY attach demo");
    terminal_wait_text(first, "demo: 1 watching, you may type");
    terminal_type(first, " one" MENU "d");
    cr_expect_eq(terminal_wait_exit(first), 0);

    struct terminal *second = server_window("$VINTTY attach");
    terminal_type(second, " two" MENU "q");
    cr_expect_eq(terminal_wait_exit(second), 0);

    struct terminal *third = server_window("$VINTTY attach --read-only demo");
    terminal_wait_row(third, 0, "welcome one two");
    terminal_wait_text(third, "1 watching, read-only");
    cr_expect_eq(shell("$VINTTY list | grep -E '^demo +tdv2115 +[0-9ms]+ +1 +sh$'").status, 0);
    cr_expect_str_eq(shell("ls -ld vintty | cut -c1-10").out, "drwx------\n");

    cr_expect_eq(shell("$VINTTY stop demo").status, 0);
    cr_expect_eq(terminal_wait_exit(third), 0);
    cr_expect_str_eq(terminal_row(third, 0), "welcome one two");
    cr_expect_str_eq(shell("$VINTTY list; ls vintty").out, "demo.log\n");
    terminal_free(first);
    terminal_free(second);
    terminal_free(third);
}

Test(server, faults_in_starting_reach_the_caller)
{
    expect_failure("$VINTTY serve demo -m ansi -- no-such-program", 127, "not found");
    expect_failure("$VINTTY serve demo -m no-such-terminal", 2, "tek4027");
    expect_failure("$VINTTY serve ../demo -m ansi", 2, "cannot name a session");
    expect_failure("$VINTTY serve demo -m ansi --public", 2, "needs --ssh");
    expect_failure("mkdir -m 777 open; VINTTY_DIR=open $VINTTY serve demo -m ansi", 2, "chmod 700");
    expect_failure("$VINTTY attach demo", 2, "none is running");
    cr_expect_str_eq(shell("ls vintty | grep sock").out, "");

    server_start("-m ansi -- cat");
    expect_failure("$VINTTY serve demo -m ansi", 2, "in use");
    expect_failure("$VINTTY stop dome", 2, "the sessions are demo");
}

Test(server, a_background_session_closes_inherited_pipes)
{
    cr_expect_eq(
        shell("timeout 30 sh -c '$VINTTY serve demo -m ansi -- cat 2>&1 7>&1 | cat'").status, 0);
    cr_expect_eq(shell("$VINTTY stop demo").status, 0);
}

Test(server, a_stale_socket_is_cleared)
{
    pid_t pid = server_start("-m ansi " ECHO_HOST);
    struct terminal *terminal = server_window("$VINTTY attach demo");

    kill(pid, SIGKILL);
    cr_expect_eq(terminal_wait_exit(terminal), 125);
    cr_expect_eq(shell("test -S vintty/demo.sock").status, 0);
    kill(server_start("-m ansi -- cat"), SIGKILL);
    server_wait("$VINTTY list; ! test -e vintty/demo.sock");
    terminal_free(terminal);
}

Test(server, a_folder_too_deep_for_a_socket_address_will_do)
{
    char folder[200];

    snprintf(folder, sizeof folder, "%s/%0120d", scratch_folder(), 0);
    setenv("VINTTY_DIR", folder, 1);
#ifndef __linux__
    expect_failure("$VINTTY serve demo -m ansi", 125, "too long; choose another name or");
    return;
#endif
    server_start("-m ansi " ECHO_HOST);
    terminal_free(server_window("$VINTTY attach demo"));
}

Test(server, the_session_ends_with_its_program)
{
    cr_expect_eq(shell("$VINTTY serve demo --foreground -m ansi -- sh -c 'exit 5'").status, 5);
    server_start("-m ansi -- sh -c 'echo welcome; read x; echo last words; exit 7'");
    struct terminal *terminal = server_window("$VINTTY attach demo");
    terminal_type(terminal, "\r");
    cr_expect_eq(terminal_wait_exit(terminal), 7);
    cr_expect_str_eq(terminal_row(terminal, 2), "last words");
    terminal_free(terminal);
}

static void accept_and_send(int host, const char *text)
{
    cr_assert_eq(poll(&(struct pollfd){host, POLLIN}, 1, 30000), 1);
    int call = accept(host, NULL, NULL);
    cr_assert(write(call, text, strlen(text)) > 0);
    close(call);
}

Test(server, a_dropped_line_keeps_its_screen_and_can_be_dialled_again)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    int host = blocking_socket(AF_INET);
    char words[64];

    cr_assert(bind(host, (struct sockaddr *)&address, sizeof address) == 0 && listen(host, 1) == 0);
    getsockname(host, (struct sockaddr *)&address, &(socklen_t){sizeof address});
    snprintf(words, sizeof words, "-m ansi --tcp 127.0.0.1:%u", ntohs(address.sin_port));
    server_start(words);
    accept_and_send(host, "welcome");
    server_wait("$VINTTY list | grep 'not connected'");

    struct terminal *terminal = server_window("$VINTTY viewer --write demo");
    terminal_wait_text(terminal, "the line is down");
    cr_expect_null(strstr(buffer_string(&terminal->output), "127.0.0.1"));
    terminal_free(terminal);

    terminal = server_window("$VINTTY attach demo");
    terminal_wait_text(terminal, "127.0.0.1");
    terminal_wait_text(terminal, "Enter reconnects");
    terminal_type(terminal, "\r");
    accept_and_send(host, " back");
    terminal_wait_row(terminal, 0, "welcome back");
    terminal_free(terminal);
}

Test(server, a_window_that_attaches_late_gets_the_pixels)
{
    server_start("-m tek4027 -o command-char=! -- sh -c 'printf %s \"$0\"; exec cat' "
                 "'!WOR 20;!GRA 1,20;!COL C1;!POL 0,0,639,0,639,279,0,279;welcome'");
    terminal_free(server_window("$VINTTY attach demo"));
    struct terminal *terminal = server_window("env COLORTERM=truecolor $VINTTY attach demo");
    VTermScreenCell cell = terminal_cell(terminal, 10, 40);
    VTermColor colour = cell.chars[0] > ' ' ? cell.fg : cell.bg;

    cr_expect(colour.rgb.red > 200 && colour.rgb.green < 50 && colour.rgb.blue < 50);
    terminal_free(terminal);
}

TEST_AS_BOTH(server, a_bad_client_is_dropped_alone)
{
    struct buffer sent = {0};
    uint64_t seed = 8;

    server_start("-m ansi " ECHO_HOST);
    struct terminal *terminal = server_window("$VINTTY attach demo");
    while (sent.length < 5000)
        buffer_append_byte(&sent, (uint8_t)random_below(&seed, 256));
    expect_refusal(&sent, "not the viewer protocol");

    buffer_append(&sent, "H\x08\0\0\0\x06vintty\x63", 13);
    expect_refusal(&sent, "version 2 of the viewer protocol, not 99");

    protocol_put_hello(&sent, PROTOCOL_VERSION, ROLE_WATCHER, "");
    protocol_put_action(&sent, (struct action){ACTION_CHARACTER, 'x'});
    expect_refusal(&sent, "may not");

    protocol_put_hello(&sent, PROTOCOL_VERSION, ROLE_WATCHER, "");
    protocol_put_hello(&sent, PROTOCOL_VERSION, ROLE_OWNER, "");
    expect_refusal(&sent, "may not");

    protocol_put_hello(&sent, PROTOCOL_VERSION, ROLE_WRITER, "");
    protocol_put_command(&sent, LINE_TRANSFER, "true", ".");
    expect_refusal(&sent, "may not");

    terminal_type(terminal, " on");
    terminal_wait_row(terminal, 0, "welcome on");
    server_expect_typed(" on");
    terminal_free(terminal);
}

Test(server, another_user_is_refused_even_if_it_reaches_the_socket)
{
    const struct sockaddr_un address = {AF_UNIX, "vintty/demo.sock"};
    struct buffer answer = {0};

    server_become_nobody();
    server_start("-m ansi " ECHO_HOST);
    int fd = socket(AF_UNIX, SOCK_STREAM, 0);
    cr_assert(seteuid(0) == 0);
    int called = connect(fd, (const struct sockaddr *)&address, sizeof address);
    cr_assert(seteuid(getuid()) == 0 && called == 0);
    server_read_all(fd, &answer);
    cr_expect_eq(answer.length, 0);
    server_wait_log("another user: refused");
    buffer_free(&answer);
}

Test(server, a_window_that_is_not_ready_is_sent_nothing_more)
{
    struct buffer bytes = {0};
    struct wire message;
    int states = 0;

    server_start("-m ansi -- sh -c 'echo welcome; read x; seq 300000; echo finished; exec cat'");
    struct terminal *stopped = server_window("$VINTTY attach -r demo");
    struct terminal *live = server_window("$VINTTY attach demo");
    int fd = server_connect();
    protocol_put_hello(&bytes, PROTOCOL_VERSION, ROLE_WATCHER, "");
    cr_assert(write(fd, bytes.bytes, bytes.length) > 0);
    terminal_wait_text(live, "3 watching");
    kill(stopped->pid, SIGSTOP);
    terminal_type(live, "\r");
    terminal_wait_text(live, "finished");
    kill(stopped->pid, SIGCONT);
    terminal_wait_row(stopped, 22, "finished");
    cr_expect_str_eq(terminal_row(stopped, 0), "299979");

    buffer_truncate(&bytes, 0);
    shutdown(fd, SHUT_WR);
    server_read_all(fd, &bytes);
    while (wire_take(&bytes, PROTOCOL_STATE_LIMIT, &message) == WIRE_MESSAGE)
        states++;
    cr_expect_eq(states, 1);
    buffer_free(&bytes);
    terminal_free(stopped);
    terminal_free(live);
}

/* The host reads slowly until the server has stopped taking the paste, and then at full speed. */
Test(server, a_paste_beyond_what_the_line_queues_is_held_back_and_not_lost)
{
    enum { PIECE = 4096, TOTAL = LINE_BACKLOG_HIGH + (1 << 20) };
    struct buffer piece = {0}, hello = {0};
    bool host_reads = false;

    server_start("-m ansi -- sh -c 'stty raw -echo; exec >typed; "
                 "until test -e go; do dd bs=4096 count=1 2>/dev/null; sleep 0.2; done; exec cat'");
    server_wait("test -e typed");
    int fd = server_connect();
    protocol_put_hello(&hello, PROTOCOL_VERSION, ROLE_WRITER, "");
    cr_assert(write(fd, hello.bytes, hello.length) > 0);
    for (int sent = 0; sent < TOTAL || piece.length > 0;) {
        for (int i = piece.length ? PIECE : 0; i < PIECE; i++)
            protocol_put_action(&piece, (struct action){ACTION_CHARACTER, '0' + sent++ % 8});
        if (poll(&(struct pollfd){fd, POLLOUT}, 1, 200) == 0 && sent > LINE_BACKLOG_HIGH &&
            !host_reads)
            host_reads = shell(": >go").status == 0;
        ssize_t written = write(fd, piece.bytes, piece.length);
        buffer_consume(&piece, written > 0 ? written : 0);
    }
    close(fd);
    cr_assert(host_reads, "the session never held the paste back");
    shell("yes 01234567 | tr -d '\\n' | head -c %d >wanted", TOTAL);
    server_wait("cmp wanted typed");
    buffer_free(&piece);
    buffer_free(&hello);
}

Test(server, a_window_past_the_limit_is_told_so)
{
    struct buffer hello = {0};

    server_start("-m ansi " ECHO_HOST);
    protocol_put_hello(&hello, PROTOCOL_VERSION, ROLE_WATCHER, "");
    for (int i = 0; i < SERVER_MAX_CLIENTS; i++)
        cr_assert(write(server_connect(), hello.bytes, hello.length) > 0);
    server_wait_log("its limit of 248 windows");
    buffer_truncate(&hello, 0);
    protocol_put_hello(&hello, PROTOCOL_VERSION, ROLE_WRITER, "");
    for (int i = 0; i < SERVER_WRITER_RESERVE; i++)
        cr_assert(write(server_connect(), hello.bytes, hello.length) > 0);
    server_wait_log("256 watching");
    struct terminal *terminal = terminal_start(28, 100, "exec $VINTTY attach demo");
    cr_expect_eq(terminal_wait_exit(terminal), 125);
    cr_expect(strstr(terminal_screen(terminal), "its limit of 256 windows"));
    buffer_free(&hello);
    terminal_free(terminal);
}

Test(server, the_owner_can_send_a_file_from_its_own_folder)
{
    server_start("-m ansi " ECHO_HOST);
    shell("mkdir inner; echo text >inner/note");
    struct terminal *terminal = server_window("sh -c 'cd inner; exec $VINTTY attach demo'");
    terminal_type(terminal, MENU "fnote\r");
    server_expect_typed("text\r");
    terminal_free(terminal);
}

Test(server, the_owner_can_lend_the_line_to_a_program_in_its_own_folder)
{
    server_start("-m ansi " ECHO_HOST);
    shell("mkdir inner; echo text >inner/note");
    struct terminal *terminal = server_window("sh -c 'cd inner; exec $VINTTY attach demo'");
    terminal_type(terminal, MENU "xcat note\r");
    server_expect_typed("text\n");
    terminal_wait_text(terminal, "cat finished");
    terminal_free(terminal);
}

Test(server, a_viewer_has_no_files_and_no_suspending)
{
    server_start("-m ansi " ECHO_HOST);
    struct terminal *terminal =
        server_window("env TERM=../../etc/passwd SSH_ORIGINAL_COMMAND=demo $VINTTY viewer --write");

    for (const char *key = "sfuxp\032"; *key; key++) {
        terminal_type(terminal, (char[]){*MENU, *key, 0});
        terminal_wait_text(terminal, "does nothing here");
        terminal_type(terminal, ".");
        terminal_wait_gone(terminal, "does nothing here");
    }
    terminal_type(terminal, MENU "q");
    cr_expect_eq(terminal_wait_exit(terminal), 0);
    server_expect_typed("......");
    cr_expect(strstr(shell("$VINTTY list").out, "demo"));
    terminal_free(terminal);
}

Test(server, a_viewer_gives_at_most_a_name_and_learns_no_other)
{
    server_start("-m ansi " ECHO_HOST);
    shell("$VINTTY serve another -m td850 -- cat");
    expect_failure("SSH_ORIGINAL_COMMAND='demo; touch x' $VINTTY viewer", 2, "no command is run");
    expect_failure("SSH_ORIGINAL_COMMAND=--write $VINTTY viewer", 2, "no command is run");
    expect_failure("$VINTTY viewer demo", 2, "ssh -t");
    terminal_free(server_window("env SSH_ORIGINAL_COMMAND=another $VINTTY viewer demo"));

    struct terminal *terminal = terminal_start(28, 100, "$VINTTY viewer dome; exec $VINTTY viewer");
    terminal_wait_text(terminal, "no session 'dome'");
    terminal_wait_text(terminal, "Which session?");
    terminal_type(terminal, "1\rdemo\r");
    terminal_wait_text(terminal, "welcome");
    terminal_wait_text(terminal, "read-only");
    cr_expect_null(strstr(buffer_string(&terminal->output), "another"));
    terminal_free(terminal);

    terminal = terminal_start(28, 100, "exec $VINTTY attach");
    terminal_wait_text(terminal, "1  another  td850");
    terminal_wait_text(terminal, "Which session?");
    terminal_type(terminal, "9\r2\r");
    terminal_wait_text(terminal, "welcome");
    terminal_free(terminal);
}

Test(server, a_session_and_its_trace_carry_an_entry_that_is_gone_from_the_database)
{
    file_write_text("source", "homebrew|a terminal of our own,\n\tam, cols#20, lines#4, cr=\\r, "
                              "cud1=\\n, ind=\\n, clear=^Z, cup=\\E=%p1%' '%+%c%p2%' '%+%c,\n");
    cr_assert_eq(shell("tic -o database source && TERMINFO=$PWD/database $VINTTY serve demo "
                       "-m homebrew --record trace -- sh -c 'tput cup 2 3; printf welcome; cat'")
                     .status,
                 0);
    server_wait("grep welcome trace");
    shell("rm -r database");
    struct terminal *terminal = server_window("$VINTTY attach demo");
    terminal_wait_row(terminal, 2, "   welcome");
    terminal_wait_text(terminal, "homebrew");
    terminal_free(terminal);
    cr_expect_str_eq(shell("$VINTTY stop demo; head -1 trace; $VINTTY render trace").out,
                     "vintty-trace 2\n\n\n   welcome\n\n");
}

Test(server, a_log_that_nobody_reads_holds_nothing_up)
{
    shell("mkfifo unread");
    server_start("-m ansi --log unread " ECHO_HOST);
    terminal_free(server_window("$VINTTY attach demo"));
    cr_expect(strstr(shell("head -1 unread").out, "serving demo"));
}
