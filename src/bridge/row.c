/* Updates a row by shifting its cells, by erasing, and then by writing what still differs. */
#include "src/bridge/row.h"

#include <stdlib.h>
#include <string.h>

#include "src/bridge/motion.h"

enum {
    TYPICAL_MOVE = 4, /* the bytes of a typical motion; a shorter gap is written over */
    MAX_SHIFT = 24    /* the most cells that are inserted or deleted at once */
};

static const struct remote_cell erased = {CODE_ERASED};

static bool matches(const struct caps *caps, struct remote_cell current, struct remote_cell want)
{
    if (want.code != CODE_ERASED)
        return current.code == want.code &&
               (current.style == want.style ||
                (want.code == ' ' && !((current.style | want.style) & caps->visible_on_blank)));
    if (current.code != CODE_ERASED && (current.code != ' ' || caps->marks_erased))
        return false;
    return !(current.style & caps->visible_on_blank);
}

/*
 * Whether a cell looks as wanted. With markers, the style of the last two cells of a corner row is
 * ignored, because those cells are filled by inserting, which would displace a marker.
 */
static bool cell_is_right(const struct remote_screen *screen, int row, int col,
                          const struct remote_cell *want)
{
    const struct caps *caps = screen->caps;
    struct remote_cell current = remote_screen_row(screen, row)[col];

    if (col >= caps->cols - 2 && row_has_corner(caps, row) && caps->rendition == RENDITION_MARKER)
        current.style = want[col].style;
    return matches(caps, current, want[col]);
}

static int first_wrong(const struct remote_screen *screen, int row, int col,
                       const struct remote_cell *want)
{
    while (col < screen->caps->cols && cell_is_right(screen, row, col, want))
        col++;
    return col;
}

/* A quick test, which most rows pass. Rows that fail it may still look the same. */
static bool is_identical(const struct caps *caps, const struct remote_cell *current,
                         const struct remote_cell *want)
{
    return memcmp(current, want, (size_t)caps->cols * sizeof *want) == 0;
}

bool row_is_right(const struct remote_screen *screen, int row, const struct remote_cell *want)
{
    return is_identical(screen->caps, remote_screen_row(screen, row), want) ||
           first_wrong(screen, row, 0, want) == screen->caps->cols;
}

static int text_end(const struct remote_cell *cells, int cols)
{
    while (cols > 0 && cells[cols - 1].code == CODE_ERASED)
        cols--;
    return cols;
}

/*
 * Estimates the cost of writing [from, to) if the `current` cells had first moved left by `shift`.
 */
static int writing_cost(const struct caps *caps, const struct remote_cell *current, int shift,
                        const struct remote_cell *want, int from, int to)
{
    int cost = 0, gap = TYPICAL_MOVE;

    for (int col = from; col < to; col++) {
        bool inside = current && col + shift >= 0 && col + shift < caps->cols;

        if (matches(caps, inside ? current[col + shift] : erased, want[col])) {
            gap++;
        } else {
            cost += 1 + min_int(gap, TYPICAL_MOVE);
            gap = 0;
        }
    }
    return cost;
}

static int cost_from(const struct caps *caps, const struct remote_cell *current, int shift,
                     const struct remote_cell *want, int from)
{
    int end = max_int(from, text_end(want, caps->cols));
    int rest = writing_cost(caps, current, shift, want, end, caps->cols);

    if (rest > 0)
        rest = min_int(rest, caps_cost(caps, CAP_EL, 0, 0) + TYPICAL_MOVE / 2);
    return writing_cost(caps, current, shift, want, from, end) + rest;
}

int row_cost(const struct caps *caps, const struct remote_cell *current,
             const struct remote_cell *want)
{
    if (current && is_identical(caps, current, want))
        return 0;

    int cost = cost_from(caps, current, 0, want, 0);

    if (current && cost > 0 && caps->strings[CAP_ERASE_ROW])
        return min_int(cost, cost_from(caps, NULL, 0, want, 0) + TYPICAL_MOVE);
    return cost;
}

/*
 * Whether the row has a marker or an uncertain cell from the column `from` on. Such cells are not
 * shifted, because the result cannot be predicted.
 */
static bool has_marker_or_unknown(const struct remote_screen *screen, int row, int from)
{
    const struct remote_cell *current = remote_screen_row(screen, row);

    for (int col = from; col < screen->caps->cols; col++)
        if (current[col].marked || current[col].code == CODE_UNCERTAIN)
            return true;
    return false;
}

/*
 * Whether `count` cells can be inserted. Only RENDITION_PEN can change style within an insertion.
 */
