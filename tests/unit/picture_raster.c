/* Tests the built-in font, the drawing of cells as pixels, and PNG output. */
#include <criterion/criterion.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "models/model.h"
#include "models/utf8.h"
#include "src/picture/font.h"
#include "src/picture/raster.h"
#include "tests/support/skip.h"
#include "tests/unit/picture.h"

static struct frame frame;

static void release(void)
{
    frame_free(&frame);
}

TestSuite(raster, .fini = release);

static bool look_alike(uint32_t a, uint32_t b)
{
    struct dots first = font_dots(a, 0), second = font_dots(b, 0);

    return memcmp(&first, &second, sizeof first) == 0;
}

Test(raster, every_character_of_the_terminals_has_its_own_shape)
{
    static const uint32_t special[] = U"£§¬µÄÅÆÖØÜßäåæöøüÉé▷△◁◰▽⧖█≡ˍ←↑→↓─│┌┐└┘├┤┬┴┼═║␡�";
    uint32_t all[256];
    size_t count = 0;

    for (int code = 0; code < ASCII_DEL; code++)
        all[count++] = ascii_picture(code);
    for (size_t i = 0; special[i]; i++)
        all[count++] = special[i];
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (look_alike(all[i], all[j]))
                cr_assert_fail("U+%04X looks like U+%04X", all[i], all[j]);
}

Test(raster, letters_fit_seven_by_nine)
{
    for (uint32_t code = '!'; code < ASCII_DEL; code++) {
        struct dots dots = font_dots(code, 0);
        int top = TILE_HEIGHT, bottom = 0;

        for (int y = 0; y < TILE_HEIGHT; y++) {
            cr_assert_lt(dots.row[y], 0x80, "%c is too wide", code);
            if (dots.row[y]) {
                top = min_int(top, y);
                bottom = y;
            }
        }
        cr_assert(top <= bottom && (bottom - top < 9 || code == 'j'), "%c", code);
    }
}

Test(raster, other_characters_get_a_stand_in)
{
    struct dots composed = font_dots('e', 0x301), whole = font_dots(U'é', 0);

    cr_assert(look_alike(U'Ł', 'L'));
    cr_assert(look_alike(U'漢', UTF8_REPLACEMENT));
    cr_assert(look_alike(UINT32_MAX, UTF8_REPLACEMENT));
    cr_assert_arr_eq(&composed, &whole, sizeof whole);
}

static void expect_joins(const uint32_t *before, const uint32_t *after, bool downward)
{
    for (; *before; before++)
        for (const uint32_t *next = after; *next; next++) {
            struct dots a = font_dots(*before, 0), b = font_dots(*next, 0);
            int leaving = downward ? a.row[TILE_HEIGHT - 1] : 0, entering = downward ? b.row[0] : 0;

            for (int y = 0; !downward && y < TILE_HEIGHT; y++) {
                leaving |= a.row[y] >> (TILE_WIDTH - 1) << y;
                entering |= (b.row[y] & 1) << y;
            }
            cr_assert(leaving && leaving == entering, "U+%04X, U+%04X", *before, *next);
        }
}

Test(raster, rulings_join_up)
{
    expect_joins(U"─┌└├┬┴┼╟╫╭", U"─┐┘┤┬┴┼╢╫╯", false);
    expect_joins(U"═╔╚╠╦╩╬╞╪", U"═╗╝╣╦╩╬╡╪", false);
    expect_joins(U"│┌┐├┤┬┼╤╪", U"│└┘├┤┴┼╧╪", true);
    expect_joins(U"║╔╗╠╣╦╬╥╫", U"║╚╝╠╣╩╬╨╫", true);
    expect_joins(U"┃┏┳╋", U"┃┛┻╋", true);
}

