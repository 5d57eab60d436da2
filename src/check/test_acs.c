/* Tests the alternate character set, which draws lines: smacs, rmacs and acsc. */
#include "src/check/tests.h"

#include <string.h>

#include "models/utf8.h"
#include "src/check/ecma48.h"
#include "src/check/testcase.h"

/* The codes whose shapes a VT100 lacks. It shows control pictures for h and i. */
#define BEYOND_VT100 "+,-.0hi"

/* The glyphs that are accepted for each code in acsc. The first is the usual one. */
static const struct {
    char code;
    const char *glyphs;
} shapes[] = {
    {'+', "→▶►>"}, {',', "←◀◄<"}, {'-', "↑▲^"}, {'.', "↓▼v"},  {'0', "█▮■#"}, {'`', "◆♦+"},
    {'a', "▒░▓:"}, {'f', "°"},    {'g', "±"},   {'h', "░▒␤#"}, {'i', "☃␋§#"}, {'j', "┘╯+"},
    {'k', "┐╮+"},  {'l', "┌╭+"},  {'m', "└╰+"}, {'n', "┼+"},   {'o', "⎺‾~"},  {'p', "⎻-"},
    {'q', "─-"},   {'r', "⎼-"},   {'s', "⎽_"},  {'t', "├+"},   {'u', "┤+"},   {'v', "┴+"},
    {'w', "┬+"},   {'x', "│|"},   {'y', "≤⩽<"}, {'z', "≥⩾>"},  {'{', "π*"},   {'|', "≠"},
    {'}', "£"},    {'~', "·•∙o"},
};

/* Returns 0 for a code that terminfo(5) does not define. */
uint32_t acs_expect(char code, uint32_t seen)
{
    for (size_t i = 0; i < COUNT(shapes); i++) {
        const char *next = shapes[i].glyphs, *first = next;

        if (shapes[i].code != code)
            continue;
        while (*next)
            if (utf8_next(&next) == seen)
                return seen;
        return utf8_next(&first);
    }
    return 0;
}

char acs_sample(const struct check *check, char *code)
{
    const char *pairs = entry_string(check->entry, "acsc");
    char character = '\0';

    *code = '\0';
    for (; pairs && pairs[0] && pairs[1] && *code != 'q'; pairs += 2) {
        if (acs_expect(pairs[0], 0)) {
            *code = pairs[0];
            character = pairs[1];
        }
    }
    return character;
}

static bool draw(struct check *check, char character, struct cell *seen)
{
    if (!testcase_begin(check, SCREEN_FULL, MIDDLE_ROW, MIDDLE_COL))
        return false;
    testcase_send(check, "smacs");
    *seen = testcase_sample(check, (const char[]){character, '\0'});
    return true;
}

static void assert_drawn(struct check *check, uint32_t glyph)
{
    testcase_expect_glyph(check, glyph);
    testcase_assert(check);
}

/*
 * smacs passes if it turns any of the characters in acsc into a glyph outside ASCII. Whether the
 * shapes are right is left to the test of acsc.
 */
static void test_smacs(struct check *check)
{
    const char *pairs = entry_string(check->entry, "acsc");
    char code, character = acs_sample(check, &code);
    struct cell seen;

    if (!character) {
        check_untested(check, "acsc names no shape");
        return;
    }
    if (check_is_ansi(check) &&
        ((uint8_t)character > ASCII_DEL ||
         ecma48_selects(check->capability->string, SGR_FIRST_FONT, SGR_LAST_FONT))) {
        check_untested(check, "it selects a font or an 8-bit character set that the model lacks");
        return;
    }
    for (; pairs[0] && pairs[1] && draw(check, pairs[1], &seen); pairs += 2) {
        if (seen.glyph > ASCII_DEL && seen.glyph != UTF8_REPLACEMENT) {
            assert_drawn(check, seen.glyph);
            return;
        }
    }
    if (draw(check, character, &seen))
        assert_drawn(check, acs_expect(code, 0));
}

static void test_rmacs(struct check *check)
{
    char code, character[2] = {acs_sample(check, &code), '\0'};
    struct cell seen;

    if (!testcase_can_undo(check, "smacs") || !draw(check, character[0], &seen))
        return;
    testcase_expect_glyph(check, seen.glyph);
    testcase_send(check, "rmacs");
    testcase_write(check, ascii_printable((uint8_t)character[0]) ? character : "Q");
    testcase_assert_with_probe(check);
}

static void test_acsc(struct check *check)
{
    const char *pairs = check->capability->string;
    char beyond[2 * COUNT(shapes) + 1] = "";
    struct cell seen;

    if (strlen(pairs) % 2)
        testcase_fail(check, NULL, "has an odd number of characters");
    if (check_has(check, "smacs") && !check_needs(check, "smacs"))
        return;
    check_untested(check, "it names no shape");
    for (; pairs[0] && pairs[1]; pairs += 2) {
        if (!acs_expect(pairs[0], 0) && ascii_printable((uint8_t)pairs[0]))
            check_warn(check, "has codes that terminfo does not define");
        if (!acs_expect(pairs[0], 0) || !draw(check, pairs[1], &seen))
            continue;
        /* Without smacs, or above ASCII, the shape comes from the terminal's own character set. */
        if (check_is_ansi(check) && acs_expect(pairs[0], seen.glyph) != seen.glyph &&
            (strchr(BEYOND_VT100, pairs[0]) || (uint8_t)pairs[1] > ASCII_DEL ||
             !check_has(check, "smacs"))) {
            string_append(beyond, sizeof beyond, " %c", pairs[0]);
            continue;
        }
        string_append(check->situation, sizeof check->situation, " for code %c", pairs[0]);
        assert_drawn(check, acs_expect(pairs[0], seen.glyph));
    }
    if (*beyond)
        check_excuse(check,
                     "the shapes for%s are beyond the VT100's set, which is all that the model has",
                     beyond);
}

static const struct capability_test tests[] = {
    {"smacs", "make acsc's characters draw lines", test_smacs},
    {"rmacs", "end line drawing", test_rmacs},
    {"acsc", "pair each shape with the character that draws it", test_acsc},
};

bool test_acs(struct check *check)
{
    return check_dispatch(check, tests, COUNT(tests));
}
