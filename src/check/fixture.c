/* Finds out by experiment what the terminal is like, and how to set up screens on it. */
#include "src/check/testcase.h"

#include <string.h>

#define FILLER '='

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

static bool send_from(struct check *check, const char *name, const int *values, int times)
{
    const char *string = description_string(check->stage.mover, name);

    buffer_truncate(&check->bytes, 0);
    for (int i = 0; i < times; i++)
        if (!string || expand_string(string, values, &check->bytes))
            return false;
    jig_write(&check->jig, check->bytes.bytes, check->bytes.length);
    return true;
}

bool stage_move(struct check *check, int row, int col)
{
    struct place from = sketch_cursor(&check->expected);

    if (!check->stage.mover)
        return false;
    sketch_move(&check->expected, row, col);
    if (check->stage.addressed)
        return send_from(check, "cup", VALUES(row, col), 1);
    return send_from(check, "cuu1", NULL, from.row - row) &&
           send_from(check, "cud1", NULL, row - from.row) &&
           send_from(check, "cub1", NULL, from.col - col) &&
           send_from(check, "cuf1", NULL, col - from.col);
}

static bool paint_span(struct check *check, int row, int col, int length)
{
    const struct stage *stage = &check->stage;
    int end = row * stage->cols + col + length;

    if (!stage_move(check, row, col))
        return false;
    jig_write(&check->jig, stage->pattern.bytes + row * stage->cols + col, (size_t)length);
    sketch_move(&check->expected, end / stage->cols, end % stage->cols);
    return true;
}

/* The last cell stays empty, since writing there may scroll. */
static bool paint_full(struct check *check)
{
    const struct stage *stage = &check->stage;

    if (stage->wraps)
        return paint_span(check, 0, 0, stage->rows * stage->cols - 1);
    for (int row = 0; row < stage->rows; row++) {
        if (!paint_span(check, row, 0, stage->cols))
            return false;
        sketch_move(&check->expected, row, stage->cols - 1);
    }
    return true;
}

static bool paint_ragged(struct check *check)
{
    const struct stage *stage = &check->stage;

    for (int row = 0; row < stage->rows; row++)
        if (row % 4 != 3 && (!paint_span(check, row, row % 2, 5) ||
                             !paint_span(check, row, 9, 1 + row * 7 % (stage->cols - 11))))
            return false;
    return true;
}

/* Inserts from row 1, since some terminals cannot from row 0. */
static bool push_lines_off(struct check *check)
{
    const struct stage *stage = &check->stage;

    if (!paint_full(check) || !stage_move(check, 1, 0))
        return false;
    trial_adopt(check);
    for (int row = 1; row < stage->rows; row++)
        if (!trial_send_once(check, "il1", "il"))
            return false;
    sketch_scroll(&check->expected, 1, stage->rows, 1 - stage->rows);
    return trial_holds(check);
}

bool stage_paint(struct check *check, enum screen screen)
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

    trial_look(check);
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

struct window stage_flood(struct check *check)
{
    int rows = check->jig.model->rows, top = rows, bottom = 0;

    check->whole = true;
    flood(check, "========", rows * check->stage.cols / 4);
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
    const struct stage *stage = &check->stage;
    const struct place places[] = {
        {MIDDLE_ROW, MIDDLE_COL}, {stage->rows - 1, stage->cols - 2}, {0, 1}, {stage->rows - 2, 0}};

    trial_open(check, stage->opening.length);
    trial_adopt(check);
    for (size_t i = 0; i < COUNT(places); i++) {
        if (!stage_move(check, places[i].row, places[i].col))
            return false;
        trial_write(check, PROBE);
    }
    return trial_agrees(check);
}

/* The model's own entry is the more to be trusted, and addressing the more exact. */
static void choose_mover(struct check *check)
{
    const struct description *movers[] = {check->settings.native, check->entry};

    for (size_t i = 0; i < 2 * COUNT(movers); i++) {
        check->stage.mover = movers[i % COUNT(movers)];
        check->stage.addressed = i < COUNT(movers);
        if (check->stage.mover && mover_works(check))
            return;
    }
    check->stage.mover = NULL;
}

/* No row or part of one repeats nearby, so that any wrong shift shows. */
static void make_pattern(struct stage *stage)
{
    const int period = (int)sizeof alphabet - 1;

    for (int row = 0; row < stage->rows; row++)
        for (int col = 0; col < stage->cols; col++)
            buffer_append_byte(
                &stage->pattern,
                (uint8_t)alphabet[(col + col / period + 7 * row + row / period) % period]);
}

bool stage_survey(struct check *check, struct error *error)
{
    struct stage *stage = &check->stage;
    const struct frame *frame = &check->actual;

    opening_choose(check);
    trial_open(check, stage->opening.length);
    check->whole = true;
    if (!trial_locate(check, &stage->start))
        return error_set(error, "%s shows nothing that the host sends; check its options",
                         check->jig.model->type->name);
    stage->plain = *frame_cell(frame, stage->start.row, stage->start.col);
    stage->blank = stage->plain;
    stage->blank.glyph = ' ';
    stage->tracked = frame->cursor.visible && frame->cursor.row == stage->start.row &&
                     frame->cursor.col == stage->start.col + 1;
    stage->cols = frame->cols;
    if (frame->rows < STAGE_MIN_ROWS || frame->cols < STAGE_MIN_COLS)
        return error_set(error, "the screen is %d by %d; the tests need %d rows and %d columns",
                         frame->rows, frame->cols, STAGE_MIN_ROWS, STAGE_MIN_COLS);
    struct window window = stage_flood(check);
    stage->top = window.top;
    stage->rows = window.rows;
    stage->wraps = window.wraps;
    stage->start.row = clamp_int(stage->start.row - stage->top, 0, stage->rows - 1);
    make_pattern(stage);
    if (stage->rows >= STAGE_MIN_ROWS)
        choose_mover(check);
    return true;
}

void stage_free(struct stage *stage)
{
    buffer_free(&stage->opening);
    buffer_free(&stage->pattern);
}
