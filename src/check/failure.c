/* Builds the details of a failure from the state of the test case. */
#include "src/check/failure.h"

#include <string.h>

#include "models/explain.h"
#include "models/utf8.h"
#include "src/base/quote.h"
#include "src/check/remote.h"
#include "src/check/testcase.h"

/* MARGIN is the number of columns shown on each side of a difference. */
enum { MARGIN = 2, MAX_CODE_LENGTH = 24, BYTES_PER_HOST_COMMAND = 80 };

/* The context of add_code. */
struct code_list {
    struct failure *failure;
    size_t skip; /* codes that end within this many bytes are left out */
    enum code_kind last_kind;
};

/* Returns the row of the whole screen that is row 0 in the test case's frames. */
static int top_of(const struct check *check)
{
    return check->uncropped ? 0 : check->fixture.top;
}

static void quote_glyph(struct buffer *text, uint32_t glyph)
{
    char bytes[UTF8_MAX];

    quote_bytes(text, (const uint8_t *)bytes, utf8_encode(glyph, bytes));
}

static void name_glyph(struct buffer *words, uint32_t glyph)
{
    char bytes[UTF8_MAX];

    if (glyph == ' ')
        buffer_printf(words, "blank");
    else
        buffer_printf(words, "'%.*s'", (int)utf8_encode(glyph, bytes), bytes);
}

static void explain_glyph(const struct check *check, struct position at, struct buffer *words,
                          struct buffer *expectation)
{
    uint32_t wanted = frame_cell(&check->expected.frame, at.row, at.col)->glyph;

    buffer_printf(words, "cell %d,%d is ", at.row + top_of(check), at.col);
    name_glyph(words, frame_cell(&check->actual, at.row, at.col)->glyph);
    buffer_printf(words, ", not ");
    name_glyph(words, wanted);
    buffer_printf(expectation, "expect text %d %d ", at.row + top_of(check), at.col);
    quote_glyph(expectation, wanted);
    buffer_append_byte(expectation, '\n');
}

static void explain_style(const struct check *check, struct position at, struct buffer *words,
                          struct buffer *expectation)
{
    const struct cell *wanted = frame_cell(&check->expected.frame, at.row, at.col);
    const struct cell *seen = frame_cell(&check->actual, at.row, at.col);
    char wanted_style[EXPECTED_STYLE_SIZE], seen_style[EXPECTED_STYLE_SIZE];
    int row = at.row + top_of(check);

    expected_describe_style(&check->actual, wanted, wanted_style);
    expected_describe_style(&check->actual, seen, seen_style);
    buffer_printf(words, "cell %d,%d is %s, not %s", row, at.col, seen_style, wanted_style);
    if (wanted->attrs == seen->attrs) {
        buffer_printf(expectation, "expect colour %d %d #%06x #%06x\n", row, at.col,
                      expected_foreground(&check->actual, wanted), expected_background(wanted));
        return;
    }
    buffer_printf(expectation, "expect attr %d %d %s", row, at.col,
                  wanted->attrs ? "only" : "none");
    for (size_t bit = 0; bit < ATTR_COUNT; bit++)
        if (wanted->attrs & 1U << bit)
            buffer_printf(expectation, " %s", attribute_names[bit]);
    buffer_append_byte(expectation, '\n');
}

static void explain_cursor(const struct check *check, struct buffer *words,
                           struct buffer *expectation)
{
    struct cursor wanted = check->expected.frame.cursor, seen = check->actual.cursor;
    int top = top_of(check);

    if (wanted.visible != seen.visible) {
        buffer_printf(words, "the cursor is %s", seen.visible ? "visible" : "hidden");
        buffer_printf(expectation, "expect cursor %s\n", wanted.visible ? "visible" : "hidden");
        return;
    }
    buffer_printf(words, "the cursor ends at %d,%d, not %d,%d", seen.row + top, seen.col,
                  wanted.row + top, wanted.col);
    buffer_printf(expectation, "expect cursor %d %d\n", wanted.row + top, wanted.col);
}

