/* Tests the transcript and the pager, in a window, an attached window and a replay. */
#include <string.h>

#include "models/registry.h"
#include "tests/e2e/server_fixture.h"

#define PAGE_UP "\033[5~"
#define COUNTING_HOST "-- sh -c 'seq 500; stty raw -echo; printf welcome; exec cat >typed'"

TestSuite(history, .fini = server_clean_up);

static void expect_seq_in_log(const char *model, const char *flags)
{
    struct terminal *terminal = terminal_start(
        40, 100, "rm -f log; exec $VINTTY -m %s %s --log log -- seq 5000", model, flags);

    cr_expect_eq(terminal_wait_exit(terminal), 0, "%s %s", model, flags);
    struct outcome outcome = shell("seq 5000 | diff - log | head; test -s log");
    cr_expect(outcome.status == 0 && !*outcome.out, "%s %s:\n%s", model, flags, outcome.out);
    terminal_free(terminal);
}

/* A terminal that takes only framed blocks shows nothing of a plain program without the bridge. */
Test(history, the_log_of_seq_is_exactly_its_lines_on_every_model)
{
    for (size_t i = 0; registry_at(i); i++)
        if (!model_default_host(registry_at(i)).block_mode)
            expect_seq_in_log(registry_at(i)->name, "");
    expect_seq_in_log("adm3a", "");
    expect_seq_in_log("vt100", "");
}

Test(history, the_log_of_seq_is_exactly_its_lines_through_the_bridge)
{
    for (size_t i = 0; registry_at(i); i++)
        expect_seq_in_log(registry_at(i)->name, "--bridge");
    expect_seq_in_log("adm3a", "--bridge");
}

Test(history, render_prints_the_transcript_of_a_capture)
{
    cr_expect_str_eq(shell("printf 'one\\r\\n\\033[H\\033[2Jpass \\033[8msecret\\033[m word\\r\\n"
                           "\\033[H\\033[2Jlast' | $VINTTY render -m ansi --history")
                         .out,
                     "one\npass        word\nlast\n");
    cr_expect_eq(shell("seq 5000 >wanted; for m in tdv2115 cromemco3102 tek4027; do "
                       "$VINTTY render -m $m --implicit-cr --history wanted | cmp - wanted || exit;"
                       " done")
                     .status,
                 0);
    cr_expect_eq(shell("$VINTTY render -m ansi --history --format json wanted").status, 2);
}

/* The window has 28 rows, so a page is 27 lines. Lines 1 to 477 have left the 24-row screen. */
static void use_pager(struct terminal *terminal)
{
    static const struct {
        const char *keys, *top;
    } steps[] = {
        {MENU PAGE_UP, "451"}, {"b", "424"},    {"k", "423"},      {"g", "1"},
        {" ", "28"},           {"100g", "100"}, {"/^.7$\r", "17"}, {"n", "27"},
        {"N", "17"},           {"G", "475"},    {"?33\r", "433"},  {"n", "339"},
    };

    for (size_t i = 0; i < COUNT(steps); i++) {
        terminal_type(terminal, steps[i].keys);
        terminal_wait_row(terminal, 0, steps[i].top);
    }
    terminal_wait_text(terminal, "lines 339-365 of 501");
    cr_expect(terminal_cell(terminal, 0, 1).attrs.reverse);
    cr_expect_not(terminal_cell(terminal, 0, 2).attrs.reverse);
    terminal_type(terminal, "/(\r");
    terminal_wait_text(terminal, "Pattern not found");
    terminal_type(terminal, "q");
    terminal_wait_row(terminal, 0, "478");
}

Test(history, the_pager_moves_and_searches_and_keeps_its_keys_from_the_host)
{
    struct terminal *terminal = server_window("$VINTTY -m cromemco3102 " COUNTING_HOST);

    use_pager(terminal);
    terminal_type(terminal, "x");
    server_expect_typed("x");
    terminal_free(terminal);
}

Test(history, the_pager_works_in_a_replay)
{
    shell("{ seq 500; printf welcome; } >capture");
    struct terminal *terminal =
        server_window("$VINTTY play -m cromemco3102 --baud 0 --implicit-cr capture");

    terminal_type(terminal, "gG");
    use_pager(terminal);
    terminal_free(terminal);
}

Test(history, only_as_many_lines_as_asked_for_are_kept)
{
    struct terminal *terminal = server_window("$VINTTY -m ansi --scrollback 50 " COUNTING_HOST);

    terminal_type(terminal, MENU PAGE_UP "g");
    terminal_wait_row(terminal, 0, "428");
    terminal_free(terminal);
}

Test(history, attached_windows_page_but_read_only_ones_need_permission)
{
    server_start("-m ansi " COUNTING_HOST);
    struct terminal *owner = server_window("$VINTTY attach demo");
    struct terminal *watcher = server_window("$VINTTY viewer demo");

    use_pager(owner);
    terminal_type(watcher, MENU PAGE_UP);
    terminal_wait_text(watcher, "does not show its scrollback");
    cr_expect_str_eq(terminal_row(watcher, 0), "478");
    terminal_free(owner);
    terminal_free(watcher);

    shell("$VINTTY stop demo");
    server_start("-m ansi --share-scrollback --transcript log " COUNTING_HOST);
    watcher = server_window("$VINTTY viewer demo");
    terminal_type(watcher, MENU PAGE_UP "?123\r");
    terminal_wait_row(watcher, 0, "123");
    terminal_free(watcher);
    cr_expect_eq(shell("$VINTTY stop demo; { seq 500; echo welcome; } | cmp - log").status, 0);
}

Test(history, the_log_of_a_profile_never_mixes_a_transcript_with_the_log_of_joins)
{
    shell("folder=$XDG_CONFIG_HOME/vintty; mkdir -m 700 $folder; "
          "printf '[p]\\nmodel ansi\\nlog shared\\n' >$folder/config; echo text >shared");
    server_start("@p " ECHO_HOST " 2>warned");
    cr_expect_str_eq(shell("$VINTTY stop demo; cat shared; grep -c 'holds a' warned").out,
                     "text\n1\n");

    struct terminal *terminal =
        terminal_start(40, 100,
                       "rm shared; $VINTTY serve demo @p -- cat; $VINTTY stop demo; "
                       "$VINTTY @p --transcript own -- seq 71 71; $VINTTY @p -- seq 72 72");
    cr_expect_eq(terminal_wait_exit(terminal), 0);
    cr_expect_str_eq(shell("cat own; grep -c serving shared; grep -cv Z shared").out, "71\n1\n0\n");
    terminal_free(terminal);
}
