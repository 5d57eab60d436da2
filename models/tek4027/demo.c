/*
 * A small host for the 4027. Each picture fills a region of 640 by 280 pixels within the top 24
 * rows, and the monitor below it shows commands of the kind that drew it.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/tek4027/tek4027.h"

/* With US as the command character, the host can write an exclamation mark. */
#define OPTIONS "command-char=31 keys=programmed"

enum { WIDTH = 640, HEIGHT = 280, SHADES = 8 };

/* Sends commands, replacing each '!' in the text with the command character. */
static void send_commands(struct demo *demo, const char *format, ...) PRINTF_LIKE(2, 3);
static void send_commands(struct demo *demo, const char *format, ...)
{
    char text[512];
    va_list values;

    va_start(values, format);
    vsnprintf(text, sizeof(text), format, values);
    va_end(values);
    for (char *mark = text; (mark = strchr(mark, '!'));)
        *mark = ASCII_US;
    demo_printf(demo, "%s", text);
}

static void start_page(struct demo *demo, const char *title, const char *hint)
{
    send_commands(demo, "!wor 23 h!gra 2,21!att c0 i; TEKTRONIX 4027%64s ", title);
    send_commands(demo, "!jum 22,2;%s!jum 23,2!att c4;%s", hint, DEMO_KEYS);
}

/* The cursor is left on the monitor's first row, so that a small window need not pan. */
static void show_source(struct demo *demo, const char *lines)
{
    send_commands(demo, "!mon h;");
    demo_printf(demo, "\r\n%s", lines);
    send_commands(demo, "\r!up 99;");
}

static void label(struct demo *demo, int x, int y, int colour, const char *text)
{
    send_commands(demo, "!att c%d!vec %d,%d!str \"%s\";", colour, x, y, text);
}

static void box(struct demo *demo, int x, int y, int width, int height)
{
    send_commands(demo, "!vec %d,%d!rpo 0,0,%d,0,0,%d,%d,0;", x, y, width - 1, height - 1,
                  1 - width);
}

/* Selects a pattern that dithers `shade` eighths of the colour `over` with the colour `under`. */
static void use_blend(struct demo *demo, int under, int over, int shade)
{
    static const uint8_t masks[SHADES + 1] = {0x00, 0x80, 0x88, 0xa4, 0xaa, 0x5b, 0x77, 0x7f, 0xff};

    send_commands(demo, "!pat p0 c%d c%d", under, over);
    for (int row = 0; row < TILE_HEIGHT; row++)
        send_commands(demo, ",%d", (masks[shade] * 0x101 >> row * 3 % TILE_WIDTH) & 0xff);
    send_commands(demo, "!col p0;");
}

/* The sunset. */

enum { NIGHT = 3, DUSK = 6, GLOW = 1, AMBER = 5, SUN = 4, HORIZON = 98 };

/* Shades the rows from `bottom` up through a list of colours. */
static void gradient(struct demo *demo, int bottom, int top, const int *colours, int count)
{
    for (int y = bottom; y < top; y += TILE_HEIGHT) {
        int step = (y - bottom) * (count - 1) * SHADES / (top - bottom);

        use_blend(demo, colours[step / SHADES], colours[step / SHADES + 1], step % SHADES);
        box(demo, 0, y, WIDTH, TILE_HEIGHT);
    }
}

/* Draws "4027" in blocks of two cells. Each stroke is a rectangle: x, y, width and height. */
static void paint_number(struct demo *demo, int x, int y)
{
    static const int strokes[][4] = {{0, 2, 1, 3},  {0, 2, 3, 1}, {2, 0, 1, 5}, {4, 0, 1, 5},
                                     {6, 0, 1, 5},  {4, 0, 3, 1}, {4, 4, 3, 1}, {8, 4, 3, 1},
                                     {10, 2, 1, 3}, {8, 2, 3, 1}, {8, 0, 1, 3}, {8, 0, 3, 1},
                                     {12, 4, 3, 1}, {14, 0, 1, 5}};

    for (size_t i = 0; i < COUNT(strokes); i++)
        box(demo, x + strokes[i][0] * 16, y + strokes[i][1] * 14, strokes[i][2] * 16,
            strokes[i][3] * 14);
}

