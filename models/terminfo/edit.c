/* Changes the cells: writes, erases, inserts, deletes and scrolls. */
#include "models/terminfo/terminfo.h"

#include <stdlib.h>
#include <string.h>

/* The compiler turns a loop over CHUNK cells into vector instructions. */
enum { CHUNK = 16 };

static uint32_t *row_cells(struct terminfo *terminal, int row)
{
    return terminal->cells + terminfo_row_start(terminal, row);
}

/* Erases the columns [from, to) of `row`. */
static void erase(struct terminfo *terminal, int row, int from, int to)
{
    uint32_t *cells = row_cells(terminal, row);

    if (terminal->bg && terminal->table->erases_in_colour)
        for (int col = from; col < to; col++)
            cells[col] = terminal->bg << CELL_BG_SHIFT;
    else
        memset(cells + from, 0, (size_t)(to - from) * sizeof *cells);
}

static void erase_rows(struct terminfo *terminal, int from, int to)
{
    for (int row = from; row < to; row++)
        erase(terminal, row, 0, terminal->model.cols);
}

/* Moves the rows from `top` to the region's end up by `count`, or down if `count` is negative. */
static void shift_rows(struct terminfo *terminal, int top, int count)
{
    uint8_t *order = terminal->order;
    int bottom = terminal->bottom;

    for (int left = min_int(abs(count), bottom + 1 - top); left > 0; left--) {
        uint8_t reused = order[count > 0 ? top : bottom];

        memmove(order + top + (count < 0), order + top + (count > 0), (size_t)(bottom - top));
        order[count > 0 ? bottom : top] = reused;
        erase(terminal, count > 0 ? bottom : top, 0, terminal->model.cols);
    }
}

void terminfo_scroll(struct terminfo *terminal, int count)
{
    if (count < 0 || terminal->top > 0 || !terminal->model.sink.history) {
        shift_rows(terminal, terminal->top, count);
        return;
    }
    for (int left = min_int(count, terminal->bottom + 1); left > 0; left--) {
        terminfo_keep_top_row(terminal);
        shift_rows(terminal, 0, 1);
    }
}

/* Inserts `count` blanks at the cursor, or deletes characters there if `count` is negative. */
static void shift_characters(struct terminfo *terminal, int count)
{
    int col = terminal->col, cols = terminal->model.cols, by = min_int(abs(count), cols - col);
    uint32_t *at = row_cells(terminal, terminal->row) + col;
    size_t kept = (size_t)(cols - col - by) * sizeof *at;

    if (count > 0) {
        memmove(at + by, at, kept);
        erase(terminal, terminal->row, col, col + by);
    } else {
        memmove(at, at + by, kept);
        erase(terminal, terminal->row, cols - by, cols);
    }
}

static void put_chunk(uint32_t *restrict cells, const uint8_t *restrict bytes, uint32_t bits)
{
    for (size_t i = 0; i < CHUNK; i++)
        cells[i] = bytes[i] | bits;
}

/* Like terminfo_write, but each cell is combined with `bits` in place of the current attributes. */
static size_t put(struct terminfo *terminal, const uint8_t *bytes, size_t length, uint32_t bits)
{
    int cols = terminal->model.cols;

    if (terminal->wrap_pending)
        terminfo_new_line(terminal);
    length = min_size(length, (size_t)(cols - terminal->col));
    if (terminal->modes & MODE_INSERT)
        shift_characters(terminal, (int)length);

    uint32_t *cells = row_cells(terminal, terminal->row) + terminal->col;
    /* The last chunk may overlap the one before it. */
    for (size_t done = 0; length >= CHUNK && done < length; done += CHUNK) {
        size_t at = min_size(done, length - CHUNK);

        put_chunk(cells + at, bytes + at, bits);
    }
    for (size_t i = 0; length < CHUNK && i < length; i++)
        cells[i] = bytes[i] | bits;

    terminal->col += (int)length;
    if (terminal->col < cols)
        return length;
    terminal->col = cols - 1;
    if (!(terminal->modes & MODE_WRAP) || terminfo_on_status(terminal))
        return length;
    if (terminal->table->wraps_late)
        terminal->wrap_pending = true;
    else
        terminfo_new_line(terminal);
    return length;
}

