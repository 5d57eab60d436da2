/* Tests the bell, the cursor's visibility, the status line, reports and the printer. */
#include "src/check/tests.h"

#include <stdio.h>
#include <string.h>

#include "src/base/quote.h"
#include "src/check/ecma48.h"
#include "src/check/testcase.h"

#define MESSAGE "STATUS-TEXT"

static bool begin(struct check *check)
{
    return testcase_begin(check, SCREEN_FULL, MIDDLE_ROW, MIDDLE_COL);
}

static void test_bel(struct check *check)
{
    if (!begin(check))
        return;
    testcase_send(check, "bel");
    if (check->loopback->model->bells > check->expected.frame.bells)
        check->expected.frame.bells = check->loopback->model->bells;
    else
        check->expected.frame.bells++;
    testcase_assert_with_probe(check);
}

/* The screen must differ during one of the string's delays or, if it has none, after some byte. */
static void test_flash(struct check *check)
{
    const char *next = check->capability->string;
    bool timed = strstr(next, "$<"), seen = false;
    struct position position;

    if (!testcase_assert_no_change(check) || !begin(check))
        return;
    while (*next && !seen) {
        size_t length = 1;

        while (timed && next[length] && !expand_delay_length(next + length))
            length++;
        testcase_send_bytes(check, next, length);
        next += length + expand_delay_length(next + length);
        testcase_take_frame(check);
        seen = expected_find_difference(&check->expected, &check->actual, &position);
    }
    if (!seen)
        testcase_fail(check, "expect attr 0 0 reverse\n", "should %s, but nothing shows",
                      check->requirement);
    else if (!timed)
        check_warn(check, "has no delay, so it may be too quick to see");
}

static bool sees_cursor(struct check *check)
{
    if (!check->fixture.cursor_tracked)
        check_untested(check, "the cursor on show is not the host's");
    return check->fixture.cursor_tracked;
}

static void test_civis(struct check *check)
{
    if (!sees_cursor(check) || !begin(check))
        return;
    testcase_send(check, "civis");
    check->expected.frame.cursor.visible = false;
    if (!testcase_assert_with_probe(check))
        return;
    testcase_send(check, "civis");
    if (!testcase_matches(check))
        check_warn(check, "is a toggle: sent twice, it shows the cursor");
}

static void test_cnorm(struct check *check)
{
    bool hides = check_works(check, "civis");

    if (!sees_cursor(check) || (!hides && !testcase_can_undo(check, "cvvis")) || !begin(check))
        return;
    testcase_send(check, hides ? "civis" : "cvvis");
    testcase_send(check, "cnorm");
    if (!testcase_assert_with_probe(check))
        return;
    testcase_send(check, "cnorm");
    if (!testcase_matches(check))
        check_warn(check, "is a toggle: sent twice, it hides the cursor");
}

static void test_cvvis(struct check *check)
{
    if (!sees_cursor(check) || !testcase_assert_no_change(check))
        return;
    struct cursor very_visible = check->actual.cursor;
    testcase_send(check, "cnorm");
    testcase_take_frame(check);
    if (very_visible.blinks == check->actual.cursor.blinks &&
        very_visible.shape == check->actual.cursor.shape)
        testcase_inconclusive(check, "the cursor looks as it does after cnorm");
}

static bool write_status(struct check *check, int col, const char *text)
{
    if (!begin(check))
        return false;
    const char *string = entry_string(check->entry, "tsl");
    testcase_send_with(check, "tsl", strchr(string, '%') ? VALUES(col) : NULL);
    testcase_send_text(check, text);
    testcase_send(check, "fsl");
    return true;
}

static void expect_status(struct check *check, int col, const char *text)
{
    const char *found = strstr(check->actual.status, text);
    char expectation[FRAME_MAX_COLS + 32];

    snprintf(expectation, sizeof expectation, "expect status \"%*s%s\"\n", col, "", text);
    if (!found || found[strlen(text)] || (col && found - check->actual.status != col))
        testcase_fail(check, expectation, "should %s, but that reads \"%s\"", check->requirement,
                      check->actual.status);
}

