/* The serial line, with a pty pair as the device and simulated wires. */
#include <errno.h>
#include <fcntl.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <termios.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "src/line/serial.h"
#include "src/line/serial_speed.h"
#include "tests/support/shell.h"
#include "tests/support/skip.h"
#include "tests/unit/line_fixture.h"

/* Shared with the child that waits for the signals to change. */
static struct wires {
    int bits;
    bool can_wait;
    bool rts, uart_busy;
    sem_t changed;
    char log[64]; /* B and b for a break's start and end, D and d for DTR on and off */
} * wires;

static int device; /* the test's own hold on the line's end of the pair */

TestSuite(line_serial, .fini = fixture_close);

static int fake_ioctl(int fd, unsigned long request, int *bits)
{
    (void)fd;
#ifdef TIOCMIWAIT
    if (request == TIOCMIWAIT)
        return wires->can_wait ? sem_wait(&wires->changed) : -1;
#endif
    if (request == TIOCMGET)
        *bits = wires->bits;
    else if (request == TIOCSBRK || request == TIOCCBRK)
        string_append(wires->log, sizeof wires->log, request == TIOCSBRK ? "B" : "b");
#ifdef TIOCSERGETLSR
    else if (request == TIOCSERGETLSR)
        *bits = wires->uart_busy ? 0 : TIOCSER_TEMT;
#endif
    else if (*bits == TIOCM_RTS)
        wires->rts = request == TIOCMBIS;
    else if (*bits == TIOCM_DTR)
        string_append(wires->log, sizeof wires->log, request == TIOCMBIS ? "D" : "d");
    return 0;
}

static void set_signals(int bits)
{
    wires->bits = bits;
    sem_post(&wires->changed);
}

static void plug_in(void)
{
    int master;

    cr_assert_eq(compat_openpty(&master, &device, NULL), 0);
    unlink("port");
    cr_assert_eq(symlink(ttyname(device), "port"), 0);
    fixture_hear(master);
}

static void prepare(const char *rest)
{
    scratch_folder();
    fixture_prepare("serial=./port%s", rest);
    plug_in();
}

static void open_pair(const char *rest)
{
    prepare(rest);
    fixture_open(NULL);
}

