/* Sends the strings that have no test of their own. Each must print nothing, and be finished. */
#include "src/check/tests.h"

#include <stdio.h>

#include "src/check/inspect.h"

/* Strings that are meant to print, or that hand later text to the status line or a printer. */
#define EXEMPT "dispc mc5p pln TS"

static void try_sample(struct check *check, const struct buffer *bytes)
{
    struct expected *expected = &check->expected;
    struct position at;

    /* The string may move the cursor, restyle the screen or ask for a report. */
    expected->compare_cursor = false;
    for (int row = 0; row < expected->frame.rows; row++)
        expected_ignore(expected, row, 0, expected->frame.cols, ANY_STYLE);
    testcase_send_bytes(check, bytes->bytes, bytes->length);
    testcase_take_frame(check);
    if (testcase_same_size(check) && expected_find_difference(expected, &check->actual, &at)) {
        testcase_fail_mismatch(check);
    } else if (!testcase_locate_probe(check, &at)) {
        char expectation[64];

        snprintf(expectation, sizeof expectation, "expect text %d %d \"" PROBE "\"\n",
                 check->fixture.top + MIDDLE_ROW, MIDDLE_COL);
        testcase_fail(check, expectation, "swallows the text after it, as an unfinished code does");
    }
}

bool test_others(struct check *check)
{
    struct buffer bytes = {0};

    /* On a real terminal, an unknown string could change the clipboard or the keys. */
    if (check->settings.remote || !inspect_is_output(check) || check_is_among(check, EXEMPT))
        return false;
    check->requirement = "print nothing";
    for (size_t i = 0; inspect_sample(check, i, &bytes) &&
                       testcase_begin(check, SCREEN_BLANK, MIDDLE_ROW, MIDDLE_COL);
         i++) {
        try_sample(check, &bytes);
        check_untested(check, "it prints nothing, but its effect has no test");
        buffer_truncate(&bytes, 0);
    }
    buffer_free(&bytes);
    return true;
}
