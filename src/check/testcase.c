#include "src/check/testcase.h"

#include <stdio.h>
#include <string.h>

static const char *const screen_names[] = {
    [SCREEN_FULL] = "a full screen",
    [SCREEN_RAGGED] = "a ragged screen",
    [SCREEN_BLANK] = "a blank screen",
    [SCREEN_DEEP] = "a screen with lines pushed off its bottom",
};

/* Rows that the host cannot write to may be a status line, so their text is kept as that. */
static void crop_to_stage(const struct stage *stage, struct frame *frame)
{
    struct buffer text = {0};

    for (int row = 0; row < frame->rows; row++)
        if (row < stage->top || row >= stage->top + stage->rows)
            frame_row_text(frame, row, &text);
    string_append(frame->status, sizeof frame->status, "%s", buffer_string(&text));
    buffer_free(&text);
    memmove(frame->cells, frame_cell(frame, stage->top, 0),
            (size_t)(stage->rows * frame->cols) * sizeof *frame->cells);
    frame->rows = stage->rows;
    frame->cursor.row -= stage->top;
}

void trial_look(struct check *check)
{
    const struct stage *stage = &check->stage;
    struct frame *frame = &check->actual;

    model_take_frame(check->jig.model, frame);
    if (!check->whole && frame->rows > stage->rows)
        crop_to_stage(stage, frame);
}

void trial_open(struct check *check, size_t length)
{
    jig_restart(&check->jig);
    jig_write(&check->jig, check->stage.opening.bytes, length);
    check->expected.pen = check->stage.plain;
    check->expected.blank = check->stage.blank;
    check->expected.cursor_counts = check->stage.tracked;
    sketch_move(&check->expected, check->stage.start.row, check->stage.start.col);
    check->whole = check->may_send = false;
    check->focus = check->jig.line.length;
    check->quiet = 0;
    check->situation[0] = '\0';
}

void trial_adopt(struct check *check)
{
    struct place cursor = sketch_cursor(&check->expected);

    trial_look(check);
    frame_copy(&check->expected.frame, &check->actual);
    sketch_move(&check->expected, cursor.row, cursor.col);
    buffer_truncate(&check->jig.sent, 0);
}

bool trial_begin(struct check *check, enum screen screen, int row, int col)
{
    if (check->finding && check_failed(check))
        return false;
    trial_open(check, check->stage.opening.length);
    if (!stage_paint(check, screen) || !stage_move(check, row, col))
        return false;
    trial_adopt(check);
    check->focus = check->jig.line.length;
    snprintf(check->situation, sizeof check->situation, "from %d,%d of %s", row + check->stage.top,
             col, screen_names[screen]);
    return sketch_cursor_agrees(&check->expected, &check->actual);
}

/* What a Unix tty does to output unless it is told not to. */
static void warn_of_tty(struct check *check, const char *values)
{
    static const struct {
        char code;
        const char *exempt, *fate;
    } alterations[] = {
        {'\n', " cud1 ind nel is1 is2 is3 rs1 rs2 rs3 ", "LF, which a default tty makes CR LF"},
        {'\t', " ht ", "HT, which a tty set to expand tabs makes spaces"},
        {ASCII_EOT, "", "EOT, which some BSD ttys drop"},
        {'\200', "", "80 hex, which stands for NUL and works only if bit 7 is ignored"},
    };
    char name[CAPABILITY_NAME_SIZE + 2];

    snprintf(name, sizeof name, " %s ", check->finding->name);
    for (size_t i = 0; i < COUNT(alterations); i++)
        if (strchr(buffer_string(&check->bytes), alterations[i].code) &&
            !strstr(alterations[i].exempt, name) &&
            !strstr(buffer_string(&check->finding->warnings), alterations[i].fate))
            check_warn(check, "%s%ssends %s", values, *values ? " it " : "", alterations[i].fate);
}

static void spell_values(const char *string, const int *values, char *text, size_t size)
{
    int count = 1;

    for (const char *at = string; (at = strstr(at, "%p")) && at[2]; at += 2)
        count = clamp_int(at[2] - '0', count, EXPAND_PARAMETERS);
    for (int i = 0; i < count; i++)
        string_append(text, size, "%s%d", i ? "," : "with ", values[i]);
}

void trial_send_with(struct check *check, const char *name, const int values[EXPAND_PARAMETERS])
{
    const char *string = description_string(check->entry, name);
    char spelt[64] = "";

    if (!string)
        return;
    buffer_truncate(&check->bytes, 0);
    const char *fault = expand_string(string, values, &check->bytes);
    if (check_is(check, name) && fault) {
        check->finding->malformed = true;
        trial_fail(check, NULL, "is malformed: %s", fault);
    } else if (check_is(check, name) && !check->settings.quick) {
        if (values)
            spell_values(string, values, spelt, sizeof spelt);
        if (values && !strstr(check->situation, "with "))
            string_append(check->situation, sizeof check->situation, " %s", spelt);
        warn_of_tty(check, spelt);
    }
    jig_write(&check->jig, check->bytes.bytes, check->bytes.length);
}

