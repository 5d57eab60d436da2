/*
 * Tests the strings that affect later output: insert mode, automatic margins, scrolling regions and
 * the saved cursor.
 */
#include "src/check/tests.h"

#include "src/check/testcase.h"

static void insert_sample(struct check *check)
{
    for (const char *next = SAMPLE; *next; next++) {
        expected_shift(&check->expected, 1);
        testcase_write(check, (const char[]){*next, '\0'});
        testcase_send(check, "ip");
    }
}

static bool is_empty(struct check *check)
{
    if (*check->capability->string)
        return false;
    check_untested(check, "it is empty");
    return true;
}

static void test_smir(struct check *check)
{
    const struct fixture *fixture = &check->fixture;
    const struct position positions[] = {{MIDDLE_ROW, MIDDLE_COL},
                                         {0, 0},
                                         {fixture->rows - 1, 0},
                                         {fixture->rows - 1, fixture->cols - 3}};

    for (size_t i = 0; i < (check->settings.quick ? 1 : 3 * COUNT(positions)) && !is_empty(check);
         i++) {
        struct position at = positions[i % COUNT(positions)];

        if (!testcase_begin(check, (enum screen_kind)(i / COUNT(positions)), at.row, at.col))
            continue;
        testcase_send(check, "smir");
        insert_sample(check);
        testcase_assert(check);
    }
}

static void test_rmir(struct check *check)
{
    if (is_empty(check) || !testcase_can_undo(check, "smir") ||
        !testcase_begin(check, SCREEN_FULL, MIDDLE_ROW, MIDDLE_COL))
        return;
    testcase_send(check, "smir");
    insert_sample(check);
    testcase_send(check, "rmir");
    testcase_assert_with_probe(check);
}

static void test_delete_mode(struct check *check)
{
    if (check_needs(check, "dch1"))
        check_pass(check);
}

static void cross_margin(struct check *check, const char *first, const char *second, bool wraps)
{
    if (!testcase_begin(check, SCREEN_FULL, MIDDLE_ROW, check->fixture.cols - 1))
        return;
    testcase_send(check, first);
    testcase_send(check, second);
    testcase_write(check, "<");
    if (wraps)
        expected_move(&check->expected, MIDDLE_ROW + 1, 0);
    testcase_write(check, ">");
    testcase_assert_with_probe(check);
}

static void test_rmam(struct check *check)
{
    if (testcase_assert_no_change(check))
        cross_margin(check, "", "rmam", false);
}

static void test_smam(struct check *check)
{
    bool stops = check_works(check, "rmam");

    if (!testcase_assert_no_change(check))
        return;
    if (stops || !check->fixture.wraps)
        cross_margin(check, stops ? "rmam" : "", "smam", true);
    else
        testcase_inconclusive(check, "there is no working string that it would undo");
}

/* sc and rc can be seen to work only as a pair, so they fail together. */
static void test_saved_cursor(struct check *check)
{
    const struct fixture *fixture = &check->fixture;
    const struct position positions[] = {
        {MIDDLE_ROW, MIDDLE_COL}, {0, 0}, {fixture->rows - 1, fixture->cols - 1}};

    if (!check_has(check, "sc") || !check_has(check, "rc")) {
        check_untested(check, "it needs both sc and rc");
        return;
    }
    for (size_t i = 0; i < (check->settings.quick ? 1 : COUNT(positions)); i++) {
        if (!testcase_begin(check, SCREEN_FULL, positions[i].row, positions[i].col))
            continue;
        testcase_send(check, "sc");
        fixture_move(check, MIDDLE_ROW + 1, 9);
        testcase_write(check, SAMPLE);
        testcase_send(check, "rc");
        expected_move(&check->expected, positions[i].row, positions[i].col);
        testcase_assert_with_probe(check);
    }
}

static void try_region(struct check *check, int top, int bottom, const char *scroll, int up)
{
    if (!testcase_begin(check, SCREEN_FULL, MIDDLE_ROW, MIDDLE_COL))
        return;
    testcase_send_with(check, "csr", VALUES(top, bottom));
    fixture_move(check, up > 0 ? bottom : top, 0);
    testcase_send(check, scroll);
    expected_scroll(&check->expected, top, bottom + 1, up);
    if (!testcase_assert_with_probe(check))
        return;
    /* The whole screen must scroll again afterwards. */
    testcase_send_with(check, "csr", VALUES(0, check->fixture.rows - 1));
    fixture_move(check, up > 0 ? check->fixture.rows - 1 : 0, 0);
    testcase_send(check, scroll);
    expected_scroll(&check->expected, 0, check->fixture.rows, up);
    testcase_assert_with_probe(check);
}

static void test_csr(struct check *check)
{
    int last = check->fixture.rows - 1;
    const int regions[][2] = {{1, 3}, {0, 1}, {last - 1, last}, {0, last - 1}, {1, last}};
    bool up = check_works(check, "ind"), down = check_works(check, "ri");

    if (!check->fixture.uses_cup || (!up && !down)) {
        check_untested(check, "it needs cup, and ind or ri");
        return;
    }
    for (size_t i = 0; i < (check->settings.quick ? 1 : COUNT(regions)); i++) {
        if (up)
            try_region(check, regions[i][0], regions[i][1], "ind", 1);
        if (down)
            try_region(check, regions[i][0], regions[i][1], "ri", -1);
    }
}

static void test_padding(struct check *check)
{
    testcase_assert_no_change(check);
}

static const struct capability_test tests[] = {
    {"smir", "make text push the rest of the row right", test_smir},
    {"rmir", "end insert mode", test_rmir},
    {"smdc", NULL, test_delete_mode},
    {"rmdc", NULL, test_delete_mode},
    {"smam", "make text wrap at the right edge", test_smam},
    {"rmam", "make text stop at the right edge", test_rmam},
    {"sc", "save the cursor for rc", test_saved_cursor},
    {"rc", "put the cursor where sc saved it", test_saved_cursor},
    {"csr", "make just those rows scroll", test_csr},
    {"pad", NULL, test_padding},
    {"ip", NULL, test_padding},
};

bool test_modes(struct check *check)
{
    return check_dispatch(check, tests, COUNT(tests));
}
