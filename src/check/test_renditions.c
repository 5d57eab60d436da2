/* Tests the renditions: the strings that begin and end them, sgr, and magic cookies (xmc). */
#include "src/check/tests.h"

#include <string.h>

#include "src/check/ecma48.h"
#include "src/check/testcase.h"

/* All but MAX_COOKIE_WIDTH are indexes of sgr's parameters. */
enum { STANDOUT = 0, INVISIBLE = 6, PROTECTED = 7, SGR_DRAWING = 8, MAX_COOKIE_WIDTH = 8 };

/* In the order of sgr's parameters. */
static const struct rendition {
    const char *name, *exit_name, *requirement;
    uint16_t attribute;
} renditions[] = {
    {"smso", "rmso", "make text stand out", ATTR_REVERSE},
    {"smul", "rmul", "underline text", ATTR_UNDERLINE},
    {"rev", "sgr0", "reverse text", ATTR_REVERSE},
    {"blink", "sgr0", "make text blink", ATTR_BLINK},
    {"dim", "sgr0", "dim text", ATTR_DIM},
    {"bold", "sgr0", "brighten text", ATTR_BRIGHT},
    {"invis", "sgr0", "hide text", ATTR_INVISIBLE},
    {"prot", "sgr0", "protect text", ATTR_PROTECTED},
};
enum { RENDITIONS = COUNT(renditions) };

const char *renditions_name(int rendition)
{
    return rendition < RENDITIONS ? renditions[rendition].name : NULL;
}

static bool is_plain(const struct check *check, const struct cell *cell)
{
    return expected_same_style(&check->actual, &check->fixture.plain, cell);
}

/* Returns whether `seen` shows a colour in place of an attribute, as a colour terminal may. */
static bool is_colour_substitute(const struct check *check, const struct cell *seen)
{
    return check->actual.type->own_colours && seen->attrs == check->fixture.plain.attrs &&
           !is_plain(check, seen);
}

struct cell renditions_expect(const struct check *check, int rendition, const struct cell *seen)
{
    struct cell usual = check->fixture.plain;
    bool fits = is_colour_substitute(check, seen);

    usual.attrs ^= renditions[rendition].attribute;
    if (rendition == STANDOUT)
        fits = !is_plain(check, seen) && !(seen->attrs & ATTR_INVISIBLE);
    else if (rendition == PROTECTED)
        fits = seen->attrs & ATTR_PROTECTED;
    else if (seen->attrs == usual.attrs)
        fits = true;
    usual = fits ? *seen : usual;
    usual.flags = usual.attrs & ATTR_INVISIBLE ? ANY_GLYPH : 0;
    return usual;
}

void renditions_skip_cookie(struct check *check, int cells)
{
    struct position at = expected_cursor(&check->expected);

    expected_ignore(&check->expected, at.row, at.col, at.col + cells, ANYTHING);
    expected_move(&check->expected, at.row, at.col + cells);
}

/* Writes SAMPLE, and returns how many cells past the expected cursor it begins, or -1. */
static int write_and_find(struct check *check)
{
    struct position at = expected_cursor(&check->expected);

    testcase_sample(check, SAMPLE);
    for (int width = 0; width <= MAX_COOKIE_WIDTH && at.col + width < check->fixture.cols - 4;
         width++)
        if (frame_cell(&check->actual, at.row, at.col + width)->glyph == (uint32_t)SAMPLE[0])
            return width;
    return -1;
}

/* Returns the number of cells that the rendition `name` takes, or -1 if it does not highlight. */
static int measure(struct check *check, const char *name)
{
    if (!check_has(check, name) || !testcase_begin(check, SCREEN_BLANK, MIDDLE_ROW, MIDDLE_COL))
        return -1;
    testcase_send(check, name);
    int width = write_and_find(check);
    if (width < 0 || is_plain(check, frame_cell(&check->actual, MIDDLE_ROW, MIDDLE_COL + width)))
        return -1;
    return width;
}

