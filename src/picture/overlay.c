/* Finds the cells of a terminal whose pixels are out of date, and joins them into patches. */
#include "src/picture/overlay.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/picture/kitty.h"
#include "src/picture/raster.h"
#include "src/picture/rgb.h"
#include "src/picture/scale.h"
#include "src/picture/sixel.h"

/*
 * The largest patch, in pixels. xterm cuts an image at 1000, and nothing else can be drawn while a
 * patch is on its way.
 */
enum { MAX_PATCH_WIDTH = 1000, MAX_PATCH_HEIGHT = 256 };
enum { CURSOR_HEIGHT = 2, TILE_PIXELS = TILE_WIDTH * TILE_HEIGHT };
/* A tile is a pattern if its colour changes this often both across and down. Lines change less. */
enum { PATTERN_CHANGES = TILE_PIXELS / 3 };

struct overlay_cell {
    bool stale;
    uint32_t image; /* the id of the topmost kitty image in the cell, or 0 */
};

struct overlay {
    struct pixel_terminal terminal;
    struct image source, patch;
    uint32_t background;
    struct rectangle place;
    struct frame window;
    struct overlay_cell *cells; /* of `window` */
    int next_row; /* where the search for a patch goes on, so that every row gets its turn */
    uint32_t last_id;
    struct buffer deletions; /* kitty commands that are due before the next patch */
};

static struct overlay_cell *cell_at(const struct overlay *overlay, int row, int col)
{
    return &overlay->cells[row * overlay->window.cols + col];
}

static bool has_pixels(const struct frame *window, int row, int col)
{
    return frame_cell(window, row, col)->flags & CELL_PIXELS;
}

/* Makes `id` the kitty image of some cells in `row`, and deletes the images that are then hidden.
 */
static void replace_images(struct overlay *overlay, int row, int from, int to, uint32_t id,
                           struct buffer *output)
{
    struct overlay_cell *cells = cell_at(overlay, row, 0);

    for (int col = from; col < to; col++) {
        uint32_t old = cells[col].image;
        int other = overlay->window.cols - 1;

        cells[col].image = id;
        while (old && other >= 0 && cells[other].image != old)
            other--;
        if (other < 0)
            kitty_delete(old, output);
    }
}

struct overlay *overlay_new(struct pixel_terminal terminal)
{
    struct overlay *overlay = xcalloc(1, sizeof *overlay);

    overlay->terminal = terminal;
    return overlay;
}

static void take_deletions(struct overlay *overlay, struct buffer *output)
{
    buffer_append(output, buffer_string(&overlay->deletions), overlay->deletions.length);
    buffer_free(&overlay->deletions);
}

void overlay_close(struct overlay *overlay, struct buffer *output)
{
    take_deletions(overlay, output);
    for (int row = 0; row < overlay->window.rows; row++)
        replace_images(overlay, row, 0, overlay->window.cols, 0, output);
    frame_free(&overlay->window);
    free(overlay->source.pixels);
    free(overlay->patch.pixels);
    free(overlay->cells);
    free(overlay);
}

/* Marks as stale the cells that show any of `area`, which is in the terminal's pixels. */
static void mark(struct overlay *overlay, struct rectangle area)
{
    int width = overlay->terminal.cell_width, height = overlay->terminal.cell_height;

    for (int row = max_int(area.y, 0) / height;
         row < overlay->window.rows && row * height < area.y + area.height; row++)
        for (int col = max_int(area.x, 0) / width;
             col < overlay->window.cols && col * width < area.x + area.width; col++)
            cell_at(overlay, row, col)->stale = has_pixels(&overlay->window, row, col);
}

/* Marks the cells that show the frame's cell at `row` and `col`. */
static void mark_source_cell(struct overlay *overlay, int row, int col)
{
    int rows = overlay->source.height / TILE_HEIGHT, cols = overlay->source.width / TILE_WIDTH;
    struct rectangle place = overlay->place;
    int left = col * place.width / cols, top = row * place.height / rows;
    int right = ((col + 1) * place.width + cols - 1) / cols;
    int bottom = ((row + 1) * place.height + rows - 1) / rows;

    mark(overlay, (struct rectangle){place.x + left, place.y + top, right - left, bottom - top});
}

