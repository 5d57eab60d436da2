/*
 * Tests tabs and tab stops. Where `by_entry` is set, a tab is the entry's ht; otherwise it is HT.
 */
#include "src/check/tests.h"

#include "src/check/testcase.h"

/* OUR_STOP is the column in which the tests set a stop with hts. */
enum { USUAL_SPACING = 8, OUR_STOP = 5 };

static void send_tab(struct check *check, bool by_entry)
{
    if (by_entry)
        testcase_send(check, "ht");
    else
        testcase_send_text(check, "\t");
}

/*
 * Sends the string named `after`, and returns the column that a tab from column 0 then reaches.
 * Returns 0 if the tab does not end at a plausible stop.
 */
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

/*
 * Tabs from the column `from` and expects the column `to`. With xt, the cells between may be
 * erased.
 */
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

/* Tabs to each stop, both from the stop before it and from the cell next to it. */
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

/*
 * Where a tab goes when there are no stops is undefined. The last column is expected only so that
 * the failure has a difference to show.
 */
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