static void paint_sunset(struct demo *demo)
{
    static const int sky[] = {AMBER, GLOW, DUSK, NIGHT}, sea[] = {TEK_BACKGROUND, NIGHT, DUSK};

    start_page(demo, "Color Graphics Terminal",
               "Eight colours at once out of 64; patterns mix the shades between them.");
    send_commands(demo,
                  "!mix c1 100 33 33!mix c2 33 0 33!mix c3 0 0 33!mix c5 100 67 0!mix c6 67 0 67"
                  "!mix c4 100 100 33;");
    gradient(demo, HORIZON, HEIGHT, sky, COUNT(sky));
    send_commands(demo, "!col c4!vec 456,112!pie 70;");
    gradient(demo, 0, HORIZON, sea, COUNT(sea));
    send_commands(demo, "!col c2!pol 0,98,0,146,56,172,104,138,150,160,236,116,280,126,352,98"
                        "!pol 540,98,590,128,612,120,639,142,639,98"
                        "!col c7!pol 0,98,0,122,40,112,96,132,170,106,214,112,260,98;");
    for (int i = 0; i < 6; i++) {
        send_commands(demo, "!col c%d;", i < 2 ? SUN : i < 4 ? AMBER : GLOW);
        box(demo, 396 + 8 * i, 84 - 14 * i, 120 - 16 * i, 7);
    }
    send_commands(demo, "!col c7!pol 152,42,232,42,218,28,164,28!col c0!pol 192,49,192,105,228,49"
                        "!col c5!pol 184,49,184,91,156,49!col c0;");
    paint_number(demo, 48, 196);
    show_source(demo, " The host draws in words. A sun, a shade and a hill are:\r\n\n"
                      "   !MIX C4 100 100 33\r\n"
                      "   !COLOR C4  !VECTOR 456,112  !PIE 70\r\n"
                      "   !PATTERN P0 C1 C6 170,85,170,85,170,85,170,85,170,85,170,85,170,85\r\n"
                      "   !COLOR P0  !POLYGON 540,98 590,128 612,120 639,142 639,98");
}

/* The chart. */

static void paint_chart(struct demo *demo)
{
    static const char months[][4] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                     "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    static const int rain[] = {22, 18, 16, 11, 9, 6, 3, 4, 7, 13, 21, 25};
    static const int heat[] = {5, 7, 10, 14, 19, 24, 29, 28, 23, 16, 9, 5};
    enum { LEFT = 48, BOTTOM = 28, PITCH = 48, UNIT = 7 };

    start_page(demo, "A chart", "Vectors, polygons and strings. The figures are made up.");
    send_commands(demo, "!mix c3 0 33 100!mix c1 100 67 0!mix c6 33 33 33;");
    for (int value = 0; value <= 30; value += 10) {
        char text[8];

        snprintf(text, sizeof(text), "%2d", value);
        label(demo, 16, BOTTOM + value * UNIT - 1, 0, text);
        send_commands(demo, "!col c6!vec %d,%d!rve 0,0,-7,0;", LEFT, BOTTOM + value * UNIT - 1);
    }
    send_commands(demo, "!vec %d,%d!rve 0,0,0,%d,583,0;", LEFT, BOTTOM + 30 * UNIT - 1, -30 * UNIT);
    for (int i = 0; i < 12; i++) {
        send_commands(demo, "!col c3;");
        box(demo, LEFT + 16 + i * PITCH, BOTTOM, 24, rain[i] * UNIT);
        label(demo, LEFT + 16 + i * PITCH, 0, 0, months[i]);
    }
    send_commands(demo, "!col c1!vec");
    for (int i = 0; i < 12; i++)
        send_commands(demo, " %d,%d", LEFT + 28 + i * PITCH, BOTTOM + heat[i] * UNIT);
    for (int i = 0; i < 12; i++)
        send_commands(demo, "!vec %d,%d!pie 6;", LEFT + 28 + i * PITCH, BOTTOM + heat[i] * UNIT);
    send_commands(demo, "!vec 352,259,383,259!col c3;");
    box(demo, 168, 252, 24, 14);
    label(demo, 200, 252, 0, "Rainfall, cm");
    label(demo, 392, 252, 0, "Temperature, C");
    show_source(demo, " A bar, its label and the start of the curve:\r\n\n"
                      "   !COLOR C3  !VECTOR 64,28  !RPOLYGON 0,0 23,0 0,153 -23,0\r\n"
                      "   !VECTOR 64,0  !STRING /Jan/\r\n"
                      "   !COLOR C1  !VECTOR 76,63 124,77 172,98 220,126");
}

/* The pie, and the form that draws one. */

enum { SLICES = 5 };
static const struct {
    const char *name;
    int colour, share;
} slices[SLICES] = {
    {"Research", 1, 34}, {"Tooling", 4, 24}, {"Field work", 2, 19},
    {"Training", 3, 14}, {"Coffee", 6, 9},
};
#define SLICE_COLOURS                                                                              \
    "!mix c1 100 33 33!mix c2 0 67 33!mix c3 0 33 100!mix c4 100 67 0!mix c6 67 33 100"

