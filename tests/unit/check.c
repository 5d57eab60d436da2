/* Checks entries whose merits and faults are known from the terminals' manuals. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "src/terminfo/builtin.h"
#include "src/terminfo/expand.h"
#include "tests/unit/check_fixture.h"

static struct check_fixture fixture;
static struct report report;

static void teardown(void)
{
    check_free(&report);
    check_fixture_close(&fixture);
    fixture = (struct check_fixture){0};
}

TestSuite(check, .fini = teardown);

static void run(void)
{
    struct error error;

    check_free(&report);
    cr_assert(check_run(&fixture.entry, fixture.settings, &report, &error), "%s", error.text);
}

static void check_entry(const char *model, const char *entry, const char *options)
{
    teardown();
    check_fixture_open(&fixture, model, entry, options);
    run();
}

static const struct finding *finding(const char *name)
{
    const struct finding *found = check_find(&report, name);

    cr_assert(found, "%s: nothing is said of %s", fixture.entry.name, name);
    return found;
}

/* Asserts that exactly the listed capabilities fail. */
static void expect_failures(const char *names)
{
    struct buffer failed = {0}, why = {0};

    for (size_t i = 0; i < report.count; i++) {
        if (report.findings[i]->verdict != VERDICT_FAIL)
            continue;
        buffer_printf(&failed, "%s%s", failed.length ? " " : "", report.findings[i]->name);
        buffer_printf(&why, "\n%s: %s", report.findings[i]->name,
                      buffer_string(&report.findings[i]->message));
    }
    cr_expect(!strcmp(buffer_string(&failed), names), "%s should fail in '%s', not '%s'%s",
              fixture.entry.name, names, buffer_string(&failed), buffer_string(&why));
    buffer_free(&failed);
    buffer_free(&why);
}

static void expect_words(const struct buffer *text, const char *words)
{
    cr_expect(strstr(buffer_string(text), words), "'%s' lacks '%s'", buffer_string(text), words);
}

static void replace(const char *name, const char *string)
{
    struct capability capability = {.kind = CAPABILITY_STRING, .string = (char *)string};

    snprintf(capability.name, sizeof capability.name, "%s", name);
    entry_set(&fixture.entry, &capability);
}

Test(check, our_entries_pass_but_for_magic_cookies)
{
    for (const struct builtin_entry *entry = builtin_entries; entry->name; entry++) {
        check_entry(check_fixture_model_for(entry->name), entry->name, NULL);
        bool cookies = entry_number(&fixture.entry, "xmc") > 0;

        /* An ncurses that was built to count cookies may get them right. */
        if (cookies && finding(CHECK_CURSES)->verdict == VERDICT_FAIL) {
            expect_failures(CHECK_CURSES);
            expect_words(&finding(CHECK_CURSES)->message, "known trouble with magic cookies");
        } else {
            expect_failures("");
            cr_expect(finding(CHECK_CURSES)->verdict == VERDICT_PASS, "%s", entry->name);
        }
    }
}

Test(check, dec_and_xterm_entries_pass_on_ansi)
{
    static const char *const names[] = {"vt100", "vt102", "xterm-256color"};
    static const char *const tested[] = {"acsc", "csr", "cup", "curses",
                                         "hts",  "kf1", "sgr", "xenl"};

    for (size_t i = 0; i < COUNT(names); i++) {
        check_entry("ansi", names[i], NULL);
        expect_failures("");
        for (size_t j = 0; j < COUNT(tested); j++)
            cr_expect(finding(tested[j])->verdict == VERDICT_PASS, "%s %s", names[i], tested[j]);
        cr_expect(finding("cup")->cases >= 24 * 80);
        cr_expect(finding("mc5")->verdict == VERDICT_UNTESTED);
    }
}

Test(check, the_size_must_be_the_models)
{
    check_entry("ansi", "vt100", "rows=30 cols=132");
    expect_failures("cols lines");
    expect_words(&finding("cols")->message, "-o cols=80");
}

Test(check, beehive4_is_a_safe_minimum)
{
    check_entry("cromemco3101", "beehive4", NULL);
    expect_failures("");
    expect_words(&finding("cup")->suggestion, "cup=\\EF");
    expect_words(&finding("bw")->suggestion, "bw");
    expect_words(&finding("kf1")->suggestion, "kf1=^B\\Ep^C");
}

Test(check, microb_has_tabs_attributes_and_keys_that_the_3101_lacks)
{
    check_entry("cromemco3101", "microb", NULL);
    expect_failures("ht it kcub1 kcud1 kcuf1 kcuu1 kf1 kf2 kf3 kf4 kf5 kf6 kf7 kf8 kf9 khome rmso "
                    "rmul sgr0 smso smul curses");
}

Test(check, beehive_has_editing_codes_and_keys_that_the_3101_lacks)
{
    check_entry("cromemco3101", "beehive", NULL);
    expect_failures("cbt dl1 il1 kcbt kclr kcub1 kcud1 kcuf1 kcuu1 kdch1 kdl1 kel khome kich1 kil1 "
                    "krmir rmir rmso rmul sgr0 smir smso smul curses");
    cr_expect(finding("mir")->verdict == VERDICT_UNTESTED);
}

