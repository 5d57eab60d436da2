/* Brings one row up to date: by shifting its cells, by erasing, and by writing what still differs.
 */
#include "src/bridge/row.h"

#include <stdlib.h>

#include "src/bridge/motion.h"

enum {
    TYPICAL_MOVE = 4, /* bytes; a shorter gap between two changes is written over */
    LONGEST_SHIFT = 24
};

static const struct slot erased = {CODE_ERASED};

static bool matches(const struct repertoire *can, struct slot far, struct slot want)
{
    if (want.code != CODE_ERASED)
        return far.code == want.code &&
               (far.style == want.style ||
                (want.code == ' ' && !((far.style | want.style) & can->solid)));
    if (far.code != CODE_ERASED && (far.code != ' ' || can->marks_erased))
        return false;
    return !(far.style & can->solid);
}

/* The end of a corner row is filled by inserting, which would carry a marker off. */
static bool cell_is_right(const struct canvas *canvas, int row, int col, const struct slot *want)
{
    const struct repertoire *can = canvas->can;
    struct slot far = canvas_row(canvas, row)[col];

    if (col >= can->cols - 2 && row_has_corner(can, row) && can->rendition == RENDITION_MARKER)
        far.style = want[col].style;
    return matches(can, far, want[col]);
}

static int first_wrong(const struct canvas *canvas, int row, int col, const struct slot *want)
{
    while (col < canvas->can->cols && cell_is_right(canvas, row, col, want))
        col++;
    return col;
}

bool row_is_right(const struct canvas *canvas, int row, const struct slot *want)
{
    return first_wrong(canvas, row, 0, want) == canvas->can->cols;
}

static int text_end(const struct slot *slots, int cols)
{
    while (cols > 0 && slots[cols - 1].code == CODE_ERASED)
        cols--;
    return cols;
}

/* The cost of writing [from, to), if the far cells had first moved left by `shift`. */
static int writing_cost(const struct repertoire *can, const struct slot *far, int shift,
                        const struct slot *want, int from, int to)
{
    int cost = 0, gap = TYPICAL_MOVE;

    for (int col = from; col < to; col++) {
        bool inside = far && col + shift >= 0 && col + shift < can->cols;

        if (matches(can, inside ? far[col + shift] : erased, want[col])) {
            gap++;
        } else {
            cost += 1 + min_int(gap, TYPICAL_MOVE);
            gap = 0;
        }
    }
    return cost;
}

static int cost_from(const struct repertoire *can, const struct slot *far, int shift,
                     const struct slot *want, int from)
{
    int end = max_int(from, text_end(want, can->cols));
    int rest = writing_cost(can, far, shift, want, end, can->cols);

    if (rest > 0)
        rest = min_int(rest, repertoire_cost(can, CAP_EL, 0, 0) + TYPICAL_MOVE / 2);
    return writing_cost(can, far, shift, want, from, end) + rest;
}

int row_cost(const struct repertoire *can, const struct slot *far, const struct slot *want)
{
    int cost = cost_from(can, far, 0, want, 0);

    if (far && cost > 0 && can->caps[CAP_ERASE_ROW])
        return min_int(cost, cost_from(can, NULL, 0, want, 0) + TYPICAL_MOVE);
    return cost;
}

/* Where a marker goes when cells shift is anybody's guess, and what a doubtful cell hides. */
static bool is_unsure(const struct canvas *canvas, int row, int from)
{
    const struct slot *far = canvas_row(canvas, row);

    for (int col = from; col < canvas->can->cols; col++)
        if (far[col].marked || far[col].code == CODE_DOUBTFUL)
            return true;
    return false;
}

/* Only a pen can change the style within an insertion. */
static bool can_insert(const struct canvas *canvas, int row, int col, const struct slot *want,
                       int count)
{
    const struct slot *far = canvas_row(canvas, row);

    if (col + count >= canvas->can->cols)
        return false;
    for (int i = col; canvas->can->rendition != RENDITION_PEN && i < col + count; i++)
        if (want[i].style != far[col].style || want[i].code == CODE_COOKIE)
            return false;
    return true;
}

