/* Converts the cells of a frame that hold pixels, and keeps the results for the next frame. */
#include "src/picture/blocks.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/picture/cell_fit.h"
#include "src/picture/crosshair.h"
#include "src/picture/raster.h"

struct result {
    struct fitted_cell fitted;
    uint32_t background;
};

struct blocks {
    struct line_detect *detector;
    struct cell_fitter fitter;
    struct span across[BLOCK_MAX_COLS], down[BLOCK_MAX_ROWS];
    uint32_t palette[FRAME_PALETTE_SIZE];
    struct result *results; /* by cell */
    int cells;
    size_t converted;
};

struct blocks *blocks_new(void)
{
    struct blocks *blocks = xcalloc(1, sizeof *blocks);

    blocks->detector = line_detect_new();
    return blocks;
}

void blocks_free(struct blocks *blocks)
{
    if (!blocks)
        return;
    line_detect_free(blocks->detector);
    free(blocks->results);
    free(blocks);
}

size_t blocks_converted(const struct blocks *blocks)
{
    return blocks->converted;
}

/* Sets up `blocks` for `frame` and `style`. Returns whether all saved results are out of date. */
static bool prepare(struct blocks *blocks, const struct frame *frame, struct block_style style)
{
    struct block_grid grid = block_grid_of(style.set);
    bool stale = cell_fit_set_style(&blocks->fitter, style) ||
                 memcmp(blocks->palette, frame->palette, sizeof blocks->palette) != 0;

    memcpy(blocks->palette, frame->palette, sizeof blocks->palette);
    if (blocks->cells != frame->rows * frame->cols) {
        blocks->cells = frame->rows * frame->cols;
        free(blocks->results);
        blocks->results = xcalloc((size_t)blocks->cells, sizeof *blocks->results);
    }
    for (int col = 0; col < grid.cols; col++)
        blocks->across[col] = cell_fit_span(col, grid.cols, TILE_WIDTH);
    for (int row = 0; row < grid.rows; row++)
        blocks->down[row] = cell_fit_span(row, grid.rows, TILE_HEIGHT);
    return stale;
}

/* Returns whether the result of the cell to the left can be reused, which is the usual case. */
static bool same_as_left(const struct blocks *blocks, const struct frame *frame, int row, int col)
{
    if (col == 0 || !(frame_cell(frame, row, col - 1)->flags & CELL_PIXELS))
        return false;

    const struct result *result = &blocks->results[row * frame->cols + col];

    return result->background == result[-1].background &&
           line_detect_alike(blocks->detector, row, col - 1, col);
}

static struct fitted_cell fit_cell(struct blocks *blocks, const struct frame *frame, int row,
                                   int col, uint32_t background)
{
    const struct tile_analysis *analysis = line_detect_at(blocks->detector, row, col);
    uint32_t pixels[TILE_HEIGHT * TILE_WIDTH];
    struct patch patch = {pixels,     TILE_WIDTH,         blocks->across, blocks->down,
                          background, analysis->dithered, analysis->tiled};

    raster_paint(frame, row, col, pixels, TILE_WIDTH);
    cell_fit_mark_lines(&analysis->lines, pixels, TILE_WIDTH);
    return cell_fit_patch(&blocks->fitter, &patch);
}

static void convert_cell(struct blocks *blocks, struct frame *frame, int row, int col, bool stale)
{
    struct cell *cell = frame_cell(frame, row, col);
    struct result *result = &blocks->results[row * frame->cols + col];
    uint32_t background = colour_to_rgb(cell->bg, 0);

    if (stale || line_detect_at(blocks->detector, row, col)->changed ||
        background != result->background) {
        result->background = background;
        result->fitted = same_as_left(blocks, frame, row, col)
                             ? result[-1].fitted
                             : fit_cell(blocks, frame, row, col, background);
        blocks->converted++;
    }
    cell->glyph = result->fitted.glyph;
    if (result->fitted.fg != COLOUR_DEFAULT)
        cell->fg = result->fitted.fg;
    if (result->fitted.bg != COLOUR_DEFAULT)
        cell->bg = result->fitted.bg;
}

void blocks_convert(struct blocks *blocks, struct frame *frame, struct block_style style)
{
    bool has_pixels = frame_has_pixels(frame);

    blocks->converted = 0;
    if (has_pixels || frame->crosshair.shown)
        frame_remove_stamps(frame);
    if (has_pixels) {
        bool stale = prepare(blocks, frame, style);

        line_detect_update(blocks->detector, frame);
        for (int row = 0; row < frame->rows; row++)
            for (int col = 0; col < frame->cols; col++)
                if (frame_cell(frame, row, col)->flags & CELL_PIXELS)
                    convert_cell(blocks, frame, row, col, stale);
    }
    if (frame->crosshair.shown)
        crosshair_draw(frame, frame->crosshair.y / TILE_HEIGHT, frame->crosshair.x / TILE_WIDTH,
                       style);
    if (has_pixels || frame->crosshair.shown)
        cell_fit_finish(frame);
}
