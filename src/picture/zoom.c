/*
 * The picture is painted once in pixels, and each cell of the window is fitted to the rectangle
 * that it covers. A window's cells are taken to be twice as high as wide, so at a scale of one
 * column to a pixel each half block is one square pixel.
 */
#include "src/picture/zoom.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/picture/cell_fit.h"
#include "src/picture/crosshair.h"
#include "src/picture/raster.h"
#include "src/picture/rgb.h"

enum {
    /* The largest picture, in cells. The sum of all its pixels must fit in an int. */
    MAX_ROWS = 160,
    MAX_COLS = 400,
    MAX_PAN = 1000,
    PAN_SHARE = 8, /* one step pans by the window's size divided by this */
    BLUR = 4       /* the side in pixels of the square over which dithering is averaged */
};

/* The zoom steps, in window columns for each pixel. */
static const double scales[] = {0.125, 0.25, 0.5, 1, 2, 4, 8};

/* One direction of the view. The scaled picture is a whole number of the window's cells. */
struct axis {
    int pixels, cells; /* the picture's size */
    int window;        /* in cells */
    int first;         /* the picture's cell at the window's edge; negative for a margin */
    double centre;     /* the point of the picture that is in mid-window, from 0 to 1 */
    int pan;           /* steps not yet taken */
};

struct zoom {
    int steps;
    double scale;
    struct axis x, y;
    struct cell_fitter fitter;

    struct frame painted;
    struct line_detect *detector;
    uint32_t *pixels;
    /* The picture is scaled down, so `pixels` has its lines marked and its dithering blurred. */
    bool reduced;
};

struct zoom *zoom_new(void)
{
    struct zoom *zoom = xcalloc(1, sizeof *zoom);

    zoom->x.centre = zoom->y.centre = 0.5;
    zoom->detector = line_detect_new();
    return zoom;
}

void zoom_free(struct zoom *zoom)
{
    if (!zoom)
        return;
    frame_free(&zoom->painted);
    line_detect_free(zoom->detector);
    free(zoom->pixels);
    free(zoom);
}

static int add_within(int value, int more, int low, int high)
{
    return clamp_int(value + clamp_int(more, low - high, high - low), low, high);
}

void zoom_magnify(struct zoom *zoom, int steps)
{
    zoom->steps = add_within(zoom->steps, steps, 0, (int)COUNT(scales));
}

void zoom_pan(struct zoom *zoom, int right, int down)
{
    zoom->x.pan = add_within(zoom->x.pan, right, -MAX_PAN, MAX_PAN);
    zoom->y.pan = add_within(zoom->y.pan, down, -MAX_PAN, MAX_PAN);
}

/*
 * Sets the scale that lies zoom->steps above the one that fits the window. A step that would
 * magnify by 20% or less is skipped, unless it is the exact scale of 1.
 */
static void choose_scale(struct zoom *zoom, double fitting)
{
    int taken = 0;

    zoom->scale = fitting;
    for (size_t i = 0; i < COUNT(scales) && taken < zoom->steps; i++) {
        if (scales[i] > 1.2 * zoom->scale || (scales[i] == 1 && zoom->scale < 1)) {
            zoom->scale = scales[i];
            taken++;
        }
    }
    zoom->steps = taken;
}

static void scale_and_pan(struct axis *axis, double cells_to_a_pixel)
{
    axis->cells = max_int(1, (int)lround(axis->pixels * cells_to_a_pixel));

    int spare = axis->cells - axis->window;
    int wanted = (int)lround(axis->centre * axis->cells - axis->window / 2.0) +
                 axis->pan * max_int(1, axis->window / PAN_SHARE);

    axis->first = spare > 0 ? clamp_int(wanted, 0, spare) : spare / 2;
    if (axis->pan || axis->first != wanted)
        axis->centre = spare > 0 ? (axis->first + axis->window / 2.0) / axis->cells : 0.5;
    axis->pan = 0;
}

static struct span pixels_under(const struct axis *axis, int cell)
{
    return cell_fit_span(axis->first + cell, axis->cells, axis->pixels);
}

static int middle_pixel(const struct axis *axis, int cell)
{
    struct span span = pixels_under(axis, cell);

    return (span.from + span.to - 1) / 2;
}

static int cell_over(const struct axis *axis, int pixel)
{
    return (int)floor((clamp_int(pixel, -1, axis->pixels) + 0.5) * axis->cells / axis->pixels) -
           axis->first;
}

/* Returns the range of the window's cells that the picture covers. */
static struct span covered(const struct axis *axis)
{
    return (struct span){max_int(0, -axis->first),
                         min_int(axis->window, axis->cells - axis->first)};
}

/* A summed-area table: before[y][x] adds up the pixels above y and left of x, except lines. */
struct sums {
    struct rgb_sum before[TILE_HEIGHT + 1][TILE_WIDTH + 1];
};