static uint32_t pen(const struct terminfo *terminal)
{
    return (terminal->modes & (MODE_ATTRIBUTES | MODE_ALTERNATE)) << CELL_MODE_SHIFT |
           terminal->fg << CELL_FG_SHIFT | terminal->bg << CELL_BG_SHIFT;
}

size_t terminfo_write(struct terminfo *terminal, const uint8_t *bytes, size_t length)
{
    return put(terminal, bytes, length, pen(terminal));
}

static void repeat(struct terminfo *terminal, uint32_t character, int count, uint32_t bits)
{
    for (int i = 0; i < count; i++)
        put(terminal, &(uint8_t){(uint8_t)character}, 1, bits);
}

void terminfo_write_cookie(struct terminfo *terminal, uint32_t set, uint32_t clear)
{
    repeat(terminal, clear, terminal->table->cookie_width, CELL_COOKIE | set << CELL_MODE_SHIFT);
}

static void clear_bright(struct terminfo *terminal)
{
    for (int row = 0; row < terminal->model.rows; row++) {
        uint32_t *cells = row_cells(terminal, row);

        for (int col = 0; col < terminal->model.cols; col++)
            if (cells[col] & ATTR_BRIGHT << CELL_MODE_SHIFT)
                cells[col] = 0;
    }
}

/* Performs an operation that may reach beyond the cursor's row. */
static void edit_page(struct terminfo *terminal, enum terminfo_op op, int count)
{
    int row = terminal->row, rows = terminal->model.rows;

    if (op == OP_CLEAR || op == OP_RESET || (op == OP_ERASE_BELOW && row + terminal->col == 0)) {
        terminfo_keep_page(terminal);
        terminal->history_attrs = 0;
    }
    switch (op) {
    case OP_RESET:
        terminfo_reset(terminal);
        break;
    case OP_CLEAR:
        erase_rows(terminal, 0, rows);
        terminfo_move(terminal, 0, 0);
        break;
    case OP_CLEAR_BRIGHT:
        clear_bright(terminal);
        terminfo_move(terminal, 0, 0);
        break;
    case OP_ERASE_BELOW:
        erase(terminal, row, terminal->col, terminal->model.cols);
        erase_rows(terminal, row + 1, rows);
        break;
    case OP_ERASE_ABOVE:
        erase_rows(terminal, 0, row < rows ? row : 0);
        erase(terminal, row, 0, terminal->col + 1);
        break;
    case OP_INSERT_ROWS:
    case OP_DELETE_ROWS:
        if (row >= terminal->top)
            shift_rows(terminal, row, op == OP_DELETE_ROWS ? count : -count);
        terminal->col = terminal->table->rows_keep_column ? terminal->col : 0;
        terminal->wrap_pending = false;
        break;
    default:
        terminfo_scroll(terminal, op == OP_SCROLL_UP ? count : -count);
    }
}

void terminfo_edit(struct terminfo *terminal, enum terminfo_op op, int a, int b)
{
    int row = terminal->row, col = terminal->col, cols = terminal->model.cols;

    if (op == OP_CLEAR && terminfo_on_status(terminal) && terminal->table->status_editable)
        op = OP_CLEAR_STATUS;
    switch (op) {
    case OP_CLEAR_STATUS:
        erase(terminal, terminal->model.rows, 0, cols);
        break;
    case OP_ERASE_RIGHT:
        erase(terminal, row, col, cols);
        break;
    case OP_ERASE_LEFT:
        erase(terminal, row, 0, col + 1);
        break;
    case OP_ERASE_ROW:
        erase(terminal, row, 0, cols);
        break;
    case OP_ERASE_CHARACTERS:
        erase(terminal, row, col, min_int(col + a, cols));
        break;
    case OP_INSERT_CHARACTERS:
    case OP_DELETE_CHARACTERS:
        shift_characters(terminal, op == OP_INSERT_CHARACTERS ? a : -a);
        break;
    case OP_INSERT_GIVEN:
        shift_characters(terminal, 1);
        repeat(terminal, (uint32_t)a, 1, pen(terminal));
        break;
    case OP_REPEAT:
        repeat(terminal, (uint32_t)a, b, pen(terminal));
        break;
    case OP_GRAPHIC:
        repeat(terminal, (uint32_t)a, 1, pen(terminal) | MODE_ALTERNATE << CELL_MODE_SHIFT);
        break;
    default:
        edit_page(terminal, op, a);
    }
}
