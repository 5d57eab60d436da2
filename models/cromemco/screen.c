/* The page: how the cursor moves around guarded cells, and how text is written and erased. */
#include "models/cromemco/cromemco.h"

/*
 * Returns whether the protect bit of any cell in a row equals `protected`. This compiles to a few
 * vector instructions, so find_cell() can skip whole rows quickly.
 */
static bool row_has(const uint16_t *cells, bool protected)
{
    uint16_t other = protected ? 0 : BIT_PROTECT, differences = 0;

    for (int col = 0; col < COLS; col++)
        differences |= cells[col] ^ other;
    return differences & BIT_PROTECT;
}

/*
 * Searches from position `from`, in the direction `step` (1 or -1), for a cell whose protect bit
 * equals `protected`. Returns its position, or PAGE or -1 on running off the page.
 */
static int find_cell(const struct cromemco *term, int from, int step, bool protected)
{
    int at = from;

    while (at >= 0 && at < PAGE) {
        int start = at - at % COLS;
        const uint16_t *cells = grid_read_row(&term->grid, at / COLS);

        if (row_has(cells, protected))
            for (int col = at - start; col >= 0 && col < COLS; col += step)
                if (((cells[col] & BIT_PROTECT) != 0) == protected)
                    return start + col;
        at = step > 0 ? start + COLS : start - 1;
    }
    return at;
}

static bool on_guarded_cell(struct cromemco *term)
{
    return cromemco_guards(term, *cromemco_cursor_cell(term));
}

static void set_cursor(struct cromemco *term, int position)
{
    term->row = position / COLS;
    term->col = position % COLS;
}

/* Moves the cursor in the direction `step` to an unguarded cell, wrapping around the page. */
static void step_off_guarded(struct cromemco *term, int step)
{
    if (!on_guarded_cell(term))
        return;
    int found = find_cell(term, cromemco_position(term), step, false);
    if (found < 0 || found == PAGE)
        found = find_cell(term, step > 0 ? 0 : PAGE - 1, step, false);
    if (found >= 0 && found < PAGE)
        set_cursor(term, found);
}

void cromemco_skip_guarded(struct cromemco *term)
{
    if (term->format)
        step_off_guarded(term, 1);
}

void cromemco_move(struct cromemco *term, int position)
{
    set_cursor(term, position % PAGE);
    cromemco_skip_guarded(term);
}

static void move_back(struct cromemco *term, int cells)
{
    set_cursor(term, (cromemco_position(term) + PAGE - cells) % PAGE);
    step_off_guarded(term, -1);
}

void cromemco_up(struct cromemco *term)
{
    move_back(term, COLS);
}

void cromemco_left(struct cromemco *term)
{
    move_back(term, 1);
}

void cromemco_down(struct cromemco *term)
{
    if (term->row < ROWS - 1) {
        term->row++;
    } else if (term->format) {
        term->row = 0;
    } else {
        cromemco_history_scroll(term);
        cromemco_scroll(term, 0, true);
    }
    cromemco_skip_guarded(term);
}

static void advance(struct cromemco *term, int cells)
{
    term->col += cells;
    if (term->col < COLS) {
        cromemco_skip_guarded(term);
        return;
    }
    term->col = 0;
    cromemco_down(term);
}

void cromemco_right(struct cromemco *term)
{
    advance(term, 1);
}

void cromemco_next_field(struct cromemco *term)
{
    if (term->format)
        cromemco_move(term, find_cell(term, cromemco_position(term), 1, true));
}

void cromemco_scroll(struct cromemco *term, int top, bool upward)
{
    uint32_t locked = term->locked_rows | term->memory_locked_rows;
    int vacant = -1;

    if (upward && !locked) {
        grid_scroll_up(&term->grid, top, ROWS, term->pen);
        return;
    }
    /* The row that scrolls out is swapped with each unlocked row in turn, and then cleared. */
    for (int i = 0; i < ROWS - top; i++) {
        int row = upward ? top + i : ROWS - 1 - i;

        if (locked >> row & 1)
            continue;
        if (vacant >= 0)
            grid_swap_rows(&term->grid, vacant, row);
        vacant = row;
    }
    if (vacant >= 0)
        grid_fill_row(&term->grid, vacant, term->pen);
}