/*
 * The entry's xmc is accepted if any rendition has that width. Those that differ then fail in their
 * own tests.
 */
int renditions_cookie_width(struct check *check)
{
    int claimed = clamp_int(entry_number(check->entry, "xmc"), 0, MAX_COOKIE_WIDTH), seen = -1;

    if (check->cookie_width >= 0)
        return check->cookie_width;
    for (int i = 0; i < INVISIBLE && seen != claimed; i++) {
        int width = measure(check, renditions[i].name);

        if (seen < 0 || width == claimed)
            seen = width;
    }
    return check->cookie_width = seen < 0 ? claimed : seen;
}

const char *renditions_find(struct check *check, const char **exit_name)
{
    for (int i = 0; i < INVISIBLE; i++) {
        *exit_name = renditions[i].exit_name;
        if (check_works(check, renditions[i].name) && check_works(check, *exit_name))
            return renditions[i].name;
    }
    return NULL;
}

/*
 * Ignores styles from the cursor to the end of the screen, because a highlight that is stored at a
 * position runs on until something ends it.
 */
static void ignore_styles_ahead(struct check *check)
{
    struct position at = expected_cursor(&check->expected);
    unsigned what = ANY_STYLE | (check->expected.pen.flags & ANY_GLYPH);

    for (; at.row < check->fixture.rows; at.row++, at.col = 0)
        expected_ignore(&check->expected, at.row, at.col, check->fixture.cols, what);
}

static bool highlight(struct check *check, int rendition, enum screen_kind screen,
                      struct position at, int cookie_width)
{
    if (!testcase_begin(check, screen, at.row, at.col))
        return false;
    testcase_send(check, renditions[rendition].name);
    renditions_skip_cookie(check, cookie_width);
    struct cell seen = testcase_sample(check, SAMPLE);
    check->expected.pen = renditions_expect(check, rendition, &seen);
    expected_put(&check->expected, SAMPLE);
    return true;
}

static void warn_of_markers(struct check *check, int rendition)
{
    struct position at = {MIDDLE_ROW, MIDDLE_COL}, end = {MIDDLE_ROW, check->fixture.cols - 2};

    if (check->cookie_width || check_has(check, "xhp"))
        return;
    if (highlight(check, rendition, SCREEN_FULL, at, 0) && !testcase_matches(check))
        check_warn(check, "is a marker, not a mode: it restyles text that is already there");
    if (check->fixture.wraps && highlight(check, rendition, SCREEN_BLANK, end, 0)) {
        expected_move(&check->expected, MIDDLE_ROW + 1, 0);
        struct cell seen = testcase_sample(check, SAMPLE);
        if (is_plain(check, &seen))
            check_warn(check, "is lost at the end of the row");
    }
}

static void test_enter(struct check *check, int rendition)
{
    const struct position positions[] = {
        {MIDDLE_ROW, MIDDLE_COL}, {0, 0}, {check->fixture.rows - 1, check->fixture.cols - 14}};
    int cookie_width = renditions_cookie_width(check);

    check->requirement = renditions[rendition].requirement;
    if (rendition == STANDOUT && check_is_family(check) && measure(check, "smso") < 0 &&
        ecma48_selects(check->capability->string, SGR_ITALIC, SGR_ITALIC)) {
        check_untested(check, "it uses italics, which the model does not show");
        return;
    }
    for (size_t i = 0; i < (check->settings.quick ? 1 : 3 * COUNT(positions)); i++) {
        if (!highlight(check, rendition, (enum screen_kind)(i / COUNT(positions)),
                       positions[i % COUNT(positions)], cookie_width))
            continue;
        ignore_styles_ahead(check);
        testcase_assert_with_probe(check);
    }
    if (check->settings.quick || check->finding->verdict != VERDICT_PASS)
        return;
    if (rendition != STANDOUT && is_colour_substitute(check, &check->expected.pen))
        check_warn(check, "shows as a colour");
    warn_of_markers(check, rendition);
}