/*
 * Takes the new text of the window. Writing text may have erased the sixels anywhere in its row.
 * Text does not erase a kitty image, so an image that covers new text must be deleted.
 */
static void update_window(struct overlay *overlay, const struct frame *window)
{
    struct frame *old = &overlay->window;

    if (!overlay->cells) {
        overlay->cells =
            xcalloc((size_t)window->rows * (size_t)window->cols, sizeof *overlay->cells);
        frame_reset(old, window->rows, window->cols);
    }
    for (int row = 0; row < window->rows; row++) {
        struct cell *before = frame_cell(old, row, 0), *after = frame_cell(window, row, 0);
        size_t size = (size_t)window->cols * sizeof *before;
        bool damaged =
            overlay->terminal.protocol == PROTOCOL_SIXEL && memcmp(before, after, size) != 0;

        for (int col = 0; col < window->cols; col++)
            damaged |= has_pixels(old, row, col) != has_pixels(window, row, col);
        memcpy(before, after, size);
        if (!damaged)
            continue;
        replace_images(overlay, row, 0, window->cols, 0, &overlay->deletions);
        for (int col = 0; col < window->cols; col++)
            cell_at(overlay, row, col)->stale = has_pixels(window, row, col);
    }
}

/* Draws the part of `area` that lies in a cell's `pixels`, in a colour that shows against them. */
static void draw_marker(uint32_t *pixels, struct rectangle area, uint32_t background)
{
    uint32_t ink = rgb_opposite(background);

    for (int y = max_int(area.y, 0); y < min_int(area.y + area.height, TILE_HEIGHT); y++)
        for (int x = max_int(area.x, 0); x < min_int(area.x + area.width, TILE_WIDTH); x++)
            pixels[y * TILE_WIDTH + x] = pixels[y * TILE_WIDTH + x] == ink ? background : ink;
}

/* Returns the flags that tell scale_image whether a cell holds a letter, a pattern or lines. */
static uint32_t scale_flags(const struct frame *frame, int row, int col)
{
    struct cell cell = raster_cell(frame, row, col);
    int across = 0, down = 0;

    if (!(cell.flags & CELL_PIXELS) && cell.attrs & ATTR_REVERSE)
        return SCALE_SMOOTH | SCALE_REVERSE;
    if (!(cell.flags & CELL_PIXELS))
        return cell.glyph > ' ' ? SCALE_SMOOTH : 0;

    const struct tile *tile = frame_tile(frame, row, col);

    for (int y = 1; y < TILE_HEIGHT; y++) {
        for (int x = 1; x < TILE_WIDTH; x++) {
            across += tile->pixel[y][x] != tile->pixel[y][x - 1];
            down += tile->pixel[y][x] != tile->pixel[y - 1][x];
        }
    }
    return min_int(across, down) >= PATTERN_CHANGES ? SCALE_SMOOTH : 0;
}

static void paint_cell(const struct frame *frame, int row, int col, uint32_t background,
                       uint32_t *pixels)
{
    int x = frame->crosshair.x - col * TILE_WIDTH, y = frame->crosshair.y - row * TILE_HEIGHT;
    int top = frame->cursor.shape == CURSOR_UNDERLINE ? TILE_HEIGHT - CURSOR_HEIGHT : 0;
    uint32_t flags = scale_flags(frame, row, col);

    raster_paint(frame, row, col, pixels, TILE_WIDTH);
    if (frame->cursor.visible && frame->cursor.row == row && frame->cursor.col == col)
        draw_marker(pixels, (struct rectangle){0, top, TILE_WIDTH, TILE_HEIGHT}, background);
    if (frame->crosshair.shown) {
        draw_marker(pixels, (struct rectangle){0, y, TILE_WIDTH, 1}, background);
        draw_marker(pixels, (struct rectangle){x, 0, 1, TILE_HEIGHT}, background);
    }
    for (int i = 0; flags && i < TILE_PIXELS; i++)
        pixels[i] |= flags;
}

/* Paints one of the frame's cells in `source`. Returns whether any pixel changed. */
static bool update_cell(struct overlay *overlay, const struct frame *frame, int row, int col)
{
    uint32_t pixels[TILE_PIXELS];
    bool changed = false;

    paint_cell(frame, row, col, overlay->background, pixels);
    for (int y = 0; y < TILE_HEIGHT; y++) {
        uint32_t *old = image_row(&overlay->source, row * TILE_HEIGHT + y) + col * TILE_WIDTH;

        changed = changed || memcmp(old, pixels + y * TILE_WIDTH, TILE_WIDTH * sizeof *old) != 0;
        memcpy(old, pixels + y * TILE_WIDTH, TILE_WIDTH * sizeof *old);
    }
    return changed;
}