Test(check, the_faults_of_ncurses_tek4027)
{
    check_entry("tek4027", "tek4027", NULL);
    expect_failures("clear ed il il1 is2 curses");
    expect_words(&finding("clear")->message, "the cursor ends at 1,0, not 0,0");
    expect_words(&finding("ed")->warnings, "only from column 0");
    expect_words(&finding("il1")->message, "from 0,0");
    expect_words(&finding("smkx")->warnings, "LEFT 'h'");
    expect_words(&finding("kcub1")->suggestion, "kcub1=h");
    expect_words(&finding("el")->suggestion, "dch");
    expect_words(&finding("colors")->suggestion, "colors#8");
    cr_expect(finding("db")->verdict == VERDICT_PASS);

    check_entry("tek4027", "tek4027", "command-char=33");
    expect_failures("clear ed il il1 curses");
}

Test(check, the_faults_of_its_variants)
{
    check_entry("tek4027", "tek4025-17-ws", "command-char=33");
    expect_words(&finding("smso")->warnings, "is a marker");
    expect_words(&finding("smso")->warnings, "lost at the end of the row");

    check_entry("tek4027", "tek4025-cr", "command-char=33");
    cr_expect(finding("smcup")->verdict == VERDICT_FAIL);
    cr_expect(finding("rmcup")->verdict == VERDICT_FAIL);
    replace("smcup", "\037wor 33h;");
    run();
    cr_expect(finding("cup")->verdict == VERDICT_FAIL);
    expect_words(&finding("cup")->message, "has scrolled");
}

Test(check, one_fault_is_blamed_once)
{
    check_entry("cromemco3102", "cromemco3102", NULL);
    replace("cup", "\033F%p2%' '%+%c%p1%' '%+%c");
    fixture.settings.quick = true;
    run();
    expect_failures("cup");
    /* With no other entry to trust, the screens are set up by single steps. */
    fixture.settings.native = NULL;
    run();
    expect_failures("cup");
    cr_expect(finding("dl1")->verdict == VERDICT_PASS);
}

Test(check, a_fault_at_one_cell_is_found)
{
    check_fixture_open(&fixture, "ansi", "vt100", NULL);
    replace("cup", "\033[%p1%{1}%+%d;%p2%{1}%+%p1%{17}%=%p2%{43}%=%A%+%dH");
    fixture.settings.only = "cup";
    run();
    expect_words(&finding("cup")->message, "ends at 17,44, not 17,43");
}

Test(check, binary_addresses_earn_a_warning)
{
    check_fixture_open(&fixture, "tdv2115", "tdv2115", NULL);
    replace("cup", "\020%p1%c%p2%c");
    fixture.settings.only = "cup";
    run();
    expect_failures("");
    expect_words(&finding("cup")->warnings, "LF, which a default tty makes CR LF");
    expect_words(&finding("cup")->warnings, "HT");
}

Test(check, a_polled_link_goes_through_the_driver)
{
    check_fixture_open(&fixture, "td850", "td850", "link=polled");
    fixture.settings.quick = true;
    run();
    cr_expect(finding("cup")->verdict == VERDICT_PASS);
    cr_expect(finding("il1")->verdict == VERDICT_PASS);
}

Test(check, malformed_and_huge_strings_fail)
{
    static char huge[EXPAND_LONGEST + 2];
    const char *const strings[] = {"%p1%s",
                                   "%s",
                                   "%p1%l%d",
                                   "%p1%999999999999d",
                                   "%p1%4000d%p2%4000d",
                                   "%p1%.99999d",
                                   "%p0%d",
                                   "%p",
                                   "%",
                                   "%{",
                                   "%'",
                                   "%{99999999999}%d",
                                   "%?%p1%t",
                                   "%p1%t%;",
                                   "%p1%z",
                                   "%P1",
                                   "%p1%d$<999999999>",
                                   huge};

    memset(huge, 'x', sizeof huge - 1);
    check_fixture_open(&fixture, "ansi", "vt100", NULL);
    fixture.settings.quick = true;
    for (size_t i = 0; i < COUNT(strings); i++) {
        replace("cup", strings[i]);
        run();
        expect_failures("cup");
        expect_words(&finding("cup")->message, "is malformed");
    }
}

/* These strings are well formed, so they are also given to ncurses. */
Test(check, absurd_strings_fail)
{
    static const char *const strings[] = {"%{0}%{2147483647}%-%{1}%-%{0}%{1}%-%/%d",
                                          "%p1%{0}%/%d",
                                          "%d%d%d%d%d%d%d%d%d%d%d%d",
                                          "%+%+%+%c",
                                          "%p1%4000d",
                                          ""};

    check_fixture_open(&fixture, "ansi", "vt100", NULL);
    fixture.settings.quick = true;
    for (size_t i = 0; i < COUNT(strings); i++) {
        replace("cup", strings[i]);
        run();
        expect_failures("cup");
    }
}
