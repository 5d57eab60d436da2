/* The cheapest way to move the far cursor: a jump or none, steps up or down, then steps across. */
#include "src/bridge/motion.h"

#include <stdlib.h>

#define NO_JUMP CAP_COUNT

struct route {
    enum cap jump;
    int row, col; /* where the jump lands */
    bool retypes; /* it goes right by writing what is there already */
    int cost;
};

static bool can_retype(const struct canvas *canvas, int row, int from, int to)
{
    const struct repertoire *can = canvas->can;
    const struct slot *slots = canvas_row(canvas, row);

    if (canvas->alternate)
        return false;
    for (int col = from; col < to; col++) {
        uint8_t code = slots[col].code;

        if (code == CODE_ERASED ? can->marks_erased : !ascii_printable(code))
            return false;
        if (can->rendition == RENDITION_PEN && slots[col].style != canvas->pen)
            return false;
    }
    return true;
}

static void consider(const struct canvas *canvas, struct route route, int row, int col,
                     struct route *best)
{
    const struct repertoire *can = canvas->can;
    int down = row - route.row, right = col - route.col;

    route.cost = route.jump == NO_JUMP ? 0 : repertoire_cost(can, route.jump, route.row, route.col);
    if (route.cost >= best->cost)
        return;
    route.cost += repertoire_repeat_cost(can, down > 0 ? CAP_CUD1 : CAP_CUU1, abs(down), NULL);
    int across = repertoire_repeat_cost(can, right > 0 ? CAP_CUF1 : CAP_CUB1, abs(right), NULL);

    route.retypes = right > 0 && right < across && can_retype(canvas, row, route.col, col);
    route.cost += route.retypes ? right : across;
    if (route.cost < best->cost)
        *best = route;
}

static bool leaves_status_row(const struct canvas *canvas, int row)
{
    return canvas->row >= canvas->can->area && row < canvas->can->area;
}

static struct route find_route(const struct canvas *canvas, int row, int col)
{
    const int area = canvas->can->area;
    struct route best = {.cost = COST_IMPOSSIBLE};

    if (!canvas->lost && (canvas->row < area) == (row < area)) {
        consider(canvas, (struct route){NO_JUMP, canvas->row, canvas->col}, row, col, &best);
        consider(canvas, (struct route){CAP_CR, canvas->row, 0}, row, col, &best);
        if (row > canvas->row)
            consider(canvas, (struct route){CAP_NEL, canvas->row + 1, 0}, row, col, &best);
    }
    if (row < area) {
        consider(canvas, (struct route){CAP_HOME, 0, 0}, row, col, &best);
        consider(canvas, (struct route){CAP_CUP, row, col}, row, col, &best);
    } else {
        consider(canvas, (struct route){CAP_TSL, row, 0}, row, col, &best);
    }
    return best;
}

int motion_cost(const struct canvas *canvas, int row, int col)
{
    return find_route(canvas, row, col).cost +
           (leaves_status_row(canvas, row) ? repertoire_cost(canvas->can, CAP_FSL, 0, 0) : 0);
}

bool motion_go(struct canvas *canvas, int row, int col)
{
    if (!canvas->lost && canvas->row == row && canvas->col == col)
        return true;
    struct route route = find_route(canvas, row, col);

    if (route.cost >= COST_IMPOSSIBLE)
        return false;
    if (leaves_status_row(canvas, row))
        canvas_do(canvas, CAP_FSL, 0, 0);
    if (route.jump != NO_JUMP)
        canvas_do(canvas, route.jump, route.row, route.col);
    canvas_repeat(canvas, row > route.row ? CAP_CUD1 : CAP_CUU1, abs(row - route.row));
    while (route.retypes && canvas->col < col)
        canvas_put(canvas, canvas_row(canvas, row)[canvas->col]);
    canvas_repeat(canvas, col > canvas->col ? CAP_CUF1 : CAP_CUB1, abs(col - canvas->col));
    return true;
}