static void open_wired(const char *rest, int bits, bool can_wait)
{
    wires = mmap(NULL, sizeof *wires, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    *wires = (struct wires){.bits = bits, .can_wait = can_wait};
    sem_init(&wires->changed, 1, 0);
    prepare(rest);
    struct error error;

    cr_assert(settings_apply_model(&fixture.settings, fixture.model, &error));
    fixture.line =
        serial_open_with_ioctl(&fixture.settings, fixture.loop, fixture.sink, fake_ioctl, &error);
    cr_assert_not_null(fixture.line, "%s", error.text);
}

static struct termios device_modes(void)
{
    struct termios modes;

    cr_assert_eq(tcgetattr(device, &modes), 0);
    return modes;
}

Test(line_serial, every_byte_passes_both_ways)
{
    uint8_t all[258] = {[256] = 0, [257] = 'x'};

    for (size_t i = 0; i < 256; i++)
        all[i] = (uint8_t)i;
    open_pair("");
    fixture_say(all, sizeof all);
    fixture_expect(&fixture.received, all, sizeof all);
    line_write(fixture.line, all, sizeof all);
    fixture_expect(&fixture.heard, all, sizeof all);
    cr_assert_str_eq(fixture.line->name, "serial ./port,9600,8N1");
    cr_assert(fixture_sleeps());
    cr_assert_eq(fixture.modem_reports, 0);
}

Test(line_serial, the_port_is_set_up_locked_and_given_back)
{
    open_pair(",1200,7e2 flow=rtscts");
    struct termios modes = device_modes();
    cr_assert_eq(cfgetospeed(&modes), B1200);
    cr_assert_eq(fixture.line->speed, 1200);
    cr_assert((modes.c_cflag & CSTOPB) && (modes.c_cflag & CRTSCTS) && !(modes.c_lflag & ICANON));
    cr_assert(flock(device, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK);
    FIXTURE_SAY("A\303");
    FIXTURE_EXPECT_RECEIVED("AC");
    FIXTURE_WRITE("AC");
    FIXTURE_EXPECT_HEARD("AC");

    fixture_hang_up();
    cr_assert(device_modes().c_lflag & ICANON);
    cr_assert_eq(flock(device, LOCK_EX | LOCK_NB), 0);
    cr_assert_geq(open("port", O_RDWR | O_NOCTTY), 0);
}

Test(line_serial, the_port_does_not_become_the_controlling_tty)
{
    if (getsid(0) != getpid() && setsid() < 0 &&
        (setpgid(0, getpgid(getppid())) < 0 || setsid() < 0))
        skip_because("the test cannot lead a session");
    open_pair("");
    cr_assert_lt(open("/dev/tty", O_RDWR), 0);
}

Test(line_serial, baud_gives_the_speed_if_nothing_else_does)
{
    open_pair(" baud=300");
    struct termios modes = device_modes();
    cr_assert_eq(cfgetospeed(&modes), B300);
}

Test(line_serial, the_kernel_obeys_xoff_with_its_parity)
{
    open_pair(" flow=xon parity=even");
    FIXTURE_SAY("\223A");
    FIXTURE_EXPECT_RECEIVED("A");
    FIXTURE_WRITE("B");
    cr_assert(fixture_sleeps());
    cr_assert_eq(line_backlog(fixture.line), 1);
    FIXTURE_SAY("\021");
    FIXTURE_EXPECT_HEARD("B");
}

Test(line_serial, bytes_that_the_kernel_marks_are_damaged)
{
    open_pair("");
    /* A pty never marks, so we stop it from doubling FF, and mark for it. */
    struct termios modes = device_modes();
    cr_assert((modes.c_iflag & (PARMRK | INPCK | IGNPAR | ISTRIP)) == (PARMRK | INPCK));
    modes.c_iflag &= ~(tcflag_t)PARMRK;
    cr_assert_eq(tcsetattr(device, TCSANOW, &modes), 0);
    FIXTURE_SAY("a\377\000bc\377\377d\377");
    FIXTURE_EXPECT_RECEIVED("a<b>c\377d");
    FIXTURE_SAY("\000ef");
    FIXTURE_EXPECT_RECEIVED("<e>f");
}

Test(line_serial, a_port_without_parity_of_its_own_gets_it_in_software)
{
    open_wired(",1200,7E1", 0, true);
    FIXTURE_WRITE("AC");
    FIXTURE_EXPECT_HEARD("A\303");
    FIXTURE_SAY("\303C");
    FIXTURE_EXPECT_RECEIVED("C<C>");
}

Test(line_serial, an_unplugged_port_is_down_until_it_is_back)
{
    open_pair("");
    fixture_hear(-1);
    FIXTURE_UNTIL(fixture.reported_state == LINE_DOWN);
    cr_assert_str_eq(fixture.line->note, "lost ./port: the device hung up");
    cr_assert_eq(fixture.line->status, 125);
    cr_assert(fixture_sleeps());

    unlink("port");
    line_reconnect(fixture.line);
    cr_assert_eq(fixture.line->state, LINE_DOWN);
    cr_assert(strstr(fixture.line->note, "cannot open ./port: No such file"));
    plug_in();
    line_reconnect(fixture.line);
    FIXTURE_WRITE("back");
    FIXTURE_EXPECT_HEARD("back");
}

Test(line_serial, a_break_holds_what_follows_it)
{
    open_wired("", 0, true);
    FIXTURE_WRITE("a");
    line_event(fixture.line, LINE_BREAK);
    FIXTURE_WRITE("b");
    FIXTURE_UNTIL(strchr(wires->log, 'B'));
    cr_assert_eq(line_backlog(fixture.line), 1);
    FIXTURE_EXPECT_HEARD("ab");
    cr_assert_str_eq(wires->log, "DBb");
}

Test(line_serial, closing_ends_a_break)
{
    open_wired("", 0, true);
    line_event(fixture.line, LINE_BREAK);
    FIXTURE_UNTIL(strchr(wires->log, 'B'));
    fixture_close();
    cr_assert_str_eq(wires->log, "DBb");
}

Test(line_serial, dtr_follows_the_terminal)
{
    open_wired("", 0, true);
    line_event(fixture.line, LINE_DTR_OFF);
    line_event(fixture.line, LINE_DTR_ON);
    cr_assert_str_eq(wires->log, "DdD");
}

Test(line_serial, modem_signals_arrive_without_polling)
{
#ifndef TIOCMIWAIT
    skip_because("this system cannot wait for a modem signal");
#endif
    open_wired("", TIOCM_DSR | TIOCM_CTS, true);
    FIXTURE_UNTIL(fixture.modem == (MODEM_DSR | MODEM_CTS));
    set_signals(TIOCM_CD);
    FIXTURE_UNTIL(fixture.modem == MODEM_DCD);
    set_signals(0);
    FIXTURE_UNTIL(fixture.modem == 0);
    cr_assert(fixture_sleeps());
    cr_assert_eq(fixture.modem_reports, 3);
}

Test(line_serial, modem_signals_are_polled_if_the_driver_cannot_wait)
{
    open_wired("", TIOCM_DSR, false);
    FIXTURE_UNTIL(fixture.modem == MODEM_DSR);
    cr_assert(fixture_sleeps());
    set_signals(TIOCM_CTS);
    FIXTURE_UNTIL(fixture.modem == MODEM_CTS);
}

Test(line_serial, a_cable_of_three_wires_reports_no_signals)
{
    open_wired("", 0, true);
    cr_assert(fixture_sleeps());
    cr_assert_eq(fixture.modem_reports, 0);
}

Test(line_serial, rts_drops_only_after_the_last_byte_and_leaves_dtr_alone)
{
#ifndef TIOCSERGETLSR
    skip_because("this system cannot ask a UART whether it is busy");
#endif
    fixture_host.rts_off = true;
    open_wired(",300", 0, true);
    cr_assert_not(wires->rts);
    line_event(fixture.line, LINE_RTS_ON);
    cr_assert(wires->rts);
    wires->uart_busy = true;
    FIXTURE_WRITE("block");
    line_event(fixture.line, LINE_RTS_OFF);
    FIXTURE_EXPECT_HEARD("block");
    for (int i = 0; i < 4; i++)
        fixture_step("a check of the UART");
    cr_assert(wires->rts);
    wires->uart_busy = false;
    FIXTURE_UNTIL(!wires->rts);
    cr_assert_str_eq(wires->log, "D");
}

Test(line_serial, rts_is_left_to_hardware_flow_control)
{
    open_wired(" flow=rtscts", 0, true);
    line_event(fixture.line, LINE_RTS_ON);
    cr_assert_not(wires->rts);
}

Test(line_serial, any_speed_can_be_set_and_changed)
{
    struct error error;

#ifndef __linux__
    skip_because("this system has only the standard speeds");
#endif
    open_pair(",31250");
    cr_assert_eq(serial_speed_get(device), 31250);
    cr_assert(line_set_speed(fixture.line, 2400, &error));
    struct termios modes = device_modes();
    cr_assert_eq(cfgetospeed(&modes), B2400);
    cr_assert(line_set_speed(fixture.line, 45, &error));
    cr_assert_eq(serial_speed_get(device), 45);
    cr_assert_str_eq(fixture.line->name, "serial ./port,45,8N1");
    cr_assert_not(line_set_speed(fixture.line, 0, &error));
    fixture_hang_up();
    cr_assert_eq(serial_speed_get(device), 38400);
}

Test(line_serial, a_port_that_another_holds_exclusively_is_refused_and_stays_held)
{
    struct error error;

#ifndef TIOCGEXCL
    skip_because("this system cannot tell whether a port is held");
#endif
    prepare("");
    cr_assert_eq(ioctl(device, TIOCEXCL), 0);
    cr_assert_null(line_open(&fixture.settings, fixture.model, fixture.loop, fixture.sink, &error));
    cr_assert(strstr(error.text, "close the program that is using it"), "%s", error.text);
    cr_assert(compat_tty_is_exclusive(device));
}

Test(line_serial, a_line_that_retries_waits_for_its_device)
{
    scratch_folder();
    fixture_prepare("serial=./port reconnect");
    fixture_open(NULL);
    for (int i = 0; i < 2; i++) {
        FIXTURE_UNTIL(fixture.reported_state == LINE_DOWN);
        plug_in();
        FIXTURE_UNTIL(fixture.reported_state == LINE_UP);
        FIXTURE_WRITE("back");
        FIXTURE_EXPECT_HEARD("back");
        unlink("port"); /* the number of a pty that is closed may pass to another program */
        fixture_hear(-1);
    }
}

Test(line_serial, raw_coding_has_eight_bits_and_no_xoff)
{
    open_wired(",1200,7E1 flow=xon", 0, true);
    line_set_coding(fixture.line, CODING_RAW);
    FIXTURE_SAY("\223\023C\377");
    FIXTURE_EXPECT_RECEIVED("\223\023C\377");
    FIXTURE_WRITE("C\301");
    FIXTURE_EXPECT_HEARD("C\301");
    line_set_coding(fixture.line, CODING_TEXT);
    FIXTURE_WRITE("C");
    FIXTURE_EXPECT_HEARD("\303");
}