static bool starts_title(const char *tsl)
{
    struct ecma48_reader reader = ecma48_read(tsl);

    for (struct ecma48_code code; ecma48_next(&reader, &code);)
        if (code.kind == ECMA48_STRING && code.unfinished)
            return true;
    return false;
}

/* tsl and fsl can be seen to work only as a pair, so they fail together. */
static void test_status(struct check *check)
{
    if (!check_has(check, "tsl") || !check_has(check, "fsl")) {
        check_untested(check, "it needs both tsl and fsl");
        return;
    }
    if (check_is_family(check) && starts_title(entry_string(check->entry, "tsl"))) {
        check_untested(check, "the status line is a window title, which the model does not show");
        return;
    }
    int last = strstr(entry_string(check->entry, "tsl"), "%p1") ? 9 : 0;
    for (int col = 0; col <= last; col += 9)
        if (write_status(check, col, MESSAGE) && testcase_assert_with_probe(check))
            expect_status(check, col, MESSAGE);
}

static void test_dsl(struct check *check)
{
    if (!testcase_can_undo(check, "tsl") || !write_status(check, 0, MESSAGE))
        return;
    testcase_send(check, "dsl");
    if (testcase_assert_with_probe(check) && strstr(check->actual.status, MESSAGE))
        testcase_fail(check, "expect status \"\"\n", "should %s, but it still reads \"%s\"",
                      check->requirement, check->actual.status);
}

static void test_hs(struct check *check)
{
    if (check_works(check, "tsl")) {
        if (check->capability)
            check_pass(check);
        else
            check_suggest(check, "hs");
    } else if (check->capability && begin(check)) {
        if (check->actual.has_status ||
            (check_is_family(check) && (check_has(check, "tsl") || check_has(check, "TS"))) ||
            check->loopback->model->rows > check->fixture.rows)
            check_untested(check, "it needs tsl and fsl to work");
        else
            testcase_fail(check, NULL, "no status line shows, nor can the entry write to one");
    }
}

static void test_wsl(struct check *check)
{
    char text[sizeof check->actual.status] = "";
    int width = check->capability->number;

    if (!check_needs(check, "tsl"))
        return;
    if (width < 1 || width >= (int)sizeof text - 1) {
        testcase_fail(check, NULL, "no status line is that wide");
        return;
    }
    memset(text, '=', (size_t)width);
    if (write_status(check, 0, text) && testcase_assert_with_probe(check))
        expect_status(check, 0, text);
    text[width] = '=';
    if (write_status(check, 0, text) && testcase_matches_with_probe(check) &&
        strstr(check->actual.status, text))
        testcase_fail(check, NULL, "the status line is wider than that");
}

/*
 * Sends the string `name`, which must leave the screen alone and make the terminal send something:
 * to the printer if `to_printer` is set, and otherwise to the host.
 */
static bool request(struct check *check, const char *name, bool to_printer)
{
    if (!begin(check))
        return false;
    check->may_send = true;
    testcase_send(check, name);
    loopback_wait(check->loopback);
    const struct buffer *answer = to_printer ? &check->loopback->aux : &check->loopback->delivered;
    if (testcase_assert_with_probe(check) && !answer->length)
        testcase_fail(check, to_printer ? "expect aux 00\n" : "expect sent 00\n",
                      "should %s, but nothing comes", check->requirement);
    return !check_failed(check);
}

static void test_request(struct check *check)
{
    request(check, check->finding->name, false);
}

/*
 * Expands u6. It is usually written like a scanf format, with no %p, so the parameters are
 * inserted. In such a format, a bare %c stands for a coordinate that counts from a space.
 */
