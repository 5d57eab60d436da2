/* Tests the conversion of pixels to block characters: fills, dithering, lines and caching. */
#include <criterion/criterion.h>
#include <math.h>

#include "src/picture/block_glyphs.h"
#include "src/picture/raster.h"
#include "src/picture/rgb.h"
#include "tests/unit/picture.h"

enum { ROWS = 10, COLS = 18, WIDTH = COLS * TILE_WIDTH, HEIGHT = ROWS * TILE_HEIGHT };

static const struct segment everywhere = {0, 0, WIDTH - 1, HEIGHT - 1};
static const int depths[] = {0, 8, 16, 256, COLOURS_DIRECT};
static struct frame drawn, shown;

static void release(void)
{
    frame_free(&drawn);
    frame_free(&shown);
}

TestSuite(blocks, .fini = release);

static void convert(enum block_set set, int colours)
{
    struct blocks *blocks = blocks_new();

    frame_copy(&shown, &drawn);
    blocks_convert(blocks, &shown, (struct block_style){set, colours});
    blocks_free(blocks);
}

static void expect_cell(int row, int col, uint32_t glyph, uint32_t fg, uint32_t bg)
{
    const struct cell *cell = frame_cell(&shown, row, col);

    cr_assert(cell->glyph == glyph && cell->fg == fg && cell->bg == bg && !cell->flags,
              "at %d,%d: U+%04X in %07x on %07x", row, col, cell->glyph, cell->fg, cell->bg);
}

Test(blocks, characters_are_those_that_unicode_names)
{
    cr_assert_eq(block_glyph(BLOCKS_HALF, 2), 0x2584);       /* LOWER HALF BLOCK */
    cr_assert_eq(block_glyph(BLOCKS_QUADRANT, 6), 0x259e);   /* UPPER RIGHT AND LOWER LEFT */
    cr_assert_eq(block_glyph(BLOCKS_SEXTANT, 1), 0x1fb00);   /* SEXTANT-1 */
    cr_assert_eq(block_glyph(BLOCKS_SEXTANT, 21), 0x258c);   /* LEFT HALF BLOCK */
    cr_assert_eq(block_glyph(BLOCKS_SEXTANT, 22), 0x1fb14);  /* SEXTANT-235 */
    cr_assert_eq(block_glyph(BLOCKS_SEXTANT, 62), 0x1fb3b);  /* SEXTANT-23456 */
    cr_assert_eq(block_glyph(BLOCKS_BRAILLE, 0x42), 0x2848); /* DOTS-47 */
}

Test(blocks, the_corner_of_a_fill_is_exact)
{
    picture_start(&drawn, ROWS, COLS, BLUE);
    picture_hatch(&drawn, (struct segment){20, 35, 99, 99}, 1, YELLOW);
    convert(BLOCKS_QUADRANT, COLOURS_DIRECT);
    expect_cell(2, 2, U'▗', COLOUR_RGB(0xffff00), COLOUR_RGB(0x0000ff));
    expect_cell(2, 3, U'▄', COLOUR_RGB(0xffff00), COLOUR_RGB(0x0000ff));
    expect_cell(3, 3, U'█', COLOUR_RGB(0xffff00), COLOUR_RGB(0xffff00));
    convert(BLOCKS_HALF, COLOURS_DIRECT);
    expect_cell(2, 2, U'▀', COLOUR_RGB(0x0000ff), COLOUR_RGB(0x808080));
}

Test(blocks, without_colours_only_the_background_is_blank)
{
    picture_start(&drawn, ROWS, COLS, WHITE);
    picture_hatch(&drawn, (struct segment){20, 35, 99, 99}, 1, BLACK);
    picture_hatch(&drawn, (struct segment){112, 0, WIDTH - 1, HEIGHT - 1}, 4, RED);
    for (int i = 0; i < ROWS * COLS; i++)
        drawn.cells[i].bg = COLOUR_RGB(0xffffff);
    convert(BLOCKS_QUADRANT, 0);
    cr_assert_eq(frame_cell(&shown, 1, 1)->glyph, ' ');
    cr_assert_eq(frame_cell(&shown, 2, 2)->glyph, U'▗');
    cr_assert_eq(frame_cell(&shown, 3, 3)->glyph, U'█');
    cr_assert_eq(frame_cell(&shown, 3, 15)->glyph, U'░');
}

