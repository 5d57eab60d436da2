/* The TD850 as its user meets it. */
#include <criterion/criterion.h>

#include "tests/support/shell.h"
#include "tests/support/terminal.h"

Test(td850, the_demo_takes_a_form_from_a_modern_keyboard)
{
    struct terminal *terminal = terminal_start(30, 100, "$VINTTY demo td850");

    terminal_wait_text(terminal, "SAVINGS DEPOSIT");
    terminal_type(terminal, "Ada\t\t77\r");
    terminal_wait_text(terminal, "77.00");
    terminal_free(terminal);
}

Test(td850, the_bar_says_why_a_polled_line_is_silent)
{
    struct terminal *terminal = terminal_start(30, 100, "$VINTTY -m td850 -o link=polled -- cat");

    terminal_wait_text(terminal, "waiting for a poll or a select");
    terminal_type(terminal, "A\r");
    terminal_wait_gone(terminal, "or a select");
    terminal_wait_text(terminal, "waiting for a poll");
    terminal_type(terminal, "\033OQ"); /* F2, which is LOCAL */
    terminal_wait_gone(terminal, "waiting for a poll");
    terminal_free(terminal);
}

Test(td850, a_local_program_hears_the_keys_that_the_entry_declares)
{
    file_write_text("keys.sh", "echo ready; read keys\n"
                               "for cap in kcuu1 kcud1 kcub1 kcuf1 khome kcbt kdch1 knp; do\n"
                               "    wanted=$wanted$(tput $cap)\n"
                               "done\n"
                               "clear; [ \"$keys\" = \"$wanted\" ] && echo same; read keys\n");

    struct terminal *terminal = terminal_start(30, 100, "$VINTTY -m td850 -- sh keys.sh");

    terminal_wait_row(terminal, 0, "ready");
    terminal_type(terminal, "\033OA\033OB\033OD\033OC\033OH\033[Z\033[3~\033[6~\r");
    terminal_wait_row(terminal, 0, "same");
    terminal_free(terminal);
}

Test(td850, a_block_does_not_signal_the_local_program)
{
    file_write_text("host.sh", "stty -icanon -echo; printf '\\032A\\034B'\n"
                               "printf ' got %s.' $(head -c 5 | od -An -tx1 | tr -d ' '); cat\n");

    struct terminal *terminal =
        terminal_start(30, 100, "$VINTTY -m td850 -o link=bare -- sh host.sh");

    terminal_wait_text(terminal, "A◰B");
    terminal_type(terminal, "\r");
    terminal_wait_text(terminal, "got 1a411c4203.");
    terminal_free(terminal);
}

Test(td850, a_local_program_can_put_lf_in_a_block)
{
    /* The BCC is 0x78, the letter x. */
    file_write_text("host.sh", "printf '\\004%s\\001%s\\002A\\nB\\003x' 1As 1A; cat\n");

    struct terminal *terminal =
        terminal_start(30, 100, "$VINTTY -m td850 -o link=polled -- sh host.sh");

    terminal_wait_row(terminal, 1, " B");
    terminal_free(terminal);
}
