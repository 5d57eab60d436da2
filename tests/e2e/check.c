/* `vintty check` as its users run it. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/shell.h"

#define SWAPPED "mine|swapped,\n\tcup=\\EF%p2%' '%+%c%p1%' '%+%c, use=cromemco3101,\n"

static void expect(struct outcome outcome, int status, const char *words)
{
    const char *text = status == 2 ? outcome.err : outcome.out;

    cr_expect_eq(outcome.status, status, "status %d: %s%s", outcome.status, outcome.out,
                 outcome.err);
    cr_expect(strstr(text, words), "no '%s' in: %s", words, text);
}

Test(check_command, a_failure_shows_the_codes_and_both_screens)
{
    file_write_text("mine.ti", SWAPPED);
    struct outcome outcome = shell("$VINTTY check -m cromemco3101 --file mine.ti mine");

    expect(outcome, 1, "FAIL cup=\\EF%p2");
    expect(outcome, 1, "cursor to row 4, column 2");
    expect(outcome, 1, "expected");
    expect(outcome, 1, "this works: cup=\\EF%p1");
}

Test(check_command, tap_has_a_line_for_each_capability)
{
    struct outcome outcome = shell("$VINTTY check -m ansi --format tap vt100");

    expect(outcome, 0, " - cup\n");
    expect(outcome, 0, " - xon # SKIP untested");
    expect(shell("$VINTTY check -m ansi --format tap vt100 >tap && "
                 "test \"1..$(grep -c '^ok ' tap)\" = \"$(grep '^1\\.\\.' tap)\" && "
                 "for name in $(infocmp -1 vt100 | sed -n 's/^\t\\([a-zA-Z0-9]*\\).*/\\1/p'); do "
                 "grep -Eq \"^ok [0-9]+ - $name( |$)\" tap || exit; done; echo all"),
           0, "all");
}

Test(check_command, json)
{
    file_write_text("mine.ti", SWAPPED);
    struct outcome outcome =
        shell("$VINTTY check -m cromemco3101 --file mine.ti --only cup --format json");

    expect(outcome, 1, "\"passed\": 0, \"failed\": 1");
    expect(outcome, 1, "{\"name\": \"cup\", \"result\": \"fail\"");
    expect(outcome, 1, "\"cursor\": {\"row\": 4, \"col\": 2}");
}

Test(check_command, each_saved_case_fails_as_a_script)
{
    file_write_text("bad.ti",
                    "bad,\n\tam@, cols#81, lines#23, bel=\\EZ, bold=\\E[5m, civis=\\E[m,\n"
                    "\tel=\\E[1K, kf1=\\EOQ, setaf=\\E[4%p1%dm, u6=x, use=vt102,\n");
    expect(shell("$VINTTY check -m ansi -o backspace=bs --file bad.ti --save bad.vts"), 1,
           "FAIL am");
    struct outcome outcome =
        shell("for name in am bel bold civis cols el kf1 lines setaf u6 curses; do "
              "(echo model ansi; sed -n \"/^case $name$/,/^$/p\" bad.vts) >one.vts; "
              "$VINTTY script one.vts; test $? = 1 || echo $name; done");
    cr_expect_str_empty(outcome.out, "%s", outcome.out);
    cr_expect_eq(shell("$VINTTY script bad.vts").status, 1);
}

Test(check_command, termcap_source_and_windows_line_ends)
{
    file_write_text("mine.tc", "\xef\xbb\xbf"
                               "c3|mine|a 3101:\\\r\n\t:am:co#80:li#24:cl=\\EE:cm=\\EF%+ %+ :\\\r\n"
                               "\t:ta@:up=\\EA:nd=\\EC:le=^H:ce=\\EK:\r\n");
    expect(shell("$VINTTY check -m cromemco3101 --format tap --file - mine <mine.tc"), 0,
           " - cup\n");
}

Test(check_command, our_termcap_text_passes)
{
    struct outcome outcome =
        shell("for model in cromemco3101 td850 tdv2115 dids400; do "
              "$VINTTY terminfo --termcap $model >cap; "
              "$VINTTY check -m $model --file cap >/dev/null || echo $model; done");

    cr_expect_str_empty(outcome.out, "%s", outcome.out);
}

Test(check_command, a_wrong_default_that_tic_adds_to_termcap_is_named_and_left_out)
{
    file_write_text("cap",
                    "c3|a 3101:am:co#80:li#24:cl=\\EE:cm=\\EF%+ %+ :up=\\EA:nd=\\EC:le=^H:\n");
    struct outcome outcome = shell("$VINTTY check -m cromemco3101 --file cap");

    cr_expect(outcome.status == 0 && strstr(outcome.err, "kcub1=^H"), "%s", outcome.err);
}

Test(check_command, keys_are_judged_as_the_real_terminal_sends_them)
{
    file_write_text("ti", "c3|a 3101,\n\tam, cols#80, lines#24, kcub1=^B,\n");
    expect(shell("$VINTTY check -m cromemco3101 --file ti"), 1, "the LEFT key sends nothing");
}

