#include "src/check/testcase.h"

#include <stdio.h>
#include <string.h>

static const char *const screen_names[] = {
    [SCREEN_FULL] = "a full screen",
    [SCREEN_RAGGED] = "a ragged screen",
    [SCREEN_BLANK] = "a blank screen",
    [SCREEN_OVERFLOWED] = "a screen with lines pushed off its bottom",
};

/*
 * Removes the rows outside the text area from `frame`. They may be a status line, so their text is
 * appended to frame->status.
 */
static void crop_to_text_area(const struct fixture *fixture, struct frame *frame)
{
    struct buffer text = {0};

    for (int row = 0; row < frame->rows; row++)
        if (row < fixture->top || row >= fixture->top + fixture->rows)
            frame_row_text(frame, row, &text);
    string_append(frame->status, sizeof frame->status, "%s", buffer_string(&text));
    buffer_free(&text);
    memmove(frame->cells, frame_cell(frame, fixture->top, 0),
            (size_t)(fixture->rows * frame->cols) * sizeof *frame->cells);
    frame->rows = fixture->rows;
    frame->cursor.row -= fixture->top;
}

void testcase_take_frame(struct check *check)
{
    const struct fixture *fixture = &check->fixture;
    struct frame *frame = &check->actual;

    model_take_frame(check->loopback->model, frame);
    if (!check->uncropped && frame->rows > fixture->rows)
        crop_to_text_area(fixture, frame);
}

static void record_input(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(context, bytes, length);
}

void testcase_reset(struct check *check, size_t length)
{
    struct loopback_settings settings = {
        .raw = !check->fixture.uses_driver, .context = &check->input, .monitor = record_input};

    loopback_free(check->loopback);
    check->loopback = loopback_new(check->settings.terminal, settings);
    buffer_truncate(&check->input, 0);
    loopback_write(check->loopback, check->fixture.init.bytes, length);
    check->expected.pen = check->fixture.plain;
    check->expected.blank = check->fixture.blank;
    check->expected.compare_cursor = check->fixture.cursor_tracked;
    expected_move(&check->expected, check->fixture.start.row, check->fixture.start.col);
    check->uncropped = check->may_send = false;
    check->focus = check->input.length;
    check->explain_from = 0;
    check->situation[0] = '\0';
}

void testcase_expect_actual(struct check *check)
{
    struct position cursor = expected_cursor(&check->expected);

    testcase_take_frame(check);
    frame_copy(&check->expected.frame, &check->actual);
    expected_move(&check->expected, cursor.row, cursor.col);
    buffer_truncate(&check->loopback->delivered, 0);
}

bool testcase_begin(struct check *check, enum screen_kind screen, int row, int col)
{
    if (check->finding && check_failed(check))
        return false;
    testcase_reset(check, check->fixture.init.length);
    if (!fixture_paint(check, screen) || !fixture_move(check, row, col))
        return false;
    testcase_expect_actual(check);
    check->focus = check->input.length;
    snprintf(check->situation, sizeof check->situation, "from %d,%d of %s",
             row + check->fixture.top, col, screen_names[screen]);
    return expected_cursor_matches(&check->expected, &check->actual);
}

/*
 * Warns if check->bytes holds a byte that a Unix tty may alter on output. `values` describes the
 * parameters with which the string was expanded, or is empty.
 */
static void warn_of_tty(struct check *check, const char *values)
{
    static const struct {
        char code;
        const char *exempt, *description;
    } alterations[] = {
        {'\n', "cud1 ind nel is1 is2 is3 rs1 rs2 rs3", "LF, which a default tty makes CR LF"},
        {'\t', "ht", "HT, which a tty set to expand tabs makes spaces"},
        {ASCII_EOT, "", "EOT, which some BSD ttys drop"},
        {'\200', "", "80 hex, which stands for NUL and works only if bit 7 is ignored"},
    };
    const char *name = check->finding->name;

    for (size_t i = 0; i < COUNT(alterations); i++)
        if (strchr(buffer_string(&check->bytes), alterations[i].code) &&
            !word_list_has(alterations[i].exempt, name, strlen(name)) &&
            !strstr(buffer_string(&check->finding->warnings), alterations[i].description))
            check_warn(check, "%s%ssends %s", values, *values ? " it " : "",
                       alterations[i].description);
}

static void format_parameters(const char *string, const int *values, char *text, size_t size)
{
    int count = 1;

    for (const char *at = string; (at = strstr(at, "%p")) && at[2]; at += 2)
        count = clamp_int(at[2] - '0', count, EXPAND_PARAMETERS);
    for (int i = 0; i < count; i++)
        string_append(text, size, "%s%d", i ? "," : "with ", values[i]);
}

void testcase_send_with(struct check *check, const char *name, const int values[EXPAND_PARAMETERS])
{
    const char *string = entry_string(check->entry, name);
    char formatted[64] = "";

    if (!string)
        return;
    buffer_truncate(&check->bytes, 0);
    const char *fault = expand_string(string, values, &check->bytes);
    if (check_is(check, name) && fault) {
        check->finding->malformed = true;
        testcase_fail(check, NULL, "is malformed: %s", fault);
    } else if (check_is(check, name) && !check->settings.quick) {
        if (values)
            format_parameters(string, values, formatted, sizeof formatted);
        if (values && !strstr(check->situation, "with "))
            string_append(check->situation, sizeof check->situation, " %s", formatted);
        warn_of_tty(check, formatted);
    }
    loopback_write(check->loopback, check->bytes.bytes, check->bytes.length);
}