Test(blocks, dithering_is_its_mixed_colour_up_to_its_edge)
{
    for (enum block_set set = 0; set < BLOCK_SETS; set++)
        for (int period = 2; period <= 8; period *= 2) {
            uint32_t mixed = COLOUR_RGB((255 + period / 2) / period << 8);

            picture_start(&drawn, ROWS, COLS, BLACK);
            picture_hatch(&drawn, (struct segment){16, 14, 127, 125}, period, GREEN);
            convert(set, COLOURS_DIRECT);
            for (int row = 1; row <= 8; row++)
                for (int col = 2; col <= 15; col++)
                    cr_assert_eq(raster_pixel(&shown, col * TILE_WIDTH + 1, row * TILE_HEIGHT + 1),
                                 mixed & RGB_MASK, "%s, 1 in %d, at %d,%d", block_set_names[set],
                                 period, row, col);
        }
}

Test(blocks, a_ragged_edge_of_dithering_has_no_bright_specks)
{
    picture_start(&drawn, ROWS, COLS, BLACK);
    for (int y = 10; y < 130; y++) {
        int half = (int)sqrt(60 * 60 - (y - 70) * (y - 70));

        picture_hatch(&drawn, (struct segment){71 - half, y, 71 + half, y}, 4, RED);
    }
    convert(BLOCKS_SEXTANT, COLOURS_DIRECT);
    for (int i = 0; i < ROWS * COLS; i++)
        cr_assert_leq(colour_to_rgb(shown.cells[i].fg, 0), 0x500000, "cell %d", i);
}

Test(blocks, a_low_band_of_dots_is_not_taken_for_lines)
{
    picture_start(&drawn, ROWS, COLS, BLACK);
    for (int y = 70; y < 77; y++)
        for (int x = 3 * y % 8; x < WIDTH; x += 8)
            picture_plot(&drawn, x, y, GREEN);
    convert(BLOCKS_HALF, COLOURS_DIRECT);
    for (int col = 0; col < COLS; col++)
        expect_cell(5, col, U'▀', COLOUR_RGB(0x002000), COLOUR_RGB(0));
}

Test(blocks, stripes_a_cell_apart_are_lines_only_if_there_is_room_between)
{
    picture_start(&drawn, ROWS, COLS, BLACK);
    for (int y = 6; y < HEIGHT; y += TILE_HEIGHT)
        picture_line(&drawn, (struct segment){0, y, WIDTH - 1, y}, RED);
    convert(BLOCKS_QUADRANT, COLOURS_DIRECT);
    expect_cell(5, 5, U'▀', COLOUR_RGB(0xff0000), COLOUR_RGB(0));
    for (int y = 7; y < HEIGHT; y += TILE_HEIGHT)
        picture_line(&drawn, (struct segment){0, y, WIDTH - 1, y}, RED);
    convert(BLOCKS_QUADRANT, COLOURS_DIRECT);
    expect_cell(5, 5, U'█', COLOUR_RGB(0x240000), COLOUR_RGB(0x240000));
}

Test(blocks, few_colours_are_mixed_with_shades)
{
    picture_start(&drawn, ROWS, COLS, BLACK);
    picture_hatch(&drawn, everywhere, 2, RED);
    convert(BLOCKS_QUADRANT, 16);
    expect_cell(5, 5, U'▒', COLOUR_INDEXED(9), COLOUR_INDEXED(0));
    convert(BLOCKS_QUADRANT, 256);
    expect_cell(5, 5, U'█', COLOUR_INDEXED(88), COLOUR_INDEXED(88));

    picture_start(&drawn, ROWS, COLS, BLACK);
    picture_hatch(&drawn, everywhere, 8, WHITE);
    drawn.palette[WHITE] = 0x555555;
    convert(BLOCKS_QUADRANT, 8);
    expect_cell(5, 5, U'░', COLOUR_INDEXED(7), COLOUR_INDEXED(0));
}

static void black_background(void)
{
    picture_start(&drawn, ROWS, COLS, BLACK);
}

static void dim_colours(void)
{
    black_background();
    drawn.palette[BLUE] = 0x000055;
    drawn.palette[WHITE] = 0x555555;
}

static void red_background(void)
{
    picture_start(&drawn, ROWS, COLS, RED);
}

static void dithered_background(void)
{
    black_background();
    picture_hatch(&drawn, everywhere, 4, BLUE);
}

/* Returns a line from one side of the picture to the other, at any slope. */
static struct segment random_line(uint64_t *seed)
{
    int x = picture_random(seed, WIDTH), y = picture_random(seed, HEIGHT);

