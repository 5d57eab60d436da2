/* The line on standard input and output. */
#include <fcntl.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "tests/support/shell.h"
#include "tests/unit/line_fixture.h"

TestSuite(line_stdio, .fini = fixture_close);

static void open_on(int input, int output, const char *flags)
{
    cr_assert(dup2(input, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0);
    fixture_prepare("%s", flags);
    fixture.settings.kind = LINE_STDIO;
    fixture.settings.hosting = true;
    fixture_open(NULL);
}

static void open_on_tty(void)
{
    struct termios modes;
    int master, slave;

    cr_assert_eq(compat_openpty(&master, &slave, NULL), 0);
    tcgetattr(slave, &modes);
    cfsetspeed(&modes, B2400);
    tcsetattr(slave, TCSANOW, &modes);
    open_on(slave, slave, "");
    fixture_hear(master);
}

Test(line_stdio, a_tty_is_raw_and_then_restored)
{
    struct termios modes;

    open_on_tty();
    cr_assert_eq(fixture.line->speed, 2400);
    FIXTURE_SAY("\003\023\r");
    FIXTURE_EXPECT_RECEIVED("\003\023\r");
    FIXTURE_WRITE("\n\t.");
    FIXTURE_EXPECT_HEARD("\n\t.");

    fixture_hang_up();
    cr_assert_eq(tcgetattr(STDIN_FILENO, &modes), 0);
    cr_assert((modes.c_lflag & ICANON) && (modes.c_oflag & OPOST));
    cr_assert_not(fcntl(STDOUT_FILENO, F_GETFL) & O_NONBLOCK);
}

Test(line_stdio, a_tty_that_hangs_up_takes_the_line_down)
{
    open_on_tty();
    fixture_hear(-1);
    FIXTURE_UNTIL(fixture.reported_state == LINE_DOWN);
    cr_assert_eq(fixture.line->status, 0);
    cr_assert(fixture_sleeps());
}

Test(line_stdio, output_goes_on_after_a_file_of_input_ends)
{
    scratch_folder();
    file_write_text("in", "typed");
    open_on(open("in", O_RDONLY), creat("out", 0600), "");
    FIXTURE_UNTIL(fixture.line->input_ended);
    FIXTURE_EXPECT_RECEIVED("typed");
    cr_assert(fixture_sleeps());
    FIXTURE_WRITE("shown");
    FIXTURE_UNTIL(fixture.drains > 0);
    cr_assert_str_eq(shell("cat out").out, "shown");
}

Test(line_stdio, a_broken_pipe_takes_the_line_down)
{
    int ends[2];

    cr_assert_eq(pipe(ends), 0);
    open_on(open("/dev/null", O_RDONLY), ends[1], "");
    fixture_hear(ends[0]);
    FIXTURE_WRITE("a");
    FIXTURE_EXPECT_HEARD("a");
    fixture_hear(-1);
    FIXTURE_WRITE("b");
    FIXTURE_UNTIL(fixture.reported_state == LINE_DOWN);
    cr_assert_eq(fixture.line->status, 0);
}

Test(line_stdio, what_a_pipe_holds_is_unsent)
{
    int ends[2];

    cr_assert_eq(pipe(ends), 0);
    open_on(open("/dev/null", O_RDONLY), ends[1], "");
    FIXTURE_WRITE("abc");
    FIXTURE_UNTIL(fixture.drains > 0);
    cr_assert_eq(line_unsent(fixture.line), 3);
}

Test(line_stdio, a_full_disk_is_a_failure)
{
    open_on(open("/dev/null", O_RDONLY), open("/dev/full", O_WRONLY), "");
    FIXTURE_WRITE("a");
    FIXTURE_UNTIL(fixture.reported_state == LINE_DOWN);
    cr_assert_eq(fixture.line->status, 125);
    cr_assert(strstr(fixture.line->note, "No space left"));
}

Test(line_stdio, as_the_host_we_pace_what_we_write)
{
    static uint8_t screenful[2000];

    open_on(open("/dev/null", O_RDONLY), open("/dev/null", O_WRONLY), "baud=300");
    line_write(fixture.line, screenful, sizeof screenful);
    FIXTURE_UNTIL(line_backlog(fixture.line) <= sizeof screenful - 3);
    cr_assert_gt(line_backlog(fixture.line), 1900);
}
