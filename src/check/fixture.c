/* Finds out by experiment what the terminal is like, and how to set up screens on it. */
#include "src/check/testcase.h"

#include <string.h>

#define FILLER '='

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

static bool send_from(struct check *check, const char *name, const int *values, int times)
{
    const char *string = entry_string(check->fixture.mover, name);

    buffer_truncate(&check->bytes, 0);
    for (int i = 0; i < times; i++)
        if (!string || expand_string(string, values, &check->bytes))
            return false;
    jig_write(&check->jig, check->bytes.bytes, check->bytes.length);
    return true;
}

bool fixture_move(struct check *check, int row, int col)
{
    struct place from = expected_cursor(&check->expected);

    if (!check->fixture.mover)
        return false;
    expected_move(&check->expected, row, col);
    if (check->fixture.addressed)
        return send_from(check, "cup", VALUES(row, col), 1);
    return send_from(check, "cuu1", NULL, from.row - row) &&
           send_from(check, "cud1", NULL, row - from.row) &&
           send_from(check, "cub1", NULL, from.col - col) &&
           send_from(check, "cuf1", NULL, col - from.col);
}

static bool paint_span(struct check *check, int row, int col, int length)
{
    const struct fixture *fixture = &check->fixture;
    int end = row * fixture->cols + col + length;

    if (!fixture_move(check, row, col))
        return false;
    jig_write(&check->jig, fixture->pattern.bytes + row * fixture->cols + col, (size_t)length);
    expected_move(&check->expected, end / fixture->cols, end % fixture->cols);
    return true;
}

/* The last cell stays empty, since writing there may scroll. */
static bool paint_full(struct check *check)
{
    const struct fixture *fixture = &check->fixture;

    if (fixture->wraps)
        return paint_span(check, 0, 0, fixture->rows * fixture->cols - 1);
    for (int row = 0; row < fixture->rows; row++) {
        if (!paint_span(check, row, 0, fixture->cols))
            return false;
        expected_move(&check->expected, row, fixture->cols - 1);
    }
    return true;
}

static bool paint_ragged(struct check *check)
{
    const struct fixture *fixture = &check->fixture;

    for (int row = 0; row < fixture->rows; row++)
        if (row % 4 != 3 && (!paint_span(check, row, row % 2, 5) ||
                             !paint_span(check, row, 9, 1 + row * 7 % (fixture->cols - 11))))
            return false;
    return true;
}

/* Inserts from row 1, since some terminals cannot from row 0. */
static bool push_lines_off(struct check *check)
{
    const struct fixture *fixture = &check->fixture;

    if (!paint_full(check) || !fixture_move(check, 1, 0))
        return false;
    testcase_adopt(check);
    for (int row = 1; row < fixture->rows; row++)
        if (!testcase_send_once(check, "il1", "il"))
            return false;
    expected_scroll(&check->expected, 1, fixture->rows, 1 - fixture->rows);
    return testcase_holds(check);
}

bool fixture_paint(struct check *check, enum screen screen)
{
    if (screen == SCREEN_RAGGED)
        return paint_ragged(check);
    if (screen == SCREEN_DEEP && !push_lines_off(check))
        return false;
    return screen == SCREEN_BLANK || paint_full(check);
}

static void note_rows_reached(struct check *check, int *top, int *bottom)
{
    const struct frame *frame = &check->actual;

    testcase_look(check);
    for (int row = 0; row < frame->rows; row++) {
        if (frame_cell(frame, row, 0)->glyph == FILLER) {
            *top = min_int(*top, row);
            *bottom = max_int(*bottom, row);
        }
    }
}

static void flood(struct check *check, const char *unit, int count)
{
    size_t length = strlen(unit);

    buffer_truncate(&check->bytes, 0);
    while (count--)
        buffer_append(&check->bytes, unit, length);
    jig_write(&check->jig, check->bytes.bytes, check->bytes.length);
}

struct window fixture_flood(struct check *check)
{
    int rows = check->jig.model->rows, top = rows, bottom = 0;

    check->whole = true;
    flood(check, "========", rows * check->fixture.cols / 4);
    note_rows_reached(check, &top, &bottom);
    flood(check, "=", 1);
    note_rows_reached(check, &top, &bottom);
    bool wraps = bottom > top;
    if (!wraps) {
        flood(check, "\r\n=", 2 * rows);
        note_rows_reached(check, &top, &bottom);
    }
    top = min_int(top, bottom);
    return (struct window){top, bottom - top + 1, wraps};
}

static bool mover_works(struct check *check)
{
    const struct fixture *fixture = &check->fixture;
    const struct place places[] = {{MIDDLE_ROW, MIDDLE_COL},
                                   {fixture->rows - 1, fixture->cols - 2},
                                   {0, 1},
                                   {fixture->rows - 2, 0}};

    testcase_open(check, fixture->opening.length);
    testcase_adopt(check);
    for (size_t i = 0; i < COUNT(places); i++) {
        if (!fixture_move(check, places[i].row, places[i].col))
            return false;
        testcase_write(check, PROBE);
    }
    return testcase_agrees(check);
}

/* The model's own entry is the more to be trusted, and addressing the more exact. */
static void choose_mover(struct check *check)
{
    const struct entry *movers[] = {check->settings.native, check->entry};

    for (size_t i = 0; i < 2 * COUNT(movers); i++) {
        check->fixture.mover = movers[i % COUNT(movers)];
        check->fixture.addressed = i < COUNT(movers);
        if (check->fixture.mover && mover_works(check))
            return;
    }
    check->fixture.mover = NULL;
}

/* No row or part of one repeats nearby, so that any wrong shift shows. */
static void make_pattern(struct fixture *fixture)
{
    const int period = (int)sizeof alphabet - 1;

    for (int row = 0; row < fixture->rows; row++)
        for (int col = 0; col < fixture->cols; col++)
            buffer_append_byte(
                &fixture->pattern,
                (uint8_t)alphabet[(col + col / period + 7 * row + row / period) % period]);
}

bool fixture_survey(struct check *check, struct error *error)
{
    struct fixture *fixture = &check->fixture;
    const struct frame *frame = &check->actual;

    init_choose(check);
    testcase_open(check, fixture->opening.length);
    check->whole = true;
    if (!testcase_locate(check, &fixture->start))
        return error_set(error, "%s shows nothing that the host sends; check its options",
                         check->jig.model->type->name);
    fixture->plain = *frame_cell(frame, fixture->start.row, fixture->start.col);
    fixture->blank = fixture->plain;
    fixture->blank.glyph = ' ';
    fixture->tracked = frame->cursor.visible && frame->cursor.row == fixture->start.row &&
                       frame->cursor.col == fixture->start.col + 1;
    fixture->cols = frame->cols;
    if (frame->rows < FIXTURE_MIN_ROWS || frame->cols < FIXTURE_MIN_COLS)
        return error_set(error, "the screen is %d by %d; the tests need %d rows and %d columns",
                         frame->rows, frame->cols, FIXTURE_MIN_ROWS, FIXTURE_MIN_COLS);
    struct window window = fixture_flood(check);
    fixture->top = window.top;
    fixture->rows = window.rows;
    fixture->wraps = window.wraps;
    fixture->start.row = clamp_int(fixture->start.row - fixture->top, 0, fixture->rows - 1);
    make_pattern(fixture);
    if (fixture->rows >= FIXTURE_MIN_ROWS)
        choose_mover(check);
    return true;
}

void fixture_free(struct fixture *fixture)
{
    buffer_free(&fixture->opening);
    buffer_free(&fixture->pattern);
}
