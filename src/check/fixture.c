/* Measures the terminal by experiment, and draws the screens that test cases start from. */
#include "src/check/fixture.h"

#include <string.h>

#include "src/base/fail.h"
#include "src/check/testcase.h"
#include "src/check/tests.h"

/* The character that fixture_find_text_area writes and then looks for. */
#define FILLER '='

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

static bool send_from(struct check *check, const char *name, const int *values, int times)
{
    const char *string = entry_string(check->fixture.motion_entry, name);

    buffer_truncate(&check->bytes, 0);
    for (int i = 0; i < times; i++)
        if (!string || expand_string(string, values, &check->bytes))
            return false;
    loopback_write(check->loopback, check->bytes.bytes, check->bytes.length);
    return true;
}

bool fixture_move(struct check *check, int row, int col)
{
    struct position from = expected_cursor(&check->expected);

    if (!check->fixture.motion_entry)
        return false;
    expected_move(&check->expected, row, col);
    if (check->fixture.uses_cup)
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
    loopback_write(check->loopback, fixture->pattern.bytes + row * fixture->cols + col,
                   (size_t)length);
    expected_move(&check->expected, end / fixture->cols, end % fixture->cols);
    return true;
}

/*
 * Fills the screen. If the terminal wraps, the last cell stays empty, because writing there may
 * scroll.
 */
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

/*
 * Fills the screen and pushes it off the bottom by inserting rows at row 1. Some terminals cannot
 * insert at row 0.
 */
static bool push_rows_off(struct check *check)
{
    const struct fixture *fixture = &check->fixture;

    if (!paint_full(check) || !fixture_move(check, 1, 0))
        return false;
    testcase_expect_actual(check);
    for (int row = 1; row < fixture->rows; row++)
        if (!testcase_send_once(check, "il1", "il"))
            return false;
    expected_scroll(&check->expected, 1, fixture->rows, 1 - fixture->rows);
    return testcase_matches_with_probe(check);
}

bool fixture_paint(struct check *check, enum screen_kind screen)
{
    if (check->expected.skip_cells)
        return true;
    if (screen == SCREEN_RAGGED)
        return paint_ragged(check);
    if (screen == SCREEN_OVERFLOWED && !push_rows_off(check))
        return false;
    return screen == SCREEN_BLANK || paint_full(check);
}

static void note_rows_reached(struct check *check, int *top, int *bottom)
{
    const struct frame *frame = &check->actual;

    testcase_take_frame(check);
    for (int row = 0; row < frame->rows; row++) {
        if (frame_cell(frame, row, 0)->glyph == FILLER) {
            *top = min_int(*top, row);
            *bottom = max_int(*bottom, row);
        }
    }
}

static void write_repeated(struct check *check, const char *unit, int count)
{
    size_t length = strlen(unit);

    buffer_truncate(&check->bytes, 0);
    while (count--)
        buffer_append(&check->bytes, unit, length);
    loopback_write(check->loopback, check->bytes.bytes, check->bytes.length);
}

struct text_area fixture_find_text_area(struct check *check)
{
    int rows = check->loopback->model->rows, top = rows, bottom = 0;

    check->uncropped = true;
    write_repeated(check, "========", rows * check->fixture.cols / 4);
    note_rows_reached(check, &top, &bottom);
    write_repeated(check, "=", 1);
    note_rows_reached(check, &top, &bottom);
    bool wraps = bottom > top;
    if (!wraps) {
        write_repeated(check, "\r\n=", 2 * rows);
        note_rows_reached(check, &top, &bottom);
    }
    top = min_int(top, bottom);
    return (struct text_area){top, bottom - top + 1, wraps};
}

static bool motion_works(struct check *check)
{
    const struct fixture *fixture = &check->fixture;
    const struct position positions[] = {{MIDDLE_ROW, MIDDLE_COL},
                                         {fixture->rows - 1, fixture->cols - 2},
                                         {0, 1},
                                         {fixture->rows - 2, 0}};

    testcase_reset(check, fixture->init.length);
    testcase_expect_actual(check);
    for (size_t i = 0; i < COUNT(positions); i++) {
        if (!fixture_move(check, positions[i].row, positions[i].col))
            return false;
        testcase_write(check, PROBE);
    }
    return testcase_matches(check);
}

