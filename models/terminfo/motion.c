/* Moves the cursor, on the page and on the status line. */
#include "models/terminfo/terminfo.h"

#include <string.h>

void terminfo_move(struct terminfo *terminal, int row, int col)
{
    terminal->row = clamp_int(row, 0, terminal->model.rows - 1);
    terminal->col = clamp_int(col, 0, terminal->model.cols - 1);
    terminal->wrap_pending = false;
}

/* Unlike terminfo_move, this keeps the cursor on the status line. */
static void set_column(struct terminfo *terminal, int col)
{
    terminal->col = clamp_int(col, 0, terminal->model.cols - 1);
    terminal->wrap_pending = false;
}

static void line_feed(struct terminfo *terminal)
{
    terminal->wrap_pending = false;
    if (terminal->row != terminal->bottom) {
        terminal->row += terminal->row < terminal->model.rows - 1;
    } else if (terminal->modes & MODE_ROLL) {
        terminfo_scroll(terminal, 1);
    } else {
        terminfo_keep_page(terminal);
        terminal->row = terminal->top;
    }
}

void terminfo_new_line(struct terminfo *terminal)
{
    terminal->col = 0;
    line_feed(terminal);
}

static void reverse_feed(struct terminfo *terminal)
{
    if (terminal->row == terminal->top)
        terminfo_scroll(terminal, -1);
    else if (!terminfo_on_status(terminal))
        terminfo_move(terminal, terminal->row - 1, terminal->col);
}

static void move_vertically(struct terminfo *terminal, int count, bool wraps)
{
    int rows = terminal->model.rows, row = terminal->row + count;

    if (!terminfo_on_status(terminal))
        terminfo_move(terminal, wraps ? (row % rows + rows) % rows : row, terminal->col);
}

static void move_left(struct terminfo *terminal, int count)
{
    const struct terminfo_table *table = terminal->table;

    if (count == 1 && terminal->col == 0 && table->left_wraps && !terminfo_on_status(terminal) &&
        (terminal->row > 0 || table->up_wraps)) {
        move_vertically(terminal, -1, true);
        set_column(terminal, terminal->model.cols - 1);
    } else {
        set_column(terminal, terminal->col - count);
    }
}

static void move_right(struct terminfo *terminal, int count)
{
    if (count == 1 && terminal->col == terminal->model.cols - 1 && terminal->table->right_wraps &&
        (terminal->modes & MODE_WRAP) && !terminfo_on_status(terminal))
        terminfo_new_line(terminal);
    else
        set_column(terminal, terminal->col + count);
}

/* Moves to the next tab stop in the direction of `step`, or to the margin if there is none. */
static void tab(struct terminfo *terminal, int step)
{
    int col = terminal->col + step;

    while (col > 0 && col < terminal->model.cols && !terminal->tab_stops[col])
        col += step;
    set_column(terminal, col);
}

static void address(struct terminfo *terminal, int row, int col)
{
    if (row >= terminal->model.rows && terminal->table->keeps_row)
        set_column(terminal, col);
    else
        terminfo_move(terminal, row, col);
}

static void save(struct terminfo *terminal)
{
    terminal->saved = (struct terminfo_position){terminal->row, terminal->col};
}

static void to_status(struct terminfo *terminal, int col, bool erases)
{
    terminal->row = terminal->model.rows;
    terminal->status_used = true;
    set_column(terminal, col);
    if (erases)
        terminfo_edit(terminal, OP_CLEAR_STATUS, 0, 0);
}

static void set_region(struct terminfo *terminal, int top, int bottom)
{
    bottom = min_int(bottom, terminal->model.rows - 1);
    if (top <= bottom) {
        terminal->top = top;
        terminal->bottom = bottom;
    }
}

void terminfo_motion(struct terminfo *terminal, enum terminfo_op op, int a, int b)
{
    switch (op) {
    case OP_RETURN:
        set_column(terminal, 0);
        if (terminal->modes & MODE_AUTO_LF)
            line_feed(terminal);
        break;
    case OP_LINE_FEED:
        if (terminal->modes & MODE_AUTO_CR)
            terminal->col = 0;
        line_feed(terminal);
        break;
    case OP_REVERSE_FEED:
        reverse_feed(terminal);
        break;
    case OP_NEW_LINE:
        terminfo_new_line(terminal);
        break;
    case OP_UP:
        move_vertically(terminal, -a, terminal->table->up_wraps);
        break;
    case OP_DOWN:
        move_vertically(terminal, a, terminal->table->down_wraps);
        break;
    case OP_LEFT:
        move_left(terminal, a);
        break;
    case OP_RIGHT:
        move_right(terminal, a);
        break;
    case OP_ADDRESS:
        address(terminal, a, b);
        break;
    case OP_ROW:
        address(terminal, a, terminal->col);
        break;
    case OP_COLUMN:
        set_column(terminal, a);
        break;
    case OP_HOME:
        terminfo_move(terminal, 0, 0);
        break;
    case OP_LOWER_LEFT:
        terminfo_move(terminal, terminal->model.rows - 1, 0);
        break;
    case OP_TAB:
    case OP_BACK_TAB:
        tab(terminal, op == OP_TAB ? 1 : -1);
        break;
    case OP_SET_TAB:
    case OP_CLEAR_TAB:
        terminal->tab_stops[terminal->col] = op == OP_SET_TAB;
        break;
    case OP_CLEAR_TABS:
        memset(terminal->tab_stops, 0, sizeof terminal->tab_stops);
        break;
    case OP_SAVE:
        save(terminal);
        break;
    case OP_RESTORE:
        terminal->row = terminal->saved.row;
        set_column(terminal, terminal->saved.col);
        break;
    case OP_REGION:
        set_region(terminal, a, b);
        break;
    default:
        if (op == OP_TO_STATUS && !terminfo_on_status(terminal))
            save(terminal);
        to_status(terminal, a, b);
    }
}
