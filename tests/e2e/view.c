/* Tests of the view, with libvterm standing in for the user's terminal. */
#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>

#include "models/registry.h"
#include "tests/support/shell.h"
#include "tests/support/skip.h"
#include "tests/support/terminal.h"

#define MENU "\035"

/* Starts vintty on a host that sends the bytes `host`, and then echoes each typed byte in hex. */
static struct terminal *start_with_host_bytes(int rows, int cols, const char *environment,
                                              const char *flags, const char *host)
{
    file_write_text("host", host);
    return terminal_start(
        rows, cols,
        "%s exec $VINTTY %s -- sh -c 'stty raw -echo; cat host; "
        "while :; do printf %%s $(dd bs=1 count=1 2>/dev/null | od -An -tx1); done'",
        environment, flags);
}

static bool modes_are_restored(struct terminal *terminal, const void *unused)
{
    struct termios now;

    (void)unused;
    return tcgetattr(terminal->slave, &now) == 0 &&
           now.c_lflag == terminal->initial_modes.c_lflag &&
           now.c_iflag == terminal->initial_modes.c_iflag &&
           now.c_oflag == terminal->initial_modes.c_oflag;
}

static bool cursor_is_at(struct terminal *terminal, const void *position)
{
    return vterm_pos_cmp(terminal_cursor(terminal), *(const VTermPos *)position) == 0;
}

static bool output_contains(struct terminal *terminal, const void *text)
{
    return memmem(buffer_string(&terminal->output), terminal->output.length, text, strlen(text));
}

static uint32_t colour_at(struct terminal *terminal, int row, int col)
{
    VTermColor colour = terminal_cell(terminal, row, col).fg;

    if (VTERM_COLOR_IS_DEFAULT_FG(&colour))
        return COLOUR_DEFAULT;
    if (VTERM_COLOR_IS_INDEXED(&colour))
        return COLOUR_INDEXED(colour.indexed.idx);
    return COLOUR_RGB(colour.rgb.red << 16 | colour.rgb.green << 8 | colour.rgb.blue);
}

Test(view, the_status_is_the_childs_and_its_screen_stays)
{
    struct terminal *terminal =
        terminal_start(24, 80, "exec $VINTTY -m cromemco3101 -- sh -c 'echo last words; exit 7'");

    cr_expect_eq(terminal_wait_exit(terminal), 7);
    cr_expect_str_eq(terminal_row(terminal, 0), "last words");
    cr_expect(modes_are_restored(terminal, NULL));
    terminal_free(terminal);
}

Test(view, attributes_cursor_bell_and_lamps)
{
    struct terminal *terminal = start_with_host_bytes(
        30, 80, "", "-m tdv2115", "\016A\017r\016Q\017u\0160\017b\016a\017pw\016q\017.\005\a");

    terminal_wait_row(terminal, 0, " r u b    .");
    cr_expect(terminal_cell(terminal, 0, 1).attrs.reverse &&
              !terminal_cell(terminal, 0, 3).attrs.reverse);
    cr_expect(terminal_cell(terminal, 0, 3).attrs.underline &&
              terminal_cell(terminal, 0, 5).attrs.blink);
    terminal_wait(terminal, cursor_is_at, &(VTermPos){0, 11}, "the cursor");
    terminal_wait(terminal, output_contains, "\a", "the bell");
    terminal_wait_text(terminal, "[ENQUIRY]");
    cr_expect(strstr(terminal_row(terminal, 25), "Ctrl-] ? help"));
    terminal_type(terminal, MENU "v");
    terminal_wait_row(terminal, 0, "ArQu0ba  q.");
    terminal_free(terminal);
}

Test(view, a_small_window_drops_the_bar_and_then_follows_the_cursor)
{
    struct terminal *terminal = start_with_host_bytes(26, 80, "", "-m tdv2115",
                                                      "top\020\x98\xc6"
                                                      "end");

    terminal_wait_text(terminal, "? help");
    terminal_wait_text(terminal, "end");
    terminal_resize(terminal, 25, 80);
    terminal_wait_gone(terminal, "? help");
    terminal_wait_row(terminal, 0, "top");
    terminal_resize(terminal, 24, 80);
    terminal_wait_text(terminal, "cropped, rows 2-25 of 25");
    terminal_wait(terminal, cursor_is_at, &(VTermPos){23, 73}, "the cursor");
    terminal_type(terminal, MENU "\033[A");
    terminal_wait_text(terminal, "top");
    terminal_resize(terminal, 10, 40);
    terminal_wait_text(terminal, "end");
    terminal_resize(terminal, 40, 100);
    terminal_wait_row(terminal, 0, "top");
    terminal_wait_gone(terminal, "cropped");
    terminal_free(terminal);
}

Test(view, keys_reach_the_host_untouched_by_the_outer_tty)
{
    struct terminal *terminal = start_with_host_bytes(30, 80, "", "-m tdv2115", ">");

    terminal_wait_row(terminal, 0, ">");
    terminal_type(terminal, "\023\021\003\032\026\r\033[A" MENU MENU "\033");
    terminal_wait_row(terminal, 0, ">1311031a160d1c1d1b");
    terminal_type(terminal, MENU "ker page\r");
    terminal_wait_row(terminal, 0, ">1311031a160d1c1d1b19");
    terminal_free(terminal);
}

