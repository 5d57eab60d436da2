/* Finds capabilities that contradict one another, and changes that the entry cannot undo. */
#include "src/check/inspect.h"

#include <string.h>

#include "src/check/tests.h"

enum { NARROW = 80, WIDE = 132, INDEXED_COLOURS = 256, FOCUS_REPORTS = 1004, SGR_MOUSE = 1006 };
enum { INDICATOR_STATUS_LINE = 1, SGR_UNDERLINE_COLOUR = 58 };

/* Capabilities that need a partner. Its absence fails if `vital` is set, and otherwise warns. */
static const struct {
    const char *name, *partner;
    bool vital;
} partners[] = {
    {"smir", "rmir", true},
    {"smacs", "rmacs", true},
    {"civis", "cnorm", true},
    {"cvvis", "cnorm", true},
    {"mc5", "mc4", true},
    {"BE", "BD", true},
    {"PS", "PE", true},
    {"PE", "PS", true},
    {"fe", "fd", true},
    {"Enbp", "Dsbp", true},
    {"Enfcs", "Dsfcs", true},
    {"Enmg", "Dsmg", true},
    {"Eneks", "Dseks", true},
    {"BD", "BE"},
    {"BE", "PS"},
    {"fd", "fe"},
    {"Ss", "Se"},
    {"Cs", "Cr"},
    {"smxx", "rmxx"},
    {"Smol", "Rmol"},
    {"sitm", "ritm"},
    {"initc", "oc"},
    {"setrgbf", "setrgbb"},
    {"setrgbb", "setrgbf"},
    {"kxIN", "kxOUT"},
    {"kxOUT", "kxIN"},
    {"XM", "kmous"},
};

/* Pairs of which the second undoes the first, so that on an ANSI terminal they must differ. */
static const char *const opposites[][2] = {
    {"civis", "cnorm"}, {"sitm", "ritm"}, {"smacs", "rmacs"}, {"smam", "rmam"},
    {"smir", "rmir"},   {"smkx", "rmkx"}, {"smm", "rmm"},     {"smpch", "rmpch"},
    {"smsc", "rmsc"},   {"smso", "rmso"}, {"smul", "rmul"},   {"smxon", "rmxon"},
    {"smln", "rmln"},   {"mc5", "mc4"},   {"tsl", "fsl"},     {"smacs", "sgr0"},
};

static const char *const sequences[][3] = {{"is1", "is2", "is3"}, {"rs1", "rs2", "rs3"}};

static const char *string_of(const struct check *check, const char *name)
{
    return entry_string(check->entry, name);
}

static void inspect_partners(struct check *check)
{
    for (size_t i = 0; i < COUNT(partners); i++) {
        if (!check_is(check, partners[i].name) || check_has(check, partners[i].partner))
            continue;
        if (partners[i].vital && check->capability->string && *check->capability->string)
            testcase_fail(check, NULL, "needs %s, which the entry lacks", partners[i].partner);
        else
            check_warn(check, "comes without %s", partners[i].partner);
    }
}

static void inspect_opposite(struct check *check)
{
    const char *string = check->capability->string;

    for (size_t i = 0; i < COUNT(opposites) && *string; i++) {
        const char *other = string_of(check, opposites[i][0]);

        if (check_is(check, opposites[i][1]) && other && !strcmp(other, string))
            testcase_fail(check, NULL, "should undo %s, but is the same string", opposites[i][0]);
    }
}

/* Returns the last string of `sequence` that changes a DEC private mode, or NULL. */
static const char *last_to_change(const struct entry *entry, const char *const sequence[3],
                                  int number)
{
    for (size_t i = 3; i-- > 0;)
        if (ecma48_mode(entry_string(entry, sequence[i]), true, number) != MODE_UNTOUCHED)
            return sequence[i];
    return NULL;
}

