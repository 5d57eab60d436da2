/* Tests the zoom view: scaling, panning, and what stays visible at each scale. */
#include <criterion/criterion.h>
#include <limits.h>
#include <string.h>

#include "src/picture/raster.h"
#include "src/picture/zoom.h"
#include "tests/unit/picture.h"

static struct frame picture, window;
static struct zoom *zoom;

static void start(void)
{
    zoom = zoom_new();
    picture_start(&picture, 34, 80, BLACK);
}

static void release(void)
{
    zoom_free(zoom);
    frame_free(&picture);
    frame_free(&window);
}

TestSuite(zoom, .init = start, .fini = release);

static void draw(int rows, int cols)
{
    zoom_draw(zoom, &picture, (struct block_style){BLOCKS_SEXTANT, COLOURS_DIRECT}, &window, rows,
              cols);
}

static void expect_description(const char *expected)
{
    char text[64];

    draw(20, 80);
    zoom_describe(zoom, text, sizeof text);
    cr_assert_str_eq(text, expected);
}

/* 80 rows are as high as 160 columns, and 160 * 640 / 476 is 215. */
Test(zoom, the_picture_fills_the_window_in_its_own_shape)
{
    int x, y;

    picture_start(&picture, 34, 80, RED);
    draw(80, 301);
    for (int col = 0; col < 301; col++) {
        bool inside = col >= 43 && col < 43 + 215;

        cr_assert_eq(frame_cell(&window, 0, col)->bg,
                     inside ? COLOUR_RGB(0xff0000) : COLOUR_DEFAULT);
        cr_assert_eq(frame_cell(&window, 79, col)->flags, 0);
        cr_assert_eq(zoom_locate(zoom, 79, col, &x, &y), inside);
    }
    cr_assert(zoom_locate(zoom, 79, 257, &x, &y));
    cr_assert(x == 638 && y == 472, "%d,%d", x, y);
}

Test(zoom, it_magnifies_about_the_middle_and_pans_to_the_edges)
{
    char text[64];

    expect_description("zoom fit");
    zoom_magnify(zoom, 4);
    expect_description("zoom 8x  x 280-359  y 218-257");
    zoom_pan(zoom, 1, -1);
    expect_description("zoom 8x  x 290-369  y 214-253");
    zoom_pan(zoom, INT_MAX, INT_MIN);
    expect_description("zoom 8x  x 560-639  y 0-39");
    zoom_pan(zoom, -1, 0);
    expect_description("zoom 8x  x 550-629  y 0-39");
    zoom_magnify(zoom, INT_MAX);
    draw(20, 80);
    zoom_magnify(zoom, -1);
    draw(20, 80);
    zoom_describe(zoom, text, sizeof text);
    cr_assert(strstr(text, "zoom 32x"), "%s", text);
    zoom_magnify(zoom, INT_MIN);
    expect_description("zoom fit");
}

Test(zoom, single_pixels_are_exact_and_so_is_text)
{
    uint64_t seed = 1;

    for (int i = 0; i < 2000; i++)
        picture_plot(&picture, 280 + picture_random(&seed, 80), 218 + picture_random(&seed, 40),
                     i % 8);
    picture_text(&picture, 16, 38, "Ag");
    zoom_magnify(zoom, 4);
    draw(20, 80);
    for (int y = 0; y < 40; y++)
        for (int x = 0; x < 80; x++)
            if (raster_pixel(&window, x * TILE_WIDTH, y * TILE_HEIGHT / 2) !=
                raster_pixel(&picture, 280 + x, 218 + y))
                cr_assert_fail("at %d,%d", x, y);
}

Test(zoom, lines_survive_and_dithering_is_even_at_any_size)
{
    picture_hatch(&picture, (struct segment){0, 0, 639, 237}, 4, GREEN);
    picture_line(&picture, (struct segment){0, 300, 639, 470}, RED);
    for (int cols = 23; cols < 300; cols += 37) {
        draw(cols / 2, cols);
        for (int col = 0; col < cols; col++) {
            bool has_line = false;

            for (int row = 0; row < window.rows; row++)
                has_line |= frame_cell(&window, row, col)->fg == COLOUR_RGB(0xff0000);
            cr_assert(has_line, "column %d of %d", col, cols);
            cr_assert_eq(frame_cell(&window, cols / 8, col)->fg, COLOUR_RGB(0x004000));
            cr_assert_eq(frame_cell(&window, cols / 8, col)->glyph, U'█');
        }
    }
}

Test(zoom, it_follows_changes)
{
    zoom_magnify(zoom, 4);
    draw(20, 80);
    picture_plot(&picture, 280, 218, RED);
    draw(20, 80);
    cr_assert_eq(raster_pixel(&window, 0, 0), 0xff0000);
    picture.palette[RED] = 0x0000aa;
    draw(20, 80);
    cr_assert_eq(raster_pixel(&window, 0, 0), 0x0000aa);
    picture_text(&picture, 15, 35, "█");
    picture.crosshair = (struct crosshair){true, 290, 223};
    draw(20, 80);
    cr_assert_eq(raster_pixel(&window, 0, 0), 0xffffff);
    cr_assert_eq(frame_cell(&window, 2, 10)->glyph, U'┼');
}

Test(zoom, any_window_and_any_screen_will_do)
{
    uint64_t seed = 2;

    for (int round = 0; round < 60; round++) {
        struct block_style style = {round % BLOCK_SETS, round % 3 * 8};
        int rows = 1 + picture_random(&seed, round % 2 ? 3 : 60),
            cols = 1 + picture_random(&seed, 90);
        int x = 0, y = 0;

        picture_start(&picture, 1 + picture_random(&seed, 9),
                      round ? 1 + picture_random(&seed, 20) : 500, RED);
        picture.status[0] = round % 4 ? '\0' : 's';
        zoom_magnify(zoom, picture_random(&seed, 7) - 3);
        zoom_pan(zoom, picture_random(&seed, 21) - 10, picture_random(&seed, 21) - 10);
        zoom_draw(zoom, &picture, style, &window, rows, cols);
        cr_assert(window.rows == rows && window.cols == cols);
        cr_assert(zoom_locate(zoom, (rows - 1) / 2, (cols - 1) / 2, &x, &y));
        cr_assert(x < picture.cols * TILE_WIDTH && y < raster_rows(&picture) * TILE_HEIGHT);
    }
}
