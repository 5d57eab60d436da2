/*
 * Tests the boolean capabilities. Each has a try_ function, which acts on the terminal and draws
 * the screen to expect if the boolean has the value `claim`. The absence of some booleans misleads
 * a program, and is a failure. The absence of the others costs only speed, so they are suggested.
 */
#include "src/check/tests.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/check/family.h"
#include "src/check/testcase.h"

struct flag_test {
    const char *name;
    const char *requirement;
    const char *requirement_if_absent; /* NULL if the flag's absence implies nothing */
    /* Returns false if the test case cannot be set up. */
    bool (*run)(struct check *check, bool claim);
};

static bool begin(struct check *check, int col)
{
    return testcase_begin(check, SCREEN_FULL, MIDDLE_ROW, col);
}

static bool try_am(struct check *check, bool claim)
{
    if (family_may_wrap_at_once(check))
        check_warn(check, "comes without xenl, which is right only if the terminal wraps at once; "
                          "those that follow the VT100 wait in the last column");
    if (!begin(check, check->fixture.cols - 1))
        return false;
    testcase_write(check, "<");
    if (claim)
        expected_move(&check->expected, MIDDLE_ROW + 1, 0);
    testcase_write(check, ">");
    return true;
}

static bool try_xenl(struct check *check, bool claim)
{
    if (family_may_wrap_at_once(check))
        return false;
    if (!check->fixture.wraps) {
        check_untested(check, "the terminal does not wrap");
        return false;
    }
    if (!begin(check, check->fixture.cols - 1))
        return false;
    testcase_write(check, "<");
    if (!claim)
        expected_move(&check->expected, MIDDLE_ROW + 1, 0);
    if (!check->fixture.cursor_tracked) {
        testcase_send_text(check, "\r");
        expected_move(&check->expected, MIDDLE_ROW + !claim, 0);
    }
    return true;
}

static bool try_bw(struct check *check, bool claim)
{
    (void)claim;
    if (check_is_family(check)) {
        check_untested(check, "some ANSI terminals wrap backwards, and the model does not");
        return false;
    }
    if (!check_needs(check, "cub1") || !begin(check, 0))
        return false;
    testcase_send(check, "cub1");
    expected_move(&check->expected, MIDDLE_ROW - 1, check->fixture.cols - 1);
    return true;
}

static bool try_backspace(struct check *check, bool claim)
{
    (void)claim;
    if (!begin(check, MIDDLE_COL))
        return false;
    testcase_send_text(check, "\b");
    expected_move(&check->expected, MIDDLE_ROW, MIDDLE_COL - 1);
    return true;
}

/*
 * Writes highlighted text and leaves the highlight on. Returns the name of the capability that ends
 * the highlight, or NULL on failure.
 */
static const char *highlight(struct check *check)
{
    const char *exit_name, *name = renditions_find(check, &exit_name);
    int cookie_width = renditions_cookie_width(check);

    if (!name) {
        check_untested(check, "the entry has no rendition that works");
        return NULL;
    }
    if (!begin(check, MIDDLE_COL))
        return NULL;
    testcase_send(check, name);
    renditions_skip_cookie(check, cookie_width);
    check->expected.pen = testcase_sample(check, SAMPLE);
    expected_put(&check->expected, SAMPLE);
    return exit_name;
}

static void end_highlight(struct check *check, const char *exit_name)
{
    testcase_send(check, exit_name);
    renditions_skip_cookie(check, check->cookie_width);
    check->expected.pen = check->fixture.plain;
}

static bool try_msgr(struct check *check, bool claim)
{
    const char *exit_name = highlight(check);

    (void)claim;
    if (!exit_name || !fixture_move(check, MIDDLE_ROW + 2, 9))
        return false;
    testcase_write(check, SAMPLE);
    end_highlight(check, exit_name);
    return true;
}

static bool try_xhp(struct check *check, bool claim)
{
    /* A magic cookie always governs the text after it, so an entry with xmc need not have xhp. */
    if (!check->capability && renditions_cookie_width(check))
        return false;
    const char *exit_name = highlight(check);
    if (!exit_name)
        return false;
    struct cell highlighted = check->expected.pen;
    end_highlight(check, exit_name);
    if (!fixture_move(check, MIDDLE_ROW, MIDDLE_COL + check->cookie_width))
        return false;
    if (claim)
        check->expected.pen = highlighted;
    testcase_write(check, "=");
    return true;
}

