/* Programs on the pty line. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/shell.h"
#include "tests/unit/line_fixture.h"

TestSuite(line_pty, .fini = fixture_close);

static int await_exit(void)
{
    FIXTURE_UNTIL(fixture.reported_state == LINE_EXITED);
    return fixture.line->status;
}

static const char *run(const char *command)
{
    fixture_open(command);
    await_exit();
    return buffer_string(&fixture.received);
}

static void start(const char *command)
{
    fixture_open(command);
    FIXTURE_UNTIL(fixture_received("ready"));
}

Test(line_pty, the_status_is_the_programs)
{
    cr_assert_str_eq(run("echo hello; exit 7"), "hello\r\n");
    cr_assert_eq(fixture.line->status, 7);
    cr_assert_str_eq(fixture.line->note, "sh exited with status 7");
    cr_assert(fixture_sleeps());
}

Test(line_pty, a_signal_adds_128)
{
    fixture_open("kill -TERM $$");
    cr_assert_eq(await_exit(), 128 + SIGTERM);
}

Test(line_pty, the_users_shell_is_the_default)
{
    setenv("SHELL", "/bin/cat", 1);
    fixture_open(NULL);
    FIXTURE_WRITE("abc\r");
    FIXTURE_EXPECT_RECEIVED("abc\r\nabc\r\n");
    cr_assert_str_eq(fixture.line->name, "cat");
}

Test(line_pty, the_environment_describes_the_model)
{
    static const char *const stale[] = {"LINES", "COLUMNS", "COLORTERM", "TERMCAP", "STY"};

    for (size_t i = 0; i < COUNT(stale); i++)
        setenv(stale[i], "99", 1);
    setenv("LC_ALL", "C.UTF-8", 1);
    cr_assert_str_eq(run("echo $TERM $LC_ALL $LINES $COLUMNS $COLORTERM $TERMCAP $STY; stty size"),
                     "test C\r\n13 255\r\n");
    cr_assert_str_eq(getenv("LINES"), "99", "our own environment is untouched");
}

Test(line_pty, the_model_adds_variables_for_its_own_entry_only)
{
    fixture_host.environment = (const char *const[]){"ONE=a=b", "TWO+=+c", "NEW+=d", NULL};
    setenv("ONE", "1", 1);
    setenv("TWO", "2", 1);
    unsetenv("NEW");
    cr_assert_str_eq(run("echo $ONE $TWO $NEW"), "a=b 2+c d\r\n");
    fixture_prepare("term=other");
    cr_assert_str_eq(run("echo $ONE $TWO $NEW"), "1 2\r\n");
}

Test(line_pty, another_name_can_be_announced_and_the_systems_entries_are_found)
{
    fixture_prepare("term=vt100");
    cr_assert_str_eq(run("echo $TERM; tput cup 4 9 | tr -d '\\0'"), "vt100\r\n\033[5;10H");
}

Test(line_pty, no_signal_is_ignored_or_blocked)
{
    sigset_t blocked;

    sigemptyset(&blocked);
    sigaddset(&blocked, SIGUSR1);
    sigprocmask(SIG_BLOCK, &blocked, NULL);
    signal(SIGUSR1, SIG_IGN);
    fixture_open("kill -USR1 $$");
    cr_assert_eq(await_exit(), 128 + SIGUSR1);
}

Test(line_pty, no_descriptor_leaks)
{
    cr_assert_geq(fcntl(STDERR_FILENO, F_DUPFD, 40), 40);
    /* The fourth descriptor is the one that the listing itself opens. */
    cr_assert_str_eq(run("exec ls -1 /dev/fd/"), "0\r\n1\r\n2\r\n3\r\n");
}

Test(line_pty, the_modes_fit_the_model)
{
    fixture_host.reserved = "\034\027";
    fixture_host.expand_tabs = true;
    fixture_host.flow_control = false;
    fixture_prepare("baud=115200");
    run("stty -a; printf 'a\\tb'");
    cr_assert(fixture_received("speed 115200"));
    cr_assert(fixture_received("intr = ^C; quit = <undef>; erase = ^H"));
    cr_assert(fixture_received("werase = <undef>"));
    cr_assert(fixture_received("-ixon"));
    cr_assert(fixture_received("a       b"));
}

Test(line_pty, raw_output_leaves_an_address_of_ten_alone)
{
    fixture_host.raw_output = fixture_host.expand_tabs = true;
    cr_assert_str_eq(run("printf '\\020\\n\\t'"), "\020\n\t");
}

Test(line_pty, the_erase_character_is_what_backspace_sends)
{
    fixture_prepare("%s", "");
    cr_assert_eq(line_backspace(&fixture.settings, fixture.model), ASCII_BS);
    fixture_prepare("backspace=del");
    cr_assert_eq(line_backspace(&fixture.settings, fixture.model), ASCII_DEL);
    fixture_open("read word; echo \"[$word]\"");
    FIXTURE_WRITE("cax\177t\r");
    FIXTURE_UNTIL(fixture_received("[cat]"));
}

Test(line_pty, all_output_comes_before_the_exit)
{
    run("head -c 300000 /dev/zero");
    cr_assert_eq(fixture.received.length, 300000);
}

Test(line_pty, paced_output_too_comes_before_the_exit)
{
    fixture_prepare("baud=115200");
    run("head -c 1000 /dev/zero");
    cr_assert_eq(fixture.received.length, 1000);
}