enum mode_state inspect_reset_mode(const struct entry *entry, int number)
{
    for (size_t i = 0; i < COUNT(sequences); i++) {
        const char *name = last_to_change(entry, sequences[i], number);

        if (name)
            return ecma48_mode(entry_string(entry, name), true, number);
    }
    return MODE_UNTOUCHED;
}

/* Returns the state in which the string under test leaves a mode, unless a later one changes it. */
static enum mode_state lasting_mode(const struct check *check, int number)
{
    const char *name =
        last_to_change(check->entry, sequences[check->finding->name[0] == 'r'], number);

    return name && check_is(check, name) ? ecma48_mode(check->capability->string, true, number)
                                         : MODE_UNTOUCHED;
}

static void inspect_reset(struct check *check)
{
    enum mode_state wrap = lasting_mode(check, DECAWM), width = lasting_mode(check, DECCOLM);
    enum mode_state arrows = lasting_mode(check, DECCKM);
    const char *up = string_of(check, "kcuu1");
    int cols = entry_number(check->entry, "cols");

    if (wrap == MODE_SET && !check_has(check, "am"))
        testcase_fail(check, NULL, "turns wrapping on (DECAWM), but the entry lacks am");
    if (wrap == MODE_RESET && check_has(check, "am") &&
        ecma48_mode(string_of(check, "smcup"), true, DECAWM) != MODE_SET)
        testcase_fail(check, NULL, "turns wrapping off (DECAWM), but the entry has am");
    if ((width == MODE_SET && cols == NARROW) || (width == MODE_RESET && cols == WIDE))
        testcase_fail(check, NULL, "selects %d columns (DECCOLM), but the entry has cols#%d",
                      NARROW + WIDE - cols, cols);
    if (lasting_mode(check, DECTCEM) == MODE_RESET)
        testcase_fail(check, NULL, "leaves the cursor hidden (DECTCEM)");
    if (up && arrows != MODE_UNTOUCHED && !strcmp(up, arrows == MODE_SET ? "\033[A" : "\033OA") &&
        ecma48_mode(string_of(check, "smkx"), true, DECCKM) == MODE_UNTOUCHED)
        testcase_fail(check, NULL, "makes the arrows send other codes (DECCKM) than the entry's");
}

/*
 * Returns whether `string` changes all that `code` changes: each of its modes, or else the same
 * control function. The cursor's visibility is left to the test cases.
 */
static bool changes_alike(const char *string, const struct ecma48_code *code)
{
    bool dec = code->function[1] == '?';
    char final = code->function[1 + dec];
    struct ecma48_code found;

    if (final != 'h' && final != 'l')
        return ecma48_find(string, code->function, &found);
    for (size_t i = 0; i < code->count; i++)
        if (!(dec && code->values[i] == DECTCEM) &&
            ecma48_mode(string, dec, code->values[i]) == MODE_UNTOUCHED)
            return false;
    return true;
}

static void inspect_undoing(struct check *check, const char *name)
{
    struct ecma48_reader reader = ecma48_read(string_of(check, name));

    for (struct ecma48_code code; ecma48_next(&reader, &code);) {
        struct buffer spelled = {0};

        if (code.kind != ECMA48_CSI || code.fault ||
            changes_alike(check->capability->string, &code))
            continue;
        entry_spell_bytes(&spelled, code.bytes, code.length);
        testcase_fail(check, NULL, "should undo %s, but has nothing that undoes its %s", name,
                      buffer_string(&spelled));
        buffer_free(&spelled);
    }
}

/*
 * Checks that cnorm undoes cvvis and civis. A cnorm that sets a cursor style (DECSCUSR) is exempt,
 * because a style replaces both the shape and the blinking.
 */
static void inspect_cnorm(struct check *check)
{
    struct ecma48_code style;

    if (ecma48_find(check->capability->string, "[ q", &style))
        return;
    inspect_undoing(check, "cvvis");
    inspect_undoing(check, "civis");
}