void testcase_send(struct check *check, const char *name)
{
    testcase_send_with(check, name, NULL);
}

bool testcase_send_once(struct check *check, const char *single, const char *counted)
{
    if (check_has(check, single))
        testcase_send(check, single);
    else
        testcase_send_with(check, counted, VALUES(1));
    return check_has(check, single) || check_has(check, counted);
}

void testcase_send_text(struct check *check, const char *text)
{
    loopback_write(check->loopback, text, strlen(text));
}

void testcase_write(struct check *check, const char *text)
{
    testcase_send_text(check, text);
    expected_put(&check->expected, text);
}

void testcase_expect_glyph(struct check *check, uint32_t glyph)
{
    struct position at = expected_cursor(&check->expected);

    expected_put(&check->expected, " ");
    frame_cell(&check->expected.frame, at.row, at.col)->glyph = glyph;
}

bool testcase_same_size(const struct check *check)
{
    return check->actual.rows == check->expected.frame.rows &&
           check->actual.cols == check->expected.frame.cols;
}

struct cell testcase_sample(struct check *check, const char *text)
{
    struct position at = expected_cursor(&check->expected);

    testcase_send_text(check, text);
    testcase_take_frame(check);
    return testcase_same_size(check) ? *frame_cell(&check->actual, at.row, at.col)
                                     : check->fixture.blank;
}

bool testcase_locate_probe(struct check *check, struct position *position)
{
    const struct frame *frame = &check->actual;

    testcase_send_text(check, PROBE);
    testcase_take_frame(check);
    for (int i = 0; i < frame->rows * frame->cols; i++) {
        if (frame->cells[i].glyph == (uint32_t)PROBE[0]) {
            *position = (struct position){i / frame->cols, i % frame->cols};
            return true;
        }
    }
    return false;
}

bool testcase_matches(struct check *check)
{
    struct position position;

    testcase_take_frame(check);
    return testcase_same_size(check) && expected_cursor_matches(&check->expected, &check->actual) &&
           check->actual.bells == check->expected.frame.bells &&
           (check->may_send || !check->loopback->delivered.length) &&
           !expected_find_difference(&check->expected, &check->actual, &position);
}

bool testcase_matches_with_probe(struct check *check)
{
    const struct frame *frame = &check->expected.frame;
    struct position at = expected_cursor(&check->expected);

    if (!testcase_matches(check))
        return false;
    /* In the last column the probe could wrap, and wrapping belongs to the tests of am and xenl. */
    if (at.col == frame->cols - 1 && (check->expected.compare_cursor || at.row == frame->rows - 1))
        return true;
    testcase_write(check, PROBE);
    return testcase_matches(check);
}

bool testcase_assert_with_probe(struct check *check)
{
    uint64_t unknown = check->expected.frame.unknown;

    if (check_failed(check))
        return false;
    if (!testcase_matches_with_probe(check)) {
        testcase_fail_mismatch(check);
        return false;
    }
    if (check->actual.unknown > unknown && !check->finding->cases && check->capability &&
        check->capability->string)
        check_warn(check, "holds a code that the model does not know");
    check_pass(check);
    return true;
}

bool testcase_assert(struct check *check)
{
    if (testcase_matches(check))
        check_pass(check);
    else
        testcase_fail_mismatch(check);
    return !check_failed(check);
}

void testcase_fail_mismatch(struct check *check)
{
    struct buffer words = {0}, expectation = {0};

    if (check_failed(check))
        return;
    check->finding->verdict = VERDICT_FAIL;
    if (check->settings.quick)
        return;
    failure_explain(check, &words, &expectation);
    buffer_truncate(&check->finding->message, 0);
    buffer_printf(&check->finding->message, "%s %s, but %s%s%s",
                  check->capability               ? "should"
                  : check_is(check, CHECK_CURSES) ? "the terminal should"
                                                  : "is absent, so the terminal should",
                  check->requirement, check->situation, *check->situation ? " " : "",
                  buffer_string(&words));
    failure_gather(check, buffer_string(&expectation), true);
    buffer_free(&words);
    buffer_free(&expectation);
}

void testcase_fail(struct check *check, const char *expectation, const char *format, ...)
{
    va_list values;

    if (check_failed(check))
        return;
    check->finding->verdict = VERDICT_FAIL;
    buffer_truncate(&check->finding->message, 0);
    va_start(values, format);
    buffer_vprintf(&check->finding->message, format, values);
    va_end(values);
    if (expectation && !check->settings.quick)
        failure_gather(check, expectation, false);
}

bool testcase_assert_no_change(struct check *check)
{
    const char *requirement = check->requirement;

    if (!testcase_begin(check, SCREEN_FULL, MIDDLE_ROW, MIDDLE_COL))
        return false;
    check->requirement = "leave the screen and the cursor alone";
    testcase_send(check, check->finding->name);
    bool harmless = testcase_assert_with_probe(check);
    check->requirement = requirement;
    return harmless;
}

void testcase_inconclusive(struct check *check, const char *reason)
{
    if (check->actual.unknown > check->expected.frame.unknown)
        testcase_fail(check, "expect unknown 0\n",
                      "should %s, but the model does not know the code", check->requirement);
    else
        check_untested(check, "%s", reason);
}

bool testcase_can_undo(struct check *check, const char *enter)
{
    bool entered = check_works(check, enter);

    if (!testcase_assert_no_change(check))
        return false;
    if (!entered)
        testcase_inconclusive(check, "there is no working string that it would undo");
    return entered;
}
