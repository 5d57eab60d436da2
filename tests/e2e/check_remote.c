/* `vintty check --live` on libvterm, and `--inside` with tmux. */
#include <criterion/criterion.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/shell.h"
#include "tests/support/skip.h"
#include "tests/support/terminal.h"

#define SWAPPED "swapped|up is down,\n\tcuu=\\E[%p1%dB, cud=\\E[%p1%dA, use=tmux-256color,\n"
#define TMUX "--inside 'tmux -S socket -f /dev/null new'"

static struct buffer written; /* all that the last live check sent to its terminal */

static void answer(const char *bytes, size_t length, void *terminal)
{
    cr_assert(write(((struct terminal *)terminal)->fd, bytes, length) == (ssize_t)length);
}

/* Runs a check on libvterm, and returns its report. The tty must be left as it was. */
static const char *run_live(const char *arguments, int status)
{
    struct terminal *terminal = terminal_start(24, 80, "$VINTTY check %s >report 2>&1", arguments);
    struct termios modes;

    vterm_output_set_callback(terminal->vterm, answer, terminal);
    cr_expect_eq(terminal_wait_exit(terminal), status, "%s", shell("cat report").out);
    cr_assert(tcgetattr(terminal->slave, &modes) == 0);
    cr_expect_eq(modes.c_lflag, terminal->initial_modes.c_lflag);
    buffer_truncate(&written, 0);
    buffer_append(&written, terminal->output.bytes, terminal->output.length);
    terminal_free(terminal);
    return shell("cat report").out;
}

static void expect_words(const char *text, const char *words)
{
    cr_expect(strstr(text, words), "no '%s' in: %s", words, text);
}

Test(check_remote, live_tests_the_cursor_and_leaves_the_rest_untested)
{
    scratch_folder();
    const char *report = run_live("--live --format tap", 0);

    expect_words(report, " - cup\n");
    expect_words(report, " - el # SKIP untested: the cursor is right");
    expect_words(report, " - bold # SKIP untested: its effect cannot be read back");
}

Test(check_remote, live_fails_swapped_motion_on_a_tty_and_on_a_port)
{
    file_write_text("ti", SWAPPED);
    expect_words(run_live("--live --file ti", 1), "FAIL cuu=");
    expect_words(run_live("--live --serial \"$(tty)\" --file ti", 1), "FAIL cud=");
}

Test(check_remote, live_sends_nothing_that_prints_locks_or_reprograms)
{
    static const char *const harmful[] = {"\033[5i", "\033[2h", "\033c",   "\033P1",
                                          "\033[3g", "\033]",   "\302\233"};

    file_write_text("ti", "risky|harm in every string,\n\tcuu1=\\E[2h, el=\\E[5i, home=\\Ec,\n"
                          "\tcub1=\\302\\2335i, u7=\\E]52;c;eA==^G,\n"
                          "\tpfx=\\EP1;1|%p1%d/%p2%s\\E\\\\, use=xterm-256color,\n");
    /* Inspection fails cub1, without sending it. */
    expect_words(run_live("--live --format tap --file ti", 1), "\\E[2h was not sent");
    for (size_t i = 0; i < COUNT(harmful); i++)
        cr_expect_null(strstr(buffer_string(&written), harmful[i]), "ESC %s", harmful[i] + 1);
}

Test(check_remote, live_is_as_careful_with_an_entry_that_is_not_ansi)
{
    file_write_text("ti", "printing|prints as it moves,\n\tcuu1=\\E`^K, mc5=\\E`, use=asking,\n"
                          "asking|asks by setting the clipboard,\n\tcols#80, lines#24, clear=^Z,\n"
                          "\tu6=%c%c\\r, u7=\\E]52;c;eA==^G,\n");
    expect_words(run_live("--live --file ti printing", 2), "holds the code of its mc5");
    expect_words(run_live("--live --file ti asking", 2), "needs a harmless u7");
    cr_expect_eq(written.length, 0);
}

Test(check_remote, live_gives_up_on_a_silent_terminal)
{
    struct outcome outcome = shell("$VINTTY check --live --serial /dev/ptmx vt100");

    cr_expect_eq(outcome.status, 125);
    expect_words(outcome.err, "does not answer");
}

Test(check_remote, inside_tmux_whole_screens_are_compared, .timeout = 120)
{
    skip_without_program("tmux");
    file_write_text("ti", SWAPPED "\tel=\\E[1K,\n");
    struct outcome outcome = shell("$VINTTY check " TMUX " --format tap tmux-256color");

    cr_expect_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
    expect_words(outcome.out, " - sgr\n");
    expect_words(outcome.out, " - kf1\n");
    expect_words(outcome.out, " - curses\n");
    outcome = shell("$VINTTY check " TMUX " --file ti --only cuu");
    cr_expect_eq(outcome.status, 1);
    expect_words(outcome.out, "FAIL cuu=");
    expect_words(shell("$VINTTY check " TMUX " --file ti --only el").out, "FAIL el=");
}

Test(check_remote, wrong_usage)
{
    expect_words(shell("$VINTTY check --inside no-such-program vt100").err, "not found");
    expect_words(shell("$VINTTY check --live -m ansi vt100").err, "takes no -m");
    expect_words(shell("$VINTTY check -m ansi --serial /dev/null vt100").err, "with --live");
}
