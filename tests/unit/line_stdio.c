/* The line on standard input and output. */
#include <fcntl.h>
#include <pty.h>
#include <string.h>
#include <unistd.h>

#include "src/line/stdio.h"
#include "tests/support/shell.h"
#include "tests/unit/line_fixture.h"

TestSuite(line_standard, .fini = rig_close);

static void open_on(int input, int output, const char *flags)
{
    cr_assert(dup2(input, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0);
    rig_prepare("%s", flags);
    struct line_settings settings = settings_from(&rig.args, rig.model);
    settings.hosting = true;
    rig.line = standard_open(&settings, rig.loop, rig.sink);
}

static void open_on_tty(void)
{
    struct termios modes;
    int master, slave;

    cr_assert_eq(openpty(&master, &slave, NULL, NULL, NULL), 0);
    tcgetattr(slave, &modes);
    cfsetspeed(&modes, B2400);
    tcsetattr(slave, TCSANOW, &modes);
    open_on(slave, slave, "");
    rig_hear(master);
}

Test(line_standard, a_tty_is_raw_and_then_restored)
{
    struct termios modes;

    open_on_tty();
    cr_assert_eq(rig.line->speed, 2400);
    RIG_SAY("\003\023\r");
    RIG_EXPECT_RECEIVED("\003\023\r");
    RIG_WRITE("\n\t.");
    RIG_EXPECT_HEARD("\n\t.");

    rig_hang_up();
    cr_assert_eq(tcgetattr(STDIN_FILENO, &modes), 0);
    cr_assert((modes.c_lflag & ICANON) && (modes.c_oflag & OPOST));
    cr_assert_not(fcntl(STDOUT_FILENO, F_GETFL) & O_NONBLOCK);
}

Test(line_standard, a_tty_that_hangs_up_takes_the_line_down)
{
    open_on_tty();
    rig_hear(-1);
    RIG_UNTIL(rig.told == LINE_DOWN);
    cr_assert_eq(rig.line->status, 0);
    cr_assert(rig_sleeps());
}

Test(line_standard, output_goes_on_after_a_file_of_input_ends)
{
    scratch_folder();
    file_write_text("in", "typed");
    open_on(open("in", O_RDONLY), creat("out", 0600), "");
    RIG_UNTIL(rig.line->input_ended);
    RIG_EXPECT_RECEIVED("typed");
    cr_assert(rig_sleeps());
    RIG_WRITE("shown");
    RIG_UNTIL(rig.drains > 0);
    cr_assert_str_eq(shell("cat out").out, "shown");
}

Test(line_standard, a_broken_pipe_takes_the_line_down)
{
    int ends[2];

    cr_assert_eq(pipe(ends), 0);
    open_on(open("/dev/null", O_RDONLY), ends[1], "");
    rig_hear(ends[0]);
    RIG_WRITE("a");
    RIG_EXPECT_HEARD("a");
    rig_hear(-1);
    RIG_WRITE("b");
    RIG_UNTIL(rig.told == LINE_DOWN);
    cr_assert_eq(rig.line->status, 0);
}

Test(line_standard, what_a_pipe_holds_is_unsent)
{
    int ends[2];

    cr_assert_eq(pipe(ends), 0);
    open_on(open("/dev/null", O_RDONLY), ends[1], "");
    RIG_WRITE("abc");
    RIG_UNTIL(rig.drains > 0);
    cr_assert_eq(line_unsent(rig.line), 3);
}

Test(line_standard, a_full_disk_is_a_failure)
{
    open_on(open("/dev/null", O_RDONLY), open("/dev/full", O_WRONLY), "");
    RIG_WRITE("a");
    RIG_UNTIL(rig.told == LINE_DOWN);
    cr_assert_eq(rig.line->status, 125);
    cr_assert(strstr(rig.line->note, "No space left"));
}

Test(line_standard, as_the_host_we_pace_what_we_write)
{
    static uint8_t screenful[2000];

    open_on(open("/dev/null", O_RDONLY), open("/dev/null", O_WRONLY), "baud=300");
    line_write(rig.line, screenful, sizeof screenful);
    RIG_UNTIL(line_backlog(rig.line) <= sizeof screenful - 3);
    cr_assert_gt(line_backlog(rig.line), 1900);
}