static void end_highlight(struct check *check)
{
    testcase_send(check, check->finding->name);
    renditions_skip_cookie(check, check->cookie_width);
    check->expected.pen = check->fixture.plain;
    testcase_assert_with_probe(check);
}

/* Returns whether text is drawn as lines after the string named `first` and then sgr0. */
static bool draws_after_sgr0(struct check *check, const char *first)
{
    char code, character[2] = {acs_sample(check, &code), '\0'};

    if (!check_works(check, "smacs") ||
        !testcase_begin(check, SCREEN_BLANK, MIDDLE_ROW, MIDDLE_COL))
        return false;
    testcase_send(check, first);
    testcase_send(check, "sgr0");
    return ascii_printable((uint8_t)*character) &&
           testcase_sample(check, character).glyph > ASCII_DEL;
}

static void test_exit(struct check *check)
{
    struct position at = {MIDDLE_ROW, MIDDLE_COL};
    int cookie_width = renditions_cookie_width(check);
    bool ended = false;

    check->requirement = "make the text after it plain";
    for (int i = 0; i < RENDITIONS; i++) {
        bool ends = check_is(check, "sgr0") || check_is(check, renditions[i].exit_name);

        if (ends && check_works(check, renditions[i].name) &&
            highlight(check, i, SCREEN_FULL, at, cookie_width)) {
            end_highlight(check);
            ended = true;
        }
    }
    if (testcase_begin(check, SCREEN_FULL, at.row, at.col))
        end_highlight(check);
    if (!ended && !check_failed(check))
        testcase_inconclusive(check, "there is no working rendition that it would end");
    if (!check_is(check, "sgr0") || check->settings.quick || !draws_after_sgr0(check, "smacs"))
        return;
    if (draws_after_sgr0(check, "rmacs") && check_works(check, "rmacs"))
        testcase_fail(check, NULL, "begins line drawing, when it should end it");
    else
        check_warn(check, "does not end line drawing, as programs expect of it");
}

static void test_xmc(struct check *check)
{
    int claimed = check->capability ? check->capability->number : 0;
    int cookie_width = renditions_cookie_width(check);

    check->requirement = check->capability ? "be the number of cells that a rendition takes"
                                           : "give no cell to a rendition";
    if (claimed > MAX_COOKIE_WIDTH)
        testcase_fail(check, NULL, "no rendition takes so many cells");
    for (int i = 0; i < INVISIBLE; i++) {
        if (measure(check, renditions[i].name) != cookie_width)
            continue;
        if (claimed != cookie_width) {
            renditions_skip_cookie(check, claimed);
            check->expected.pen.flags = ANY_STYLE;
            expected_put(&check->expected, SAMPLE);
            ignore_styles_ahead(check);
            testcase_fail_mismatch(check);
        }
        check_pass(check);
        return;
    }
    check_untested(check, "the entry has no rendition that works");
}

static void send_sgr(struct check *check, unsigned set)
{
    int values[EXPAND_PARAMETERS];

    for (int i = 0; i < EXPAND_PARAMETERS; i++)
        values[i] = (int)(set >> i & 1);
    testcase_send_with(check, "sgr", values);
}

/*
 * Sends sgr for the renditions in `set`, writes SAMPLE, and moves the expected cursor past any
 * magic cookies. Returns the first cell of the sample.
 */
static struct cell sample_sgr(struct check *check, unsigned set)
{
    send_sgr(check, set);
    int width = write_and_find(check);
    renditions_skip_cookie(check, !check->cookie_width ? 0
                                  : width < 0          ? check->cookie_width
                                                       : width);
    return testcase_sample(check, "");
}

static void finish_sgr(struct check *check, struct cell pen)
{
    check->expected.pen = pen;
    expected_put(&check->expected, SAMPLE);
    sample_sgr(check, 0);
    check->expected.pen = check->fixture.plain;
    expected_put(&check->expected, SAMPLE);
    testcase_assert_with_probe(check);
}

