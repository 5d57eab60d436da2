/*
 * Each kind of fault that the check knows on ansi, as a pair of entries with and without it, and
 * the entries of well-kept terminals, which must pass.
 */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/unit/check_fixture.h"

#define COLOURS "colors#8,pairs#64,setaf=\\E[3%p1%dm,setab=\\E[4%p1%dm,"
#define PALETTE(scale)                                                                             \
    "initc=\\E]P%p1%x%p2%{" scale "}%*%{1000}%/%02x%p3%{255}%*%{1000}%/%02x%p4%{255}%*%{1000}%/"   \
    "%02x"
#define PASTE "BE=\\E[?2004h,BD=\\E[?2004l,"

static const char base[] =
    "t|test,cols#80,lines#24,clear=\\E[H\\E[J,cup=\\E[%i%p1%d;%p2%dH,sgr0=\\E[m,";

static const struct pair {
    const char *blamed, *common, *bad, *good;
} pairs[] = {
    /* ECMA-48's grammar. */
    {"is2", "am,", "is2=\\E[>\\E[?1l", "is2=\\E>\\E[?1l"},
    {"rs2", "am,", "rs2=\\E[5?l", "rs2=\\E[?5l"},
    {"rs1", "am,", "rs1=\\E!p", "rs1=\\E[!p"},
    {"smsc", "am,", "smsc=250\\E[?11l", "smsc=\\E[?11l$<250>"},
    {"Xyz", "am,", "Xyz=\\E]777;%p1%s", "Xyz=\\E]777;%p1%s\\E\\\\"},
    {"civis", "am,cnorm=\\E[?25h,", "civis=\\E[25l", "civis=\\E[?25l"},
    {"initc", "am," COLOURS, PALETTE("256"), PALETTE("255")},
    {"is2", "am,", "is2=\\E[7h", "is2=\\E[?7h"},
    {"cud1", "am,", "cud1=\\EB", "cud1=\\E[B"},
    {"oc", "am,", "oc=\\E[60w\\n\\E[66w", "oc=\\E[60w\\E[66w"},
    /* terminfo's own. */
    {"tsl", "am,fsl=^G,", "tsl=\\E]2;%p1", "tsl=\\E]2;"},
    {"setaf", "am,", "setaf=\\E[3%dm", "setaf=\\E[3%p1%dm"},
    {"ri", "am,", "ri=\\E[%p1%dT", "ri=\\E[T"},
    {"kf40", "am,", "kf40=\\EFa kf41=\\EFb", "kf40=\\EFa"},
    /* Keys. */
    {"kIC", "am,", "kIC=\\E2$", "kIC=\\E[2$"},
    {"kf30", "am,kf31=\\E[W,", "kf30=\\E[W", "kf30=\\E[X"},
    {"kf5", "am,smkx=\\E=,kf6=\\EOt,", "kf5=\\EOt", "kf5=\\EOu"},
    {"kUP3", "am,", "kUP3=\\E[1;5A", "kUP3=\\E[1;9A"},
    {"kUP3", "am,", "kUP3=\\E[1;3B", "kUP3=\\E\\E[A"},
    {"khome", "am,", "khome=\\E[4~,kend=\\E[1~", "khome=\\E[1~,kend=\\E[4~"},
    {"kcuu1", "am,smkx=\\E[?1h,", "kcuu1=\\E[A", "kcuu1=\\EOA"},
    {"ka3", "am,ka1=\\EOw,", "ka3=\\EOu", "ka3=\\EOy"},
    {"kcud1", "am,kcuu1=\\E[A,", "kcud1=\\EB", "kcud1=\\E[B"},
    /* Extended capabilities. */
    {"Ss", "am,", "Ss=\\E]52;%p1%s;%p2%s^G", "Ss=\\E[%p1%d q"},
    {"Cs", "am,", "Cs=\\E]12;%p1%d^G", "Cs=\\E]12;%p1%s^G"},
    {"PS", "am," PASTE, "PS=\\E[201~,PE=\\E[200~", "PS=\\E[200~,PE=\\E[201~"},
    {"BE", "am,", "BE=\\E[?2004h", PASTE "km"},
    {"BD", "am,", "BD=\\E[?2004h", "BD=\\E[?2004l"},
    {"Sync", "am,", "Sync=\\E[?2026%?%p1%{1}%-%th%el%;", "Sync=\\E[?2026%?%p1%{1}%-%tl%eh"},
    {"Smulx", "am,", "Smulx=\\E[4;%p1%dm", "Smulx=\\E[4:%p1%dm"},
    {"XM", "am,XM=\\E[?1006;1000%?%p1%{1}%=%th%el%;,", "kmous=\\E[M", "kmous=\\E[<"},
    {"XM", "am,XM=\\E[?1004;1000%?%p1%{1}%=%th%el%;,", "km", "kxIN=\\E[I"},
    /* Contradictions. */
    {"rmacs", "am,smacs=\\E[11m,", "rmacs=\\E[11m", "rmacs=\\E[10m"},
    {"rmcup", "am,smcup=\\E[?1049h,", "rmcup=\\E[?1048l", "rmcup=\\E[?1049l"},
    {"sgr0", "am,acsc=qq,smacs=^N,rmacs=^O,", "sgr0=\\E[m^N", "sgr0=\\E[m^O"},
    {"colors", "am," COLOURS, "pairs#8", "pairs#64"},
    {"xenl", "am,smam=\\E[?7h,", "csr=\\E[%i%p1%d;%p2%dr", "km"},
    {"am", "", "xenl", "km"},
    {"rs2", "", "rs2=\\E[?7h", "rs2=\\E[?7l"},
    {"rs2", "am,", "rs2=\\E[?7l", "rs2=\\E[?7l,rs3=\\E[?7h"},
    {"is2", "am,", "is2=\\E[?3h", "is2=\\E[?3l"},
    {"rs2", "am,kcuu1=\\E[A,", "rs2=\\E[?1h", "rs2=\\E[?1l"},
    {"cnorm", "am,cvvis=\\E[34l,", "cnorm=\\E[?25h", "cnorm=\\E[34h\\E[?25h"},
    {"op", "am," COLOURS, "oc=\\E]104^G", "op=\\E[39;49m"},
    {"RGB", "am," COLOURS, "RGB",
     "RGB,colors#16777216,setaf=\\E[38;2;0;0;%p1%dm,setab=\\E[48;2;0;0;%p1%dm"},
    {"dsl", "am,", "dsl=\\E[1$~", "dsl=\\E[0$~"},
};