void trial_send(struct check *check, const char *name)
{
    trial_send_with(check, name, NULL);
}

bool trial_send_once(struct check *check, const char *single, const char *counted)
{
    if (check_has(check, single))
        trial_send(check, single);
    else
        trial_send_with(check, counted, VALUES(1));
    return check_has(check, single) || check_has(check, counted);
}

void trial_write(struct check *check, const char *text)
{
    jig_write_text(&check->jig, text);
    sketch_put(&check->expected, text);
}

void trial_expect_glyph(struct check *check, uint32_t glyph)
{
    struct place at = sketch_cursor(&check->expected);

    sketch_put(&check->expected, " ");
    frame_cell(&check->expected.frame, at.row, at.col)->glyph = glyph;
}

bool trial_same_size(const struct check *check)
{
    return check->actual.rows == check->expected.frame.rows &&
           check->actual.cols == check->expected.frame.cols;
}

struct cell trial_sample(struct check *check, const char *text)
{
    struct place at = sketch_cursor(&check->expected);

    jig_write_text(&check->jig, text);
    trial_look(check);
    return trial_same_size(check) ? *frame_cell(&check->actual, at.row, at.col)
                                  : check->stage.blank;
}

bool trial_locate(struct check *check, struct place *place)
{
    const struct frame *frame = &check->actual;

    jig_write_text(&check->jig, PROBE);
    trial_look(check);
    for (int i = 0; i < frame->rows * frame->cols; i++) {
        if (frame->cells[i].glyph == (uint32_t)PROBE[0]) {
            *place = (struct place){i / frame->cols, i % frame->cols};
            return true;
        }
    }
    return false;
}

bool trial_agrees(struct check *check)
{
    struct place place;

    trial_look(check);
    return trial_same_size(check) && sketch_cursor_agrees(&check->expected, &check->actual) &&
           check->actual.bells == check->expected.frame.bells &&
           (check->may_send || !check->jig.sent.length) &&
           !sketch_find_difference(&check->expected, &check->actual, &place);
}

bool trial_holds(struct check *check)
{
    const struct frame *frame = &check->expected.frame;
    struct place at = sketch_cursor(&check->expected);

    if (!trial_agrees(check))
        return false;
    /* In the last column the probe would wrap, which is another capability's business. */
    if (at.col == frame->cols - 1 && (check->expected.cursor_counts || at.row == frame->rows - 1))
        return true;
    trial_write(check, PROBE);
    return trial_agrees(check);
}

bool trial_judge(struct check *check)
{
    uint64_t unknown = check->expected.frame.unknown;

    if (check_failed(check))
        return false;
    if (!trial_holds(check)) {
        trial_reject(check);
        return false;
    }
    if (check->actual.unknown > unknown && !check->finding->cases && check->capability &&
        check->capability->string)
        check_warn(check, "holds a code that the model does not know");
    check_pass(check);
    return true;
}

bool trial_verify(struct check *check)
{
    if (trial_agrees(check))
        check_pass(check);
    else
        trial_reject(check);
    return !check_failed(check);
}

void trial_reject(struct check *check)
{
    struct buffer words = {0}, expectation = {0};

    if (check_failed(check))
        return;
    check->finding->verdict = VERDICT_FAIL;
    if (check->settings.quick)
        return;
    evidence_explain(check, &words, &expectation);
    buffer_truncate(&check->finding->message, 0);
    buffer_printf(&check->finding->message, "%s %s, but %s%s%s",
                  check->capability               ? "should"
                  : check_is(check, CHECK_CURSES) ? "the terminal should"
                                                  : "is absent, so the terminal should",
                  check->promise, check->situation, *check->situation ? " " : "",
                  buffer_string(&words));
    evidence_gather(check, buffer_string(&expectation), true);
    buffer_free(&words);
    buffer_free(&expectation);
}

void trial_fail(struct check *check, const char *expectation, const char *format, ...)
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
        evidence_gather(check, expectation, false);
}

bool trial_harmless(struct check *check)
{
    const char *promise = check->promise;

    if (!trial_begin(check, SCREEN_FULL, MIDDLE_ROW, MIDDLE_COL))
        return false;
    check->promise = "leave the screen and the cursor alone";
    trial_send(check, check->finding->name);
    bool harmless = trial_judge(check);
    check->promise = promise;
    return harmless;
}

void trial_give_up(struct check *check, const char *reason)
{
    if (check->actual.unknown > check->expected.frame.unknown)
        trial_fail(check, "expect unknown 0\n", "should %s, but the model does not know the code",
                   check->promise);
    else
        check_untested(check, "%s", reason);
}

bool trial_can_undo(struct check *check, const char *enter)
{
    bool entered = check_works(check, enter);

    if (!trial_harmless(check))
        return false;
    if (!entered)
        trial_give_up(check, "there is no working string that it would undo");
    return entered;
}
