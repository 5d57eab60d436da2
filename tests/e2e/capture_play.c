/* Tests the keys and the status bar of vintty play, on a terminal. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/shell.h"
#include "tests/support/terminal.h"

/* The pauses in this trace are far longer than a test runs, so only a key can get past one. */
static const char trace[] = "vintty-trace 1\nmodel cromemco3101\noption mode=block\n"
                            "0 host \"one\\r\\n\"\n1000 host \"two\\eF! TWO\"\n2000 type \"x\"\n"
                            "2003 host \"!\"\n4000 end\n";

static struct terminal *start(const char *flags)
{
    file_write_text("t", trace);
    return terminal_start(26, 100, "$VINTTY play %s t", flags);
}

static void press(struct terminal *terminal, const char *keys, const char *shown)
{
    terminal_type(terminal, keys);
    terminal_wait_text(terminal, shown);
}

static void quit(struct terminal *terminal)
{
    terminal_type(terminal, "q");
    cr_expect_eq(terminal_wait_exit(terminal), 0);
    terminal_free(terminal);
}

Test(play, steps_go_a_code_at_a_time_both_ways)
{
    struct terminal *terminal = start("--paused");

    terminal_wait_text(terminal, "paused 0:00/1:06:40");
    cr_expect_str_empty(terminal_row(terminal, 0));
    press(terminal, ".", "one");
    press(terminal, "..", "line feed");
    press(terminal, "..", "cursor to row 1, column 0");
    cr_expect_str_eq(terminal_row(terminal, 1), "two");
    press(terminal, "..", "type \"x\"");
    cr_expect_str_eq(terminal_row(terminal, 1), "TWOx");
    press(terminal, ",,", "cursor to row 1, column 0");
    cr_expect_str_eq(terminal_row(terminal, 1), "two");
    press(terminal, ",,,,,,", "Space plays");
    cr_expect_str_empty(terminal_row(terminal, 0));
    quit(terminal);
}

Test(play, seeking_goes_both_ways)
{
    struct terminal *terminal = start("--paused");

    terminal_wait_text(terminal, "paused");
    press(terminal, "5", "paused 33:20");
    terminal_wait_row(terminal, 1, "TWOx");
    press(terminal, "\033[C", "TWOx!");
    press(terminal, "\033[D\033[D", "paused 33:15");
    terminal_wait_row(terminal, 1, "TWO");
    press(terminal, "G", "end 1:06:40");
    terminal_wait_row(terminal, 1, "TWOx!");
    press(terminal, " ", "playing 0:0");
    terminal_wait_row(terminal, 1, "");
    press(terminal, "\r", "TWO");
    press(terminal, " ++-+", "x4");
    terminal_wait_text(terminal, "paused");
    quit(terminal);
}

Test(play, an_idle_cap_gets_it_to_the_end_and_the_screen_stays)
{
    struct terminal *terminal = start("--idle 0.01 --exit");

    cr_expect_eq(terminal_wait_exit(terminal), 0);
    cr_expect(strstr(terminal_screen(terminal), "TWOx!"));
    terminal_free(terminal);
}

Test(play, a_pipe_can_be_gone_back_in)
{
    struct terminal *terminal =
        terminal_start(26, 100, "printf 'from a pipe' | $VINTTY play -m tdv2115 -");

    terminal_wait_text(terminal, "Space replays");
    terminal_wait_row(terminal, 0, "from a pipe");
    terminal_type(terminal, ",");
    terminal_wait_row(terminal, 0, "");
    quit(terminal);
}

Test(play, a_window_with_no_room_for_the_bar_still_says_where_it_stopped)
{
    file_write_text("t", trace);
    struct terminal *terminal = terminal_start(24, 80, "$VINTTY play --start 4000 t");

    terminal_wait_text(terminal, "end 1:06:40/1:06:40");
    terminal_type(terminal, "b");
    terminal_wait_gone(terminal, "1:06:40");
    press(terminal, "x", "Space pauses");
    quit(terminal);
}

Test(play, a_hint_is_shown_and_applying_it_replays_the_capture)
{
    file_write_text("plot", "\037WOR 20 H;\037JUM 5,1;placed");
    struct terminal *terminal = terminal_start(38, 120, "$VINTTY play -m tek4027 --baud 0 plot");

    terminal_wait_text(terminal, "-o command-char=31");
    terminal_type(terminal, "\035a");
    terminal_wait_row(terminal, 4, "placed");
    quit(terminal);
}
