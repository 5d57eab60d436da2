/* Tests the strings that initialise and reset a terminal, and the screen size that they leave. */
#include "src/check/tests.h"

#include <stdio.h>
#include <string.h>

#include "src/check/family.h"
#include "src/check/testcase.h"

enum { STATE_SIZE = 128 };

/* The initialisation strings, in the order in which a login and then a curses program send them. */
static const char *const init_names[] = {"is1", "is2", "is3", "smcup", "enacs"};

static const struct cell *cell_at(const struct frame *frame, struct position position, int right)
{
    return frame_cell(frame, position.row, min_int(position.col + right, frame->cols - 1));
}

/*
 * Writes some text and overwrites part of it. The result is expected wherever it landed, with the
 * attributes of the rest of the screen. That reveals an unfinished code, or a rendition, insert
 * mode or line drawing that was left on.
 */
static void try_text(struct check *check)
{
    struct expected *expected = &check->expected;
    const struct frame *frame = &check->actual;
    struct position at = {0, 2};

    testcase_send_text(check, "H1<a\b\b");
    testcase_locate_probe(check, &at);
    if (frame->rows != expected->frame.rows || frame->cols != expected->frame.cols)
        return;
    uint32_t letter = cell_at(frame, at, 1)->glyph;
    expected->pen = *cell_at(frame, at, 0);
    at.col = max_int(at.col - 2, 0);
    expected->pen.attrs = frame->cells[at.row || at.col ? 0 : frame->cols - 1].attrs;
    expected_move(expected, at.row, at.col);
    expected_put(expected, letter == 'A' ? "H1" PROBE "A" : "H1" PROBE "a");
    expected->pen.flags = ANY_STYLE;
    expected_put(expected, " ");
}

/*
 * Sends the string `name`, if it is not NULL, after the first `length` bytes of fixture.init, and
 * then calls try_text. The flags `ignored` are set on all cells that try_text does not write.
 */
static void try_string(struct check *check, size_t length, const char *name, unsigned ignored)
{
    struct expected *expected = &check->expected;

    testcase_reset(check, length);
    check->uncropped = check->may_send = true;
    expected->compare_cursor = false;
    testcase_send_text(check, "  ");
    testcase_expect_actual(check);
    for (int row = 0; row < expected->frame.rows; row++)
        expected_ignore(expected, row, 0, expected->frame.cols, ignored);
    check->focus = check->input.length;
    if (name)
        testcase_send(check, name);
    try_text(check);
}

static bool takes_text(struct check *check, size_t length, const char *name)
{
    try_string(check, length, name, ANYTHING);
    check->expected.frame.bells = check->loopback->model->bells;
    return testcase_matches(check);
}

/* A string that would spoil every test case is left out here, and fails in its own test. */
void init_choose_strings(struct check *check)
{
    struct fixture *fixture = &check->fixture;
    bool accepts_text = takes_text(check, 0, NULL);

    fixture->needs_init = !accepts_text;
    for (size_t i = 0; i < COUNT(init_names); i++) {
        const char *string = entry_string(check->entry, init_names[i]);

        if (!strcmp(init_names[i], "smcup")) {
            if (check_is_family(check))
                family_assume(check, &fixture->init);
            fixture->login_length = fixture->init.length;
        }
        if (string && takes_text(check, fixture->init.length, init_names[i])) {
            buffer_truncate(&check->bytes, 0);
            expand_string(string, NULL, &check->bytes);
            testcase_translate(check, check->bytes.bytes, check->bytes.length, &fixture->init);
            accepts_text = true;
        }
    }
    if (!accepts_text && !fixture->uses_driver && check->settings.terminal->type->driver) {
        fixture->uses_driver = true;
        init_choose_strings(check);
    }
}

static bool initialises_cleanly(struct check *check, size_t length)
{
    try_string(check, length, check->finding->name, ANY_STYLE);
    return testcase_matches(check);
}

/* Returns whether a typed letter reaches the host or the screen. */
static bool takes_typing(struct check *check)
{
    struct position at;

    testcase_expect_actual(check);
    model_act(check->loopback->model, (struct action){ACTION_CHARACTER, 'K', 0});
    testcase_take_frame(check);
    return check->loopback->delivered.length ||
           (testcase_same_size(check) &&
            expected_find_difference(&check->expected, &check->actual, &at));
}

static void try_keyboard(struct check *check)
{
    testcase_reset(check, 0);
    if (!takes_typing(check) || check->fixture.needs_init)
        return;
    testcase_reset(check, 0);
    testcase_send(check, check->finding->name);
    if (!takes_typing(check))
        testcase_fail(check, "type \"K\"\nexpect sent \"K\"\n", "leaves the keyboard dead");
}

/*
 * Tests an initialisation or reset string. Unless it is the first, it may rely on the login
 * strings, such as one that sets the command character.
 */
