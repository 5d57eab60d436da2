/* Graphic input with the crosshair. Its position is the beam's, so moving it moves the beam. */
#include "models/tek4027/tek4027.h"

/*
 * An arrow key that repeats within REPEAT_GAP is being held down. Its step then grows by one pixel
 * every REPEATS_PER_PIXEL repeats, up to TOP_SPEED pixels.
 */
#define REPEAT_GAP (100 * MILLISECOND)
enum { REPEATS_PER_PIXEL = 4, TOP_SPEED = 8 };

static struct tek_point position(const struct tek *tek)
{
    return tek_raster_nearest(&tek->graphics.region, tek->graphics.beam);
}

/* Moves the crosshair, and rolls the window to keep it in view if the region is taller. */
static void move_to(struct tek *tek, struct tek_point point)
{
    struct tek_scroll *workspace = &tek->workspace;
    int row, col;

    tek->graphics.beam = tek_raster_nearest(&tek->graphics.region, point);
    tek_raster_locate(&tek->graphics.region, point, &row, &col);
    tek_scroll_roll(workspace,
                    clamp_int(workspace->top, row - workspace->height + 1, row) - workspace->top);
}

bool tek_crosshair_show(struct tek *tek, int32_t reports, bool as_4010)
{
    if (!tek->graphics.region.defined)
        return false;
    tek->crosshair.shown = true;
    tek->crosshair.reports = reports;
    tek->crosshair.as_4010 = as_4010;
    move_to(tek, tek->graphics.beam);
    return true;
}

bool tek_crosshair_enable(struct tek *tek, const struct tek_call *call)
{
    return tek_argument(call, 0, 1) > 0 && tek_crosshair_show(tek, tek_argument(call, 0, 0), false);
}

bool tek_crosshair_disable(struct tek *tek, const struct tek_call *call)
{
    (void)call;
    tek->crosshair.shown = false;
    return true;
}

bool tek_crosshair_toggle(struct tek *tek, const struct tek_call *call)
{
    return (tek->crosshair.shown ? tek_crosshair_disable : tek_crosshair_enable)(tek, call);
}

bool tek_crosshair_ink(struct tek *tek, const struct tek_call *call)
{
    tek->crosshair.inking = !tek_is_word(call, 0, 'N');
    tek->crosshair.has_anchor = false;
    return true;
}

static int speed(struct tek *tek)
{
    struct tek_crosshair *crosshair = &tek->crosshair;
    int64_t gap = tek->model.now - crosshair->last_move;

    if (gap <= 0 || gap > REPEAT_GAP)
        crosshair->repeats = 0;
    else if (crosshair->repeats < (TOP_SPEED - 1) * REPEATS_PER_PIXEL)
        crosshair->repeats++;
    crosshair->last_move = tek->model.now;
    return 1 + crosshair->repeats / REPEATS_PER_PIXEL;
}

bool tek_crosshair_move(struct tek *tek, int key)
{
    int arrow = key & ~TEK_KEY_FAST;
    int right = (arrow == TEK_P(6)) - (arrow == TEK_P(4));
    int up = (arrow == TEK_P(8)) - (arrow == TEK_P(2));
    struct tek_point point = position(tek);

    if (right == 0 && up == 0)
        return false;

    int step = key == arrow ? speed(tek) : right ? TILE_WIDTH : TILE_HEIGHT;

    move_to(tek, (struct tek_point){point.x + right * step, point.y + up * step});
    return true;
}

void tek_crosshair_report(struct tek *tek, uint8_t key)
{
    struct tek_crosshair *crosshair = &tek->crosshair;
    bool last = crosshair->reports > 0 && --crosshair->reports == 0;

    tek->graphics.beam = position(tek);
    if (crosshair->as_4010)
        tek_report_crosshair_4010(tek, key);
    else
        tek_report_crosshair(tek, key, last);
    if (crosshair->inking && crosshair->has_anchor)
        tek_graphics_join(tek, crosshair->anchor, tek->graphics.beam);
    crosshair->anchor = tek->graphics.beam;
    crosshair->has_anchor = true;
    crosshair->shown = !last;
}

/* Returns the position on the screen of the region's lower left pixel. */
static struct tek_point origin(const struct tek *tek)
{
    const struct tek_region *region = &tek->graphics.region;

    return (struct tek_point){region->col * TILE_WIDTH,
                              (region->row + region->rows - tek->workspace.top) * TILE_HEIGHT - 1};
}

void tek_point(struct model *model, int x, int y)
{
    struct tek *tek = (struct tek *)model;

    if (!tek->crosshair.shown)
        return;
    x = clamp_int(x, 0, TEK_COLS * TILE_WIDTH - 1);
    y = clamp_int(y, 0, tek->workspace.height * TILE_HEIGHT - 1);
    move_to(tek, (struct tek_point){x - origin(tek).x, origin(tek).y - y});
}

struct crosshair tek_crosshair_on_screen(const struct tek *tek)
{
    int x = origin(tek).x + position(tek).x, y = origin(tek).y - position(tek).y;

    if (!tek->crosshair.shown || y < 0 || y >= tek->workspace.height * TILE_HEIGHT)
        return (struct crosshair){0};
    return (struct crosshair){true, x, y};
}
