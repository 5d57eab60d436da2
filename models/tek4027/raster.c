/*
 * Rasterises vectors and filled shapes. Each is clipped first, so that the time taken depends on
 * the size of the region and not on the size of the coordinates. Pixels are also drawn under text,
 * but a cell that holds a character hides them until the region is erased.
 */
#include <stdlib.h>

#include "models/tek4027/tek4027.h"

enum { MAX_WIDTH = TEK_COLS * TILE_WIDTH, MAX_HEIGHT = TEK_SCROLL_ROWS * TILE_HEIGHT };
enum { SOLID = 0xffff, DASH_BITS = 16 };

/* One scan line's edge crossings: a bit is set at each x where a filled span begins or ends. */
struct tek_crossings {
    uint64_t bits[MAX_WIDTH / 64 + 1];
};

struct raster {
    struct tek_row *const *bottom; /* the region's last row */
    int col, width, height;
    const struct tek_tile *ink;
    struct model *model;
};

/*
 * Bresenham's algorithm: `value` tracks one coordinate of a straight line, to the nearest pixel, as
 * the other coordinate increases by one at each step.
 */
struct slope {
    int64_t value, step;
    int direction;
    uint64_t error, fraction, run;
};

static struct raster raster_of(struct tek *tek, int ink)
{
    const struct tek_region *region = &tek->graphics.region;

    return (struct raster){tek->workspace.rows + region->row + region->rows - 1,
                           region->col,
                           region->cols * TILE_WIDTH,
                           region->rows * TILE_HEIGHT,
                           &tek->graphics.inks[ink],
                           &tek->model};
}

/*
 * Returns the slope of a line that goes from `from` to `to` in `run` steps, advanced by `skipped`
 * steps. Both factors of the product are below 2^32, so it cannot overflow.
 */
static struct slope slope_at(int64_t from, int64_t to, int64_t run, int64_t skipped)
{
    uint64_t rise = (uint64_t)llabs(to - from), steps = run > 0 ? (uint64_t)run : 1;
    uint64_t climbed = rise * (uint64_t)skipped + steps / 2;
    int direction = to < from ? -1 : 1;

    return (struct slope){from + direction * (int64_t)(climbed / steps),
                          direction * (int64_t)(rise / steps),
                          direction,
                          climbed % steps,
                          rise % steps,
                          steps};
}

static inline void slope_advance(struct slope *slope)
{
    slope->error += slope->fraction;

    bool carries = slope->error >= slope->run;

    slope->error -= carries ? slope->run : 0;
    slope->value += slope->step + (carries ? slope->direction : 0);
}

/* Returns the pixel words of scan line `y`, and stores the ink's word for it in `ink`. */
static inline uint32_t *scanline_at(const struct raster *raster, unsigned y, uint32_t *ink)
{
    struct tek_row *row = *(raster->bottom - y / TILE_HEIGHT);
    unsigned scanline = TILE_HEIGHT - 1 - y % TILE_HEIGHT;

    if (!row->has_pixels)
        tek_row_add_pixels(row);
    *ink = raster->ink->rows[scanline];
    return row->pixels->rows[scanline] + raster->col;
}

static inline void blend(uint32_t *word, uint32_t ink, uint32_t mask)
{
    *word ^= (*word ^ ink) & mask;
}

static inline void draw_pixel(const struct raster *raster, int64_t x, int64_t y)
{
    uint32_t ink;

    if (x < 0 || x >= raster->width || y < 0 || y >= raster->height)
        return;

    uint32_t *scanline = scanline_at(raster, (unsigned)y, &ink);

    blend(&scanline[(unsigned)x / TILE_WIDTH], ink, 0xfU << (unsigned)x % TILE_WIDTH * 4);
}

/* Fills scan line `y` from `left` to `right` inclusive. Both must be within the region. */
static void draw_span(const struct raster *raster, int y, unsigned left, unsigned right)
{
    uint32_t ink, *scanline = scanline_at(raster, (unsigned)y, &ink);
    uint32_t *first = scanline + left / TILE_WIDTH, *last = scanline + right / TILE_WIDTH;
    uint32_t from_left = UINT32_MAX << left % TILE_WIDTH * 4;
    uint32_t to_right = UINT32_MAX >> (TILE_WIDTH - 1 - right % TILE_WIDTH) * 4;

    if (first == last) {
        blend(first, ink, from_left & to_right);
        return;
    }
    blend(first, ink, from_left);
    tek_fill_words(first + 1, (int)(last - first - 1), ink);
    blend(last, ink, to_right);
}

static bool both_outside(int32_t a, int32_t b, int size)
{
    return (a < 0 && b < 0) || (a >= size && b >= size);
}

/*
 * Draws one vector. It always steps up the longer axis, so that drawing the vector in reverse
 * covers the same pixels. `phase` is the position in the dash pattern at `from`. Returns the
 * position at `to`.
 */
static uint64_t draw_segment(const struct raster *raster, struct tek_point from,
                             struct tek_point to, unsigned dashes, uint64_t phase)
{
    int64_t across = llabs((int64_t)to.x - from.x), up = llabs((int64_t)to.y - from.y);
    bool steep = up > across;
    int64_t run = steep ? up : across, origin = steep ? from.y : from.x;
    bool backward = steep ? to.y < from.y : to.x < from.x;
    struct tek_point low = backward ? to : from, high = backward ? from : to;
    int start = steep ? low.y : low.x, first = max_int(start, 0);
    int last = steep ? min_int(high.y, raster->height - 1) : min_int(high.x, raster->width - 1);