static void test_init_string(struct check *check)
{
    bool first = check_is(check, "is1") || (check_is(check, "is2") && !check_has(check, "is1"));

    if ((!first && initialises_cleanly(check, check->fixture.login_length)) ||
        initialises_cleanly(check, 0))
        check_pass(check);
    else
        testcase_fail_mismatch(check);
    try_keyboard(check);
    if (first && !check_failed(check) && !initialises_cleanly(check, check->fixture.login_length))
        check_warn(check, "leaves text on the screen when it is sent a second time");
}

/*
 * Describes the visible state that smcup may change: the text area and the terminal's modes. The
 * state is taken after `length` bytes of fixture.init and the string named `then`.
 */
static void describe_state(struct check *check, size_t length, const char *then, char *text,
                           size_t size)
{
    testcase_reset(check, length);
    testcase_send(check, then);
    struct text_area area = fixture_find_text_area(check);
    snprintf(text, size, "rows %d to %d%s%s", area.top, area.top + area.rows - 1,
             *check->actual.modes ? " with " : "", check->actual.modes);
}

static void test_smcup(struct check *check)
{
    char before[STATE_SIZE], after[STATE_SIZE];

    test_init_string(check);
    if (check->fixture.needs_init ||
        (!check_suspect(check, "cup") && !check_suspect(check, "lines")))
        return;
    describe_state(check, check->fixture.login_length, "", before, sizeof before);
    describe_state(check, check->fixture.login_length, "smcup", after, sizeof after);
    if (!strcmp(before, after))
        testcase_fail(check, NULL, "changes nothing, and cup or lines is wrong after it");
}

/* enacs cannot be seen to work without smacs, so it fails if smacs does. */
static void test_enacs(struct check *check)
{
    test_init_string(check);
    if (check_has(check, "acsc") && check_suspect(check, "smacs"))
        testcase_fail(check, NULL, "smacs draws no lines after it");
}

static void test_rmcup(struct check *check)
{
    const struct fixture *fixture = &check->fixture;
    char before[STATE_SIZE], after[STATE_SIZE];

    try_string(check, fixture->init.length, "rmcup", fixture->needs_init ? ANY_STYLE : ANYTHING);
    if (fixture->needs_init) {
        for (int row = 0; row < check->expected.frame.rows; row++)
            expected_erase(&check->expected, row, 0, check->expected.frame.cols);
        check->requirement = "end the message that smcup began";
    }
    if (!testcase_assert(check) || fixture->needs_init)
        return;
    describe_state(check, fixture->login_length, "", before, sizeof before);
    describe_state(check, fixture->init.length, "rmcup", after, sizeof after);
    if (strcmp(before, after) != 0)
        testcase_fail(check, NULL, "should undo smcup, but text then goes to %s, not %s", after,
                      before);
}

static void hint_at_option(struct check *check, const char *option, int wanted)
{
    const struct model_type *type = check->settings.terminal->type;

    for (size_t i = 0; i < type->option_count; i++)
        if (!strcmp(type->options[i].name, option) && option_is_valid(&type->options[i], wanted))
            buffer_printf(&check->finding->message, "; -o %s=%d would make it so", option, wanted);
}

/*
 * Tests cols or lines. The script for a failure writes plain text as far as the edge of the screen,
 * and expects the size that the entry claims.
 */
static void test_size(struct check *check)
{
    const struct fixture *fixture = &check->fixture;
    bool across = check_is(check, "cols");
    int claimed = check->capability->number, actual = across ? fixture->cols : fixture->rows;
    char expectation[64];

    if (claimed == actual) {
        check_pass(check);
        return;
    }
    testcase_reset(check, fixture->init.length);
    if (across) {
        int length = clamp_int(claimed, 1, FRAME_MAX_COLS);

        for (int col = 0; col <= length; col++)
            testcase_send_text(check, "=");
        snprintf(expectation, sizeof expectation, "expect row %d \"=\"*%d\n",
                 fixture->top + fixture->start.row, length);
    } else {
        fixture_paint(check, SCREEN_FULL);
        snprintf(expectation, sizeof expectation, "expect cursor %d %d\n",
                 clamp_int(fixture->top + claimed, 1, FRAME_MAX_ROWS) - 1, fixture->cols - 1);
    }
    check->focus = check->input.length;
    testcase_fail(check, expectation, "the host can write to %d %s", actual,
                  across ? "columns" : "rows");
    hint_at_option(check, across ? "cols" : "rows", claimed);
}

#define READY "leave no text behind, and the terminal ready for plain text"

static const struct capability_test tests[] = {
    {"is1", READY, test_init_string},
    {"is2", READY, test_init_string},
    {"is3", READY, test_init_string},
    {"rs1", READY, test_init_string},
    {"rs2", READY, test_init_string},
    {"rs3", READY, test_init_string},
    {"smcup", READY, test_smcup},
    {"enacs", READY, test_enacs},
    {"rmcup", "leave the terminal ready for plain text", test_rmcup},
    {"cols", NULL, test_size},
    {"lines", NULL, test_size},
};

bool test_init(struct check *check)
{
    return check_dispatch(check, tests, COUNT(tests));
}
