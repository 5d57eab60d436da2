/* Tests the colour capabilities. */
#include "src/check/tests.h"

#include <stdlib.h>

#include "src/check/ecma48.h"
#include "src/check/testcase.h"

/* BASIC is the number of ANSI colours. TOLERANCE is the error allowed in a channel, out of 255. */
enum { BASIC = 8, MAX_TRIED = 256, RED = 1, BLUE = 4, TOLERANCE = 0x30 };
/* On a remote terminal, one in REMOTE_STEP of the colours above 16 is tried. */
enum { REMOTE_STEP = 14 };
enum { SGR_WHITE_TEXT = 37, SGR_BLACK_BACKGROUND = 40 };

/* From 8 up, `number` is a palette index or, on a direct-colour terminal, the RGB value itself. */
uint32_t colours_expect(int number, uint32_t seen, uint32_t default_rgb)
{
    uint32_t rgb = colour_to_rgb(seen, default_rgb);
    bool fits = number < BASIC ? colour_ansi_hue(rgb) == number
                               : seen == COLOUR_RGB(number) || seen == COLOUR_INDEXED(number);

    return fits ? seen : number < MAX_TRIED ? COLOUR_INDEXED(number) : COLOUR_RGB(number);
}

/*
 * Converts a parameter of the capability `name` to an ANSI colour. setf and setb swap red and blue.
 */
static int as_ansi(const char *name, int number)
{
    return name[3] == 'a' || number >= 2 * BASIC
               ? number
               : (number & ~(RED | BLUE)) | (number & RED) << 2 | (number & BLUE) >> 2;
}

static bool sets_background(const char *name)
{
    return name[3] == 'b' || name[4] == 'b';
}

/* A PC's console shows colours 8 to 15 as 0 to 7 with bold or, for the background, with blink. */
static bool is_brightened(const struct check *check, const char *name, int number,
                          const struct cell *seen)
{
    return check_is_family(check) && number / BASIC == 1 &&
           seen->attrs == (sets_background(name) ? ATTR_BLINK : ATTR_BRIGHT);
}

static bool paint(struct check *check, const char *name, int number)
{
    struct cell *pen = &check->expected.pen;

    if (check->settings.remote && entry_number(check->entry, "colors") > MAX_TRIED &&
        number >= BASIC) {
        check_excuse(check, "direct colours may be rounded on their way to the outer terminal");
        return false;
    }
    if (!testcase_begin(check, SCREEN_BLANK, MIDDLE_ROW, MIDDLE_COL))
        return false;
    testcase_send_with(check, name, VALUES(number));
    struct cell seen = testcase_sample(check, SAMPLE);
    if (is_brightened(check, name, number, &seen)) {
        number -= BASIC;
        pen->attrs = seen.attrs;
    }
    if (sets_background(name))
        pen->bg = colours_expect(as_ansi(name, number), seen.bg, 0);
    else
        pen->fg = colours_expect(as_ansi(name, number), seen.fg, check->actual.type->phosphor);
    expected_put(&check->expected, SAMPLE);
    return true;
}

static void try_colours(struct check *check, const char *name, int first, int count)
{
    int step = check->settings.quick ? count : 1;

    for (int number = first; number < min_int(count, MAX_TRIED);
         number += check->settings.remote && number > 2 * BASIC ? max_int(step, REMOTE_STEP) : step)
        if (paint(check, name, number))
            testcase_assert_with_probe(check);
    if (count > MAX_TRIED && paint(check, name, min_int(count, 1 << 24) - 2))
        testcase_assert_with_probe(check);
}

/* Tests setaf, setab, setf or setb. Red is tried first, since the screen may already be black. */
static void test_setter(struct check *check)
{
    int count = max_int(entry_number(check->entry, "colors"), BASIC);

    /* In an entry that has setaf, setf and setb serve only programs that know eight colours. */
    if (check->finding->name[3] != 'a' && check_has(check, "setaf"))
        count = BASIC;
    try_colours(check, check->finding->name, RED, count);
    try_colours(check, check->finding->name, 0, !check->settings.quick);
}

static const char *find_setter(struct check *check, bool background)
{
    static const char *const names[][2] = {{"setaf", "setf"}, {"setab", "setb"}};

    for (size_t i = 0; i < 2; i++)
        if (check_works(check, names[background][i]))
            return names[background][i];
    check_untested(check, "the entry has no working string that sets a colour");
    return NULL;
}

