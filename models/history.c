#include "models/history.h"

#include <string.h>

#include "models/utf8.h"

/* The compiler turns a loop over CHUNK cells into a few vector instructions. */
enum { CHUNK = 16 };

static size_t without_trailing_blanks(const char *text, size_t length)
{
    static const char blanks[] = "        ";
    const size_t step = sizeof blanks - 1;

    while (length >= step && memcmp(text + length - step, blanks, step) == 0)
        length -= step;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    return length;
}

void history_add_text(struct model *model, const char *text, size_t length)
{
    if (model->sink.history)
        model->sink.history(model->sink.context, text, without_trailing_blanks(text, length));
}

/* The functions below handle rows of struct cell, as a frame holds them. */

static bool cell_is_blank(const struct cell *cell)
{
    return cell->attrs & ATTR_INVISIBLE || cell->flags & CELL_PIXELS ||
           (cell->glyph == ' ' && !cell->combining);
}

static int used_cells(const struct cell *cells, int count)
{
    while (count > 0 && cell_is_blank(&cells[count - 1]))
        count--;
    return count;
}

static void pass_cells(const struct model_sink *sink, const struct cell *cells, int count)
{
    char text[FRAME_MAX_COLS * 2 * UTF8_MAX];
    size_t length = 0;

    text[0] = '\0';
    count = used_cells(cells, count);
    for (const struct cell *cell = cells; cell < cells + count; cell++) {
        if (cell->flags & CELL_COVERED)
            continue;
        if (cell_is_blank(cell) || !codepoint_is_text(cell->glyph)) {
            text[length++] = ' ';
            continue;
        }
        length += utf8_encode(cell->glyph, text + length);
        if (cell->combining)
            length += utf8_encode(cell->combining, text + length);
    }
    sink->history(sink->context, text, without_trailing_blanks(text, length));
}

static void pass_page(const struct model_sink *sink, const struct frame *frame, int from, int to)
{
    while (to > from && used_cells(frame_cell(frame, to - 1, 0), frame->cols) == 0)
        to--;
    for (int row = from; row < to; row++)
        pass_cells(sink, frame_cell(frame, row, 0), frame->cols);
}

void history_add_cells(struct model *model, const struct cell *cells, int count)
{
    if (model->sink.history)
        pass_cells(&model->sink, cells, count);
}

void history_add_frame(const struct model_sink *sink, const struct frame *frame)
{
    if (sink->history)
        pass_page(sink, frame, 0, frame->rows);
}

void history_add_page(struct model *model, int from, int to)
{
    struct frame frame = {0};

    if (!model->sink.history)
        return;
    model_take_frame(model, &frame);
    pass_page(&model->sink, &frame, from, min_int(to, frame.rows));
    frame_free(&frame);
}

void history_flush(struct model *model)
{
    if (model->type->flush_history)
        model->type->flush_history(model);
    else
        history_add_page(model, 0, model->rows);
}

/* The functions below handle rows of 16-bit cells. history.h says when such a cell is plain. */

/* Stores the character of a cell, and returns 1 if the cell is not plain. */
static uint16_t narrow_cell(uint16_t cell, uint16_t mask, char *character)
{
    uint16_t code = cell & mask ? cell & mask : ' ';

    *character = (char)code;
    return (uint16_t)(code - ' ') >= ASCII_DEL - ' ';
}

/* Stores the characters of `cells` in `text`, and returns whether all the cells are plain. */
static bool narrow(const uint16_t *restrict cells, int count, uint16_t ignored, char *restrict text)
{
    uint16_t mask = (uint16_t)~ignored, unusual = 0;

    for (; count >= CHUNK; count -= CHUNK, cells += CHUNK, text += CHUNK)
        for (int i = 0; i < CHUNK; i++)
            unusual |= narrow_cell(cells[i], mask, &text[i]);
    for (int i = 0; i < count; i++)
        unusual |= narrow_cell(cells[i], mask, &text[i]);
    return !unusual;
}

bool history_add_plain(struct model *model, const uint16_t *cells, int count, uint16_t ignored)
{
    char text[FRAME_MAX_COLS];

    if (!model->sink.history)
        return true;
    if (!narrow(cells, count, ignored, text))
        return false;
    history_add_text(model, count > 0 ? text : "", (size_t)count);
    return true;
}

void history_add_grid_page(struct model *model, const struct grid *grid, int from, int to,
                           uint16_t ignored)
{
    char text[GRID_MAX_ROWS][GRID_COLS];

    if (!model->sink.history)
        return;
    /* The rows above are tested too, because an attribute cell there may hide these. */
    for (int row = 0; row < to; row++) {
        if (!narrow(grid_read_row(grid, row), GRID_COLS, ignored, text[row])) {
            history_add_page(model, from, to);
            return;
        }
    }
    while (to > from && without_trailing_blanks(text[to - 1], GRID_COLS) == 0)
        to--;
    for (int row = from; row < to; row++)
        history_add_text(model, text[row], GRID_COLS);
}