/*
 * Chooses the strings that will move the cursor during set-up. cup is preferred to single steps
 * because it is more exact, and then the built-in entry to the one under test.
 */
static void choose_motion_entry(struct check *check)
{
    const struct entry *entries[] = {check->settings.native, check->entry};

    for (size_t i = 0; i < 2 * COUNT(entries); i++) {
        check->fixture.motion_entry = entries[i % COUNT(entries)];
        check->fixture.uses_cup = i < COUNT(entries);
        if (check->fixture.motion_entry && motion_works(check))
            return;
    }
    check->fixture.motion_entry = NULL;
}

/* Makes the text of a full screen. No part of it repeats nearby, so that any wrong shift shows. */
static void make_pattern(struct fixture *fixture)
{
    const int period = (int)sizeof alphabet - 1;

    for (int row = 0; row < fixture->rows; row++)
        for (int col = 0; col < fixture->cols; col++)
            buffer_append_byte(
                &fixture->pattern,
                (uint8_t)alphabet[(col + col / period + 7 * row + row / period) % period]);
}

/* A live terminal is taken as it is, with no initialisation, and all of its rows hold text. */
static void measure_live(struct check *check)
{
    struct fixture *fixture = &check->fixture;

    fixture->plain = fixture->blank = (struct cell){.glyph = ' '};
    fixture->cursor_tracked = true;
    fixture->rows = check->settings.terminal->rows;
    fixture->cols = check->settings.terminal->cols;
    testcase_reset(check, 0);
    write_repeated(check, "=", fixture->cols + 1);
    testcase_take_frame(check);
    fixture->wraps = check->actual.cursor.row > 0;
}

static bool measure_screen(struct check *check, struct error *error)
{
    struct fixture *fixture = &check->fixture;
    const struct frame *frame = &check->actual;

    init_choose_strings(check);
    testcase_reset(check, fixture->init.length);
    check->uncropped = true;
    if (!testcase_locate_probe(check, &fixture->start))
        return error_set(error, "%s shows nothing that the host sends; check its options",
                         check->loopback->model->type->name);
    fixture->plain = *frame_cell(frame, fixture->start.row, fixture->start.col);
    fixture->blank = fixture->plain;
    fixture->blank.glyph = ' ';
    fixture->cursor_tracked = frame->cursor.visible && frame->cursor.row == fixture->start.row &&
                              frame->cursor.col == fixture->start.col + 1;
    fixture->cols = frame->cols;
    if (frame->rows < FIXTURE_MIN_ROWS || frame->cols < FIXTURE_MIN_COLS)
        return error_set(error, "the screen is %d by %d; the tests need %d rows and %d columns",
                         frame->rows, frame->cols, FIXTURE_MIN_ROWS, FIXTURE_MIN_COLS);
    struct text_area area = fixture_find_text_area(check);
    fixture->top = area.top;
    fixture->rows = area.rows;
    fixture->wraps = area.wraps;
    fixture->start.row = clamp_int(fixture->start.row - fixture->top, 0, fixture->rows - 1);
    return true;
}

bool fixture_measure(struct check *check, struct error *error)
{
    struct fixture *fixture = &check->fixture;

    if (!unreadable_sees_all(check))
        measure_live(check);
    else if (!measure_screen(check, error))
        return false;
    make_pattern(fixture);
    if (fixture->rows >= FIXTURE_MIN_ROWS)
        choose_motion_entry(check);
    /* Otherwise every test would be skipped, and an entry for another terminal would pass. */
    if (check->settings.remote && !fixture->motion_entry)
        return error_set_status(
            error, STATUS_UNMET,
            "the terminal obeys neither the cup nor the single steps of %s; is that its entry?",
            check->entry->name);
    return true;
}

void fixture_free(struct fixture *fixture)
{
    buffer_free(&fixture->init);
    buffer_free(&fixture->pattern);
}
