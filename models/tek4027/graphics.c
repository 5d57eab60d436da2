/* The graphic region, and the commands that draw in it. */
#include <math.h>

#include "models/tek4027/tek4027.h"

enum { FULL_TURN = 360, DEFAULT_STEP = 4 };

static int32_t saturate(int64_t value)
{
    return value > INT32_MAX ? INT32_MAX : value < -INT32_MAX ? -INT32_MAX : (int32_t)value;
}

int64_t tek_graphics_scale(const struct tek *tek, int64_t coordinate)
{
    return tek->graphics.shrink ? coordinate * 5 / 8 : coordinate;
}

static void flood(struct tek *tek, struct tek_region region, int ink)
{
    bool is_cheap = ink == TEK_BACKGROUND && region.cols == TEK_COLS;

    tek_work(&tek->model, region.rows, is_cheap ? TEK_WORK_BLANKING : TEK_WORK_FLOOD);
    for (int row = region.row; row < region.row + region.rows; row++)
        tek_row_flood(tek_scroll_row(&tek->workspace, row), region.col, region.col + region.cols,
                      ink == TEK_BACKGROUND ? NULL : &tek->graphics.inks[ink]);
}

void tek_graphics_drop_region(struct tek *tek)
{
    tek->graphics.region.defined = false;
    tek->crosshair.shown = tek->crosshair.has_anchor = false;
    tek->plot.mode = TEK_ALPHA;
    tek->plot.after_escape = false;
    tek->cut_short = false;
}

bool tek_graphics_region(struct tek *tek, const struct tek_call *call)
{
    int top = min_int(call->parameters[0].value, TEK_SCROLL_ROWS);
    int bottom = min_int(call->parameters[1].value, TEK_SCROLL_ROWS);
    int left = tek_argument(call, 2, 1), right = min_int(tek_argument(call, 3, TEK_COLS), TEK_COLS);

    if (!tek_has_workspace(tek) || top < 1 || bottom < top || left < 1 || right < left)
        return false;

    struct tek_region region = {true, top - 1, bottom - top + 1, left - 1, right - left + 1};

    flood(tek, region, TEK_BACKGROUND);
    buffer_free(&tek->plot.missed);
    tek->plot.automatic = false;
    tek->graphics.region = region;
    tek->graphics.beam = (struct tek_point){0, 0};
    tek->crosshair.has_anchor = false;
    return true;
}

bool tek_graphics_erase(struct tek *tek, int ink)
{
    if (!tek->graphics.region.defined || ink < 0)
        return false;
    flood(tek, tek->graphics.region, ink);
    return true;
}

static void stroke(struct tek *tek, const struct tek_point *path, int count)
{
    tek_raster_stroke(tek, path, count, false, tek->graphics.ink, tek->graphics.style);
}

void tek_graphics_join(struct tek *tek, struct tek_point from, struct tek_point to)
{
    stroke(tek, (struct tek_point[]){from, to}, 2);
}

/* Fills the path, including its edge, and then draws the outline over that edge. */
static void fill_path(struct tek *tek, int count)
{
    const struct tek_graphics *graphics = &tek->graphics;
    int ink = graphics->style == TEK_STYLE_ERASE ? TEK_BACKGROUND : graphics->ink;

    tek_raster_fill(tek, graphics->path, count, ink);
    if (graphics->style != TEK_STYLE_SOLID)
        tek_raster_stroke(tek, graphics->path, count, true, ink, TEK_STYLE_SOLID);
    tek_raster_stroke(tek, graphics->path, count, true, graphics->outline_ink, graphics->style);
}

/*
 * Reads a command's coordinates into `path`, and returns the number of points. Relative coordinates
 * are summed before they are scaled, so that rounding errors do not accumulate.
 */
static int read_path(struct tek *tek, const struct tek_call *call, bool relative)
{
    struct tek_graphics *graphics = &tek->graphics;
    struct tek_point origin = relative ? graphics->beam : (struct tek_point){0, 0};
    int count = graphics->region.defined ? call->count / 2 : 0;
    int64_t x = 0, y = 0;

    for (int i = 0; i < count; i++) {
        x = (relative ? x : 0) + call->parameters[2 * i].value;
        y = (relative ? y : 0) + call->parameters[2 * i + 1].value;
        graphics->path[i] = (struct tek_point){saturate(origin.x + tek_graphics_scale(tek, x)),
                                               saturate(origin.y + tek_graphics_scale(tek, y))};
    }
    return count;
}

static bool vector(struct tek *tek, int count)
{
    if (count == 0)
        return false;
    if (count > 1 || tek->graphics.style == TEK_STYLE_POINTS)
        stroke(tek, tek->graphics.path, count);
    tek->graphics.beam = tek->graphics.path[count - 1];
    return true;
}

bool tek_graphics_vector(struct tek *tek, const struct tek_call *call)
{
    return vector(tek, read_path(tek, call, false));
}