/*
 * Returns whether `string` leaves any of xterm's three alternate-screen modes in `state`. Resetting
 * any one of them returns to the normal screen.
 */
static bool changes_screen(const char *string, enum mode_state state)
{
    static const int modes[] = {47, 1047, 1049};

    for (size_t i = 0; i < COUNT(modes); i++)
        if (ecma48_mode(string, true, modes[i]) == state)
            return true;
    return false;
}

static void inspect_rmcup(struct check *check)
{
    if (changes_screen(string_of(check, "smcup"), MODE_SET) &&
        !changes_screen(check->capability->string, MODE_RESET))
        testcase_fail(check, NULL, "does not leave the alternate screen that smcup enters");
}

static void inspect_rmso(struct check *check)
{
    const char *string = check->capability->string;

    if (ecma48_selects(string_of(check, "smso"), SGR_ITALIC, SGR_ITALIC) &&
        !ecma48_selects(string, SGR_NOT_ITALIC, SGR_NOT_ITALIC) && !ecma48_selects(string, 0, 0))
        testcase_fail(check, NULL, "does not end the italics that smso begins");
}

static void inspect_fsl(struct check *check)
{
    struct ecma48_code code;

    if (ecma48_find(string_of(check, "tsl"), "[$}", &code) && code.values[0] &&
        (!ecma48_find(check->capability->string, "[$}", &code) || code.values[0]))
        testcase_fail(check, NULL, "does not return to the main display (DECSASD 0) after tsl");
}

static void inspect_dsl(struct check *check)
{
    struct ecma48_code code;

    if (ecma48_find(check->capability->string, "[$~", &code) &&
        code.values[0] == INDICATOR_STATUS_LINE)
        testcase_fail(check, NULL,
                      "should remove the status line (DECSSDT 0), but shows the indicator line");
}

/* Expands the string `name` with one parameter. Appends nothing if that cannot be done. */
static const char *expand_one(const struct check *check, const char *name, int value,
                              struct buffer *bytes)
{
    if (string_of(check, name))
        expand_sample(string_of(check, name), VALUES(value), bytes);
    return buffer_string(bytes);
}

static void inspect_mouse(struct check *check)
{
    struct buffer on = {0}, off = {0};
    const char *prefix = string_of(check, "kmous");
    struct ecma48_reader reader = ecma48_read(expand_one(check, "XM", 1, &on));

    expand_one(check, "XM", 0, &off);
    for (struct ecma48_code code; ecma48_next(&reader, &code);)
        for (size_t i = 0; i < code.count && code.function[1] == '?'; i++)
            if (ecma48_mode(buffer_string(&off), true, code.values[i]) ==
                (ecma48_is(&code, "[?h") ? MODE_SET : MODE_RESET))
                testcase_fail(check, NULL, "does the same to mode %d with 0 as with 1",
                              code.values[i]);
    if (ecma48_mode(buffer_string(&on), true, SGR_MOUSE) == MODE_SET && prefix &&
        !strcmp(prefix, "\033[M"))
        testcase_fail(check, NULL, "asks for reports that start with \\E[<, but kmous is \\E[M");
    if (ecma48_mode(buffer_string(&on), true, FOCUS_REPORTS) == MODE_SET &&
        !check_has(check, "kxIN"))
        testcase_fail(check, NULL,
                      "also asks for focus reports, but the entry lacks kxIN for them");
    buffer_free(&on);
    buffer_free(&off);
}

static void inspect_setal(struct check *check)
{
    struct buffer bytes = {0};
    struct ecma48_code code;

    if (ecma48_find(expand_one(check, "setal", 1, &bytes), "[m", &code) &&
        code.values[0] != SGR_UNDERLINE_COLOUR)
        check_warn(check, "gives SGR %d for colour 1, but the underline's colour is SGR 58",
                   code.values[0]);
    buffer_free(&bytes);
}