static struct check_fixture fixture;
static struct report report;

static void teardown(void)
{
    check_free(&report);
    check_fixture_close(&fixture);
    fixture = (struct check_fixture){0};
}

TestSuite(check_rules, .fini = teardown);

/* Checks one capability of an entry made of `base` and the two other parts. */
static const struct finding *judge(const char *name, const char *common, const char *own)
{
    struct buffer text = {0};
    struct entry entry;
    struct error error;

    buffer_printf(&text, "%s%s%s,", base, common, own);
    cr_assert(entry_parse(&entry, buffer_string(&text), &error), "%s: %s", own, error.text);
    fixture.settings.only = name;
    check_free(&report);
    cr_assert(check_run(&entry, fixture.settings, &report, &error), "%s", error.text);
    entry_free(&entry);
    buffer_free(&text);
    return check_find(&report, name);
}

Test(check_rules, the_faulty_entry_fails_and_the_fixed_one_does_not)
{
    check_fixture_open(&fixture, "ansi", "vt100", NULL);
    for (const struct pair *pair = pairs; pair < pairs + COUNT(pairs); pair++) {
        const struct finding *finding = judge(pair->blamed, pair->common, pair->bad);

        cr_expect(finding && finding->verdict == VERDICT_FAIL, "%s is missed", pair->bad);
        finding = judge(pair->blamed, pair->common, pair->good);
        cr_expect(!finding || finding->verdict != VERDICT_FAIL, "%s %s", pair->good,
                  finding ? buffer_string(&finding->message) : "");
    }
}

Test(check_rules, what_other_ansi_terminals_may_do_is_untested_with_the_reason)
{
    static const char *const cases[][3] = {
        {"kf1", "kf1=\\E[[A", "differs from xterm's"},
        {"tsl", "tsl=\\E]2;,fsl=^G", "window title"},
        {"flash", "flash=\\Eg", "well-formed code \\Eg"},
        {"acsc", "smacs=\\E(0,rmacs=\\E(B,acsc=++qq", "beyond the VT100's"},
        {"op", COLOURS "op=\\E[37;40m", "white on black"},
        {"ich1", "smir=\\E[4h,rmir=\\E[4l,ich1=", "empty"},
        {"smso", "smso=\\E[3m", "italics"}};

    check_fixture_open(&fixture, "ansi", "vt100", NULL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        const struct finding *finding = judge(cases[i][0], "am,", cases[i][1]);

        cr_expect(finding->verdict == VERDICT_UNTESTED &&
                      strstr(buffer_string(&finding->message), cases[i][2]),
                  "%s: %s", cases[i][1], buffer_string(&finding->message));
    }
}

Test(check_rules, one_mismatch_does_not_hide_another)
{
    check_fixture_open(&fixture, "ansi", "vt100", NULL);
    const struct finding *finding = judge("acsc", "am,smacs=\\E(0,rmacs=\\E(B,", "acsc=++jkqq}c");

    cr_expect(strstr(buffer_string(&finding->message), "for code j"));
    cr_expect(strstr(buffer_string(&finding->further), "for code }"));
}

Test(check_rules, well_kept_entries_pass_and_get_no_suggestions)
{
    static const char *const names[] = {"vt100",        "linux", "screen", "tmux-256color",
                                        "rxvt-unicode", "putty", "st",     "alacritty-direct",
                                        "konsole",      "kitty"};
    struct error error;

    for (size_t i = 0; i < COUNT(names); i++) {
        teardown();
        check_fixture_open(&fixture, "ansi", names[i], NULL);
        cr_assert(check_run(&fixture.entry, fixture.settings, &report, &error));
        for (size_t j = 0; j < report.count; j++)
            cr_expect(report.findings[j]->verdict == VERDICT_PASS ||
                          report.findings[j]->verdict == VERDICT_UNTESTED,
                      "%s %s: %s", names[i], report.findings[j]->name,
                      buffer_string(&report.findings[j]->message));
    }
}