static void expect_halves(struct cell cell, uint32_t upper, uint32_t lower)
{
    static const struct model_type green = {.phosphor = 0x00ff00};

    frame_reset(&frame, 1, 1);
    frame.type = &green;
    frame.cells[0] = cell;
    cr_assert_eq(raster_pixel(&frame, 3, 0), upper, "%06x", raster_pixel(&frame, 3, 0));
    cr_assert_eq(raster_pixel(&frame, 3, 12), lower, "%06x", raster_pixel(&frame, 3, 12));
}

Test(raster, text_is_in_the_phosphor_with_its_attributes)
{
    expect_halves((struct cell){U'▀'}, 0x00ff00, 0);
    expect_halves((struct cell){U'▀', .attrs = ATTR_BRIGHT}, 0x40ff40, 0);
    expect_halves((struct cell){U'▀', .attrs = ATTR_DIM}, 0x008000, 0);
    expect_halves((struct cell){U'▀', .attrs = ATTR_REVERSE}, 0, 0x00ff00);
    expect_halves((struct cell){U'▀', .attrs = ATTR_REVERSE | ATTR_DIM}, 0, 0x008000);
    expect_halves((struct cell){' ', .attrs = ATTR_UNDERLINE}, 0, 0x00ff00);
    expect_halves((struct cell){U'▀', .fg = COLOUR_RGB(0x123456), .bg = COLOUR_INDEXED(21)},
                  0x123456, 0x0000ff);
    expect_halves((struct cell){' ', .code = U'▀'}, 0, 0);
    expect_halves((struct cell){' ', .code = U'▀', .flags = CELL_MARKED}, 0x008000, 0);
}

/* Reads the PNG back with libpng's own reader, three bytes to a pixel. */
static uint8_t *write_and_read(png_image *image)
{
    struct error error;
    FILE *file = tmpfile();

    cr_assert(raster_write_png(&frame, file, &error), "%s", error.text);
    rewind(file);
    *image = (png_image){.version = PNG_IMAGE_VERSION};
    cr_assert(png_image_begin_read_from_stdio(image, file));
    image->format = PNG_FORMAT_RGB;

    uint8_t *pixels = malloc(PNG_IMAGE_SIZE(*image));

    cr_assert(png_image_finish_read(image, NULL, pixels, 0, NULL));
    fclose(file);
    return pixels;
}

Test(raster, the_png_has_exactly_the_pixels_and_no_cursor)
{
    png_image image;
    size_t lit = 0;

    picture_start(&frame, 34, 80, BLACK);
    picture_plot(&frame, 639, 475, YELLOW);
    frame.crosshair = (struct crosshair){true, 100, 100};
    frame.has_status = true;

    uint8_t *pixels = write_and_read(&image);

    cr_assert(image.width == 640 && image.height == 476);
    for (size_t i = 0; i < PNG_IMAGE_SIZE(image); i++)
        lit += pixels[i] != 0;
    cr_assert_eq(lit, 2);
    cr_assert_arr_eq(pixels + PNG_IMAGE_SIZE(image) - 3, "\xff\xff\x00", 3);
    free(pixels);
}

Test(raster, a_status_line_with_text_adds_a_row)
{
    png_image image;

    frame_reset(&frame, 2, 3);
    strcpy(frame.status, "é█ and more than fits");

    uint8_t *pixels = write_and_read(&image);

    cr_assert(image.width == 24 && image.height == 42);
    cr_assert_eq(pixels[3 * (41 * 24 + 7)], 0);
    cr_assert_eq(pixels[3 * (41 * 24 + 8)], 0xff);
    free(pixels);
}

Test(raster, a_failed_write_names_its_cause)
{
    struct error error;
    FILE *file = fopen("/dev/full", "w");

    if (!file)
        skip_because("there is no /dev/full");
    setvbuf(file, NULL, _IONBF, 0);
    frame_reset(&frame, 24, 80);
    cr_assert_not(raster_write_png(&frame, file, &error));
    cr_assert(strstr(error.text, "No space"), "%s", error.text);
    fclose(file);
}