Test(view, the_escape_key_can_be_changed)
{
    struct terminal *terminal = start_with_host_bytes(30, 80, "", "-m tdv2115 --escape ^a", ">");

    terminal_wait_row(terminal, 0, ">");
    terminal_type(terminal, MENU);
    terminal_wait_row(terminal, 0, ">1d");
    terminal_type(terminal, "\001q");
    cr_expect_eq(terminal_wait_exit(terminal), 0);
    terminal_free(terminal);
}

Test(view, menu_help_option_snapshot_send_and_reset)
{
    struct terminal *terminal = start_with_host_bytes(30, 80, "", "-m tdv2115", "[x]");

    terminal_wait_row(terminal, 0, "[x]");
    terminal_type(terminal, MENU "?");
    terminal_wait_text(terminal, "ER-LINE");
    terminal_type(terminal, "q" MENU "ocharset=german\r");
    terminal_wait_row(terminal, 0, "ÄxÜ");
    terminal_type(terminal, MENU "shost\r");
    terminal_wait_text(terminal, "That file exists");
    terminal_type(terminal, ".json\r");
    terminal_wait_text(terminal, "Saved host.json");
    cr_expect(strstr(shell("cat host.json").out, "\"ÄxÜ\""));
    file_write_text("letter", "a\r\nb\n");
    terminal_type(terminal, MENU "fletter\r");
    terminal_wait_row(terminal, 0, "ÄxÜ610d620d");
    terminal_type(terminal, MENU "r");
    terminal_wait_row(terminal, 0, "");
    terminal_free(terminal);
}

Test(view, a_locked_keyboard_is_explained_even_without_a_bar)
{
    struct terminal *terminal = start_with_host_bytes(24, 80, "", "-m cromemco3101", "\033c");

    terminal_wait_text(terminal, "locked");
    terminal_free(terminal);
}

Test(view, a_status_line_without_a_row_of_its_own_is_still_shown)
{
    struct terminal *terminal = start_with_host_bytes(24, 80, "", "-m td850", "\033RS05HELLO");

    terminal_wait_text(terminal, "HELLO");
    terminal_free(terminal);
}

Test(view, signals_leave_the_tty_as_it_was)
{
    static const int numbers[] = {SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGUSR1, SIGALRM};

    for (size_t i = 0; i < COUNT(numbers); i++) {
        struct terminal *terminal = start_with_host_bytes(30, 80, "", "-m tdv2115", "up");

        terminal_wait_row(terminal, 0, "up");
        cr_expect_not(modes_are_restored(terminal, NULL));
        kill(terminal->pid, numbers[i]);
        cr_expect_eq(terminal_wait_exit(terminal), 128 + numbers[i]);
        cr_expect(modes_are_restored(terminal, NULL), "signal %d", numbers[i]);
        cr_expect_str_eq(terminal_row(terminal, 25), "");
        terminal_free(terminal);
    }
}

Test(view, suspending_gives_the_tty_back_until_fg)
{
    struct terminal *terminal = terminal_start(30, 80, "PS1='shell> ' exec sh -i");

    terminal_wait_text(terminal, "shell>");
    terminal_type(terminal, "$VINTTY -m tdv2115 -- cat\r");
    terminal_wait_text(terminal, "? help");
    terminal_type(terminal, MENU "\032");
    terminal_wait_text(terminal, "Stopped");
    terminal_wait(terminal, modes_are_restored, NULL, "the tty's modes");
    terminal_type(terminal, "fg\r");
    terminal_wait_text(terminal, "? help");
    terminal_type(terminal, "back");
    terminal_wait_row(terminal, 0, "back");
    terminal_type(terminal, MENU "q");
    terminal_wait_gone(terminal, "? help");
    terminal_free(terminal);
}

Test(view, colour_is_as_deep_as_the_terminal_allows)
{
    static const struct {
        const char *environment;
        uint32_t amber;
    } terminals[] = {
        {"COLORTERM=truecolor", COLOUR_RGB(0xffb000)},
        {"TERM=xterm-direct", COLOUR_RGB(0xffb000)},
        {"", COLOUR_INDEXED(214)},
        {"TERM=xterm", COLOUR_INDEXED(3)},
        {"TERM=vt100", COLOUR_DEFAULT},
        {"NO_COLOR=1", COLOUR_DEFAULT},
    };

    skip_without_entry("xterm-direct");
    for (size_t i = 0; i < COUNT(terminals); i++) {
        struct terminal *terminal = start_with_host_bytes(30, 80, terminals[i].environment,
                                                          "-m tdv2115 --theme amber", "glow");

        terminal_wait_row(terminal, 0, "glow");
        cr_expect_eq(colour_at(terminal, 0, 0), terminals[i].amber, "%s", terminals[i].environment);
        terminal_free(terminal);
    }
}