static int row_end(const struct cromemco *term)
{
    return (term->row + 1) * COLS;
}

/* Returns the position at which an edit stops: `end`, or the first guarded cell before it. */
static int field_end(const struct cromemco *term, int end)
{
    return term->format ? min_int(end, find_cell(term, cromemco_position(term), 1, true)) : end;
}

static void print_one(struct cromemco *term, uint8_t code)
{
    uint16_t *cell = cromemco_cursor_cell(term), written = code | term->pen;

    if (on_guarded_cell(term))
        return;
    if (term->graphics && code >= GRAPHIC_FIRST && code <= GRAPHIC_LAST)
        written |= BIT_GRAPHIC;
    if (term->insertion != INSERT_OFF) {
        int end = field_end(term, term->insertion == INSERT_IN_PAGE ? PAGE : row_end(term));

        /* The marker stays at the cursor, so that it applies to the new character too. */
        written |= *cell & BITS_MARKER;
        *cell &= (uint16_t)~BITS_MARKER;
        grid_insert(&term->grid, cromemco_position(term), end, written);
    } else {
        *cell = (*cell & BITS_MARKER) | written;
    }
    advance(term, 1);
}

static size_t put_under_markers(uint16_t *cells, const uint8_t *bytes, size_t length, uint16_t pen)
{
    size_t run = printable_run(bytes, length);

    for (size_t i = 0; i < run; i++)
        cells[i] = (cells[i] & BITS_MARKER) | bytes[i] | pen;
    return run;
}

size_t cromemco_print(struct cromemco *term, const uint8_t *bytes, size_t length)
{
    if (term->format || term->graphics || term->insertion != INSERT_OFF) {
        print_one(term, bytes[0]);
        return 1;
    }
    uint16_t *cells = cromemco_cursor_cell(term);
    size_t room = min_size(length, (size_t)(COLS - term->col));
    size_t run = term->has_markers ? put_under_markers(cells, bytes, room, term->pen)
                                   : grid_put_run(cells, bytes, room, term->pen);

    advance(term, (int)run);
    return run;
}

void cromemco_erase_row(struct cromemco *term)
{
    grid_fill(&term->grid, cromemco_position(term), field_end(term, row_end(term)), term->pen);
    cromemco_skip_guarded(term);
}

static inline void erase_unprotected(uint16_t *cells, int from, uint16_t blank)
{
    for (int col = from; col < COLS; col++)
        cells[col] = cells[col] & BIT_PROTECT ? cells[col] : blank;
}

void cromemco_erase_page(struct cromemco *term)
{
    if (cromemco_position(term) == (term->format ? find_cell(term, 0, 1, false) : 0))
        cromemco_flush_history(&term->model);
    if (!term->format) {
        grid_fill(&term->grid, cromemco_position(term), PAGE, term->pen);
        term->has_markers &= cromemco_position(term) > 0;
        return;
    }
    erase_unprotected(grid_row(&term->grid, term->row), term->col, term->pen);
    for (int row = term->row + 1; row < ROWS; row++)
        erase_unprotected(grid_row(&term->grid, row), 0, term->pen);
    cromemco_skip_guarded(term);
}

void cromemco_delete(struct cromemco *term, int end)
{
    uint16_t *cell = cromemco_cursor_cell(term), marker = *cell & BITS_MARKER;

    if (on_guarded_cell(term))
        return;
    grid_delete(&term->grid, cromemco_position(term), field_end(term, end), term->pen);
    if (!(*cell & MARKER_SET))
        *cell |= marker;
    cromemco_skip_guarded(term);
}