/*
 * Tests sgr with one rendition. If the terminal has no magic cookies, all the `supported`
 * renditions are set first, to see that sgr clears them. Returns the attributes that were shown.
 */
static unsigned try_single(struct check *check, int rendition, unsigned supported)
{
    if (!testcase_begin(check, SCREEN_FULL, MIDDLE_ROW, MIDDLE_COL))
        return 0;
    if (!check->cookie_width) {
        char situation[sizeof check->situation];

        memcpy(situation, check->situation, sizeof situation);
        send_sgr(check, supported);
        memcpy(check->situation, situation, sizeof situation);
    }
    struct cell seen = sample_sgr(check, 1U << rendition);
    bool optional = !(supported >> rendition & 1) && is_plain(check, &seen);
    finish_sgr(check, optional ? check->fixture.plain : renditions_expect(check, rendition, &seen));
    return seen.attrs ^ check->fixture.plain.attrs;
}

/* A terminal may be unable to combine renditions, but must not show one that was not asked for. */
static void try_combination(struct check *check, unsigned set, const unsigned singles[RENDITIONS])
{
    unsigned wanted = 0;

    if (!testcase_begin(check, SCREEN_BLANK, MIDDLE_ROW, MIDDLE_COL))
        return;
    for (int i = 0; i < RENDITIONS; i++)
        wanted |= set >> i & 1 ? singles[i] : 0;
    struct cell pen = sample_sgr(check, set);
    unsigned shown = pen.attrs ^ check->fixture.plain.attrs;
    if (shown & ~wanted)
        pen.attrs = (uint16_t)(wanted ^ check->fixture.plain.attrs);
    else if (shown != wanted && !check->finding->warnings.length)
        check_warn(check, "loses a rendition %s", strstr(check->situation, "with"));
    pen.flags = pen.attrs & ATTR_INVISIBLE ? ANY_GLYPH : 0;
    finish_sgr(check, pen);
}

static void try_drawing(struct check *check)
{
    char code, character[2] = {acs_sample(check, &code), '\0'};

    if (check->cookie_width || !check_works(check, "smacs") ||
        !testcase_begin(check, SCREEN_FULL, MIDDLE_ROW, MIDDLE_COL))
        return;
    send_sgr(check, 1U << SGR_DRAWING);
    testcase_expect_glyph(check, acs_expect(code, testcase_sample(check, character).glyph));
    send_sgr(check, 0);
    if (ascii_printable((uint8_t)character[0]))
        testcase_write(check, character);
    testcase_assert_with_probe(check);
}

static void test_sgr(struct check *check)
{
    unsigned supported = 0, singles[RENDITIONS] = {0};

    renditions_cookie_width(check);
    for (int i = 0; i < RENDITIONS; i++)
        supported |= (unsigned)check_works(check, renditions[i].name) << i;
    check->requirement = "set exactly the renditions that it is given";
    for (int i = 0; i < RENDITIONS; i++)
        if (supported >> i & 1 || !check->settings.quick)
            singles[i] = try_single(check, i, supported);
    try_drawing(check);
    for (unsigned set = 0; set <= supported && !check->settings.quick; set++)
        if (!(set & ~supported))
            try_combination(check, set, singles);
}

static const struct capability_test tests[] = {
    {"rmso", NULL, test_exit}, {"rmul", NULL, test_exit}, {"sgr0", NULL, test_exit},
    {"sgr", NULL, test_sgr},   {"xmc", NULL, test_xmc},
};

bool test_renditions(struct check *check)
{
    for (int i = 0; i < RENDITIONS; i++) {
        if (check_is(check, renditions[i].name)) {
            test_enter(check, i);
            return true;
        }
    }
    return check_dispatch(check, tests, COUNT(tests));
}
