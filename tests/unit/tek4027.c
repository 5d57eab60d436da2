/* The Tektronix 4027: its pictures against independent ones, and its bounds on hostile input. */
#include <criterion/criterion.h>
#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "models/demo.h"
#include "models/registry.h"
#include "src/picture/raster.h"
#include "tests/support/exercise.h"
#include "tests/support/shell.h"

enum { WIDTH = 640, HEIGHT = 462, WHITE = 0xffffff, RED = 0xff0000 };
#define REGION "!wor 33 h;!gra 1,33;"

static struct frame frame;
static struct buffer input;

static void tidy(void)
{
    frame_free(&frame);
    buffer_free(&input);
}

TestSuite(tek4027, .fini = tidy, .timeout = 300);

/* Passes `input` to the model, empties `input`, and draws the model into `frame`. */
static void flush(struct model *model)
{
    model_receive(model, input.bytes, input.length);
    buffer_truncate(&input, 0);
    model_take_frame(model, &frame);
}

static void render(const char *options)
{
    struct model *model = model_new(&tek4027_type);

    model_preset(model, options);
    flush(model);
    model_free(model);
}

/* Returns the colour of a pixel, given in the coordinates of REGION. */
static uint32_t pixel(int x, int y)
{
    return raster_pixel(&frame, x, HEIGHT - 1 - y);
}

/* Radiance dithers a primary to none, a quarter, a half or all of the pixels. */
static double dither_error(const uint8_t *source, int row, int col, int channel)
{
    static const double lit[] = {0, 255 / 4.0, 255 / 2.0, 255};
    double sum = 0;

    for (int y = row * TILE_HEIGHT; y < (row + 1) * TILE_HEIGHT; y++)
        for (int x = col * TILE_WIDTH; x < (col + 1) * TILE_WIDTH; x++)
            sum += (raster_pixel(&frame, x, y) >> (16 - 8 * channel) & 0xff) -
                   lit[source[(y * WIDTH + x) * 3 + channel] / 64];
    return fabs(sum) / (TILE_WIDTH * TILE_HEIGHT);
}

Test(tek4027, the_radiance_capture_gives_its_source_picture)
{
    static uint8_t source[WIDTH * HEIGHT * 3];
    png_image image = {.version = PNG_IMAGE_VERSION};
    double error = 0;

    cr_assert(png_image_begin_read_from_file(&image, capture_path("tek4027-radiance-source.png")));
    image.format = PNG_FORMAT_RGB;
    cr_assert(image.width == WIDTH && image.height == HEIGHT);
    cr_assert(png_image_finish_read(&image, NULL, source, 0, NULL));
    file_read(capture_path("tek4027-radiance.bin"), &input);
    render("command-char=31");
    for (int i = 0; i < 33 * 80 * 3; i++)
        error += dither_error(source, i / 240, i / 3 % 80, i % 3) / (33 * 80 * 3);
    cr_expect_lt(error, 2, "the mean error is %.2f", error);
    cr_expect_eq(frame.unknown, 0);
}

Test(tek4027, hue_lightness_and_saturation_reach_all_64_colours)
{
    struct model *model = model_new(&tek4027_type);
    uint64_t seen = 0;

    for (int i = 0; i < 18 * 7 * 3; i++) {
        buffer_printf(&input, "!map c1 %d %d %d;", i % 18 * 20, i / 18 % 7 * 15, i / 126 * 40);
        flush(model);

        uint32_t levels = frame.palette[1] / 85;

        seen |= UINT64_C(1) << (levels >> 16 << 4 | (levels >> 8 & 3) << 2 | (levels & 3));
    }
    cr_expect_eq(seen, UINT64_MAX);
    model_free(model);
}

/* A line through the region, whose ends may be as far off as a host can put them. */
Test(tek4027, a_vector_has_the_nearest_pixel_in_every_column_however_long_it_is)
{
    uint64_t seed = 1;

    for (int round = 0; round < 24; round++) {
        int run = 1 + (int)random_below(&seed, 900), rise = (int)random_below(&seed, 901) % run;
        int scale = round % 2 ? 2000000000 / run : WIDTH, sign = round % 4 < 2 ? 1 : -1;
        int dx = run * scale, dy = sign * rise * scale, lit = 0, expected = 0;

        buffer_printf(&input, REGION "!vec %d,%d,%d,%d;", 320 - dx, 231 - dy, 320 + dx, 231 + dy);
        render(NULL);
        for (int x = 0; x < WIDTH; x++) {
            double exact = 231 + (x - 320) * (double)dy / dx;

            expected += exact > 0 && exact < HEIGHT - 1;
            for (int y = 0; y < HEIGHT; y++) {
                if (pixel(x, y) != WHITE)
                    continue;
                cr_assert_leq(fabs(y - exact), 0.500001, "round %d at %d,%d", round, x, y);
                lit += exact > 0 && exact < HEIGHT - 1;
            }
        }
        cr_assert_eq(lit, expected, "round %d", round);
    }
}