/* rv is a regular expression for the answer to RV. */
static void inspect_rv(struct check *check)
{
    struct ecma48_code code;

    if (ecma48_find(string_of(check, "RV"), "[>c", &code) &&
        !strchr(check->capability->string, '>'))
        testcase_fail(check, NULL, "cannot match the answer to RV, which starts with \\E[>");
}

/* With RGB, programs pass setaf and setab the levels of red, green and blue packed in a number. */
static void inspect_rgb(struct check *check)
{
    static const char *const setters[] = {"setaf", "setab"};
    int colours = entry_number(check->entry, "colors");

    for (size_t i = 0; i < COUNT(setters); i++) {
        struct buffer bytes = {0};
        struct ecma48_code code;

        if (!ecma48_find(expand_one(check, setters[i], max_int(colours - 1, 0), &bytes), "[m",
                         &code))
            check_excuse(check, "%s gives no SGR to judge it by", setters[i]);
        else if (code.count >= 5 && code.values[1] == 2)
            inspect_pass(check);
        else
            testcase_fail(check, NULL,
                          "says that %s takes red, green and blue, but that selects from a "
                          "palette; Tc is the flag for a terminal that has both",
                          setters[i]);
        buffer_free(&bytes);
    }
}

static void inspect_colors(struct check *check)
{
    int colours = check->capability->number, pairs = entry_number(check->entry, "pairs");

    /* An ANSI terminal sets foreground and background separately, so it can show any pair. */
    if (check_is_ansi(check) && check_has(check, "setaf") && check_has(check, "setab") &&
        pairs > 0 && pairs <= colours && colours <= INDEXED_COLOURS)
        testcase_fail(check, NULL, "is %d, but pairs allows only %d combinations of them", colours,
                      pairs);
    if (colours > INDEXED_COLOURS && !check_has(check, "RGB"))
        check_warn(check, "is above 256, but without RGB programs take it for a palette");
}

/*
 * Fails an entry that can set colours but has no op to restore the default ones. oc may stand in
 * for op, but on an ANSI terminal only if it holds an SGR code, since otherwise it resets just the
 * palette.
 */
static void inspect_absent_op(struct check *check)
{
    const char *oc = string_of(check, "oc");
    struct ecma48_code code;

    if (entry_number(check->entry, "colors") > 0 &&
        (check_has(check, "setaf") || check_has(check, "setf")) &&
        (!oc || (check_is_ansi(check) && !ecma48_find(oc, "[m", &code))))
        testcase_fail(check, NULL, "is absent, so programs can set colours but have no way back");
}

/* Rules for ANSI terminals. All are for strings. */
static const struct capability_test rules[] = {
    {"is1", NULL, inspect_reset},   {"is2", NULL, inspect_reset},   {"is3", NULL, inspect_reset},
    {"rs1", NULL, inspect_reset},   {"rs2", NULL, inspect_reset},   {"rs3", NULL, inspect_reset},
    {"cnorm", NULL, inspect_cnorm}, {"rmso", NULL, inspect_rmso},   {"fsl", NULL, inspect_fsl},
    {"dsl", NULL, inspect_dsl},     {"XM", NULL, inspect_mouse},    {"setal", NULL, inspect_setal},
    {"rv", NULL, inspect_rv},       {"rmcup", NULL, inspect_rmcup},
};

void inspect_agreement(struct check *check)
{
    if (!check->capability) {
        if (check_is(check, "op"))
            inspect_absent_op(check);
        return;
    }
    inspect_partners(check);
    if (check->capability->string && check_is_ansi(check))
        inspect_opposite(check);
    if (check_is(check, "colors"))
        inspect_colors(check);
    else if (check_is(check, "RGB") && check_is_ansi(check))
        inspect_rgb(check);
    else if (check->capability->string && check_is_ansi(check))
        check_dispatch(check, rules, COUNT(rules));
}