static void expand_report(const char *form, int row, int col, struct buffer *bytes)
{
    struct buffer numbered = {0};
    int fields = 0;

    for (const char *next = form; *next; next++) {
        if (next[0] == '%' && (next[1] == 'd' || next[1] == 'c') && !strstr(form, "%p"))
            buffer_printf(&numbered, "%%p%d%s", 1 + fields++ % 2, next[1] == 'c' ? "%{32}%+" : "");
        buffer_append_byte(&numbered, (uint8_t)*next);
    }
    expand_string(buffer_string(&numbered), VALUES(row, col), bytes);
    buffer_free(&numbered);
}

static void test_u6(struct check *check)
{
    struct buffer wanted = {0}, expectation = {0}, got = {0};

    if (!check_needs(check, "u7") || !request(check, "u7", false))
        return;
    const struct buffer *sent = &check->loopback->delivered;
    expand_report(check->capability->string, MIDDLE_ROW + check->fixture.top, MIDDLE_COL, &got);
    testcase_translate(check, got.bytes, got.length, &wanted);
    buffer_truncate(&got, 0);
    buffer_printf(&expectation, "expect sent ");
    quote_bytes(&expectation, wanted.bytes, wanted.length);
    buffer_append_byte(&expectation, '\n');
    entry_spell_bytes(&got, sent->bytes, sent->length);
    if (strcmp(buffer_string(&wanted), buffer_string(sent)) != 0)
        testcase_fail(check, buffer_string(&expectation), "should %s, which at %d,%d is %s",
                      check->requirement, MIDDLE_ROW + check->fixture.top, MIDDLE_COL,
                      buffer_string(&got));
    buffer_free(&wanted);
    buffer_free(&expectation);
    buffer_free(&got);
}

static bool has_printer(struct check *check)
{
    if (!check->settings.terminal->type->has_aux)
        check_untested(check, "the model has no printer port");
    return check->settings.terminal->type->has_aux;
}

static void test_mc0(struct check *check)
{
    if (has_printer(check))
        request(check, "mc0", true);
}

static void test_printing(struct check *check)
{
    if (!has_printer(check) || !begin(check))
        return;
    testcase_send(check, "mc5");
    testcase_send_text(check, SAMPLE);
    testcase_send(check, "mc4");
    testcase_send_text(check, PROBE);
    const char *printed = buffer_string(&check->loopback->aux);
    if (strstr(printed, SAMPLE) && !strstr(printed, PROBE))
        check_pass(check);
    else
        testcase_fail(check, "expect aux \"" SAMPLE "\"\n",
                      "the printer does not get just what comes between mc5 and mc4");
}

/* cmdch must be the character with which most strings of three or more bytes begin, keys aside. */
static void test_cmdch(struct check *check)
{
    const char *character = check->capability->string;
    int balance = 0;

    for (size_t i = 0; i < check->entry->count; i++) {
        const struct capability *other = &check->entry->capabilities[i];

        if (other->string && strlen(other->string) > 2 && other->name[0] != 'k')
            balance += other->string[0] == *character ? 1 : -1;
    }
    if (balance > 0 && strlen(character) == 1)
        check_pass(check);
    else
        testcase_fail(check, NULL, "is not the character that the entry's commands begin with");
}

static const struct capability_test tests[] = {
    {"bel", "ring the bell", test_bel},
    {"flash", "flash the screen", test_flash},
    {"civis", "hide the cursor", test_civis},
    {"cnorm", "show the cursor", test_cnorm},
    {"cvvis", "make the cursor more visible", test_cvvis},
    {"tsl", "with fsl, put text on the status line", test_status},
    {"fsl", "with tsl, put text on the status line", test_status},
    {"dsl", "clear the status line", test_dsl},
    {"hs", NULL, test_hs},
    {"wsl", "be the width of the status line", test_wsl},
    {"u6", "be the form of the answer to u7", test_u6},
    {"u7", "make the terminal report the cursor", test_request},
    {"u9", "make the terminal identify itself", test_request},
    {"mc0", "print the screen", test_mc0},
    {"mc4", NULL, test_printing},
    {"mc5", NULL, test_printing},
    {"cmdch", NULL, test_cmdch},
};

bool test_misc(struct check *check)
{
    return check_dispatch(check, tests, COUNT(tests));
}
