/* A session's treatment of the host's bytes, and its files, through the program. */
#include <criterion/criterion.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/e2e/session_fixture.h"
#include "tests/support/skip.h"
#include "tests/support/terminal.h"

Test(session, a_raw_pty_alters_no_byte_either_way)
{
    expect_success(run_script("wait text \"ten\"\n"
                              "expect text 9 10 \"nine\"\n"
                              "expect text 10 9 \"ten\"\n"
                              "type 03 0d 13 1a 7f 04\n"
                              "wait exit\n"
                              "expect row 0 \"\"\n",
                              "-m tdv2115 --raw -- sh -c "
                              "'printf \"\\020\\t\\nnine\\020\\n\\tten\"; head -c6 >got'"));
    cr_expect_str_eq(shell("cat got").out, "\003\r\023\032\177\004");
}

Test(session, a_raw_command_gets_the_terminals_own_options_and_no_comforts)
{
    expect_success(run_script("wait exit\nexpect text 4 9 \"moved\"\n",
                              "-m tek4027 --raw -- printf '!WOR 20 H\\r!JUM 5,10\\rmoved'"));
    cr_expect_str_eq(run_script("wait exit\n", "-m tdv2115 --raw -- sh -c 'env >got'; "
                                               "grep -c 'INPUTRC=/proc\\|LESSANSI' got")
                         .out,
                     "0\n");
}

/* Has a child send `text` to each of `count` callers in turn, as a server that does no more. */
static void serve(int listener, const struct buffer *text, int count)
{
    char ignored[64];

    if (fork() != 0)
        return;
    for (int i = 0; i < count; i++) {
        int caller = accept(listener, NULL, NULL);

        if (write(caller, text->bytes, text->length) < 0 || shutdown(caller, SHUT_WR) < 0)
            break;
        while (read(caller, ignored, sizeof ignored) > 0)
            continue;
    }
    _exit(0);
}

Test(session, ped_keeps_its_addresses_over_a_server_that_does_not_pad)
{
    struct buffer ped = {0};
    unsigned port;

    file_read(capture_path("tdv2115-ped.bin"), &ped);
    serve(listen_on_loopback(&port), &ped, 1);
    expect_success(run_script("wait exit\nexpect text 13 0 \"@cc    First #we start\"\n"
                              "expect row 14 \"@SINTRAN\"\n",
                              "-m tdv2115 --telnet 127.0.0.1:%u", port));
    buffer_free(&ped);
}

Test(session, a_script_waits_through_a_reconnection)
{
    struct buffer greeting = {0};
    unsigned port;

    buffer_printf(&greeting, "hello ");
    serve(listen_on_loopback(&port), &greeting, 2);
    expect_success(run_script("wait text \"hello hello\"\n",
                              "-m tdv2115 --reconnect --tcp 127.0.0.1:%u", port));
    buffer_free(&greeting);
}

Test(session, a_script_takes_an_unbound_key_for_the_plain_one)
{
    expect_success(run_script("key Shift-Tab Ctrl-Tab\nexpect sent 09 09\n", "-m tdv2115"));
}

Test(session, less_adds_no_colour_codes)
{
    skip_without_program("less");
    file_write_text("page", "a \033[31mred\033[m\n");
    expect_success(
        run_script("wait exit\nexpect row 0 \"a red\"\n", "-m tdv2115 -- less -RF page"));
}

Test(session, a_trace_replays_implicit_line_ends_and_the_echo)
{
    expect_success(
        run_script("wait text \"two\"\ntype \"hi\\r\"\nwait exit\nexpect sent \"hi\\r\"\n",
                   "-m cromemco3101 --raw --implicit-lf --implicit-cr --local-echo "
                   "--record trace -- "
                   "sh -c 'printf \"one\\rtwo\\n\"; head -c3 >got; printf three'"));
    cr_expect_str_eq(shell("$VINTTY render trace | head -4").out, "one\ntwo\nhi\nthree\n");
}

Test(session, a_reply_to_the_host_is_not_echoed)
{
    expect_success(
        run_script("wait exit\nexpect sent \"\\e[1;1R\"\nexpect unknown 0\n"
                   "expect row 0 \"\"\n",
                   "-m ansi --raw --local-echo -- sh -c 'printf \"\\033[6n\"; head -c6 >got'"));
}

