/*
 * Finds rows that have moved. For each distance, row hashes show which wanted rows are already on
 * the screen that far away, and those rows span a region. The region is costed as it is and also
 * extended to the edges of the screen, since some terminals can scroll only there. The plan that
 * saves the most bytes is carried out, and the search is repeated.
 */
#include "src/bridge/scroll.h"

#include <stdlib.h>

#include "src/bridge/motion.h"
#include "src/bridge/row.h"

/* The most plans that are carried out for one frame. */
enum { MAX_PLANS = 4 };

struct step {
    enum cap cap;
    int row;
};

struct plan {
    int top, bottom; /* the region is [top, bottom) */
    int distance;    /* rows to move up; negative for down, and 0 for erasing */
    struct step steps[2];
    size_t step_count;
    int saving; /* in bytes */
};

struct row_costs {
    struct remote_screen *screen;
    const struct remote_cell *want;
    int cost[FRAME_MAX_ROWS];        /* of painting each row as it is */
    int erased_cost[FRAME_MAX_ROWS]; /* of painting each row once erased */
    uint32_t current_hash[FRAME_MAX_ROWS], want_hash[FRAME_MAX_ROWS];
    int changed; /* how many rows differ */
};

static const struct remote_cell *wanted_row(const struct row_costs *costs, int row)
{
    return &costs->want[row * costs->screen->caps->cols];
}

/* Hashes the text of a row, ignoring styles. A blank row gives 0. */
static uint32_t hash_row(const struct remote_cell *cells, int cols)
{
    uint32_t hash = 0;

    for (int col = 0; col < cols; col++)
        hash = hash * 31 + (cells[col].code > ' ' ? cells[col].code : 0);
    return hash;
}

static void measure_rows(struct row_costs *costs)
{
    const struct caps *caps = costs->screen->caps;

    costs->changed = 0;
    for (int row = 0; row < caps->rows; row++) {
        costs->cost[row] =
            row_cost(caps, remote_screen_row(costs->screen, row), wanted_row(costs, row));
        costs->changed += costs->cost[row] > 0;
    }
    for (int row = 0; costs->changed > 1 && row < caps->rows; row++) {
        costs->erased_cost[row] = row_cost(caps, NULL, wanted_row(costs, row));
        costs->current_hash[row] = hash_row(remote_screen_row(costs->screen, row), caps->cols);
        costs->want_hash[row] = hash_row(wanted_row(costs, row), caps->cols);
    }
}

static void add_step(struct plan *plan, enum cap cap, int row)
{
    plan->steps[plan->step_count++] = (struct step){cap, row};
}

/*
 * Chooses the operations for `plan`; `whole` scrolls the whole screen. If the terminal keeps rows
 * that are pushed off the bottom (db), they are deleted first so that they cannot come back.
 */
static void choose_steps(const struct caps *caps, struct plan *plan, bool whole)
{
    int count = abs(plan->distance);
    bool inner = plan->bottom < caps->scroll_rows;

    if (whole) {
        add_step(plan, plan->distance > 0 ? CAP_IND : CAP_RI,
                 plan->distance > 0 ? caps->scroll_rows - 1 : 0);
    } else if (plan->distance > 0) {
        add_step(plan, CAP_DL1, plan->top);
        if (inner)
            add_step(plan, CAP_IL1, plan->bottom - count);
    } else {
        if (inner || caps->keeps_rows_below)
            add_step(plan, CAP_DL1, plan->bottom - count);
        add_step(plan, CAP_IL1, plan->top);
    }
}

static int steps_cost(const struct remote_screen *screen, const struct plan *plan)
{
    int cost = 0;

    for (size_t i = 0; i < plan->step_count; i++) {
        const struct step *step = &plan->steps[i];

        if ((step->cap == CAP_IL1 && step->row == 0 && !screen->caps->inserts_at_top) ||
            (step->cap == CAP_RI && screen->caps->keeps_rows_below))
            return COST_IMPOSSIBLE;
        cost += caps_repeat_cost(screen->caps, step->cap, abs(plan->distance), NULL) +
                motion_cost(screen, step->row, 0);
    }
    return cost;
}