Test(view, colour_pairs_do_not_run_out)
{
    enum { CELLS = 1900, PAGES = 20 }; /* more colours than there are pairs */
    struct terminal *terminal =
        terminal_start(24, 80,
                       "COLORTERM=truecolor exec $VINTTY -m ansi -- sh -c "
                       "'stty -echo; echo ready; while read page; do cat page; done'");
    struct buffer page = {0};
    char label[16];

    terminal_wait_text(terminal, "ready");
    for (int number = 1; number <= PAGES; number++) {
        buffer_truncate(&page, 0);
        buffer_printf(&page, "\033[H");
        for (int i = 0; i < CELLS; i++)
            buffer_printf(&page, "\033[38;2;%d;%d;%dm#", number, i / 256, i % 256);
        snprintf(label, sizeof label, "<%d>", number);
        buffer_printf(&page, "\033[m%s", label);
        file_write_text("page", buffer_string(&page));
        terminal_type(terminal, "\r");
        terminal_wait_text(terminal, label);
        for (int i = 0; i < CELLS; i++)
            if (colour_at(terminal, i / 80, i % 80) != COLOUR_RGB(number << 16 | i))
                cr_assert_fail("page %d, cell %d", number, i);
    }
    buffer_free(&page);
    terminal_free(terminal);
}

Test(view, without_utf8_it_draws_in_ascii)
{
    struct terminal *terminal =
        start_with_host_bytes(30, 80, "LC_ALL=C", "-m cromemco3102", "\033R@`D\033S.");

    terminal_wait_row(terminal, 0, "+-+.");
    for (size_t i = 0; i < terminal->output.length; i++)
        cr_assert_lt(terminal->output.bytes[i], 0x80);
    terminal_free(terminal);
}

Test(view, nothing_from_the_host_reaches_the_outer_terminal_but_text)
{
    static const char *const attacks[] = {"\033]0;title\a", "\033]52;c;eA==\a", "\033P$qm\033\\",
                                          "\033[6n",        "\033[21t",         "\033[?1003h",
                                          "\302\2336n",     "\033_x\033\\",     "\033c"};
    struct buffer noise = {0};
    uint64_t seed = 9;

    for (size_t i = 0; i < 4000; i++) {
        buffer_append_byte(&noise, (uint8_t)random_below(&seed, 256));
        if (i % 40 == 0)
            buffer_printf(&noise, "%s", attacks[i / 40 % COUNT(attacks)]);
    }
    file_write("noise", noise.bytes, noise.length);
    buffer_free(&noise);
    for (size_t i = 0; registry_at(i); i++) {
        struct terminal *terminal = terminal_start(
            40, 80,
            "exec $VINTTY -m %s --reveal --baud 230400 -- sh -c 'stty raw -echo; cat noise'",
            registry_at(i)->name);

        cr_expect_eq(terminal_wait_exit(terminal), 0);
        for (size_t attack = 0; attack < COUNT(attacks); attack++)
            cr_expect_not(output_contains(terminal, attacks[attack]), "%s", registry_at(i)->name);
        cr_expect_not(output_contains(terminal, "\033]") || output_contains(terminal, "\033P") ||
                      output_contains(terminal, "\005") || output_contains(terminal, "\016"));
        terminal_free(terminal);
    }
}

/* Whether the program is asleep in a poll that has no time-out. */
static bool polls_without_timeout(struct terminal *terminal, const void *unused)
{
    char path[64], line[256] = "";
    long call;
    unsigned long fds, count, timeout;

    (void)unused;
    snprintf(path, sizeof path, "/proc/%d/syscall", (int)terminal->pid);
    FILE *stream = fopen(path, "r");
    if (!stream || !fgets(line, sizeof line, stream))
        skip_because("%s cannot be read", path);
    fclose(stream);
    if (sscanf(line, "%ld %lx %lx %lx", &call, &fds, &count, &timeout) != 4)
        return false;
#ifdef SYS_poll
    return call == SYS_poll && (int)timeout == -1;
#elif defined(SYS_ppoll)
    return call == SYS_ppoll && timeout == 0;
#else
    skip_because("the number of the system call poll is not known");
    return false;
#endif
}

Test(view, an_idle_program_sleeps_without_a_timer)
{
    for (size_t i = 0; registry_at(i); i++) {
        struct terminal *terminal =
            terminal_start(40, 80, "exec $VINTTY -m %s -- cat", registry_at(i)->name);

        terminal_wait_text(terminal, "? help");
        terminal_wait(terminal, polls_without_timeout, NULL, "a poll without a time-out");
        terminal_free(terminal);
    }
}

Test(view, the_demo_goes_through_every_terminal_and_ends)
{
    struct terminal *terminal = terminal_start(40, 120, "exec $VINTTY demo");
    char counter[32];

    terminal_wait_text(terminal, " 1/");
    long count = strtol(strstr(terminal_screen(terminal), "  1/") + 4, NULL, 10);
    cr_assert_geq(count, 12);
    for (long scene = 1; scene <= count; scene++) {
        snprintf(counter, sizeof counter, "%ld/%ld ", scene, count);
        terminal_wait_text(terminal, counter);
        terminal_type(terminal, "\016");
    }
    cr_expect_eq(terminal_wait_exit(terminal), 0);
    terminal_free(terminal);
}