Test(line_pty, a_grandchild_that_keeps_the_pty_does_not_keep_the_line)
{
    fixture_open("trap '' HUP; cat <&2 >/dev/null & head -c 100000 /dev/zero; exit 3");
    cr_assert_eq(await_exit(), 3);
    cr_assert_eq(fixture.received.length, 100000);
}

Test(line_pty, a_grandchild_that_floods_the_pty_does_not_keep_the_line)
{
    fixture_open("trap '' HUP; yes 2>/dev/null & printf last-word; exit 3");
    cr_assert_eq(await_exit(), 3);
    cr_assert(fixture_received("last-word"));
}

Test(line_pty, a_program_that_closes_its_tty_causes_no_spin_and_can_reopen_it)
{
    cr_assert_eq(shell("mkfifo go").status, 0);
    start("echo ready; exec <&- >&- 2>&-; read word <go; echo $word >/dev/tty");
    cr_assert(fixture_sleeps());
    file_write_text("go", "back\n");
    await_exit();
    cr_assert(fixture_received("back"));
}

Test(line_pty, closing_hangs_the_program_up)
{
    cr_assert_eq(shell("mkfifo news").status, 0);
    start("trap 'echo hangup >news; exit' HUP; echo ready; while :; do read word; done");
    fixture_close();
    cr_assert_str_eq(shell("timeout 60 cat news").out, "hangup\n");
}

Test(line_pty, an_idle_line_never_wakes)
{
    fixture_prepare("baud=9600 char-delay=1");
    start("echo ready; cat");
    FIXTURE_WRITE("x");
    FIXTURE_UNTIL(fixture_received("x"));
    cr_assert(fixture_sleeps());
}

/* The reader takes 32 bytes a call, and answers: to stop reading would deadlock. */
Test(line_pty, a_megabyte_paste_to_a_slow_reader_arrives_whole)
{
    struct buffer paste = {0}, copy = {0};

    scratch_folder();
    for (int i = 0; paste.length < 1 << 20; i++)
        buffer_printf(&paste, "%063d\n", i);
    start("echo ready; dd bs=32 2>/dev/null | tee copy");
    line_write(fixture.line, paste.bytes, paste.length);
    FIXTURE_WRITE("\004");
    cr_assert_eq(line_backlog(fixture.line), paste.length + 1);
    await_exit();
    cr_assert_eq(fixture.drains, 1);
    file_read("copy", &copy);
    cr_assert(copy.length == paste.length && memcmp(copy.bytes, paste.bytes, copy.length) == 0);
    buffer_free(&paste);
    buffer_free(&copy);
}

Test(line_pty, the_queue_is_bounded)
{
    static uint8_t block[1 << 20];

    start("stty raw -echo; echo ready; exec sleep 100");
    for (int i = 0; i < 10; i++)
        line_write(fixture.line, block, sizeof block);
    cr_assert_eq(line_backlog(fixture.line), LINE_BACKLOG_LIMIT);
    cr_assert(fixture_sleeps());
}

/* At 300 baud, reading what the pty holds would take longer than the fixture's time-out. */
Test(line_pty, ctrl_c_cuts_through_a_paced_flood)
{
    fixture_prepare("baud=300");
    start("trap 'echo end; exit' INT; yes ready");
    FIXTURE_WRITE("\003");
    await_exit();
    cr_assert(fixture_received("end"));
}

Test(line_pty, any_signal_character_cuts_through_a_paced_flood)
{
    fixture_prepare("baud=300");
    start("stty intr X; exec yes ready");
    FIXTURE_WRITE("abXc");
    cr_assert_eq(await_exit(), 128 + SIGINT);
}

Test(line_pty, a_flood_gives_the_loop_back)
{
    start("exec yes ready");
    FIXTURE_WRITE("\003");
    cr_assert_eq(await_exit(), 128 + SIGINT);
}

Test(line_pty, break_interrupts_or_reads_as_nul)
{
    start("echo ready; read word");
    line_event(fixture.line, LINE_BREAK);
    cr_assert_eq(await_exit(), 128 + SIGINT);

    fixture_close();
    start("stty raw -echo -brkint; echo ready; od -An -tx1 -N2");
    FIXTURE_WRITE("a");
    line_event(fixture.line, LINE_BREAK);
    FIXTURE_UNTIL(fixture_received("61 00"));
}

Test(line_pty, a_paused_line_reads_nothing)
{
    fixture_open("echo hello");
    line_pause(fixture.line, true);
    cr_assert(fixture_sleeps());
    cr_assert_eq(fixture.received.length, 0);
    line_pause(fixture.line, false);
    await_exit();
    FIXTURE_EXPECT_RECEIVED("hello\r\n");
}

static void close_on_data(void *context, const uint8_t *bytes, size_t length)
{
    (void)context, (void)bytes, (void)length;
    cr_assert_not_null(fixture.line, "nothing comes after the close");
    fixture_hang_up();
}

Test(line_pty, the_sink_may_close_the_line)
{
    fixture_prepare("%s", "");
    fixture.sink.data = close_on_data;
    fixture_open("exec yes");
    FIXTURE_UNTIL(!fixture.line);
    cr_assert(fixture_sleeps());
}
