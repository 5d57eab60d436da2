/*
 * Finds rows that have moved. Each distance at which a changed row turns up again suggests a
 * region; the region is tried as it is and stretched to the screen's edges, since a terminal may
 * only be able to move those, and the plan that leaves least to write wins.
 */
#include "src/bridge/scroll.h"

#include <stdlib.h>

#include "src/bridge/motion.h"
#include "src/bridge/row.h"

enum { MOST_PLANS = 4 };

struct step {
    enum cap cap;
    int row;
};

struct plan {
    int top, bottom; /* the region is [top, bottom) */
    int distance;    /* upwards */
    struct step steps[2];
    size_t step_count;
    int saving;
};

struct survey {
    struct remote_screen *screen;
    const struct remote_cell *want;
    int cost[FRAME_MAX_ROWS];  /* of each row as things are */
    int fresh[FRAME_MAX_ROWS]; /* of each row if it were erased */
    uint32_t far_hash[FRAME_MAX_ROWS], want_hash[FRAME_MAX_ROWS];
    int changed;
};

static const struct remote_cell *wanted_row(const struct survey *survey, int row)
{
    return &survey->want[row * survey->screen->caps->cols];
}

/* Of the text alone; 0 for a blank row. */
static uint32_t hash_row(const struct remote_cell *slots, int cols)
{
    uint32_t hash = 0;

    for (int col = 0; col < cols; col++)
        hash = hash * 31 + (slots[col].code > ' ' ? slots[col].code : 0);
    return hash;
}

static void take_survey(struct survey *survey)
{
    const struct caps *caps = survey->screen->caps;

    survey->changed = 0;
    for (int row = 0; row < caps->rows; row++) {
        survey->cost[row] =
            row_cost(caps, remote_screen_row(survey->screen, row), wanted_row(survey, row));
        survey->changed += survey->cost[row] > 0;
    }
    for (int row = 0; survey->changed > 1 && row < caps->rows; row++) {
        survey->fresh[row] = row_cost(caps, NULL, wanted_row(survey, row));
        survey->far_hash[row] = hash_row(remote_screen_row(survey->screen, row), caps->cols);
        survey->want_hash[row] = hash_row(wanted_row(survey, row), caps->cols);
    }
}

static void add_step(struct plan *plan, enum cap cap, int row)
{
    plan->steps[plan->step_count++] = (struct step){cap, row};
}

/* Rows that a terminal keeps below its screen would come back, so none are pushed there. */
static void choose_steps(const struct caps *caps, struct plan *plan, bool whole)
{
    int count = abs(plan->distance);
    bool inner = plan->bottom < caps->area;

    if (whole) {
        add_step(plan, plan->distance > 0 ? CAP_IND : CAP_RI,
                 plan->distance > 0 ? caps->area - 1 : 0);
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

static void consider(const struct survey *survey, struct plan plan, bool whole, struct plan *best)
{
    const struct remote_screen *screen = survey->screen;

    if (plan.bottom - plan.top <= abs(plan.distance))
        return;
    choose_steps(screen->caps, &plan, whole);
    int cost = steps_cost(screen, &plan);

    if (cost >= COST_IMPOSSIBLE)
        return;
    plan.saving = -cost;
    for (int row = plan.top; row < plan.bottom; row++) {
        int source = row + plan.distance;

        plan.saving += survey->cost[row];
        if (source < plan.top || source >= plan.bottom)
            plan.saving -= survey->fresh[row];
        else
            plan.saving -=
                row_cost(screen->caps, remote_screen_row(screen, source), wanted_row(survey, row));
    }
    if (plan.saving > best->saving)
        *best = plan;
}

static void consider_distance(const struct survey *survey, int distance, struct plan *best)
{
    const struct caps *caps = survey->screen->caps;
    int first = caps->area, last = -1;

    for (int row = max_int(0, -distance); row < min_int(caps->area, caps->area - distance); row++) {
        if (survey->cost[row] > 0 && survey->want_hash[row] != 0 &&
            survey->want_hash[row] == survey->far_hash[row + distance]) {
            first = min_int(first, row);
            last = row;
        }
    }
    if (last < 0)
        return;
    int top = first + min_int(distance, 0), bottom = last + 1 + max_int(distance, 0);

    if (distance < 0 && !caps->inserts_at_top)
        top = max_int(top, 1);
    consider(survey, (struct plan){0, caps->area, distance}, true, best);
    consider(survey, (struct plan){top, caps->area, distance}, false, best);
    if (bottom < caps->area)
        consider(survey, (struct plan){top, bottom, distance}, false, best);
}

/* Erasing from each row to the end is a plan too, with no distance. */
static void consider_erasing(const struct survey *survey, bool may_clear, struct plan *best)
{
    const struct remote_screen *screen = survey->screen;
    const struct caps *caps = screen->caps;
    int saving = 0;

    for (int row = caps->rows - 1; row >= 0; row--) {
        struct step step = {row == 0 ? CAP_CLEAR : CAP_ED, row};

        saving += survey->cost[row] - survey->fresh[row];
        if (saving <= best->saving || (row > 0 && caps->area < caps->rows) ||
            (!may_clear && survey->fresh[row] > 0))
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
    struct survey survey = {screen, want};

    for (int round = 0; round < MOST_PLANS; round++) {
        struct plan best = {0};

        take_survey(&survey);
        if (survey.changed <= 1)
            return;
        for (int distance = 1; distance < screen->caps->area; distance++) {
            consider_distance(&survey, distance, &best);
            consider_distance(&survey, -distance, &best);
        }
        consider_erasing(&survey, may_clear, &best);
        if (best.step_count == 0)
            return;
        carry_out(screen, &best);
    }
}