static bool try_mir(struct check *check, bool claim)
{
    (void)claim;
    if (!check_needs(check, "smir") || !check_needs(check, "rmir") || !begin(check, MIDDLE_COL))
        return false;
    testcase_send(check, "smir");
    fixture_move(check, MIDDLE_ROW + 2, 9);
    expected_shift(&check->expected, 1);
    testcase_write(check, "=");
    testcase_send(check, "rmir");
    return true;
}

static bool try_in(struct check *check, bool claim)
{
    struct expected *expected = &check->expected;
    bool by_mode = check_works(check, "smir");

    (void)claim;
    if ((!by_mode && !check_needs(check, "ich1")) || !testcase_begin(check, SCREEN_RAGGED, 0, 0))
        return false;
    testcase_send(check, by_mode ? "smir" : "ich1");
    /* Only the first five characters move, because the gap after them absorbs the shift. */
    memmove(expected->frame.cells + 1, expected->frame.cells, 5 * sizeof(struct cell));
    testcase_write(check, "=");
    testcase_send(check, "rmir");
    return true;
}

static struct cell *copy_row(const struct expected *expected, int row)
{
    size_t cols = (size_t)expected->frame.cols;

    return memcpy(xcalloc(cols, sizeof(struct cell)), frame_cell(&expected->frame, row, 0),
                  cols * sizeof(struct cell));
}

static void restore_row(struct expected *expected, int row, struct cell *cells, bool wanted)
{
    if (wanted)
        memcpy(frame_cell(&expected->frame, row, 0), cells,
               (size_t)expected->frame.cols * sizeof *cells);
    free(cells);
}

static bool has_either(const struct check *check, const char *single, const char *counted)
{
    return check_has(check, single) || check_has(check, counted);
}

/* Scrolls a row off the top and back. Without ri or rin, only cuu1 could bring the row back. */
static bool try_da(struct check *check, bool claim)
{
    struct expected *expected = &check->expected;
    int rows = check->fixture.rows;
    bool reverses = has_either(check, "ri", "rin");

    if ((!reverses && !check->capability) || !check_needs(check, "ind") ||
        (!reverses && !check_needs(check, "cuu1")) ||
        !testcase_begin(check, SCREEN_FULL, rows - 1, 0))
        return false;
    struct cell *lost = copy_row(expected, 0);
    testcase_send(check, "ind");
    expected_scroll(expected, 0, rows, 1);
    fixture_move(check, 0, 0);
    if (!testcase_send_once(check, "ri", "rin"))
        testcase_send(check, "cuu1");
    expected_scroll(expected, 0, rows, -1);
    restore_row(expected, 0, lost, claim);
    return true;
}

static bool try_db(struct check *check, bool claim)
{
    struct expected *expected = &check->expected;
    int rows = check->fixture.rows, from = has_either(check, "il1", "il") ? 1 : 0;
    bool deletes = has_either(check, "dl1", "dl");

    if ((!from && !has_either(check, "ri", "rin")) || (!deletes && !check_has(check, "ind"))) {
        if (check->capability && !check_works(check, "da"))
            testcase_fail(check, NULL, "nothing in the entry takes rows off the bottom and back");
        return false;
    }
    if (!testcase_begin(check, SCREEN_FULL, from, 0))
        return false;
    struct cell *lost = copy_row(expected, rows - 1);
    testcase_send_once(check, from ? "il1" : "ri", from ? "il" : "rin");
    expected_scroll(expected, from, rows, -1);
    if (!testcase_matches(check)) {
        check_untested(check, "it needs a working way to push rows off the bottom");
        free(lost);
        return false;
    }
    if (!testcase_send_once(check, "dl1", "dl")) {
        fixture_move(check, rows - 1, 0);
        testcase_send(check, "ind");
    }
    expected_scroll(expected, deletes ? from : 0, rows, 1);
    restore_row(expected, rows - 1, lost, claim);
    return true;
}

static bool try_ndscr(struct check *check, bool claim)
{
    struct expected *expected = &check->expected;

    if (!check_needs(check, "csr") || !check_needs(check, "ind") || !check_needs(check, "ri") ||
        !begin(check, 0))
        return false;
    struct cell *lost = copy_row(expected, 3);
    testcase_send_with(check, "csr", VALUES(1, 3));
    fixture_move(check, 1, 0);
    testcase_send(check, "ri");
    fixture_move(check, 3, 0);
    testcase_send(check, "ind");
    expected_erase(expected, 3, 0, check->fixture.cols);
    restore_row(expected, 3, lost, claim);
    return true;
}

static bool try_xt(struct check *check, bool claim)
{
    struct position at;

    (void)claim;
    if (!check_needs(check, "ht") || !begin(check, 0))
        return false;
    testcase_send(check, "ht");
    if (!testcase_locate_probe(check, &at) || at.row != MIDDLE_ROW)
        return false;
    expected_erase(&check->expected, MIDDLE_ROW, 0, at.col);
    expected_move(&check->expected, at.row, at.col);
    expected_put(&check->expected, PROBE);
    return true;
}