void failure_explain(const struct check *check, struct buffer *words, struct buffer *expectation)
{
    const struct frame *wanted = &check->expected.frame;
    struct position at;

    if (!testcase_same_size(check)) {
        buffer_printf(words, "the screen changes its size");
    } else if (expected_find_difference(&check->expected, &check->actual, &at)) {
        const struct cell *cell = frame_cell(wanted, at.row, at.col);
        bool glyph = !(cell->flags & ANY_GLYPH) &&
                     cell->glyph != frame_cell(&check->actual, at.row, at.col)->glyph;

        (glyph ? explain_glyph : explain_style)(check, at, words, expectation);
    } else if (!expected_cursor_matches(&check->expected, &check->actual)) {
        explain_cursor(check, words, expectation);
    } else if (wanted->bells != check->actual.bells) {
        buffer_printf(words, "the bell %s",
                      wanted->bells > check->actual.bells ? "is silent" : "rings");
        buffer_printf(expectation, "expect bells %llu\n", (unsigned long long)wanted->bells);
    } else {
        buffer_printf(words, "the terminal sends ");
        entry_spell_bytes(words, check->loopback->delivered.bytes,
                          min_size(check->loopback->delivered.length, MAX_CODE_LENGTH));
        buffer_printf(expectation, "expect sent\n");
    }
}

/* Adds a code to the failure's list, if there is room. Consecutive text is joined into one code. */
static void add_code(void *context, const struct explained_code *code)
{
    struct code_list *list = context;
    struct failure *failure = list->failure;
    bool joins = failure->code_count && code->kind == CODE_TEXT && list->last_kind == CODE_TEXT;

    if (!code->length || code->offset + code->length <= list->skip || code->kind == CODE_FRAMING ||
        (!joins && failure->code_count == FAILURE_CODES))
        return;
    list->last_kind = code->kind;
    failure->code_count += !joins;
    struct buffer *bytes = &failure->codes[failure->code_count - 1].bytes;
    if (bytes->length < MAX_CODE_LENGTH) {
        entry_spell_bytes(bytes, code->bytes, min_size(code->length, MAX_CODE_LENGTH));
        if (bytes->length >= MAX_CODE_LENGTH)
            buffer_printf(bytes, "...");
    }
    if (!joins)
        buffer_printf(&failure->codes[failure->code_count - 1].meaning, "%s%s",
                      code->kind == CODE_UNKNOWN ? "unknown: " : "", code->meaning);
    /* Once the list is full, stop later text from being joined to its last code. */
    if (failure->code_count == FAILURE_CODES)
        list->last_kind = CODE_COMMAND;
}

/* Feeds the test case's bytes to a new terminal, and records what each code means to it. */
static void list_codes(const struct check *check, struct failure *failure)
{
    const struct buffer *input = &check->input;
    const uint8_t *bytes = (const uint8_t *)buffer_string(input);
    struct model *model = model_clone(check->settings.terminal);
    struct code_list list = {.failure = failure,
                             .skip =
                                 check->explain_from - min_size(check->explain_from, check->focus)};
    struct explainer explainer;

    model_receive(model, bytes, check->focus);
    explainer_start(&explainer, model, add_code, &list);
    explainer_feed(&explainer, bytes + check->focus, input->length - check->focus);
    explainer_finish(&explainer, "unfinished: it will swallow what follows");
    model_free(model);
}

static void include(struct position *low, struct position *high, int row, int col)
{
    *low = (struct position){min_int(low->row, row), min_int(low->col, col)};
    *high = (struct position){max_int(high->row, row), max_int(high->col, col)};
}

/*
 * Chooses the smallest rectangle that holds the differences and a margin. If that is too large for
 * an excerpt, chooses a part that includes the first difference.
 */