static bool can_insert(const struct remote_screen *screen, int row, int col,
                       const struct remote_cell *want, int count)
{
    const struct remote_cell *current = remote_screen_row(screen, row);

    if (col + count >= screen->caps->cols)
        return false;
    for (int i = col; screen->caps->rendition != RENDITION_PEN && i < col + count; i++)
        if (want[i].style != current[col].style || want[i].code == CODE_COOKIE)
            return false;
    return true;
}

/* Deletes or inserts characters at the first change, if that saves writing the rest again. */
static void shift_cells(struct remote_screen *screen, int row, int col,
                        const struct remote_cell *want)
{
    const struct caps *caps = screen->caps;
    const struct remote_cell *current = remote_screen_row(screen, row);
    int best = 0, least = cost_from(caps, current, 0, want, col) - TYPICAL_MOVE;

    if (has_marker_or_unknown(screen, row, col))
        return;
    for (int count = 1; count <= MAX_SHIFT && col + count < caps->cols && least > 1; count++) {
        int deleting = COST_IMPOSSIBLE, inserting = COST_IMPOSSIBLE;

        if (matches(caps, current[col + count], want[col]))
            deleting = caps_repeat_cost(caps, CAP_DCH1, count, NULL) +
                       cost_from(caps, current, count, want, col);
        if (matches(caps, current[col], want[col + count]) &&
            can_insert(screen, row, col, want, count))
            inserting = remote_screen_insert_cost(screen, count) + count +
                        cost_from(caps, current, -count, want, col + count);
        if (min_int(deleting, inserting) < least) {
            least = min_int(deleting, inserting);
            best = deleting == least ? count : -count;
        }
    }
    if (best != 0)
        motion_go(screen, row, col);
    if (best > 0)
        remote_screen_repeat(screen, CAP_DCH1, best);
    if (best < 0)
        remote_screen_insert(screen, &want[col], -best);
}

/* Erases the row before it is written, if that is cheaper or cheaply removes old markers. */
static void erase_first(struct remote_screen *screen, int row, int col,
                        const struct remote_cell *want)
{
    const struct caps *caps = screen->caps;
    int as_it_is = cost_from(caps, remote_screen_row(screen, row), 0, want, col);

    if (caps->strings[CAP_EL]) {
        if (caps->rendition == RENDITION_MARKER && has_marker_or_unknown(screen, row, col) &&
            cost_from(caps, NULL, 0, want, col) < 2 * as_it_is) {
            motion_go(screen, row, col);
            remote_screen_do(screen, CAP_EL, 0, 0);
        }
    } else if (caps->strings[CAP_ERASE_ROW] && cost_from(caps, NULL, 0, want, 0) + 1 < as_it_is) {
        motion_go(screen, row, screen->lost || screen->row != row ? 0 : screen->col);
        remote_screen_do(screen, CAP_ERASE_ROW, 0, 0);
    }
}

static void write_cells(struct remote_screen *screen, int row, int from, int to,
                        const struct remote_cell *want)
{
    const struct caps *caps = screen->caps;

    for (int col = from; (col = first_wrong(screen, row, col, want)) < to; col++) {
        if (col == caps->cols - 1 && row_has_corner(caps, row))
            remote_screen_put_corner(screen, row, want[col]);
        else if (motion_go(screen, row, col))
            remote_screen_put(screen, want[col]);
    }
}

static void erase_rest(struct remote_screen *screen, int row, int end,
                       const struct remote_cell *want)
{
    const struct caps *caps = screen->caps;
    const struct remote_cell *current = remote_screen_row(screen, row);
    int col = first_wrong(screen, row, end, want), last = caps->cols - 1;

    while (last >= col && (caps->marks_erased ? current[last].code == CODE_ERASED
                                              : remote_cell_is_blank(current[last]) &&
                                                    cell_is_right(screen, row, last, want)))
        last--;
    bool needed = caps->marks_erased || (last == caps->cols - 1 && row_has_corner(caps, row));

    /* Spaces count double, because the cursor often has to come back after writing them. */
    if (last < col || !caps->strings[CAP_EL] ||
        (!needed && 2 * (last - col + 1) < caps_cost(caps, CAP_EL, 0, 0)))
        return;
    if (motion_cost(screen, row, end) < motion_cost(screen, row, col))
        col = end;
    motion_go(screen, row, col);
    remote_screen_do(screen, CAP_EL, 0, 0);
}

void row_paint(struct remote_screen *screen, int row, const struct remote_cell *want)
{
    const int cols = screen->caps->cols, end = text_end(want, cols);
    int col = first_wrong(screen, row, 0, want);

    if (col < end)
        shift_cells(screen, row, col, want);
    col = first_wrong(screen, row, col, want);
    if (col == cols)
        return;
    erase_first(screen, row, col, want);
    write_cells(screen, row, 0, end, want);
    erase_rest(screen, row, end, want);
    write_cells(screen, row, end, cols, want);
}