static void consider(const struct row_costs *costs, struct plan plan, bool whole, struct plan *best)
{
    const struct remote_screen *screen = costs->screen;

    if (plan.bottom - plan.top <= abs(plan.distance))
        return;
    choose_steps(screen->caps, &plan, whole);
    int cost = steps_cost(screen, &plan);

    if (cost >= COST_IMPOSSIBLE)
        return;
    plan.saving = -cost;
    for (int row = plan.top; row < plan.bottom; row++) {
        int source = row + plan.distance;

        plan.saving += costs->cost[row];
        if (source < plan.top || source >= plan.bottom)
            plan.saving -= costs->erased_cost[row];
        else
            plan.saving -=
                row_cost(screen->caps, remote_screen_row(screen, source), wanted_row(costs, row));
    }
    if (plan.saving > best->saving)
        *best = plan;
}

static void consider_distance(const struct row_costs *costs, int distance, struct plan *best)
{
    const struct caps *caps = costs->screen->caps;
    int first = caps->scroll_rows, last = -1;

    for (int row = max_int(0, -distance);
         row < min_int(caps->scroll_rows, caps->scroll_rows - distance); row++) {
        if (costs->cost[row] > 0 && costs->want_hash[row] != 0 &&
            costs->want_hash[row] == costs->current_hash[row + distance]) {
            first = min_int(first, row);
            last = row;
        }
    }
    if (last < 0)
        return;
    int top = first + min_int(distance, 0), bottom = last + 1 + max_int(distance, 0);

    if (distance < 0 && !caps->inserts_at_top)
        top = max_int(top, 1);
    consider(costs, (struct plan){0, caps->scroll_rows, distance}, true, best);
    consider(costs, (struct plan){top, caps->scroll_rows, distance}, false, best);
    if (bottom < caps->scroll_rows)
        consider(costs, (struct plan){top, bottom, distance}, false, best);
}

/* Considers erasing from each row to the end of the screen, as a plan with a distance of 0. */
static void consider_erasing(const struct row_costs *costs, bool may_clear, struct plan *best)
{
    const struct remote_screen *screen = costs->screen;
    const struct caps *caps = screen->caps;
    int saving = 0;

    for (int row = caps->rows - 1; row >= 0; row--) {
        struct step step = {row == 0 ? CAP_CLEAR : CAP_ED, row};

        saving += costs->cost[row] - costs->erased_cost[row];
        if (saving <= best->saving || (row > 0 && caps->scroll_rows < caps->rows) ||
            (!may_clear && costs->erased_cost[row] > 0))
            continue;
        int net =
            saving - caps_cost(caps, step.cap, 0, 0) - (row == 0 ? 0 : motion_cost(screen, row, 0));

        if (net > best->saving)
            *best = (struct plan){.steps = {step}, .step_count = 1, .saving = net};
    }
}

static void carry_out(struct remote_screen *screen, const struct plan *plan)
{
    for (size_t i = 0; i < plan->step_count; i++) {
        const struct step *step = &plan->steps[i];

        if (step->cap != CAP_CLEAR)
            motion_go(screen, step->row, 0);
        if (plan->distance)
            remote_screen_repeat(screen, step->cap, abs(plan->distance));
        else
            remote_screen_do(screen, step->cap, 0, 0);
    }
}

void scroll_towards(struct remote_screen *screen, const struct remote_cell *want, bool may_clear)
{
    struct row_costs costs = {screen, want};

    for (int round = 0; round < MAX_PLANS; round++) {
        struct plan best = {0};

        measure_rows(&costs);
        if (costs.changed <= 1)
            return;
        for (int distance = 1; distance < screen->caps->scroll_rows; distance++) {
            consider_distance(&costs, distance, &best);
            consider_distance(&costs, -distance, &best);
        }
        consider_erasing(&costs, may_clear, &best);
        if (best.step_count == 0)
            return;
        carry_out(screen, &best);
    }
}