bool tek_graphics_relative_vector(struct tek *tek, const struct tek_call *call)
{
    return vector(tek, read_path(tek, call, true));
}

static bool polygon(struct tek *tek, int count)
{
    if (count == 0)
        return false;
    fill_path(tek, count);
    tek->graphics.beam = tek->graphics.path[0];
    return true;
}

bool tek_graphics_polygon(struct tek *tek, const struct tek_call *call)
{
    return polygon(tek, read_path(tek, call, false));
}

bool tek_graphics_relative_polygon(struct tek *tek, const struct tek_call *call)
{
    return polygon(tek, read_path(tek, call, true));
}

static struct tek_point on_circle(struct tek_point centre, int64_t radius, int degrees)
{
    double angle = degrees % FULL_TURN * (2 * M_PI / FULL_TURN);

    return (struct tek_point){saturate(centre.x + llround((double)radius * cos(angle))),
                              saturate(centre.y + llround((double)radius * sin(angle)))};
}

/*
 * Returns an arc's extent in degrees. Arcs run anticlockwise, so an end angle that is less than the
 * start angle lies in the next turn.
 */
static int sweep_of(const struct tek_call *call)
{
    int64_t sweep = (int64_t)tek_argument(call, 2, FULL_TURN) - tek_argument(call, 1, 0);

    if (sweep < 0)
        return (int)(sweep % FULL_TURN + FULL_TURN);
    return sweep < FULL_TURN ? (int)sweep : FULL_TURN;
}

/* Computes the points of an arc into `path`. Returns their number, or 0 on failure. */
static int read_arc(struct tek *tek, const struct tek_call *call)
{
    struct tek_graphics *graphics = &tek->graphics;
    int64_t radius = tek_graphics_scale(tek, call->parameters[0].value);
    int start = tek_argument(call, 1, 0) % FULL_TURN + FULL_TURN, sweep = sweep_of(call);
    /* The parser drops fractions, so a step such as 0.5 arrives as 0 and is raised to 1. */
    int step = clamp_int(tek_argument(call, 3, DEFAULT_STEP), 1, FULL_TURN);

    if (!graphics->region.defined || call->parameters[0].value < 0 || tek_argument(call, 3, 0) < 0)
        return 0;

    int count = (sweep + step - 1) / step + 1;

    tek_work(&tek->model, count, TEK_WORK_VERTEX);
    for (int i = 0; i < count; i++)
        graphics->path[i] = on_circle(graphics->beam, radius, start + min_int(i * step, sweep));
    return count;
}

bool tek_graphics_circle(struct tek *tek, const struct tek_call *call)
{
    int count = read_arc(tek, call);

    if (count > 0)
        stroke(tek, tek->graphics.path, count);
    return count > 0;
}

bool tek_graphics_pie(struct tek *tek, const struct tek_call *call)
{
    int count = read_arc(tek, call);

    if (count == 0)
        return false;
    if (sweep_of(call) < FULL_TURN)
        tek->graphics.path[count++] = tek->graphics.beam;
    fill_path(tek, count);
    return true;
}

bool tek_graphics_line(struct tek *tek, const struct tek_call *call)
{
    int32_t style = tek_argument(call, 0, TEK_STYLE_SOLID);

    if (tek_is_word(call, 0, 'P'))
        style = TEK_STYLE_POINTS;
    else if (tek_is_word(call, 0, 'E'))
        style = TEK_STYLE_ERASE;
    else if (style < TEK_STYLE_SOLID || style > TEK_STYLE_LAST_DASHED)
        return false;
    tek->graphics.style = style;
    return true;
}

static void write_at_beam(struct tek *tek, uint8_t code)
{
    struct tek_graphics *graphics = &tek->graphics;
    int number, col;

    if (tek_raster_locate(&graphics->region, graphics->beam, &number, &col)) {
        struct tek_row *row = tek->workspace.rows[number];

        row->cells[col] =
            (uint16_t)(code | TEK_CELL_STYLED | graphics->string_visual << TEK_CELL_VISUAL_SHIFT);
        row->length = max_int(row->length, col + 1);
    }
    graphics->beam.x = saturate((int64_t)graphics->beam.x + TILE_WIDTH);
}

bool tek_graphics_string(struct tek *tek, const struct tek_call *call)
{
    if (!tek->graphics.region.defined)
        return false;
    for (size_t i = 0; i < call->length; i++) {
        if (call->string[i] == ASCII_BEL)
            tek->model.bells++;
        else if (ascii_printable(call->string[i]))
            write_at_beam(tek, call->string[i]);
    }
    return true;
}

bool tek_graphics_shrink(struct tek *tek, const struct tek_call *call)
{
    tek->graphics.shrink = !tek_is_word(call, 0, 'N') && !tek_is_word(call, 0, 'H');
    return true;
}