enum { VERTICES = 7 };

/* Tests by ray casting whether a point is in the polygon. Returns -1 within a pixel of an edge. */
static int is_inside(const double xs[VERTICES], const double ys[VERTICES], int x, int y)
{
    int inside = 0;

    for (int i = 0, j = VERTICES - 1; i < VERTICES; j = i++) {
        double dx = xs[j] - xs[i], dy = ys[j] - ys[i];

        if (fabs((x - xs[i]) * dy - (y - ys[i]) * dx) <= hypot(dx, dy))
            return -1;
        inside ^= (ys[i] > y) != (ys[j] > y) && x < xs[i] + (y - ys[i]) * dx / dy;
    }
    return inside;
}

Test(tek4027, polygons_of_any_size_are_filled_even_odd)
{
    uint64_t seed = 2;

    for (int round = 0; round < 12; round++) {
        double xs[VERTICES], ys[VERTICES];

        buffer_printf(&input, REGION "!pol");
        for (int i = 0; i < VERTICES; i++) {
            double scale = round % 2 && i % 2 ? 2000000 : 1;

            xs[i] = scale * ((int)random_below(&seed, 1000) - 200);
            ys[i] = scale * ((int)random_below(&seed, 800) - 200);
            buffer_printf(&input, " %.0f,%.0f", xs[i], ys[i]);
        }
        buffer_printf(&input, ";");
        render(NULL);
        for (int i = round; i < WIDTH * HEIGHT; i += 7)
            if (is_inside(xs, ys, i % WIDTH, i / WIDTH) == (pixel(i % WIDTH, i / WIDTH) != WHITE))
                cr_assert_fail("round %d at %d,%d", round, i % WIDTH, i / WIDTH);
    }
}

Test(tek4027, erasing_a_vector_backward_leaves_nothing)
{
    buffer_printf(&input, REGION "!vec 3,4,403,104,400,404;!lin e;!vec 400,404,403,104,3,4;");
    render(NULL);
    for (int i = 0; i < frame.rows * frame.cols; i++)
        cr_assert_not(frame.cells[i].flags & CELL_PIXELS);
}

static void append_random_command(uint64_t *seed)
{
    static const char *const commands[] = {"wor # h",
                                           "wor # k",
                                           "wor 33 h",
                                           "mon h",
                                           "gra # #",
                                           "gra 1 35",
                                           "gra # # # #",
                                           "jum # #",
                                           "up #",
                                           "dow #",
                                           "rig #",
                                           "lef #",
                                           "tab #",
                                           "bac #",
                                           "rup #",
                                           "rdo #",
                                           "era",
                                           "era g p1",
                                           "dch #",
                                           "ich",
                                           "dli #",
                                           "ili #",
                                           "att p",
                                           "att n #",
                                           "att c1-i",
                                           "for",
                                           "for n",
                                           "sen",
                                           "sen m",
                                           "hru #",
                                           "vru #",
                                           "sto # #",
                                           "mar # #",
                                           "vec # # # #",
                                           "rve # # # #",
                                           "pie #",
                                           "str /ab/",
                                           "cir # # # #",
                                           "shr",
                                           "ena #",
                                           "ink",
                                           "rep 1",
                                           "lin #",
                                           "sym # # #",
                                           "buf",
                                           "buf n",
                                           "lea m1 # #",
                                           "exp m1",
                                           "rpo # # # # # #",
                                           "rma c1 # # #",
                                           "pol # # # # # #"};
    static const char *const numbers[] = {"0",  "1",   "2",   "5",    "33",         "79",
                                          "80", "138", "999", "1000", "9999999999", "-9999999999"};
    static const char *const ends[] = {";",        ";text", "\r\n\n", ";\t\b", "\035 `9@!a!A\037",
                                       ";\033\032"};

    buffer_append_byte(&input, '!');
    for (const char *next = commands[random_below(seed, COUNT(commands))]; *next; next++)
        if (*next == '#')
            buffer_printf(&input, "%s", numbers[random_below(seed, COUNT(numbers))]);
        else
            buffer_append_byte(&input, (uint8_t)*next);
    buffer_printf(&input, "%s", ends[random_below(seed, COUNT(ends))]);
}