static void test_colors(struct check *check)
{
    const char *name = check_has(check, "setaf") ? "setaf" : "setf";

    if (!check->capability) {
        if (check->settings.terminal->type->own_colours)
            check_suggest(check, "colors#%d (the terminal has colour)", FRAME_PALETTE_SIZE);
    } else if (!check_has(check, name) || !paint(check, name, RED) ||
               !testcase_matches_with_probe(check)) {
        check_untested(check, "the entry has no working string that sets a colour");
    } else if (check->capability->number > 0 &&
               paint(check, name, min_int(check->capability->number, 1 << 24) - 1)) {
        testcase_assert_with_probe(check);
    }
}

static void test_op(struct check *check)
{
    const char *setters[] = {find_setter(check, false), find_setter(check, true)};
    const char *op = entry_string(check->entry, "op");

    if (check_is_family(check) && ecma48_selects(op, SGR_WHITE_TEXT, SGR_WHITE_TEXT) &&
        ecma48_selects(op, SGR_BLACK_BACKGROUND, SGR_BLACK_BACKGROUND)) {
        check_untested(check, "it selects white on black, which is the default of a PC's console");
        return;
    }
    if (!check->capability || !testcase_assert_no_change(check))
        return;
    if (!setters[0] && !setters[1])
        testcase_inconclusive(check, "the entry has no working string that sets a colour");
    for (size_t i = 0; i < COUNT(setters); i++) {
        if (!setters[i] || !paint(check, setters[i], RED))
            continue;
        testcase_send(check, "op");
        check->expected.pen = check->fixture.plain;
        testcase_assert_with_probe(check);
    }
}

static void test_bce(struct check *check)
{
    const char *setter = find_setter(check, true);

    if (!setter || !check_needs(check, "el") || !paint(check, setter, RED))
        return;
    testcase_send(check, "el");
    check->expected.blank.bg = check->expected.pen.bg;
    expected_erase(&check->expected, MIDDLE_ROW, MIDDLE_COL + 2, check->fixture.cols);
    if (check->capability)
        testcase_assert_with_probe(check);
    else if (testcase_matches_with_probe(check))
        check_suggest(check, "bce");
}

/*
 * Writes text in the colour `number` and then redefines that colour as `rgb`. initc takes its
 * levels in thousandths.
 */
static bool redefine(struct check *check, const char *setter, int number, uint32_t rgb)
{
    int values[EXPAND_PARAMETERS] = {number};
    bool close = true;

    if (!paint(check, setter, number))
        return false;
    for (int channel = 0; channel < 3; channel++)
        values[1 + channel] = (colour_channel(rgb, channel) * 1000 + 254) / 255;
    testcase_send_with(check, "initc", values);
    expected_move(&check->expected, MIDDLE_ROW, MIDDLE_COL);
    struct cell seen = testcase_sample(check, "");
    for (int channel = 0; channel < 3; channel++)
        close &= abs(colour_channel(expected_foreground(&check->actual, &seen), channel) -
                     colour_channel(rgb, channel)) < TOLERANCE;
    check->expected.pen.fg = close ? seen.fg : COLOUR_RGB(rgb);
    expected_put(&check->expected, SAMPLE);
    return true;
}

static void test_initc(struct check *check)
{
    static const uint32_t colours[] = {0x55ff00, 0x0055ff, 0xff0055};
    const char *setter = find_setter(check, false);

    if (check_has(check, "hls")) {
        check_untested(check, "the ranges of hue, lightness and saturation are not defined");
        return;
    }
    for (int i = 0; setter && i < (int)COUNT(colours); i++)
        if (redefine(check, setter, 1 + i, colours[i]))
            testcase_assert_with_probe(check);
}

static void test_ccc(struct check *check)
{
    if (!check_needs(check, "initc"))
        return;
    if (check->capability)
        check_pass(check);
    else
        check_suggest(check, "ccc");
}

static void test_oc(struct check *check)
{
    const char *setter = find_setter(check, false);

    if (!testcase_can_undo(check, "initc") || !setter || !paint(check, setter, RED))
        return;
    testcase_send_with(check, "initc", VALUES(RED, 0, 1000, 0));
    testcase_send(check, "oc");
    testcase_assert(check);
}

static const struct capability_test tests[] = {
    {"setaf", "give text that colour", test_setter},
    {"setf", "give text that colour", test_setter},
    {"setab", "give text that background", test_setter},
    {"setb", "give text that background", test_setter},
    {"colors", "be the number of colours", test_colors},
    {"op", "bring back the default colours", test_op},
    {"bce", "mean that erasing uses the current background", test_bce},
    {"initc", "redefine that colour", test_initc},
    {"ccc", NULL, test_ccc},
    {"oc", "undo initc", test_oc},
};

bool test_colours(struct check *check)
{
    return check_dispatch(check, tests, COUNT(tests));
}