static void choose_excerpt_area(const struct check *check, struct failure *failure)
{
    const struct frame *actual = &check->actual;
    struct cursor wanted = check->expected.frame.cursor;
    struct position low = {actual->rows, actual->cols}, high = {-1, -1},
                    first = {wanted.row, wanted.col};

    for (int row = 0; row < actual->rows; row++)
        for (int col = 0; col < actual->cols; col++)
            if (!expected_cell_matches(&check->expected, actual, row, col))
                include(&low, &high, row, col);
    if (!expected_find_difference(&check->expected, actual, &first)) {
        include(&low, &high, wanted.row, wanted.col);
        if (actual->cursor.visible && check->expected.compare_cursor)
            include(&low, &high, clamp_int(actual->cursor.row, 0, actual->rows - 1),
                    actual->cursor.col);
    }
    failure->top = max_int(low.row, first.row - EXCERPT_ROWS + 1);
    failure->rows = min_int(high.row + 1 - failure->top, EXCERPT_ROWS);
    failure->left = max_int(max_int(low.col - MARGIN, first.col + MARGIN + 1 - EXCERPT_COLS), 0);
    failure->cols =
        min_int(min_int(high.col + 1 + MARGIN, actual->cols) - failure->left, EXCERPT_COLS);
}

static void cut_excerpts(const struct check *check, struct failure *failure)
{
    choose_excerpt_area(check, failure);
    for (int i = 0; i < failure->rows; i++) {
        for (int col = failure->left; col < failure->left + failure->cols; col++) {
            const struct cell *wanted = frame_cell(&check->expected.frame, failure->top + i, col);
            const struct cell *seen = frame_cell(&check->actual, failure->top + i, col);

            buffer_append_utf8(&failure->expected.rows[i],
                               (wanted->flags & ANY_GLYPH ? seen : wanted)->glyph);
            buffer_append_utf8(&failure->actual.rows[i], seen->glyph);
        }
    }
    failure->top += top_of(check);
    failure->expected.cursor = check->expected.frame.cursor;
    failure->actual.cursor = check->actual.cursor;
    failure->expected.cursor.row += top_of(check);
    failure->actual.cursor.row += top_of(check);
    failure->expected.cursor.visible &= check->expected.compare_cursor;
    failure->actual.cursor.visible &= check->expected.compare_cursor;
}

static void write_host_lines(struct buffer *script, const uint8_t *bytes, size_t length)
{
    for (size_t done = 0; done < length; done += BYTES_PER_HOST_COMMAND) {
        buffer_printf(script, "host ");
        quote_bytes(script, bytes + done, min_size(length - done, BYTES_PER_HOST_COMMAND));
        buffer_append_byte(script, '\n');
    }
}

static void write_script(const struct check *check, const char *expectation, struct buffer *script)
{
    const struct buffer *input = &check->input;
    struct buffer options = {0};

    buffer_printf(script, "case %s\n", check->finding->name);
    check_format_options(check->settings.terminal, &options);
    if (options.length)
        buffer_printf(script, "option %s\n", buffer_string(&options));
    write_host_lines(script, input->bytes, check->focus);
    if (input->length > check->focus) {
        buffer_printf(script, "# on trial:\n");
        write_host_lines(script, input->bytes + check->focus, input->length - check->focus);
    }
    buffer_printf(script, "%s", expectation);
    buffer_free(&options);
}

void failure_gather(struct check *check, const char *expectation, bool with_screens)
{
    struct failure *failure = &check->finding->failure;
    const struct remote *remote = check->settings.remote;

    /* The model explains the codes of an ANSI terminal, but cannot reproduce its failures. */
    if (!remote || remote->ansi)
        list_codes(check, failure);
    if (with_screens && testcase_same_size(check))
        cut_excerpts(check, failure);
    if (!remote)
        write_script(check, expectation, &failure->script);
}

void failure_free(struct failure *failure)
{
    for (size_t i = 0; i < failure->code_count; i++) {
        buffer_free(&failure->codes[i].bytes);
        buffer_free(&failure->codes[i].meaning);
    }
    for (int i = 0; i < failure->rows; i++) {
        buffer_free(&failure->expected.rows[i]);
        buffer_free(&failure->actual.rows[i]);
    }
    buffer_free(&failure->script);
    *failure = (struct failure){0};
}
