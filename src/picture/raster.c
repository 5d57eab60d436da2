/* Draws cells as pixels, and writes PNG files. Blinking text is drawn as if it did not blink. */
#include "src/picture/raster.h"

#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "models/model.h"
#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/picture/font.h"
#include "src/picture/rgb.h"

enum { UNDERLINE_ROW = TILE_HEIGHT - 2, FAINT_QUARTERS = 2 };

int raster_rows(const struct frame *frame)
{
    return frame->rows + (frame->status[0] != '\0');
}

struct cell raster_cell(const struct frame *frame, int row, int col)
{
    const char *text = frame->status;

    if (row < frame->rows)
        return *frame_cell(frame, row, col);
    for (; col > 0 && *text; col--)
        utf8_next(&text);
    return (struct cell){.glyph = *text ? utf8_next(&text) : ' '};
}

/* Widens the strokes in one row of a glyph, but keeps the gaps within and after the letter. */
static uint8_t thicken(uint8_t row)
{
    int thick = row | (row << 1 & ~(row >> 1) & 0x7f);

    return (uint8_t)(thick | ((row & 0x40) >> 1 & ~(thick << 1)));
}

static struct dots dots_of(const struct cell *cell)
{
    bool marked = cell->flags & CELL_MARKED;
    struct dots dots = {0};

    if (!(cell->flags & CELL_COVERED))
        dots = font_dots(marked ? cell->code : cell->glyph, cell->combining);
    /* White cannot be made brighter, so bright text is thicker too. */
    if (cell->attrs & ATTR_BRIGHT)
        for (int y = 0; y < TILE_HEIGHT; y++)
            dots.row[y] = thicken(dots.row[y]);
    if (cell->attrs & ATTR_UNDERLINE)
        dots.row[UNDERLINE_ROW] = UINT8_MAX;
    return dots;
}

static void paint_text(const struct cell *cell, uint32_t phosphor, uint32_t *pixels, int stride)
{
    uint32_t fg = colour_to_rgb(cell->fg, phosphor), bg = colour_to_rgb(cell->bg, 0);
    struct dots dots = dots_of(cell);

    if (cell->attrs & ATTR_BRIGHT && cell->fg == COLOUR_DEFAULT)
        fg = rgb_mix(RGB_MASK, fg, 1);
    if (cell->attrs & ATTR_DIM)
        fg = rgb_mix(fg, bg, FAINT_QUARTERS);
    if (cell->attrs & ATTR_REVERSE) {
        uint32_t old_fg = fg;

        fg = bg;
        bg = old_fg;
    }
    if (cell->flags & CELL_MARKED)
        fg = rgb_mix(fg, bg, FAINT_QUARTERS);
    for (int y = 0; y < TILE_HEIGHT; y++)
        for (int x = 0; x < TILE_WIDTH; x++)
            pixels[y * stride + x] = dots.row[y] >> x & 1 ? fg : bg;
}

void raster_paint(const struct frame *frame, int row, int col, uint32_t *pixels, int stride)
{
    struct cell cell = raster_cell(frame, row, col);

    if (!(cell.flags & CELL_PIXELS)) {
        paint_text(&cell, frame->type ? frame->type->phosphor : PHOSPHOR_WHITE, pixels, stride);
        return;
    }
    const struct tile *tile = frame_tile(frame, row, col);

    for (int y = 0; y < TILE_HEIGHT; y++)
        for (int x = 0; x < TILE_WIDTH; x++)
            pixels[y * stride + x] =
                frame->palette[tile->pixel[y][x] % FRAME_PALETTE_SIZE] & RGB_MASK;
}

uint32_t raster_pixel(const struct frame *frame, int x, int y)
{
    uint32_t pixels[TILE_HEIGHT * TILE_WIDTH];

    raster_paint(frame, y / TILE_HEIGHT, x / TILE_WIDTH, pixels, TILE_WIDTH);
    return pixels[y % TILE_HEIGHT * TILE_WIDTH + x % TILE_WIDTH];
}

void raster_draw(const struct frame *frame, struct image *image)
{
    image_resize(image, frame->cols * TILE_WIDTH, raster_rows(frame) * TILE_HEIGHT);
    for (int row = 0; row < raster_rows(frame); row++)
        for (int col = 0; col < frame->cols; col++)
            raster_paint(frame, row, col, image_row(image, row * TILE_HEIGHT) + col * TILE_WIDTH,
                         image->width);
}

/* Buffers for one row of cells. The PNG is written row by row to save memory on large screens. */
struct band {
    uint32_t *pixels;
    uint8_t *png_row;
};

static void write_band(png_structp png, const struct frame *frame, int row, struct band band)
{
    int width = frame->cols * TILE_WIDTH;

    for (int col = 0; col < frame->cols; col++)
        raster_paint(frame, row, col, band.pixels + col * TILE_WIDTH, width);
    for (int y = 0; y < TILE_HEIGHT; y++) {
        for (int x = 0; x < width; x++)
            for (int channel = 0; channel < 3; channel++)
                band.png_row[3 * x + channel] =
                    (uint8_t)(band.pixels[y * width + x] >> (16 - 8 * channel));
        png_write_row(png, band.png_row);
    }
}

static void write_image(png_structp png, png_infop info, const struct frame *frame,
                        struct band band)
{
    png_set_IHDR(png, info, (png_uint_32)(frame->cols * TILE_WIDTH),
                 (png_uint_32)(raster_rows(frame) * TILE_HEIGHT), 8, PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* PNG filters suit photographs. Flat colours compress better and faster without them. */
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_NONE);
    png_write_info(png, info);
    for (int row = 0; row < raster_rows(frame); row++)
        write_band(png, frame, row, band);
    png_write_end(png, NULL);
}

static void on_png_error(png_structp png, png_const_charp message)
{
    error_set(png_get_error_ptr(png), "cannot write the picture: %s",
              errno ? strerror(errno) : message);
    png_longjmp(png, 1);
}

static bool try_image(png_structp png, png_infop info, const struct frame *frame, struct band band)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    errno = 0;
    write_image(png, info, frame, band);
    return true;
}

bool raster_write_png(const struct frame *frame, FILE *stream, struct error *error)
{
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, on_png_error, NULL);
    png_infop info = png_create_info_struct(png);
    size_t width = (size_t)frame->cols * TILE_WIDTH;
    struct band band = {xcalloc(width * TILE_HEIGHT, sizeof(uint32_t)), xcalloc(width, 3)};

    png_init_io(png, stream);
    bool written = info ? try_image(png, info, frame, band)
                        : error_set(error, "cannot write the picture: libpng did not start");

    png_destroy_write_struct(&png, &info);
    free(band.pixels);
    free(band.png_row);
    return written;
}
