/* Tab stops. */
#include "src/check/tests.h"

#include "src/check/testcase.h"

enum { USUAL_SPACING = 8, OUR_STOP = 5 };

static void send_tab(struct check *check, bool by_entry)
{
    if (by_entry)
        testcase_send(check, "ht");
    else
        jig_write_text(&check->jig, "\t");
}

/* Where a tab from column 0 ends, or 0 if it is not somewhere that a stop could be. */
static int first_stop(struct check *check, const char *after, bool by_entry)
{
    struct position at;

    if (!testcase_begin(check, SCREEN_BLANK, MIDDLE_ROW, 0))
        return 0;
    testcase_send(check, after);
    send_tab(check, by_entry);
    bool found = testcase_locate_probe(check, &at);
    return found && at.row == MIDDLE_ROW && at.col > 1 && at.col < check->fixture.cols - 1 ? at.col
                                                                                           : 0;
}

static int spacing(struct check *check, bool by_entry)
{
    int measured = first_stop(check, "", by_entry);
    int claimed = entry_number(check->entry, "it");

    return measured                                    ? measured
           : claimed > 1 && claimed < FIXTURE_MIN_COLS ? claimed
                                                       : USUAL_SPACING;
}

/* Tabs from `from` and promises `to`. With xt the cells between are lost. */
static void try_tab(struct check *check, int row, int from, int to, bool by_entry)
{
    if (!testcase_begin(check, SCREEN_FULL, row, from))
        return;
    if (to < from)
        testcase_send(check, "cbt");
    else
        send_tab(check, by_entry);
    if (check_has(check, "xt"))
        expected_ignore(&check->expected, row, from, to, ANY_GLYPH);
    expected_move(&check->expected, row, to);
    testcase_assert_with_probe(check);
}

/* From each side of each stop, up to the last. */
static void try_stops(struct check *check, int width, int direction, bool by_entry)
{
    const struct fixture *fixture = &check->fixture;
    int end = check->settings.quick ? width + 1 : fixture->cols;

    for (int stop = width, row = MIDDLE_ROW; stop < end; stop += width) {
        int from = direction > 0 ? stop - width : stop;
        int to = from + direction * width;

        try_tab(check, row, from, to, by_entry);
        try_tab(check, row, to - direction, to, by_entry);
        row = row ? 0 : fixture->rows - 1;
    }
}

static bool set_our_stop(struct check *check)
{
    if (!testcase_begin(check, SCREEN_FULL, MIDDLE_ROW, OUR_STOP))
        return false;
    testcase_send(check, "hts");
    return true;
}

static void try_our_stop(struct check *check, bool by_entry)
{
    if (!set_our_stop(check) || !fixture_move(check, MIDDLE_ROW + 1, 1))
        return;
    send_tab(check, by_entry);
    expected_move(&check->expected, MIDDLE_ROW + 1, OUR_STOP);
    testcase_assert_with_probe(check);
}

static void test_ht(struct check *check)
{
    if (!check_has(check, "it") && check_has(check, "hts") && !first_stop(check, "", true))
        try_our_stop(check, true);
    else
        try_stops(check, spacing(check, true), 1, true);
}

static void test_it(struct check *check)
{
    bool by_entry = check_works(check, "ht");

    if (!check->capability) {
        int width = by_entry ? first_stop(check, "", true) : 0;

        if (width)
            check_suggest(check, "it#%d", width);
    } else if (check->capability->number < 1 || check->capability->number >= check->fixture.cols) {
        testcase_fail(check, NULL, "no tab stops can be that far apart");
    } else {
        try_stops(check, check->capability->number, 1, by_entry);
    }
}

static void test_cbt(struct check *check)
{
    bool by_entry = check_works(check, "ht");

    try_stops(check, spacing(check, by_entry), -1, by_entry);
}

static void test_hts(struct check *check)
{
    bool by_entry = check_works(check, "ht");

    if (testcase_assert_no_change(check))
        try_our_stop(check, by_entry);
}

/* Where a tab goes with no stops is not defined; we promise the last column only to show it. */
static void test_tbc(struct check *check)
{
    bool by_entry = check_works(check, "ht");
    int stop = first_stop(check, "", by_entry);

    if (!testcase_assert_no_change(check))
        return;
    if (!stop) {
        testcase_inconclusive(check, "the terminal starts with no stops");
    } else if (first_stop(check, "tbc", by_entry)) {
        expected_move(&check->expected, MIDDLE_ROW, check->fixture.cols - 1);
        expected_put(&check->expected, PROBE);
        testcase_fail_mismatch(check);
    }
}

static const struct capability_test tests[] = {
    {"ht", "move the cursor to the next tab stop", test_ht},
    {"it", "be the distance between tab stops", test_it},
    {"cbt", "move the cursor to the previous tab stop", test_cbt},
    {"hts", "set a tab stop in this column of every row", test_hts},
    {"tbc", "clear every tab stop", test_tbc},
};

bool test_tabs(struct check *check)
{
    return check_dispatch(check, tests, COUNT(tests));
}