/*
 * No model can show two characters in one cell, so overstriking with a space is expected to keep
 * the old character.
 */
static bool try_os(struct check *check, bool claim)
{
    (void)claim;
    if (!begin(check, MIDDLE_COL))
        return false;
    testcase_send_text(check, " ");
    expected_move(&check->expected, MIDDLE_ROW, MIDDLE_COL + 1);
    return true;
}

static bool try_eo(struct check *check, bool claim)
{
    if (!try_os(check, claim))
        return false;
    expected_erase(&check->expected, MIDDLE_ROW, MIDDLE_COL, MIDDLE_COL + 1);
    return true;
}

static bool try_ul(struct check *check, bool claim)
{
    (void)claim;
    if (!begin(check, MIDDLE_COL))
        return false;
    testcase_send_text(check, "_");
    frame_cell(&check->expected.frame, MIDDLE_ROW, MIDDLE_COL)->attrs |= ATTR_UNDERLINE;
    expected_move(&check->expected, MIDDLE_ROW, MIDDLE_COL + 1);
    return true;
}

/*
 * A terminal that shows a national character for the tilde does not need hz. One that takes the
 * tilde as a command does.
 */
static bool try_hz(struct check *check, bool claim)
{
    if (!begin(check, MIDDLE_COL))
        return false;
    if (claim) {
        testcase_send_text(check, "~");
        return true;
    }
    testcase_write(check, "~");
    expected_ignore(&check->expected, MIDDLE_ROW, MIDDLE_COL, MIDDLE_COL + 1, ANY_GLYPH);
    return true;
}

static const struct flag_test flags[] = {
    {"am", "mean that text wraps at the right edge", "not wrap", try_am},
    {"xenl", "mean that the cursor waits in the last column", "wrap at once", try_xenl},
    {"bw", "mean that cub1 wraps from the left edge", NULL, try_bw},
    {"OTbs", "mean that BS moves the cursor left", NULL, try_backspace},
    {"msgr", "mean that the cursor can move while highlighting", NULL, try_msgr},
    {"xhp", "mean that a highlight outlasts overwriting", "lose a highlight that is overwritten",
     try_xhp},
    {"mir", "mean that the cursor can move in insert mode", NULL, try_mir},
    {"in", "mean that inserting uses up cells that were never written", NULL, try_in},
    {"da", "mean that rows come back from above", "scroll in blank rows at the top", try_da},
    {"db", "mean that rows come back from below", "bring up blank rows at the bottom", try_db},
    {"ndscr", "mean that rows come back into a region", "scroll blank rows into a region",
     try_ndscr},
    {"xt", "mean that a tab erases", NULL, try_xt},
    {"os", "mean that a character is struck over, not replaced", NULL, try_os},
    {"eo", "mean that a space erases", NULL, try_eo},
    {"ul", "mean that an underscore underlines", NULL, try_ul},
    {"hz", "mean that a tilde cannot be shown", "show a tilde", try_hz},
};

static bool claim_is_true(struct check *check, const struct flag_test *flag, bool claim)
{
    return flag->run(check, claim) && testcase_matches_with_probe(check);
}

static void test_flag(struct check *check, const struct flag_test *flag)
{
    bool claimed = check->capability;

    check->requirement = claimed ? flag->requirement : flag->requirement_if_absent;
    if (!claimed && !claim_is_true(check, flag, true))
        return;
    if (!claimed && !flag->requirement_if_absent)
        check_suggest(check, "%s", flag->name);
    else if (flag->run(check, claimed))
        testcase_assert_with_probe(check);
}

static void test_unlike_any_model(struct check *check)
{
    testcase_fail(check, NULL, "the model is a particular terminal with a screen");
}

static void test_xon(struct check *check)
{
    if (model_describe_host(check->settings.terminal).flow_control)
        check_untested(check, "a model never needs to pause its host");
    else
        testcase_fail(check, NULL, "DC1 and DC3 are not free for flow control on this terminal");
}

static const struct capability_test tests[] = {
    {"hc", NULL, test_unlike_any_model},
    {"gn", NULL, test_unlike_any_model},
    {"xon", NULL, test_xon},
};

bool test_booleans(struct check *check)
{
    for (size_t i = 0; i < COUNT(flags); i++) {
        if (check_is(check, flags[i].name)) {
            test_flag(check, &flags[i]);
            return true;
        }
    }
    return check_dispatch(check, tests, COUNT(tests));
}