static void add_up(struct sums *sums, const uint32_t *pixels, int stride)
{
    for (int y = 0; y < TILE_HEIGHT; y++) {
        struct rgb_sum row = {0};

        for (int x = 0; x < TILE_WIDTH; x++) {
            uint32_t pixel = pixels[y * stride + x];

            row = rgb_sum_add(row, rgb_sum_of(pixel, !(pixel & PIXEL_LINE)));
            sums->before[y + 1][x + 1] = rgb_sum_add(sums->before[y][x + 1], row);
        }
    }
}

static uint32_t mean_around(const struct sums *sums, int x, int y)
{
    int left = clamp_int(x - BLUR / 2, 0, TILE_WIDTH - BLUR);
    int top = clamp_int(y - BLUR / 2, 0, TILE_HEIGHT - BLUR);
    const struct rgb_sum *above = sums->before[top] + left,
                         *below = sums->before[top + BLUR] + left;

    return rgb_sum_mean(
        rgb_sum_subtract(rgb_sum_add(below[BLUR], above[0]), rgb_sum_add(below[0], above[BLUR])));
}

/*
 * Replaces the pixels of a cell, except lines, by a local mean, or by the cell's mean if it is
 * `tiled`. The window's cells do not line up with the pattern, which would otherwise cause moire.
 */
static void blur_dithering(uint32_t *pixels, int stride, bool tiled)
{
    struct sums sums = {0};

    add_up(&sums, pixels, stride);

    uint32_t mean = rgb_sum_mean(sums.before[TILE_HEIGHT][TILE_WIDTH]);

    for (int y = 0; y < TILE_HEIGHT; y++)
        for (int x = 0; x < TILE_WIDTH; x++)
            if (!(pixels[y * stride + x] & PIXEL_LINE))
                pixels[y * stride + x] = tiled ? mean : mean_around(&sums, x, y);
}

static const struct tile_analysis *analysis_at(const struct zoom *zoom, const struct cell *cell,
                                               int row, int col)
{
    static const struct tile_analysis text = {0};

    return cell->flags & CELL_PIXELS ? line_detect_at(zoom->detector, row, col) : &text;
}

static void paint_cell(struct zoom *zoom, const struct frame *frame, int row, int col, bool stale)
{
    struct cell cell = raster_cell(frame, row, col);
    const struct tile_analysis *analysis = analysis_at(zoom, &cell, row, col);
    int stride = zoom->x.pixels;
    uint32_t *pixels = zoom->pixels + row * TILE_HEIGHT * stride + col * TILE_WIDTH;

    if (!stale && !analysis->changed) {
        struct cell before = raster_cell(&zoom->painted, row, col);

        if (memcmp(&cell, &before, sizeof cell) == 0)
            return;
    }
    raster_paint(frame, row, col, pixels, stride);
    if (!zoom->reduced)
        return;
    cell_fit_mark_lines(&analysis->lines, pixels, stride);
    if (analysis->dithered)
        blur_dithering(pixels, stride, analysis->tiled);
}

static bool same_layout(const struct frame *a, const struct frame *b)
{
    return a->type == b->type && a->rows == b->rows && a->cols == b->cols &&
           raster_rows(a) == raster_rows(b) &&
           memcmp(a->palette, b->palette, sizeof a->palette) == 0;
}

static void paint(struct zoom *zoom, const struct frame *frame, bool reduced)
{
    bool stale = reduced != zoom->reduced || !same_layout(frame, &zoom->painted);

    zoom->reduced = reduced;
    if (stale)
        zoom->pixels = xreallocarray(zoom->pixels, (size_t)zoom->x.pixels * (size_t)zoom->y.pixels,
                                     sizeof *zoom->pixels);
    if (frame->tiles)
        line_detect_update(zoom->detector, frame);
    for (int row = 0; row < zoom->y.pixels / TILE_HEIGHT; row++)
        for (int col = 0; col < zoom->x.pixels / TILE_WIDTH; col++)
            paint_cell(zoom, frame, row, col, stale);
    frame_copy(&zoom->painted, frame);
}

static void divide(const struct axis *axis, int cell, int parts, struct span *spans)
{
    for (int part = 0; part < parts; part++)
        spans[part] =
            cell_fit_span((axis->first + cell) * parts + part, axis->cells * parts, axis->pixels);
}