Test(tek4027, extreme_commands_give_the_same_result_however_they_are_split)
{
    for (uint64_t round = 0; round < 60; round++) {
        uint64_t seed = round;

        buffer_truncate(&input, 0);
        for (int i = 0; i < 400; i++)
            append_random_command(&seed);

        const char *fault = exercise(&tek4027_type, input.bytes, input.length);

        cr_assert_null(fault, "round %d: %s", (int)round, fault);
    }
}

static void count_sent(void *context, const uint8_t *bytes, size_t length)
{
    (void)bytes;
    *(size_t *)context += length;
}

static void repeat(const char *text, int count)
{
    for (int i = 0; i < count; i++)
        buffer_printf(&input, "%s", text);
}

/* Unbounded, this would send a full workspace a hundred to the power of 15 times. */
static void append_bomb(void)
{
    repeat("!wor 33 h;", 1);
    repeat("0123456789", 7000);
    repeat("!lea m1 /!sen/;", 1);
    for (int macro = 2; macro <= 16; macro++) {
        buffer_printf(&input, "!lea m%d /", macro);
        for (int i = 0; i < 100; i++)
            buffer_printf(&input, "!exp m%d", macro - 1);
        buffer_printf(&input, "/;");
    }
    repeat("!exp m16;", 1);
}

Test(tek4027, a_macro_that_runs_away_is_cut_short_alike_however_it_is_split)
{
    size_t sent[2] = {0};
    uint64_t work[2];

    for (int bytewise = 0; bytewise < 2; bytewise++) {
        struct model *model = model_new(&tek4027_type);

        model->sink = (struct model_sink){.context = &sent[bytewise], .send = count_sent};
        append_bomb();
        for (; bytewise && input.length > 0; buffer_consume(&input, 1))
            model_receive(model, input.bytes, 1);
        flush(model);
        cr_expect(strstr(frame.notice, "cut short"));
        cr_expect(sent[bytewise] > 70000 && sent[bytewise] < 8 << 20);
        cr_expect_gt(model->work, MODEL_WORK_LIMIT);

        repeat("!lea m1 /!pie 400/;" REGION "!pie 999;!col c1;!exp m1;", 1);
        flush(model);
        cr_expect(pixel(200, 200) == RED && pixel(600, 400) == WHITE && !frame.notice[0]);
        work[bytewise] = model->work;
        model_free(model);
    }
    cr_expect(sent[0] == sent[1] && work[0] == work[1]);
}

Test(tek4027, no_drawing_is_skipped_however_much_work_came_before)
{
    struct model *model = model_new(&tek4027_type);

    repeat("!wor 33 h;!gra 1,1000;", 1);
    repeat("!era g c2;", 4100);
    repeat("!era g c1;", 1);
    flush(model);
    cr_expect_gt(model->work, MODEL_WORK_LIMIT);
    cr_expect(pixel(0, 0) == RED && !frame.notice[0]);
    model_free(model);
}

Test(tek4027, text_is_no_work_and_drawing_can_be_taken_in_pieces)
{
    static const char flood[] = "!era g c1;";
    struct model *model = model_new(&tek4027_type);

    repeat("a line of text\r\n", 3000);
    cr_expect_eq(model_receive_some(model, input.bytes, input.length, 1), input.length);
    cr_expect_eq(model->work, 0);
    buffer_truncate(&input, 0);
    repeat(REGION, 1);
    flush(model);
    repeat(flood, 2);
    cr_expect_eq(model_receive_some(model, input.bytes, input.length, 1), strlen(flood));
    model_free(model);
}

static void add_line(void *context, const char *text, size_t length)
{
    buffer_printf(context, "%.*s\n", (int)length, text);
}

/* Checks the history that `input` leaves. */
static void expect_history(const char *options, const char *wanted)
{
    struct model *model = model_new(&tek4027_type);
    struct buffer history = {0};

    model_preset(model, options);
    model->sink = (struct model_sink){.context = &history, .history = add_line};
    flush(model);
    cr_expect_str_eq(buffer_string(&history), wanted);
    buffer_free(&history);
    model_free(model);
}

