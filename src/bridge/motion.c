/*
 * A route is an optional jump (cr, nel, home, cup or tsl), then steps up or down, and then steps
 * left or right. Every route is costed, and the cheapest is taken.
 */
#include "src/bridge/motion.h"

#include <stdlib.h>

#define NO_JUMP CAP_COUNT

struct route {
    enum cap jump;
    int row, col; /* where the jump lands */
    bool retypes; /* move right by rewriting the characters that are on the screen */
    int cost;
};

static bool can_retype(const struct remote_screen *screen, int row, int from, int to)
{
    const struct caps *caps = screen->caps;
    const struct remote_cell *cells = remote_screen_row(screen, row);

    if (screen->alternate)
        return false;
    for (int col = from; col < to; col++) {
        uint8_t code = cells[col].code;

        if (code == CODE_ERASED ? caps->marks_erased : !ascii_printable(code))
            return false;
        if (caps->rendition == RENDITION_PEN && cells[col].style != screen->pen)
            return false;
    }
    return true;
}

/* Costs `route` as a way to (`row`, `col`), and stores it in `best` if it is cheaper. */
static void consider(const struct remote_screen *screen, struct route route, int row, int col,
                     struct route *best)
{
    const struct caps *caps = screen->caps;
    int down = row - route.row, right = col - route.col;

    route.cost = route.jump == NO_JUMP ? 0 : caps_cost(caps, route.jump, route.row, route.col);
    if (route.cost >= best->cost)
        return;
    route.cost += caps_repeat_cost(caps, down > 0 ? CAP_CUD1 : CAP_CUU1, abs(down), NULL);
    int across = caps_repeat_cost(caps, right > 0 ? CAP_CUF1 : CAP_CUB1, abs(right), NULL);

    route.retypes = right > 0 && right < across && can_retype(screen, row, route.col, col);
    route.cost += route.retypes ? right : across;
    if (route.cost < best->cost)
        *best = route;
}

static bool leaves_status_row(const struct remote_screen *screen, int row)
{
    return screen->row >= screen->caps->scroll_rows && row < screen->caps->scroll_rows;
}

static struct route find_route(const struct remote_screen *screen, int row, int col)
{
    const int scroll_rows = screen->caps->scroll_rows;
    struct route best = {.cost = COST_IMPOSSIBLE};

    if (!screen->lost && (screen->row < scroll_rows) == (row < scroll_rows)) {
        consider(screen, (struct route){NO_JUMP, screen->row, screen->col}, row, col, &best);
        consider(screen, (struct route){CAP_CR, screen->row, 0}, row, col, &best);
        if (row > screen->row)
            consider(screen, (struct route){CAP_NEL, screen->row + 1, 0}, row, col, &best);
    }
    if (row < scroll_rows) {
        consider(screen, (struct route){CAP_HOME, 0, 0}, row, col, &best);
        consider(screen, (struct route){CAP_CUP, row, col}, row, col, &best);
    } else {
        consider(screen, (struct route){CAP_TSL, row, 0}, row, col, &best);
    }
    return best;
}

int motion_cost(const struct remote_screen *screen, int row, int col)
{
    return find_route(screen, row, col).cost +
           (leaves_status_row(screen, row) ? caps_cost(screen->caps, CAP_FSL, 0, 0) : 0);
}

bool motion_go(struct remote_screen *screen, int row, int col)
{
    if (!screen->lost && screen->row == row && screen->col == col)
        return true;
    struct route route = find_route(screen, row, col);

    if (route.cost >= COST_IMPOSSIBLE)
        return false;
    if (leaves_status_row(screen, row))
        remote_screen_do(screen, CAP_FSL, 0, 0);
    if (route.jump != NO_JUMP)
        remote_screen_do(screen, route.jump, route.row, route.col);
    remote_screen_repeat(screen, row > route.row ? CAP_CUD1 : CAP_CUU1, abs(row - route.row));
    while (route.retypes && screen->col < col)
        remote_screen_put(screen, remote_screen_row(screen, row)[screen->col]);
    remote_screen_repeat(screen, col > screen->col ? CAP_CUF1 : CAP_CUB1, abs(col - screen->col));
    return true;
}
