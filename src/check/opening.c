/* The strings that initialise and reset a terminal, and the size of the screen that they leave. */
#include "src/check/trial.h"

#include <stdio.h>
#include <string.h>

/* In the order in which a login and then a curses program send them. */
static const char *const openers[] = {"is1", "is2", "is3", "smcup", "enacs"};

static const struct cell *cell_at(const struct frame *frame, struct place place, int right)
{
    return frame_cell(frame, place.row, min_int(place.col + right, frame->cols - 1));
}

/*
 * Writes over some text and promises the result, wherever it landed, in the look of the screen
 * around it. That shows up a code left unfinished, a rendition, insert mode and line drawing.
 */
static void try_text(struct check *check)
{
    struct sketch *sketch = &check->expected;
    const struct frame *frame = &check->actual;
    struct place at = {0, 2};

    jig_write_text(&check->jig, "H1<a\b\b");
    trial_locate(check, &at);
    if (frame->rows != sketch->frame.rows || frame->cols != sketch->frame.cols)
        return;
    uint32_t letter = cell_at(frame, at, 1)->glyph;
    sketch->pen = *cell_at(frame, at, 0);
    at.col = max_int(at.col - 2, 0);
    sketch->pen.attrs = frame->cells[at.row || at.col ? 0 : frame->cols - 1].attrs;
    sketch_move(sketch, at.row, at.col);
    sketch_put(sketch, letter == 'A' ? "H1" PROBE "A" : "H1" PROBE "a");
    sketch->pen.flags = ANY_LOOK;
    sketch_put(sketch, " ");
}

/* Sends a string to a terminal that has had part of the opening, and then tries text. */
static void try_string(struct check *check, size_t length, const char *name, unsigned freedom)
{
    struct sketch *sketch = &check->expected;

    trial_open(check, length);
    check->whole = check->may_send = true;
    sketch->cursor_counts = false;
    jig_write_text(&check->jig, "  ");
    trial_adopt(check);
    for (int row = 0; row < sketch->frame.rows; row++)
        sketch_loosen(sketch, row, 0, sketch->frame.cols, freedom);
    check->focus = check->jig.line.length;
    if (name)
        trial_send(check, name);
    try_text(check);
}

static bool takes_text(struct check *check, size_t length, const char *name)
{
    try_string(check, length, name, ANYTHING);
    check->expected.frame.bells = check->jig.model->bells;
    return trial_agrees(check);
}

/* A string that would spoil every trial is left out, and fails under its own name. */
void opening_choose(struct check *check)
{
    struct stage *stage = &check->stage;
    bool open = takes_text(check, 0, NULL);

    stage->shut = !open;
    for (size_t i = 0; i < COUNT(openers); i++) {
        const char *string = description_string(check->entry, openers[i]);

        if (!strcmp(openers[i], "smcup"))
            stage->login_length = stage->opening.length;
        if (string && takes_text(check, stage->opening.length, openers[i])) {
            expand_string(string, NULL, &stage->opening);
            open = true;
        }
    }
    if (!open && !check->jig.framed && check->jig.pattern->type->driver) {
        check->jig.framed = true;
        opening_choose(check);
    }
}

static bool opens_cleanly(struct check *check, size_t length)
{
    try_string(check, length, check->finding->name, ANY_LOOK);
    return trial_agrees(check);
}

/* It may rely on the strings before it, such as one that sets the command character. */
static void test_opener(struct check *check)
{
    bool first = check_is(check, "is1") || (check_is(check, "is2") && !check_has(check, "is1"));

    if ((!first && opens_cleanly(check, check->stage.login_length)) || opens_cleanly(check, 0))
        check_pass(check);
    else
        trial_reject(check);
    if (first && !check_failed(check) && !opens_cleanly(check, check->stage.login_length))
        check_warn(check, "leaves text on the screen when it is sent a second time");
}

static void test_rmcup(struct check *check)
{
    const struct stage *stage = &check->stage;
    char modes[sizeof check->actual.modes], expectation[128];

    takes_text(check, stage->login_length, NULL);
    memcpy(modes, check->actual.modes, sizeof modes);
    if (stage->shut) {
        /* It goes back to ignoring the host. */
        try_string(check, stage->opening.length, "rmcup", ANY_LOOK);
        for (int row = 0; row < check->actual.rows; row++)
            sketch_erase(&check->expected, row, 0, check->actual.cols);
        check->promise = "end the message that smcup began";
    } else {
        try_string(check, stage->opening.length, "rmcup", ANYTHING);
    }
    snprintf(expectation, sizeof expectation, "expect modes \"%s\"\n", modes);
    if (!trial_agrees(check))
        trial_reject(check);
    else if (!stage->shut && strcmp(modes, check->actual.modes) != 0)
        trial_fail(check, expectation, "should undo smcup, but leaves the modes \"%s\", not \"%s\"",
                   check->actual.modes, modes);
    else
        check_pass(check);
}

static void hint_at_option(struct check *check, const char *option, int wanted)
{
    const struct model_type *type = check->jig.pattern->type;

    for (size_t i = 0; i < type->option_count; i++)
        if (!strcmp(type->options[i].name, option) && option_is_valid(&type->options[i], wanted))
            buffer_printf(&check->finding->message, "; -o %s=%d would make it so", option, wanted);
}

/* The script goes to the far edge by plain text and new lines, and expects the size claimed. */
static void test_size(struct check *check)
{
    const struct stage *stage = &check->stage;
    bool across = check_is(check, "cols");
    int claimed = check->capability->number, actual = across ? stage->cols : stage->rows;
    char expectation[64];

    if (claimed == actual) {
        check_pass(check);
        return;
    }
    trial_open(check, stage->opening.length);
    if (across) {
        int length = clamp_int(claimed, 1, FRAME_MAX_COLS);

        for (int col = 0; col <= length; col++)
            jig_write_text(&check->jig, "=");
        snprintf(expectation, sizeof expectation, "expect row %d \"=\"*%d\n",
                 stage->top + stage->start.row, length);
    } else {
        stage_paint(check, SCREEN_FULL);
        snprintf(expectation, sizeof expectation, "expect cursor %d %d\n",
                 clamp_int(stage->top + claimed, 1, FRAME_MAX_ROWS) - 1, stage->cols - 1);
    }
    check->focus = check->jig.line.length;
    trial_fail(check, expectation, "the host can write to %d %s", actual,
               across ? "columns" : "rows");
    hint_at_option(check, across ? "cols" : "rows", claimed);
}

#define READY "leave no text behind, and the terminal ready for plain text"

static const struct test tests[] = {
    {"is1", READY, test_opener},
    {"is2", READY, test_opener},
    {"is3", READY, test_opener},
    {"rs1", READY, test_opener},
    {"rs2", READY, test_opener},
    {"rs3", READY, test_opener},
    {"smcup", READY, test_opener},
    {"enacs", READY, test_opener},
    {"rmcup", "leave the terminal ready for plain text", test_rmcup},
    {"cols", NULL, test_size},
    {"lines", NULL, test_size},
};

bool opening_test(struct check *check)
{
    return check_dispatch(check, tests, COUNT(tests));
}