Test(tek4027, every_row_reaches_the_history_once)
{
    struct buffer wanted = {0};

    /* The commands are those of the terminfo entry's clear and cup, and a look back. */
    repeat("!era!dow34!up33;", 2);
    for (int line = 0; line < 2500; line++) {
        buffer_printf(&input, "%d\r\n%s", line,
                      line > 99 && line % 7 == 0 ? "!rup33!up33!dow33!up 50!dow 50;" : "");
        buffer_printf(&wanted, "%d\n", line);
    }
    repeat("!era;", 1);
    expect_history(NULL, buffer_string(&wanted));
    buffer_free(&wanted);
}

Test(tek4027, the_history_has_what_could_be_read)
{
    repeat("m!wor 3 h;!gra 1,1;!era g c1;!rig 2;a[!att c7;secret!att c1;b\r\n\n!hru 2;!era;", 1);
    expect_history("charset=swedish", "m\n  a\u00c4      b\n\n\u2500\u2500\n");
}

static bool advises(const char *options, const char *wanted)
{
    struct model *model = model_new(&tek4027_type);
    char advice[256] = "";

    model_preset(model, options);
    flush(model);

    bool advised = tek4027_type.advise(model, advice, sizeof(advice));

    model_free(model);
    return wanted ? advised && strstr(advice, wanted) : !advised;
}

Test(tek4027, advice_names_the_command_character_only_on_evidence)
{
    repeat("a long login\r\n", 2000);
    repeat("\035era;", 1);
    cr_expect(advises(NULL, "command-char=29"));
    repeat("!wor 20;", 1);
    cr_expect(advises("command-char=31", "command-char=33"));
    repeat("#vec 1,2;", 3);
    cr_expect(advises(NULL, "command-char=35"));
    repeat("\035 ` @ `9@\037", 1);
    cr_expect(advises(NULL, "plot=on"));
    repeat("!com 31\r\037era;\037up;", 1);
    cr_expect(advises(NULL, NULL));
    repeat("ls /usr/lib/color /tmp/test\r\nSay \"up\" or \"down\"; Hi! there\r\n", 9);
    cr_expect(advises("command-char=31", NULL));
    repeat("Press the `tab` key, or `send` the `form`.\r\n", 9);
    cr_expect(advises("command-char=31", NULL));
    repeat("\033\f\035 `UP\037line 1\n\035!r\"[\037left\n", 1);
    cr_expect(advises(NULL, "plot=on"));
}

Test(tek4027, blinking_alternates_colours_and_inversion)
{
    repeat("!wor 1 h;!att c1-c0;a!att c1-i;b", 1);
    render(NULL);

    const struct cell *plain = &frame.cells[0], *inverting = &frame.cells[1];

    cr_expect(plain->flags & inverting->flags & CELL_ALTERNATES);
    cr_expect(plain->fg == COLOUR_RGB(RED) && plain->blink_fg == COLOUR_DEFAULT);
    cr_expect(inverting->blink_fg == COLOUR_RGB(0) && inverting->blink_bg == COLOUR_RGB(RED));
}

/* Types at the scene with that title, then presses a key if one is named. */
static void run_scene(const char *title, const char *typed, const char *key)
{
    const struct demo_scene *scene = tek4027_type.scenes;
    struct error error;

    while (strcmp(scene->title, title) != 0)
        scene++;

    struct demo *demo = demo_new(&tek4027_type, scene);

    for (demo_run(demo, 0); *typed; demo_run(demo, 0))
        model_act(demo->terminal, (struct action){ACTION_CHARACTER, *typed++});
    if (key)
        model_act(demo->terminal,
                  (struct action){ACTION_KEY, model_find_key(&tek4027_type, key, &error)});
    demo_run(demo, 0);
    model_take_frame(demo->terminal, &frame);
    demo_free(demo);
}

Test(tek4027, the_demo_hosts_answer)
{
    run_scene("The colour map", "", "RIGHT");
    cr_expect_eq(frame.palette[1], 0x5500ff);
    run_scene("A form", "0  0  0  0  ", "SEND");
    cr_expect_eq(raster_pixel(&frame, 456, 100), frame.palette[6]);
    run_scene("The crosshair", "1o", "RIGHT");
    cr_expect_eq(raster_pixel(&frame, 277, 152), frame.palette[1]);
    cr_expect_eq(frame.crosshair.x, 290);
    run_scene("Your turn", "era g c9\b2\r", NULL);
    cr_expect_eq(raster_pixel(&frame, 0, 20), frame.palette[2]);
}
