#include "src/check/testcase.h"

#include <stdio.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/check/family.h"
#include "src/check/remote.h"
#include "src/check/tests.h"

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
    if (check->settings.remote) {
        remote_exchange(check->settings.remote, !check->remote_is_reset,
                        buffer_string(&check->input) + check->sent_to_remote,
                        check->input.length - check->sent_to_remote, frame,
                        &check->loopback->delivered);
        check->remote_is_reset = true;
        check->sent_to_remote = check->input.length;
    }
    if (!check->uncropped && frame->rows > fixture->rows)
        crop_to_text_area(fixture, frame);
}

static void record_input(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(context, bytes, length);
}

static void discard(void *context, const uint8_t *bytes, size_t length)
{
    (void)context, (void)bytes, (void)length;
}

/* With a remote terminal the model still runs, to predict its screen, but its replies are dropped.
 */
void testcase_reset(struct check *check, size_t length)
{
    struct loopback_settings settings = {.raw = !check->fixture.uses_driver,
                                         .context = &check->input,
                                         .monitor = record_input,
                                         .deliver = check->settings.remote ? discard : NULL};

    loopback_free(check->loopback);
    check->loopback = loopback_new(check->settings.terminal, settings);
    buffer_truncate(&check->input, 0);
    check->sent_to_remote = 0;
    check->remote_is_reset = false;
    check->expected.skip_cells = !unreadable_sees_text(check);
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
    if (check->settings.remote)
        buffer_truncate(&check->settings.remote->withheld, 0);
}

static bool has_failed_enough(const struct check *check)
{
    return check_failed(check) && (check->settings.quick || check->finding->malformed ||
                                   check->finding->mismatch_count >= CHECK_MAX_MISMATCHES);
}

bool testcase_begin(struct check *check, enum screen_kind screen, int row, int col)
{
    if (has_failed_enough(check) || (check->settings.remote && check->settings.remote->failed))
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
    testcase_send_bytes(check, check->bytes.bytes, check->bytes.length);
}

void testcase_translate(const struct check *check, const void *bytes, size_t length,
                        struct buffer *translated)
{
    if (length && check_is_family(check))
        ecma48_normalise(bytes, length, translated);
    else if (length)
        buffer_append(translated, bytes, length);
}

void testcase_send_bytes(struct check *check, const void *bytes, size_t length)
{
    struct buffer translated = {0};

    testcase_translate(check, bytes, length, &translated);
    loopback_write(check->loopback, translated.bytes, translated.length);
    buffer_free(&translated);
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
    if (check->expected.skip_cells) {
        *position = (struct position){frame->cursor.row, max_int(frame->cursor.col - 1, 0)};
        return true;
    }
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

    if (!testcase_matches_with_probe(check)) {
        testcase_fail_mismatch(check);
        return false;
    }
    if (check->actual.unknown > unknown && !check->finding->cases && check->capability &&
        check->capability->string && !check->settings.remote)
        check_warn(check, "holds a code that the model does not know");
    check_pass(check);
    return true;
}

bool testcase_assert(struct check *check)
{
    bool matches = testcase_matches(check);

    if (matches)
        check_pass(check);
    else
        testcase_fail_mismatch(check);
    return matches;
}

/* Returns whether the current test case cannot count against the capability, and records why. */
static bool is_excused(struct check *check)
{
    const struct remote *remote = check->settings.remote;

    if (!remote || !remote->withheld.length)
        return check_is_family(check) && family_excuse(check);
    check_excuse(check, "its %s was not sent, since it could harm the terminal",
                 buffer_string(&remote->withheld));
    return true;
}

/*
 * Counts a mismatch, and returns true, unless one with the same `identity` has been counted. That
 * keeps a string that fails from every position to one mismatch.
 */
static bool count_mismatch(struct finding *finding, const char *identity, size_t length)
{
    uint32_t hash = 0;

    while (length--)
        hash = hash * 31 + (uint8_t)*identity++;
    for (size_t i = 0; i < finding->mismatch_count; i++)
        if (finding->mismatch_hashes[i] == hash)
            return false;
    if (finding->mismatch_count == CHECK_MAX_MISMATCHES)
        return false;
    finding->mismatch_hashes =
        xreallocarray(finding->mismatch_hashes, finding->mismatch_count + 1, sizeof hash);
    finding->mismatch_hashes[finding->mismatch_count++] = hash;
    return true;
}

/* Fails the capability under test. Returns the buffer to which to append the message. */
static struct buffer *start_message(struct finding *finding)
{
    if (finding->verdict == VERDICT_FAIL) {
        if (finding->further.length)
            buffer_append_byte(&finding->further, '\n');
        return &finding->further;
    }
    finding->verdict = VERDICT_FAIL;
    buffer_truncate(&finding->message, 0);
    return &finding->message;
}

void testcase_fail_mismatch(struct check *check)
{
    struct buffer words = {0}, expectation = {0};
    bool first = !check_failed(check);

    if (is_excused(check) ||
        !count_mismatch(check->finding, buffer_string(&check->input) + check->focus,
                        check->input.length - check->focus))
        return;
    struct buffer *message = start_message(check->finding);
    if (check->settings.quick)
        return;
    failure_explain(check, &words, &expectation);
    if (first)
        buffer_printf(message, "%s %s, but ",
                      check->capability               ? "should"
                      : check_is(check, CHECK_CURSES) ? "the terminal should"
                                                      : "is absent, so the terminal should",
                      check->requirement);
    buffer_printf(message, "%s%s%s", check->situation, *check->situation ? " " : "",
                  buffer_string(&words));
    if (first)
        failure_gather(check, buffer_string(&expectation), true);
    buffer_free(&words);
    buffer_free(&expectation);
}

void testcase_fail(struct check *check, const char *expectation, const char *format, ...)
{
    struct buffer words = {0};
    bool first = !check_failed(check);
    va_list values;

    if (expectation && is_excused(check))
        return;
    va_start(values, format);
    buffer_vprintf(&words, format, values);
    va_end(values);
    if (count_mismatch(check->finding, buffer_string(&words), words.length))
        buffer_printf(start_message(check->finding), "%s", buffer_string(&words));
    if (first && expectation && !check->settings.quick)
        failure_gather(check, expectation, false);
    buffer_free(&words);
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
    if (!check->settings.remote && check->actual.unknown > check->expected.frame.unknown)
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