/* Draws a pie chart whose first slice is offset from the rest. */
static void pie(struct demo *demo, int x, int y, int radius, const int shares[SLICES])
{
    int total = 0, sum = 0;

    for (int i = 0; i < SLICES; i++)
        total += shares[i];
    for (int i = 0; i < SLICES && total > 0; sum += shares[i++]) {
        int from = 360 * sum / total, to = 360 * (sum + shares[i]) / total;
        double middle = (from + to) * M_PI / 360, out = i == 0 ? 16 : 0;

        if (to > from)
            send_commands(demo, "!col c%d!vec %ld,%ld!pie %d,%d,%d;", slices[i].colour,
                          x + lround(out * cos(middle)), y + lround(out * sin(middle)), radius,
                          from, to);
    }
}

static void paint_pie(struct demo *demo)
{
    int shares[SLICES];

    start_page(demo, "A pie", "The terminal works out circles and fills them itself.");
    send_commands(demo, SLICE_COLOURS ";");
    label(demo, 392, 224, 0, "Where the budget went");
    for (int i = 0; i < SLICES; i++) {
        char text[32];

        shares[i] = slices[i].share;
        snprintf(text, sizeof(text), "%-13s%2d%%", slices[i].name, shares[i]);
        send_commands(demo, "!col c%d;", slices[i].colour);
        box(demo, 392, 182 - 28 * i, 24, 14);
        label(demo, 432, 182 - 28 * i, 0, text);
    }
    pie(demo, 192, 133, 118, shares);
    show_source(demo, " Each slice is a radius and two angles, about the beam:\r\n\n"
                      "   !COLOR C4  !VECTOR 192,133  !PIE 118,122,208\r\n"
                      "   !COLOR C2  !PIE 118,208,277");
}

static void draw_form_pie(struct demo *demo)
{
    send_commands(demo, "!era g;");
    pie(demo, 168, 133, 112, demo->memory);
}

static void paint_form(struct demo *demo)
{
    start_page(demo, "A form",
               "Type figures; Tab moves on. F8 or Alt-s sends them, and the host redraws.");
    send_commands(demo, "!jum 2!dli 20!up!ili 20" SLICE_COLOURS ";");
    send_commands(demo, "!jum 5,5;Share out next year's budget!jum 19,5!att c0-c4;F8 sends");
    for (int i = 0; i < SLICES; i++) {
        demo->memory[i] = slices[i].share;
        send_commands(demo, "!jum %d,5!att c%d i;  !att c0;  %-16s!att n c0 i;%-3d!att p c0; ",
                      8 + 2 * i, slices[i].colour, slices[i].name, slices[i].share);
    }
    for (int row = 1; row <= 23; row++)
        send_commands(demo, "!jum %d!att p;", row);
    send_commands(demo, "!gra 2,21,37,80!fie 9!lea f8 31/sen a;/;");
    draw_form_pie(demo);
    show_source(demo, " Markers in the line make the fields, and the terminal polices them:\r\n\n"
                      "   !ATT P;Research  !ATT N C0 I;34 !ATT P C0;\r\n"
                      "   !LEARN F8 /!SEND A;/  !FORM YES");
    send_commands(demo, "!for;");
}

/* The fields come in order, each after a tab. */
static void answer_form(struct demo *demo, const uint8_t *text, size_t length)
{
    int field = -1;

    for (size_t i = 0; i < length; i++) {
        if (text[i] == ASCII_HT && field + 1 < SLICES)
            demo->memory[++field] = 0;
        else if (field >= 0 && text[i] >= '0' && text[i] <= '9' && demo->memory[field] < 1000)
            demo->memory[field] = demo->memory[field] * 10 + text[i] - '0';
    }
    draw_form_pie(demo);
}

/* Patterns. */