    if (both_outside(from.x, to.x, raster->width) || both_outside(from.y, to.y, raster->height))
        return phase + (uint64_t)run;
    if (up == 0 && dashes == SOLID) {
        draw_span(raster, from.y, (unsigned)first, (unsigned)last);
    } else {
        struct slope slope =
            slope_at(steep ? low.x : low.y, steep ? high.x : high.y, run, (int64_t)first - start);

        tek_work(raster->model, last - first + 1, TEK_WORK_PIXEL);
        for (int at = first; at <= last; at++, slope_advance(&slope))
            if (dashes << (phase + (uint64_t)llabs(at - origin)) % DASH_BITS & 0x8000)
                draw_pixel(raster, steep ? slope.value : at, steep ? at : slope.value);
    }
    return phase + (uint64_t)run;
}

void tek_raster_stroke(struct tek *tek, const struct tek_point *path, int count, bool closed,
                       int ink, int style)
{
    static const uint16_t dashes[] = {
        [TEK_STYLE_SOLID] = SOLID, 0xff00, 0xaaaa, 0xf0f0, 0xfff0, 0xff18, 0xcccc, 0xfccc,
        [TEK_STYLE_ERASE] = SOLID};
    struct raster raster = raster_of(tek, style == TEK_STYLE_ERASE ? TEK_BACKGROUND : ink);
    uint64_t phase = 0;

    tek_work(&tek->model, count, TEK_WORK_VERTEX);
    for (int i = 0; i < count; i++) {
        if (style == TEK_STYLE_POINTS)
            draw_pixel(&raster, path[i].x, path[i].y);
        else if (i + 1 < count || closed)
            phase = draw_segment(&raster, path[i], path[i + 1 < count ? i + 1 : 0], dashes[style],
                                 phase);
    }
}

/* Finds the scan lines [*first, *end) that an edge crosses, not counting the edge's top one. */
static void scanlines_crossed(const struct raster *raster, struct tek_point a, struct tek_point b,
                              int *first, int *end)
{
    *first = clamp_int(min_int(a.y, b.y), 0, raster->height);
    *end = clamp_int(max_int(a.y, b.y), 0, raster->height);
}

static void mark_edge(const struct raster *raster, struct tek_crossings *rows, struct tek_point a,
                      struct tek_point b)
{
    struct tek_point low = a.y < b.y ? a : b, high = a.y < b.y ? b : a;
    int y, end;

    scanlines_crossed(raster, a, b, &y, &end);
    if (y == end)
        return;

    struct slope slope = slope_at(low.x, high.x, (int64_t)high.y - low.y, (int64_t)y - low.y);

    for (; y < end; y++, slope_advance(&slope)) {
        unsigned x = (unsigned)clamp_int((int32_t)slope.value, 0, raster->width);

        rows[y].bits[x / 64] ^= UINT64_C(1) << x % 64;
    }
}

/* Fills between pairs of crossings (the even-odd rule), and clears the crossings. */
static void fill_scanline(const struct raster *raster, struct tek_crossings *scanline, int y)
{
    unsigned left = 0;
    bool inside = false;

    for (unsigned word = 0; word < COUNT(scanline->bits); word++) {
        for (uint64_t bits = scanline->bits[word]; bits; bits &= bits - 1) {
            unsigned x = word * 64 + (unsigned)__builtin_ctzll(bits);

            if (inside)
                draw_span(raster, y, left, x - 1);
            left = x;
            inside = !inside;
        }
        scanline->bits[word] = 0;
    }
}

void tek_raster_fill(struct tek *tek, const struct tek_point *path, int count, int ink)
{
    struct raster raster = raster_of(tek, ink);
    int bottom = raster.height, top = 0;

    for (int i = 0, before = count - 1; i < count; before = i++) {
        int first, end;

        scanlines_crossed(&raster, path[before], path[i], &first, &end);
        bottom = min_int(bottom, first);
        top = max_int(top, end);
        tek_work(&tek->model, end - first, TEK_WORK_CROSSING);
    }
    tek_work(&tek->model, count, TEK_WORK_VERTEX);
    tek_work(&tek->model, max_int(top - bottom, 0), TEK_WORK_SCANLINE);
    if (!tek->graphics.crossings)
        tek->graphics.crossings = must_calloc(MAX_HEIGHT, sizeof(struct tek_crossings));
    for (int i = 0, before = count - 1; i < count; before = i++)
        mark_edge(&raster, tek->graphics.crossings, path[before], path[i]);
    for (int y = bottom; y < top; y++)
        fill_scanline(&raster, &tek->graphics.crossings[y], y);
}

struct tek_point tek_raster_nearest(const struct tek_region *region, struct tek_point point)
{
    return (struct tek_point){clamp_int(point.x, 0, region->cols * TILE_WIDTH - 1),
                              clamp_int(point.y, 0, region->rows * TILE_HEIGHT - 1)};
}

bool tek_raster_locate(const struct tek_region *region, struct tek_point point, int *row, int *col)
{
    struct tek_point within = tek_raster_nearest(region, point);

    *row = region->row + region->rows - 1 - within.y / TILE_HEIGHT;
    *col = region->col + within.x / TILE_WIDTH;
    return within.x == point.x && within.y == point.y;
}

int tek_raster_colour(const struct tek *tek, struct tek_point point)
{
    int number, col;

    if (!tek_raster_locate(&tek->graphics.region, point, &number, &col))
        return TEK_BACKGROUND;

    const struct tek_row *row = tek->workspace.rows[number];

    if (!row->has_pixels || row->cells[col] != TEK_CELL_PIXELS)
        return TEK_BACKGROUND;
    return tek_word_pixel(row->pixels->rows[TILE_HEIGHT - 1 - point.y % TILE_HEIGHT][col],
                          point.x % TILE_WIDTH);
}