/* Deletes or inserts characters at the first change, if that saves writing the rest again. */
static void shift_cells(struct canvas *canvas, int row, int col, const struct slot *want)
{
    const struct repertoire *can = canvas->can;
    const struct slot *far = canvas_row(canvas, row);
    int best = 0, least = cost_from(can, far, 0, want, col) - TYPICAL_MOVE;

    if (is_unsure(canvas, row, col))
        return;
    for (int count = 1; count <= LONGEST_SHIFT && col + count < can->cols && least > 1; count++) {
        int deleting = COST_IMPOSSIBLE, inserting = COST_IMPOSSIBLE;

        if (matches(can, far[col + count], want[col]))
            deleting = repertoire_repeat_cost(can, CAP_DCH1, count, NULL) +
                       cost_from(can, far, count, want, col);
        if (matches(can, far[col], want[col + count]) && can_insert(canvas, row, col, want, count))
            inserting = canvas_insert_cost(canvas, count) + count +
                        cost_from(can, far, -count, want, col + count);
        if (min_int(deleting, inserting) < least) {
            least = min_int(deleting, inserting);
            best = deleting == least ? count : -count;
        }
    }
    if (best != 0)
        motion_go(canvas, row, col);
    if (best > 0)
        canvas_repeat(canvas, CAP_DCH1, best);
    if (best < 0)
        canvas_insert(canvas, &want[col], -best);
}

/* Erases before writing where that is as cheap; it also sweeps stale markers away. */
static void erase_first(struct canvas *canvas, int row, int col, const struct slot *want)
{
    const struct repertoire *can = canvas->can;
    int as_it_is = cost_from(can, canvas_row(canvas, row), 0, want, col);

    if (can->caps[CAP_EL]) {
        if (can->rendition == RENDITION_MARKER && is_unsure(canvas, row, col) &&
            cost_from(can, NULL, 0, want, col) < 2 * as_it_is) {
            motion_go(canvas, row, col);
            canvas_do(canvas, CAP_EL, 0, 0);
        }
    } else if (can->caps[CAP_ERASE_ROW] && cost_from(can, NULL, 0, want, 0) + 1 < as_it_is) {
        motion_go(canvas, row, canvas->lost || canvas->row != row ? 0 : canvas->col);
        canvas_do(canvas, CAP_ERASE_ROW, 0, 0);
    }
}

static void write_cells(struct canvas *canvas, int row, int from, int to, const struct slot *want)
{
    const struct repertoire *can = canvas->can;

    for (int col = from; (col = first_wrong(canvas, row, col, want)) < to; col++) {
        if (col == can->cols - 1 && row_has_corner(can, row))
            canvas_put_corner(canvas, row, want[col]);
        else if (motion_go(canvas, row, col))
            canvas_put(canvas, want[col]);
    }
}

static void erase_rest(struct canvas *canvas, int row, int end, const struct slot *want)
{
    const struct repertoire *can = canvas->can;
    const struct slot *far = canvas_row(canvas, row);
    int col = first_wrong(canvas, row, end, want), last = can->cols - 1;

    while (last >= col &&
           (can->marks_erased ? far[last].code == CODE_ERASED
                              : slot_is_blank(far[last]) && cell_is_right(canvas, row, last, want)))
        last--;
    bool needed = can->marks_erased || (last == can->cols - 1 && row_has_corner(can, row));

    /* Blanks that are written leave the cursor beyond them, and it often has to come back. */
    if (last < col || !can->caps[CAP_EL] ||
        (!needed && 2 * (last - col + 1) < repertoire_cost(can, CAP_EL, 0, 0)))
        return;
    if (motion_cost(canvas, row, end) < motion_cost(canvas, row, col))
        col = end;
    motion_go(canvas, row, col);
    canvas_do(canvas, CAP_EL, 0, 0);
}

void row_paint(struct canvas *canvas, int row, const struct slot *want)
{
    const int cols = canvas->can->cols, end = text_end(want, cols);
    int col = first_wrong(canvas, row, 0, want);

    if (col < end)
        shift_cells(canvas, row, col, want);
    col = first_wrong(canvas, row, col, want);
    if (col == cols)
        return;
    erase_first(canvas, row, col, want);
    write_cells(canvas, row, 0, end, want);
    erase_rest(canvas, row, end, want);
    write_cells(canvas, row, end, cols, want);
}