void overlay_update(struct overlay *overlay, const struct frame *frame, struct rectangle place,
                    const struct frame *window)
{
    int rows = raster_rows(frame), width = frame->cols * TILE_WIDTH, height = rows * TILE_HEIGHT;
    uint32_t background = colour_to_rgb(frame->cells[0].bg, 0);
    bool is_new = width != overlay->source.width || height != overlay->source.height ||
                  background != overlay->background ||
                  memcmp(&place, &overlay->place, sizeof place) != 0;

    update_window(overlay, window);
    overlay->place = place;
    overlay->background = background;
    if (is_new) {
        image_resize(&overlay->source, width, height);
        memset(overlay->source.pixels, 0, (size_t)width * (size_t)height * sizeof(uint32_t));
        mark(overlay, (struct rectangle){0, 0, INT32_MAX, INT32_MAX});
    }
    for (int row = 0; row < rows; row++)
        for (int col = 0; col < frame->cols; col++)
            if (update_cell(overlay, frame, row, col))
                mark_source_cell(overlay, row, col);
}

static bool all_stale(const struct overlay *overlay, int row, int from, int to)
{
    while (from < to && cell_at(overlay, row, from)->stale)
        from++;
    return from == to;
}

/*
 * Returns a rectangle of stale cells whose top left is the given cell. For kitty, the rectangle is
 * one row high.
 */
static struct rectangle patch_from(const struct overlay *overlay, int row, int col)
{
    const struct pixel_terminal *terminal = &overlay->terminal;
    int max_rows =
        terminal->protocol == PROTOCOL_SIXEL ? MAX_PATCH_HEIGHT / terminal->cell_height : 1;
    int max_cols = min_int(MAX_PATCH_WIDTH / terminal->cell_width, overlay->window.cols - col);
    struct rectangle cells = {col, row, 1, 1};

    while (cells.width < max_cols && cell_at(overlay, row, col + cells.width)->stale)
        cells.width++;
    while (cells.height < min_int(max_rows, overlay->window.rows - row) &&
           all_stale(overlay, row + cells.height, col, col + cells.width))
        cells.height++;
    return cells;
}

static void encode(struct overlay *overlay, struct rectangle cells, struct buffer *output)
{
    int width = overlay->terminal.cell_width, height = overlay->terminal.cell_height;

    scale_image(&overlay->source, overlay->background, overlay->place,
                (struct rectangle){cells.x * width, cells.y * height, cells.width * width,
                                   cells.height * height},
                &overlay->patch);
    /* DECSC and CUP; DECRC follows the image. */
    buffer_printf(output, "\0337\033[%d;%dH", cells.y + 1, cells.x + 1);
    if (overlay->terminal.protocol == PROTOCOL_SIXEL) {
        sixel_encode(&overlay->patch, overlay->terminal.colours, output);
    } else {
        kitty_encode(&overlay->patch, ++overlay->last_id, cells.width, output);
        replace_images(overlay, cells.y, cells.x, cells.x + cells.width, overlay->last_id, output);
    }
    buffer_printf(output, "\0338");
    for (int row = cells.y; row < cells.y + cells.height; row++)
        for (int col = cells.x; col < cells.x + cells.width; col++)
            cell_at(overlay, row, col)->stale = false;
}

bool overlay_next(struct overlay *overlay, struct buffer *output)
{
    int rows = overlay->window.rows;

    if (overlay->deletions.length > 0) {
        take_deletions(overlay, output);
        return true;
    }
    for (int passed = 0; passed < rows; passed++) {
        int row = (overlay->next_row + passed) % rows;

        for (int col = 0; col < overlay->window.cols; col++) {
            if (!cell_at(overlay, row, col)->stale)
                continue;

            struct rectangle cells = patch_from(overlay, row, col);

            encode(overlay, cells, output);
            overlay->next_row = row + cells.height;
            return true;
        }
    }
    overlay->next_row = 0;
    return false;
}