    switch (picture_random(seed, 8)) {
    case 0:
        return (struct segment){0, y, WIDTH - 1, y};
    case 1:
        return (struct segment){x, 0, x, HEIGHT - 1};
    default:
        return x % 2 ? (struct segment){0, y, WIDTH - 1, picture_random(seed, HEIGHT)}
                     : (struct segment){x, 0, picture_random(seed, WIDTH), HEIGHT - 1};
    }
}

/* Returns whether the line shows at `x` and `y`. `plain` is the cell as it is without a line. */
static bool shows_line(struct block_style style, const struct cell *plain, int x, int y)
{
    const struct cell *cell = frame_cell(&shown, y / TILE_HEIGHT, x / TILE_WIDTH);
    uint32_t fg = colour_to_rgb(cell->fg, RGB_MASK), bg = colour_to_rgb(cell->bg, 0);
    bool is_block = style.set != BLOCKS_BRAILLE && style.set != BLOCKS_ASCII;

    if (style.colours == 0 && plain->glyph != ' ')
        return cell->glyph != plain->glyph;
    return cell->glyph != ' ' && rgb_contrast(fg, bg) >= 64 &&
           (!is_block || raster_pixel(&shown, x, y) == fg);
}

/*
 * Returns whether a later line covers most of this one near `x` and `y`. Only single pixels are
 * left there, and they cannot be told from dithering.
 */
static bool hidden(int x, int y, enum test_colour colour)
{
    int neighbours = 0;

    for (int near = 0; near < 9; near++) {
        int x1 = clamp_int(x + near % 3 - 1, 0, WIDTH - 1),
            y1 = clamp_int(y + near / 3 - 1, 0, HEIGHT - 1);

        neighbours += raster_pixel(&drawn, x1, y1) == drawn.palette[colour];
    }
    return neighbours < 3;
}

static void expect_lines(uint64_t seed, void (*paint_background)(void),
                         const enum test_colour *colours, int count)
{
    for (int round = 0; round < 100; round++) {
        struct block_style style = {round % BLOCK_SETS, depths[round / BLOCK_SETS % COUNT(depths)]};
        struct segment lines[4];

        paint_background();
        convert(style.set, style.colours);

        struct cell plain = *frame_cell(&shown, 5, 5);

        for (int i = 0; i < count; i++)
            picture_line(&drawn, lines[i] = random_line(&seed), colours[i]);
        convert(style.set, style.colours);
        for (int i = 0; i < count; i++)
            for (int step = 4, x, y; picture_along(lines[i], step + 4, &x, &y); step++) {
                picture_along(lines[i], step, &x, &y);
                if (!shows_line(style, &plain, x, y) &&
                    !(paint_background == dithered_background && hidden(x, y, colours[i])))
                    cr_assert_fail("round %d, %s in %d colours: line %d breaks at %d,%d", round,
                                   block_set_names[style.set], style.colours, i, x, y);
            }
    }
}

Test(blocks, crossing_lines_of_one_colour_never_break)
{
    expect_lines(1, black_background, (enum test_colour[]){WHITE, WHITE, WHITE}, 3);
}

Test(blocks, crossing_lines_of_many_colours_never_break)
{
    expect_lines(2, black_background, (enum test_colour[]){RED, CYAN, BLUE, YELLOW}, 4);
}

Test(blocks, dim_lines_stay_visible)
{
    expect_lines(3, dim_colours, (enum test_colour[]){BLUE, WHITE}, 2);
}

Test(blocks, lines_on_a_fill_never_break)
{
    expect_lines(4, red_background, (enum test_colour[]){BLACK}, 1);
    expect_lines(5, red_background, (enum test_colour[]){MAGENTA, GREEN}, 2);
}

Test(blocks, lines_on_dithering_never_break)
{
    expect_lines(6, dithered_background, (enum test_colour[]){WHITE, RED}, 2);
}

Test(blocks, a_dashed_line_shows_on_dithering_of_its_own_colour)
{
    dithered_background();
    for (int x = 0; x < WIDTH; x += 4)
        picture_line(&drawn, (struct segment){x, 72, x + 1, 72}, BLUE);
    convert(BLOCKS_QUADRANT, COLOURS_DIRECT);
    for (int col = 0; col < COLS; col++)
        expect_cell(5, col, U'▀', COLOUR_RGB(0x0000ff), COLOUR_RGB(0x000040));
}

Test(blocks, a_single_pixel_shows)
{
    black_background();
    picture_plot(&drawn, 47, 28, GREEN);
    convert(BLOCKS_QUADRANT, COLOURS_DIRECT);
    expect_cell(2, 5, U'▝', COLOUR_RGB(0x00ff00), COLOUR_RGB(0));
}