static void paint_patterns(struct demo *demo)
{
    static const struct {
        const char *name, *definition;
    } tiles[] = {
        {"Brick", "c1 c0 255,128,128,128,128,128,128,255,8,8,8,8,8,8"},
        {"Stripe", "c3 c5 240,240,240,240,240,240,240,240,240,240,240,240,240,240"},
        {"Check", "c7 c4 240,240,240,240,240,240,240,15,15,15,15,15,15,15"},
        {"Band", "c2 c3 255,255,255,255,255,255,255"},
        {"Tooth", "c6 c0 128,128,192,192,224,224,240,240,248,248,252,252,254,254"},
        {"Dot", "c3 c0 0,96,240,240,240,240,96"},
    };
    static const int ramps[][2] = {{1, 4}, {4, 2}, {2, 5}, {5, 3}, {3, 6}, {6, 1}};

    start_page(demo, "Patterns",
               "Any of 120 tiles, 8 pixels by 14, is an ink. The zoom view shows their dots.");
    for (int i = 0; i < (int)COUNT(tiles); i++) {
        send_commands(demo, "!pat p1 %s!col p1;", tiles[i].definition);
        box(demo, 32 + 96 * i, 168, 88, 98);
        label(demo, 32 + 96 * i, 154, 0, tiles[i].name);
        for (int shade = 0; shade < SHADES; shade++) {
            int x = 32 + 96 * i + 12 * shade;

            use_blend(demo, ramps[i][0], ramps[i][1], shade);
            box(demo, x, 70, 12, 70);
        }
    }
    for (int shade = 0; shade <= SHADES; shade++) {
        use_blend(demo, TEK_BACKGROUND, 0, shade);
        box(demo, 32 + 64 * shade, 14, 64, 42);
    }
    show_source(demo, " A background, then a colour and its 14 rows of bits:\r\n\n"
                      "   !PATTERN P1 C1 C0 255,128,128,128,128,128,128,255,8,8,8,8,8,8\r\n"
                      "   !COLOR P1  !POLYGON 32,168 119,168 119,265 32,265");
}

/* The colour map. */

enum { HUE, PLANE, WHEEL_COLOURS = 6 };

static void map_wheel(struct demo *demo)
{
    int lightness = 50 + 14 * demo->memory[PLANE];

    for (int i = 0; i < WHEEL_COLOURS; i++) {
        int hue = (demo->memory[HUE] + 60 * i) % 360;
        char text[32];

        snprintf(text, sizeof(text), "MAP C%d %3d %d 100", i + 1, hue, lightness);
        send_commands(demo, "!%s;", text);
        label(demo, 448, 196 - 28 * i, 0, text);
    }
}

static void paint_map(struct demo *demo)
{
    start_page(demo, "The colour map",
               "Left and Right turn the hues; Up and Down change their lightness.");
    for (int ring = 0; ring < 4; ring++)
        for (int i = 0; i < WHEEL_COLOURS; i++)
            send_commands(demo, "!col c%d!vec 192,140!pie %d,%d,%d;", i + 1, 130 - 28 * ring,
                          60 * i + 30 * ring, 60 * i + 30 * ring + 60);
    send_commands(demo, "!col c7!pie 18;");
    for (int i = 0; i < WHEEL_COLOURS; i++) {
        send_commands(demo, "!col c%d;", i + 1);
        box(demo, 400, 196 - 28 * i, 32, 14);
    }
    map_wheel(demo);
    show_source(demo, " Pixels hold colour numbers, so one command recolours all that use one,\r\n"
                      " and nothing is drawn again. Hue 0 is blue, 120 red and 240 green.\r\n\n"
                      "   !MAP C1 120 50 100     hue, lightness and saturation\r\n"
                      "   !MIX C1 100 0 0        red, green and blue");
}

/* The arrows send ESC [ A to D. */
static void answer_map(struct demo *demo, const uint8_t *text, size_t length)
{
    int *memory = demo->memory;

    for (size_t i = 0; i < length; i++) {
        memory[HUE] += text[i] == 'C' || text[i] == ' ' ? 20 : text[i] == 'D' ? 340 : 0;
        memory[HUE] %= 360;
        memory[PLANE] = clamp_int(memory[PLANE] + (text[i] == 'A') - (text[i] == 'B'), -2, 2);
    }
    map_wheel(demo);
}

/* The crosshair. */

enum { HAS_POINT, LAST_X, LAST_Y };

static void paint_crosshair(struct demo *demo)
{
    start_page(demo, "The crosshair",
               "Arrows or the mouse aim. Space draws, m moves, o is a dot, 0-6 ink, e erases.");
    send_commands(demo,
                  "!mix c2 0 67 0!mix c3 0 33 100!mix c1 100 33 33!col c4!vec 96,196!pie 40"
                  "!col c2!pol 0,0,0,42,180,63,340,41,639,41,639,0"
                  "!col c0!pol 400,42,400,139,527,139,527,42!col c1!pol 380,140,464,210,548,140"
                  "!col c3!pol 416,42,416,111,447,111,447,42!pol 472,84,472,111,511,111,511,84"
                  "!col c5!vec 282,136;");
    send_commands(
        demo, "!lea p8 168 168 168 168 168 168 168!lea p2 162 162 162 162 162 162 162"
              "!lea p4 164 164 164 164 164 164 164 164!lea p6 166 166 166 166 166 166 166 166;");
    show_source(demo,
                " After !ENABLE, each key reports its code, the place and the colour there:\r\n\n"
                "   !DAT 03,032,282,136,007;");
    send_commands(demo, "!ena;");
}