static void fit_column(struct zoom *zoom, struct frame *window, int col)
{
    struct block_grid grid = block_grid_of(zoom->fitter.style.set);
    struct span across[BLOCK_MAX_COLS], down[BLOCK_MAX_ROWS], rows = covered(&zoom->y);
    struct patch patch = {zoom->pixels, zoom->x.pixels, across, down};
    int source_col = middle_pixel(&zoom->x, col) / TILE_WIDTH;

    divide(&zoom->x, col, grid.cols, across);
    for (int row = rows.from; row < rows.to; row++) {
        int source_row = middle_pixel(&zoom->y, row) / TILE_HEIGHT;
        struct cell source = raster_cell(&zoom->painted, source_row, source_col);
        struct cell *cell = frame_cell(window, row, col);

        divide(&zoom->y, row, grid.rows, down);
        patch.background = colour_to_rgb(source.bg, 0);
        patch.dithered =
            zoom->reduced && analysis_at(zoom, &source, source_row, source_col)->dithered;

        struct fitted_cell fitted = cell_fit_patch(&zoom->fitter, &patch);

        *cell = (struct cell){
            .glyph = fitted.glyph, .fg = fitted.fg, .bg = fitted.bg, .flags = CELL_PIXELS};
    }
}

static void map_cursor(const struct zoom *zoom, const struct frame *frame, struct frame *window)
{
    struct cursor *cursor = &window->cursor;

    *cursor = frame->cursor;
    if (!cursor->visible)
        return;
    cursor->row = cell_over(&zoom->y, cursor->row * TILE_HEIGHT + TILE_HEIGHT / 2);
    cursor->col = cell_over(&zoom->x, cursor->col * TILE_WIDTH + TILE_WIDTH / 2);
    cursor->visible = cursor->row >= 0 && cursor->row < window->rows && cursor->col >= 0 &&
                      cursor->col < window->cols;
}

/* Lays out a window of `cols` by `rows` units, of which a pixel at a scale of 1 is `wide` by
 * `high`. */
static void lay_out(struct zoom *zoom, const struct frame *frame, int cols, int rows, double wide,
                    double high)
{
    zoom->x.pixels = min_int(frame->cols, MAX_COLS) * TILE_WIDTH;
    zoom->y.pixels = min_int(raster_rows(frame), MAX_ROWS) * TILE_HEIGHT;
    zoom->x.window = cols;
    zoom->y.window = rows;
    choose_scale(zoom, fmin(cols / wide / zoom->x.pixels, rows / high / zoom->y.pixels));
    scale_and_pan(&zoom->x, zoom->scale * wide);
    scale_and_pan(&zoom->y, zoom->scale * high);
}

struct rectangle zoom_place(struct zoom *zoom, const struct frame *frame, int width, int height)
{
    lay_out(zoom, frame, width, height, TILE_WIDTH, TILE_WIDTH);
    return (struct rectangle){-zoom->x.first, -zoom->y.first, zoom->x.cells, zoom->y.cells};
}

void zoom_draw(struct zoom *zoom, const struct frame *frame, struct block_style style,
               struct frame *window, int rows, int cols)
{
    frame_reset(window, clamp_int(rows, 1, FRAME_MAX_ROWS), clamp_int(cols, 1, FRAME_MAX_COLS));
    window->type = frame->type;
    if (frame->rows == 0 || frame->cols == 0)
        return;
    lay_out(zoom, frame, window->cols, window->rows, 1, 0.5);

    bool reduced = zoom->scale < (style.set == BLOCKS_ASCII ? 2 : 1);

    /* A magnified pixel is a whole number of half cells high, which sextants cannot show. */
    if (!reduced && style.set == BLOCKS_SEXTANT)
        style.set = BLOCKS_QUADRANT;
    cell_fit_set_style(&zoom->fitter, style);
    paint(zoom, frame, reduced);
    for (int col = covered(&zoom->x).from; col < covered(&zoom->x).to; col++)
        fit_column(zoom, window, col);
    map_cursor(zoom, frame, window);
    if (frame->crosshair.shown)
        crosshair_draw(window, cell_over(&zoom->y, frame->crosshair.y),
                       cell_over(&zoom->x, frame->crosshair.x), style);
    cell_fit_finish(window);
}

bool zoom_locate(const struct zoom *zoom, int row, int col, int *x, int *y)
{
    struct span rows = covered(&zoom->y), cols = covered(&zoom->x);

    if (row < rows.from || row >= rows.to || col < cols.from || col >= cols.to)
        return false;
    *x = middle_pixel(&zoom->x, col);
    *y = middle_pixel(&zoom->y, row);
    return true;
}

static void describe_axis(const struct axis *axis, char name, char *text, size_t size)
{
    struct span cells = covered(axis);

    if (cells.from < cells.to)
        string_append(text, size, "  %c %d-%d", name, pixels_under(axis, cells.from).from,
                      pixels_under(axis, cells.to - 1).to - 1);
}

void zoom_describe(const struct zoom *zoom, char *text, size_t size)
{
    if (size == 0)
        return;
    if (zoom->steps == 0) {
        snprintf(text, size, "zoom fit");
        return;
    }
    snprintf(text, size, "zoom %gx", zoom->scale * TILE_WIDTH);
    describe_axis(&zoom->x, 'x', text, size);
    describe_axis(&zoom->y, 'y', text, size);
}