Test(check_command, what_cannot_be_read)
{
    file_write_text("broken.ti", "broken|no such base,\n\tuse=no-such-entry,\n");
    file_write_text("two.ti", "one|first,\n\tam,\ntwo|second,\n\tam,\n");
    expect(shell("$VINTTY check -m ansi --file broken.ti broken"), 2, "tic: \"broken.ti\"");
    expect(shell("$VINTTY check -m ansi --file two.ti vt100"), 2, "has no entry 'vt100'");
    expect(shell("$VINTTY check -m ansi --file absent.ti x"), 2, "absent.ti");
    expect(shell("$VINTTY check -m ansi no-such-entry"), 2, "no-such-entry");
    expect(shell("$VINTTY check -m ansi --only nothing vt100"), 2, "nothing");
    expect(shell("$VINTTY check -m ansi -o rows=2 vt100"), 2, "need 6 rows");
    expect(shell("$VINTTY check -m ansi"), 2, "name an entry");
}

Test(check_command, a_malformed_string_fails_and_leaves_nothing_behind)
{
    file_write_text("bad.ti", "bad|\033[31mred,\n\tcup=%p1%s%p2%99999999d, use=vt100,\n");
    struct outcome outcome =
        shell("mkdir tmp; TMPDIR=$PWD/tmp $VINTTY check -m ansi --file bad.ti");

    expect(outcome, 1, "is malformed");
    cr_expect_null(strchr(outcome.out, '\033'));
    cr_expect_eq(shell("rmdir tmp").status, 0);
}

Test(check_command, ranking_puts_the_best_fit_first)
{
    file_write_text("some.ti", "worst|an ANSI terminal,\n\tuse=vt100,\n"
                               "plain|a glass tty,\n\tam, cols#80, cr=\\r, cud1=\\n,\n"
                               "best|the real thing,\n\tuse=cromemco3101,\n");
    struct outcome outcome = shell("$VINTTY check -m cromemco3101 --rank --file some.ti >ranks && "
                                   "sed -n '2,4s/ .*//p' ranks");

    cr_expect_str_eq(outcome.out, "best\nplain\nworst\n");
    cr_expect(strstr(outcome.err, "tried 3 of 3"));
}

Test(check_command, all_of_a_file_or_several_entries)
{
    file_write_text("all.ti", "good|first,\n\tuse=vt100,\npart+wrong|a part,\n\tel=\\E[1K,\n"
                              "bad|second,\n\tuse=part+wrong, use=vt100,\n");
    expect(shell("$VINTTY check -m ansi --file all.ti"), 1, "1 of 2 entries failed\nfailed    bad");
    expect(shell("$VINTTY check -m ansi --only el vt100 vt102"), 0, "0 of 2 entries failed");
    expect(shell("$VINTTY check -m ansi --only el --format tap --file all.ti good bad"), 1,
           "ok 1 - good: el\n");
    expect(shell("$VINTTY check -m ansi --only el --format tap --file all.ti | tail -1"), 0,
           "1..2");
    expect(shell("$VINTTY check -m ansi --only el --format json --file all.ti"), 1,
           "]}], \"failed\": 1}");
    struct outcome outcome = shell("$VINTTY check -m ansi --only el no-such-entry vt100");
    expect(outcome, 2, "no-such-entry");
    cr_expect(strstr(outcome.out, "passed    el"));
}

Test(check_command, an_ignored_capability_cannot_fail_nor_make_curses_fail)
{
    file_write_text("bad.ti", "bad|two faults,\n\tel=\\E[1K, rs2=\\E[5?l, use=vt100,\n");
    expect(shell("$VINTTY check -m ansi --file bad.ti --ignore el"), 1, "FAIL rs2");
    expect(shell("$VINTTY check -m ansi --file bad.ti --ignore el --ignore rs2"), 0,
           "el rs2: its failure is ignored");
    expect(shell("$VINTTY check -m ansi --file bad.ti --ignore rs2,el"), 0, " 0 failed");
}

Test(check_command, the_warnings_of_tic_are_passed_on)
{
    file_write_text("ti", "odd|alias|rmso ends all,\n\trmso=\\E[m, sgr0=\\E[m, use=vt100,\n");
    expect(shell("$VINTTY check -m ansi --file ti"), 0, "tic: exit_standout_mode matches");
    expect(shell("$VINTTY check -m ansi --file ti --format tap alias"), 0, "tic: exit_standout");
    expect(shell("tic -o db ti; TERMINFO=db $VINTTY check -m ansi --format json odd"), 0,
           "\"exit_standout_mode matches");
}

Test(check_command, ansi_takes_the_size_of_a_wide_entry)
{
    file_write_text("ti", "wide|132 columns,\n\tcols#132, lines#36, rs2@, use=vt100,\n");
    expect(shell("$VINTTY check -m ansi --file ti"), 0, "rows=36 cols=132");
    expect(shell("$VINTTY check -m ansi -o cols=80 --only cols --file ti"), 1, "FAIL cols");
}

Test(check_command, a_model_made_from_an_entry_says_what_it_proves)
{
    expect(shell("$VINTTY check -m adm3a adm3a"), 0, "agrees");
    expect(shell("$VINTTY check -m adm3a --format tap adm3a"), 0, "agrees with itself");
    expect(shell("$VINTTY check -m adm3a --format json adm3a"), 0, "agrees with itself");
    struct outcome outcome = shell("$VINTTY check -m vt100 --format tap vt100");

    expect(outcome, 0, " - cup\n");
    cr_expect_null(strstr(outcome.out, "agrees"));
}