static void draw_at_crosshair(struct demo *demo, int key, int x, int y)
{
    int *memory = demo->memory;

    if (key >= '0' && key <= '6') {
        send_commands(demo, "!col c%c;", key);
        return;
    }
    if (key == 'e')
        send_commands(demo, "!era g;");
    else if (key == 'o')
        send_commands(demo, "!pie 14;");
    else if (key != 'm')
        send_commands(demo, "!vec %d,%d,%d,%d;", memory[HAS_POINT] ? memory[LAST_X] : x,
                      memory[HAS_POINT] ? memory[LAST_Y] : y, x, y);
    memory[HAS_POINT] = key != 'e';
    memory[LAST_X] = x;
    memory[LAST_Y] = y;
}

static int three_digits(const uint8_t *text)
{
    return (text[0] - '0') * 100 + (text[1] - '0') * 10 + text[2] - '0';
}

static void answer_crosshair(struct demo *demo, const uint8_t *text, size_t length)
{
    enum { REPORT = sizeof("!DAT 03,kkk,xxx,yyy,ccc;") - 1 };

    for (; length >= REPORT && memcmp(text + 1, "DAT", 3) == 0; text += REPORT, length -= REPORT)
        draw_at_crosshair(demo, three_digits(text + 8), three_digits(text + 12),
                          three_digits(text + 16));
}

/* The prompt: the host sends each line that the user types back as commands. */

enum { TYPED, TEXT, LONGEST = 60 };

static void prompt(struct demo *demo)
{
    demo->memory[TYPED] = 0;
    send_commands(demo, "\r!dch 80;");
    demo_printf(demo, " !");
}

static void paint_prompt(struct demo *demo)
{
    start_page(demo, "Your turn",
               "Try:  pie 90 30 330     col c1     cir 120 0 360 72     era g c3");
    send_commands(demo, "!mix c3 0 33 100!vec 320,140");
    for (int i = 0; i < 6; i++)
        send_commands(demo, "!col c%c!pie %d,%d,%d,60", "352416"[i], 136 * (6 - i) / 6, 30 * i,
                      30 * i + 360);
    send_commands(demo, "!col c4;");
    show_source(demo, " x is 0-639 and y is 0-279, from the lower left.\r\n\n"
                      "   VEC x y x y ...    move, then draw     COL Cn      ink, C0 to C7\r\n"
                      "   POL x y x y ...    fill a polygon      LIN n       dashes, 1 to 8\r\n"
                      "   CIR r [a b [step]] circle or arc       STR /text/  write at the beam\r\n"
                      "   PIE r [a b [step]] fill a sector       ERA G [Cn]  erase or flood\r\n"
                      "   MAP Cn h l s       change a colour");
    prompt(demo);
}

static void answer_prompt(struct demo *demo, const uint8_t *text, size_t length)
{
    int *memory = demo->memory;

    for (size_t i = 0; i < length && text[0] != ASCII_ESC; i++) {
        if (text[i] == ASCII_CR) {
            send_commands(demo, "!");
            for (int at = 0; at < memory[TYPED]; at++)
                send_commands(demo, "%c", memory[TEXT + at]);
            send_commands(demo, ";");
            prompt(demo);
        } else if (text[i] == ASCII_BS && memory[TYPED] > 0) {
            memory[TYPED]--;
            send_commands(demo, "\b \b");
        } else if (ascii_printable(text[i]) && memory[TYPED] < LONGEST) {
            memory[TEXT + memory[TYPED]++] = text[i];
            demo_write(demo, text + i, 1);
        }
    }
}

const struct demo_scene tek_scenes[TEK_SCENE_COUNT] = {
    {"Sunset", OPTIONS, paint_sunset, NULL},
    {"A chart", OPTIONS, paint_chart, NULL},
    {"A pie", OPTIONS, paint_pie, NULL},
    {"Patterns", OPTIONS, paint_patterns, NULL},
    {"The colour map", OPTIONS, paint_map, answer_map},
    {"A form", "command-char=31", paint_form, answer_form},
    {"The crosshair", OPTIONS, paint_crosshair, answer_crosshair},
    {"Your turn", OPTIONS, paint_prompt, answer_prompt},
};