Test(session, the_log_has_every_line_once)
{
    static const char *const terminals[] = {"tdv2115", "ansi", "cromemco3101 --bridge"};

    for (size_t i = 0; i < COUNT(terminals); i++) {
        expect_success(
            run_script("wait exit\n", "-m %s --log log%zu -- seq 5000", terminals[i], i));
        expect_success(shell("seq 5000 | cmp - log%zu", i));
    }
}

Test(session, a_fifo_that_is_not_read_holds_nothing_up)
{
    scratch_folder();
    cr_assert(mkfifo("no-reader", 0600) == 0 && mkfifo("idle-reader", 0600) == 0);
    cr_assert_geq(open("idle-reader", O_RDONLY | O_NONBLOCK | O_CLOEXEC), 0);
    struct terminal *terminal =
        terminal_start(26, 80,
                       "exec $VINTTY -m cromemco3101 --aux no-reader --log idle-reader -- "
                       "sh -c 'seq 50000; echo all; exec sleep 600'");

    terminal_wait_text(terminal, "all");
    kill(terminal->pid, SIGTERM);
    cr_expect_eq(terminal_wait_exit(terminal), 128 + SIGTERM);
    cr_expect(strstr(buffer_string(&terminal->output), "cannot write idle-reader"));
    terminal_free(terminal);
}

Test(session, a_fifo_keeps_its_lines_for_a_late_reader)
{
    cr_assert_eq(shell("mkfifo fifo").status, 0);
    expect_success(run_script("wait exit\n", "-m tdv2115 --log fifo -- "
                                             "sh -c 'seq 30000; head -n 29000 fifo >got'"));
    expect_success(shell("seq 29000 | cmp - got"));
}

Test(session, keys_stay_live_while_the_4027_draws_without_end)
{
    struct terminal *terminal = terminal_start(
        36, 80,
        "exec $VINTTY -m tek4027 --raw -- sh -c 'printf \"!WOR 30 H\\r!GRA 1,30\\r!MON "
        "H\\rgo\\r\\n\"; "
        "yes \"!POL 0,0,639,0,639,419,0,419;\" | tr -d \"\\n\"'");

    terminal_wait_text(terminal, "go");
    terminal_type(terminal, "\035q");
    cr_expect_eq(terminal_wait_exit(terminal), 0);
    terminal_free(terminal);
}

Test(session, a_heavy_picture_is_drawn_whole_before_the_exit)
{
    file_write_text("draw", "printf '!WOR 30 H\\r!GRA 1,30\\r'\n"
                            "yes '!POL 0,0,639,0,639,419,0,419' | head -n 3000 | tr '\\n' '\\r'\n"
                            "printf '!COL C2\\r!POL 0,0,639,0,639,419,0,419\\r'\n");
    expect_success(
        run_script("wait exit\nexpect pixel 300 200 C2\n", "-m tek4027 --raw -- sh draw"));
}

Test(session, a_stalled_standard_output_does_not_keep_a_script_from_stopping)
{
    struct outcome outcome =
        shell("mkfifo out && exec 3<>out && yes 'snapshot json -' | head -5000 >many.vts && "
              "{ $VINTTY script many.vts -m tdv2115 -- cat >out & } && head -c 1 <&3 >first && "
              "kill $! && wait $!");

    cr_expect_eq(outcome.status, 143, "%s", outcome.err);
}

Test(session, render_waits_for_a_late_reader)
{
    expect_success(shell("mkfifo out && echo late >capture && "
                         "{ $VINTTY render -m tdv2115 --output out capture & } && sleep 1 && "
                         "kill -0 $! && grep -q late out"));
}

Test(session, a_host_that_keeps_dropping_the_call_does_not_fill_the_log)
{
    unsigned port;
    int server = listen_on_loopback(&port);

    scratch_folder();
    if (fork() == 0) {
        for (int i = 0; i < 4; i++)
            close(accept(server, NULL, NULL));
        _exit(mkdir("called", 0700) != 0);
    }
    expect_success(
        shell("XDG_RUNTIME_DIR=$PWD $VINTTY serve busy --foreground --log log -m tdv2115 "
              "--reconnect --tcp 127.0.0.1:%u & until test -d called; do sleep 0.05; done; "
              "kill $! && wait $! && test $(grep -c 'line: connected' log) = 2",
              port));
}
