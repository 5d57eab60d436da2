/* Scaling keeps proportions and thin lines, and reducing colours keeps the common ones. */
#include <criterion/criterion.h>
#include <stdlib.h>

#include "src/picture/rgb.h"
#include "src/picture/scale.h"

enum { WIDTH = 640, HEIGHT = 476 };

static struct image source, scaled;

static void tidy(void)
{
    free(source.pixels);
    free(scaled.pixels);
}

TestSuite(picture_scale, .fini = tidy);

Test(picture_scale, the_fit_is_a_whole_multiple_or_the_largest_reduction)
{
    static const struct {
        int window_width, window_height, width, height;
    } cases[] = {{640, 476, 640, 476}, {1279, 2000, 640, 476}, {1920, 1000, 1280, 952},
                 {320, 999, 320, 238}, {999, 119, 160, 119},   {1, 1, 1, 1}};

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct rectangle fit =
            scale_to_fit(WIDTH, HEIGHT, cases[i].window_width, cases[i].window_height);

        cr_expect(fit.width == cases[i].width && fit.height == cases[i].height, "case %zu", i);
    }
}

/* Counts the stretches of `row` that stand out from `background`, and follow a clean gap. */
static int count_lines(const uint32_t *row, int width, uint32_t background)
{
    int count = 0;

    for (int x = 0; x < width; x++)
        count += rgb_contrast(row[x], background) >= 170 && (x == 0 || row[x - 1] == background);
    return count;
}

/* An 80 by 24 xterm, the smallest common window, shows the picture 402 pixels wide. */
Test(picture_scale, lines_of_one_pixel_neither_vanish_nor_merge)
{
    static const uint32_t colours[][2] = {{0x0000ff, 0}, {0xffffff, 0}, {0, 0xffffff}};
    enum { PITCH = 4 };

    image_resize(&source, WIDTH, 2);
    for (size_t i = 0; i < COUNT(colours); i++) {
        for (int x = 0; x < 2 * WIDTH; x++)
            source.pixels[x] = colours[i][x % PITCH != 0];
        for (int width = 400; width <= WIDTH; width++) {
            struct rectangle place = {0, 0, width, 1};

            scale_image(&source, colours[i][1], place, place, &scaled);
            cr_assert_eq(count_lines(scaled.pixels, width, colours[i][1]), WIDTH / PITCH,
                         "colour %zu, width %d", i, width);
        }
    }
}

/* Two new pixels of three: the middle source pixel is shared, or goes to the first of them. */
Test(picture_scale, smooth_pixels_are_shared_by_area_and_sharp_ones_are_not)
{
    const struct rectangle place = {0, 0, 2, 1};

    image_resize(&source, 3, 1);
    for (uint32_t flag = 0; flag <= SCALE_SMOOTH; flag += SCALE_SMOOTH) {
        source.pixels[0] = source.pixels[2] = flag;
        source.pixels[1] = flag | 0xff;
        scale_image(&source, 0, place, place, &scaled);
        /* In sixths of full blue, a half of the light is 4, and a third of it 3. */
        cr_expect_eq(scaled.pixels[0], flag ? 3 * 255 / 6 : 4 * 255 / 6);
        cr_expect_eq(scaled.pixels[1], flag ? 3 * 255 / 6 : 0);
    }
}

Test(picture_scale, a_dark_stroke_in_reverse_video_stands_out_as_much_as_a_light_one)
{
    const struct rectangle place = {0, 0, 1, 1};

    image_resize(&source, 2, 1);
    source.pixels[0] = SCALE_REVERSE;
    source.pixels[1] = SCALE_REVERSE | RGB_MASK;
    scale_image(&source, 0, place, place, &scaled);
    cr_expect_eq(rgb_contrast(scaled.pixels[0], RGB_MASK), 4 * 255 / 6);
}

Test(picture_scale, all_64_colours_of_the_4027_stay_exact_and_the_margin_is_black)
{
    image_resize(&source, 8, 8);
    for (uint32_t i = 0; i < 2 * 64; i++) {
        uint32_t rgb = ((i >> 4 & 3) << 16 | (i >> 2 & 3) << 8 | (i & 3)) * 85;

        for (int pixel = 0; pixel < 8 * 8; pixel++)
            source.pixels[pixel] = rgb;
        scale_image(&source, i < 64 ? 0 : RGB_MASK, (struct rectangle){1, 0, 5, 5},
                    (struct rectangle){0, 2, 7, 1}, &scaled);
        for (int x = 0; x < 7; x++)
            cr_assert_eq(scaled.pixels[x], x == 0 || x == 6 ? 0 : rgb);
    }
}

Test(picture_scale, rare_colours_give_way_to_the_nearest_common_ones)
{
    struct indexed_image indexed;

    image_resize(&source, 3000, 1);
    for (uint32_t x = 0; x < 3000; x++)
        source.pixels[x] = x < 500   ? 0xff0000
                           : x < 900 ? 0x0000ff
                                     : 0x0000ff | (x % 50) << 16 | (x / 50) << 8;
    image_index(&source, 2, &indexed);
    cr_expect(indexed.colours == 2 && indexed.palette[0] == 0xff0000);
    for (int x = 0; x < 3000; x++)
        cr_assert_eq(indexed.palette[indexed.pixels[x]], x < 500 ? 0xff0000 : 0x0000ff);
    free(indexed.pixels);
}