Test(blocks, ascii_follows_the_slope)
{
    static const struct {
        struct segment line;
        uint32_t glyph;
    } cases[] = {{{0, 63, 99, 63}, '-'},
                 {{0, 69, 99, 69}, '_'},
                 {{36, 0, 36, 99}, '|'},
                 {{24, 42, 47, 83}, '\\'},
                 {{47, 42, 24, 83}, '/'}};

    for (size_t i = 0; i < COUNT(cases); i++) {
        black_background();
        picture_line(&drawn, cases[i].line, WHITE);
        convert(BLOCKS_ASCII, 0);
        cr_assert_eq(frame_cell(&shown, 4, 4)->glyph, cases[i].glyph, "case %zu", i);
    }
}

static size_t convert_again(struct blocks *blocks, struct block_style style)
{
    frame_copy(&shown, &drawn);
    blocks_convert(blocks, &shown, style);
    return blocks_converted(blocks);
}

Test(blocks, only_changed_cells_are_converted)
{
    struct blocks *blocks = blocks_new();
    struct block_style style = {BLOCKS_QUADRANT, 256};

    black_background();
    cr_assert_eq(convert_again(blocks, style), ROWS * COLS);
    cr_assert_eq(convert_again(blocks, style), 0);
    picture_plot(&drawn, 50, 50, RED);
    cr_assert_eq(convert_again(blocks, style), 1);
    drawn.palette[RED] = 0x00ffff;
    convert_again(blocks, style);
    expect_cell(3, 6, U'▖', COLOUR_INDEXED(51), COLOUR_INDEXED(16));
    blocks_free(blocks);
}

static void change_something(uint64_t *seed, struct block_style *style)
{
    enum test_colour colour = picture_random(seed, FRAME_PALETTE_SIZE);
    int x = picture_random(seed, WIDTH), y = picture_random(seed, HEIGHT);
    struct segment box = {x, y, min_int(x + 50, WIDTH - 1), min_int(y + 50, HEIGHT - 1)};

    switch (picture_random(seed, 12)) {
    case 0:
        drawn.palette[colour] = picture_random(seed, 4) * 0x550055;
        break;
    case 1:
        *style = (struct block_style){picture_random(seed, BLOCK_SETS), depths[x % COUNT(depths)]};
        break;
    case 2:
        picture_text(&drawn, y / TILE_HEIGHT, x / TILE_WIDTH, "x");
        break;
    case 3:
    case 4:
    case 5:
        picture_line(&drawn, box, colour);
        break;
    default:
        picture_hatch(&drawn, box, 1 << picture_random(seed, 7) / 2, colour);
    }
}

Test(blocks, what_came_before_makes_no_difference)
{
    struct blocks *blocks = blocks_new();
    struct block_style style = {BLOCKS_SEXTANT, COLOURS_DIRECT};
    struct frame fresh = {0};
    uint64_t seed = 7;

    for (int round = 0; round < 300; round++) {
        if (round % 30 == 0)
            picture_start(&drawn, ROWS + round % 60 / 30, COLS, BLACK);
        change_something(&seed, &style);
        convert(style.set, style.colours);
        frame_copy(&fresh, &shown);
        convert_again(blocks, style);
        cr_assert(frame_equal(&shown, &fresh), "round %d", round);
    }
    frame_free(&fresh);
    blocks_free(blocks);
}

Test(blocks, the_crosshair_leaves_text_readable)
{
    struct buffer row = {0};

    black_background();
    picture_text(&drawn, 2, 1, "to be");
    picture_text(&drawn, 4, 8, "X");
    drawn.crosshair = (struct crosshair){true, 8 * TILE_WIDTH + 7, 2 * TILE_HEIGHT};
    convert(BLOCKS_QUADRANT, COLOURS_DIRECT);
    frame_row_text(&shown, 2, &row);
    cr_assert_str_eq(buffer_string(&row), "─to be──┼─────────");
    expect_cell(3, 8, U'│', COLOUR_RGB(0xffffff), COLOUR_RGB(0));
    cr_assert_eq(frame_cell(&shown, 4, 8)->glyph, 'X');
    cr_assert_eq(frame_cell(&shown, 4, 8)->attrs, ATTR_REVERSE);
    buffer_free(&row);

    drawn.crosshair = (struct crosshair){true, INT32_MAX, INT32_MIN};
    convert(BLOCKS_ASCII, 0);
    expect_cell(0, COLS - 1, ' ', COLOUR_DEFAULT, COLOUR_DEFAULT);
}
