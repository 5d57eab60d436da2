/* Runs a check: passes each capability to its test once, and collects the findings. */
#include "src/check/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/check/inspect.h"
#include "src/check/remote.h"
#include "src/check/tests.h"

/* Capabilities that are tested even if the entry lacks them, since their absence is a claim too. */
static const char *const tested_if_absent[] = {"am", "xenl", "xhp",    "da",  "db",   "ndscr",
                                               "hz", "xmc",  "bw",     "mir", "msgr", "bce",
                                               "hs", "it",   "colors", "ccc", "op"};

/* Strings that make sense only with the rest of their entry, and so are never suggested. */
static const char *const never_borrowed[] = {"is1",   "is2",   "is3",  "rs1",  "rs2",  "rs3",
                                             "smcup", "rmcup", "smkx", "rmkx", "cmdch"};

/* Strings of xterm's that hold more than other ANSI terminals can do, such as 256 colours. */
#define XTERM_ONLY "acsc initc oc setab setaf setb setf sgr"

static bool (*const testers[])(struct check *) = {
    test_unreadable, test_edits, test_renditions, test_booleans, test_modes,  test_tabs,  test_init,
    test_colours,    test_acs,   test_keys,       test_misc,     test_curses, test_others};

static struct finding *find(const struct report *report, const char *name)
{
    for (size_t i = 0; i < report->count; i++)
        if (report->findings[i]->name[0] == name[0] && !strcmp(report->findings[i]->name, name))
            return report->findings[i];
    return NULL;
}

const struct finding *check_find(const struct report *report, const char *name)
{
    return find(report, name);
}

static struct finding *add_finding(struct report *report, const char *name)
{
    struct finding *finding = xcalloc(1, sizeof *finding);

    snprintf(finding->name, sizeof finding->name, "%s", name);
    report->findings = xreallocarray(report->findings, report->count + 1, sizeof(struct finding *));
    return report->findings[report->count++] = finding;
}

static void free_finding(struct finding *finding)
{
    buffer_free(&finding->value);
    buffer_free(&finding->message);
    buffer_free(&finding->further);
    free(finding->mismatch_hashes);
    buffer_free(&finding->excuse);
    buffer_free(&finding->warnings);
    buffer_free(&finding->suggestion);
    failure_free(&finding->failure);
    free(finding);
}

void check_free(struct report *report)
{
    for (size_t i = 0; i < report->count; i++)
        free_finding(report->findings[i]);
    free(report->findings);
    buffer_free(&report->remote_place);
    buffer_free(&report->tic_warnings);
    *report = (struct report){0};
}

size_t check_count(const struct report *report, enum verdict verdict)
{
    size_t count = 0;

    for (size_t i = 0; i < report->count; i++)
        count += report->findings[i]->verdict == verdict;
    return count;
}

bool check_has(const struct check *check, const char *name)
{
    return entry_find(check->entry, name);
}

bool check_is(const struct check *check, const char *name)
{
    return check->finding && check->finding->name[0] == name[0] &&
           !strcmp(check->finding->name, name);
}

static bool is_listed(const char *names, const char *name)
{
    return word_list_has(names, name, strlen(name));
}

bool check_is_among(const struct check *check, const char *names)
{
    return is_listed(names, check->finding->name);
}

bool check_is_ansi(const struct check *check)
{
    return check->settings.remote ? check->settings.remote->ansi : check_is_family(check);
}

bool check_is_family(const struct check *check)
{
    return !check->settings.remote && registry_is_reference(check->settings.terminal->type);
}

bool check_failed(const struct check *check)
{
    return check->finding && check->finding->verdict == VERDICT_FAIL;
}

void check_pass(struct check *check)
{
    if (check_failed(check))
        return;
    check->finding->verdict = VERDICT_PASS;
    check->finding->cases++;
    buffer_truncate(&check->finding->message, 0);
}

static void put_line(struct buffer *text, const char *format, va_list values) PRINTF_LIKE(2, 0);
static void put_line(struct buffer *text, const char *format, va_list values)
{
    if (text->length)
        buffer_append_byte(text, '\n');
    buffer_vprintf(text, format, values);
}

void check_untested(struct check *check, const char *format, ...)
{
    va_list values;

    if (check_failed(check))
        return;
    check->finding->verdict = VERDICT_UNTESTED;
    buffer_truncate(&check->finding->message, 0);
    va_start(values, format);
    put_line(&check->finding->message, format, values);
    va_end(values);
}

void check_excuse(struct check *check, const char *format, ...)
{
    va_list values;

    if (check->finding->excuse.length)
        return;
    va_start(values, format);
    put_line(&check->finding->excuse, format, values);
    va_end(values);
}

void check_warn(struct check *check, const char *format, ...)
{
    struct buffer line = {0};
    va_list values;

    va_start(values, format);
    buffer_vprintf(&line, format, values);
    va_end(values);
    if (!strstr(buffer_string(&check->finding->warnings), buffer_string(&line)))
        buffer_printf(&check->finding->warnings, "%s%s",
                      check->finding->warnings.length ? "\n" : "", buffer_string(&line));
    buffer_free(&line);
}

void check_suggest(struct check *check, const char *format, ...)
{
    va_list values;

    /* What the ansi model can do says nothing about the terminal that the entry describes. */
    if (check_is_family(check))
        return;
    va_start(values, format);
    put_line(&check->finding->suggestion, format, values);
    va_end(values);
}

bool check_dispatch(struct check *check, const struct capability_test *tests, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (check_is(check, tests[i].name)) {
            check->requirement = tests[i].requirement;
            tests[i].run(check);
            return true;
        }
    }
    return false;
}

static void run_test(struct check *check)
{
    struct finding *finding = check->finding;
    bool known = inspect_is_malformed(check);

    for (size_t i = 0; i < COUNT(testers) && !known; i++)
        known = testers[i](check);
    if (!finding->malformed) {
        inspect_syntax(check);
        inspect_form(check);
        inspect_key(check);
        inspect_agreement(check);
    }
    if (finding->excuse.length)
        check_untested(check, "%s", buffer_string(&finding->excuse));
    if (finding->verdict == VERDICT_UNTESTED && !finding->message.length)
        check_untested(check,
                       known ? "no screen could be set up for it" : "there is no test for it");
    if (!check->capability && !check_failed(check) && !check_is(check, CHECK_CURSES))
        finding->verdict = VERDICT_ABSENT;
}

/*
 * Returns the finding for `name`, running its test if that has not been done. Tests call this for
 * the capabilities that they depend on. A finding is untested while its own test runs, so tests
 * that depend on each other cannot recurse for ever.
 */
static const struct finding *test_capability(struct check *check, const char *name)
{
    struct finding *finding = find(check->report, name), *outer = check->finding;
    const struct capability *outer_capability = check->capability;
    const char *outer_requirement = check->requirement;

    if (finding)
        return finding;
    check->finding = finding = add_finding(check->report, name);
    check->capability = entry_find(check->entry, name);
    if (check->capability)
        entry_spell(&finding->value, check->capability);
    else
        buffer_printf(&finding->value, "%s", name);
    run_test(check);
    check->finding = outer;
    check->capability = outer_capability;
    check->requirement = outer_requirement;
    return finding;
}

bool check_works(struct check *check, const char *name)
{
    return check_has(check, name) && test_capability(check, name)->verdict == VERDICT_PASS;
}

bool check_suspect(struct check *check, const char *name)
{
    return check_has(check, name) && test_capability(check, name)->verdict == VERDICT_FAIL;
}

bool check_needs(struct check *check, const char *name)
{
    bool works = check_works(check, name);

    if (!works)
        check_untested(check, "it needs %s to work", name);
    return works;
}

static bool is_among(const char *name, const char *const *names, size_t count)
{
    while (count--)
        if (!strcmp(names[count], name))
            return true;
    return false;
}

static bool open_check(struct check *check, const struct entry *entry,
                       struct check_settings settings, struct report *report, struct error *error)
{
    *report = (struct report){0};
    *check = (struct check){
        .entry = entry, .settings = settings, .report = report, .error = error, .cookie_width = -1};
    return fixture_measure(check, error);
}

static void close_check(struct check *check)
{
    key_codes_free(&check->keys);
    fixture_free(&check->fixture);
    loopback_free(check->loopback);
    buffer_free(&check->input);
    frame_free(&check->expected.frame);
    frame_free(&check->actual);
    buffer_free(&check->bytes);
}

static bool could_borrow(const struct check *check, const struct capability *capability)
{
    const char *name = capability->name, *own = entry_string(check->entry, name);

    if (check_is_family(check) && (!own || is_listed(XTERM_ONLY, name)))
        return false;
    if (!strcmp(name, "colors") || !strcmp(name, "pairs"))
        return !check_has(check, name);
    if (!capability->string || name[0] == 'k' ||
        is_among(name, never_borrowed, COUNT(never_borrowed)))
        return false;
    return !own || (find(check->report, name)->verdict == VERDICT_FAIL &&
                    strcmp(own, capability->string) != 0);
}

/*
 * Suggests strings from the model's built-in entry. Those that the entry lacks or has wrong are
 * merged into a copy of it, and each that works in the copy is suggested.
 */
static void suggest_strings(struct check *check)
{
    const struct entry *native = check->settings.native;
    struct check_settings settings = check->settings;
    struct entry merged;
    struct report report;
    struct check merged_check;
    struct error error;

    entry_copy(&merged, check->entry);
    for (size_t i = 0; i < native->count; i++)
        if (could_borrow(check, &native->capabilities[i]))
            entry_set(&merged, &native->capabilities[i]);
    settings.quick = true;
    bool opened = open_check(&merged_check, &merged, settings, &report, &error);
    for (size_t i = 0; opened && i < native->count; i++) {
        const struct capability *borrowed = &native->capabilities[i];
        struct finding *finding = find(check->report, borrowed->name);

        if (!could_borrow(check, borrowed) || !check_works(&merged_check, borrowed->name))
            continue;
        /* If cup counts from the top of memory, scrolling would break it, so do not suggest ind. */
        if (!strncmp(borrowed->name, "ind", 3) && check_works(check, "cup") &&
            !check_works(&merged_check, "cup"))
            continue;
        if (!finding) {
            finding = add_finding(check->report, borrowed->name);
            finding->verdict = VERDICT_ABSENT;
        }
        entry_spell(&finding->suggestion, borrowed);
    }
    close_check(&merged_check);
    check_free(&report);
    entry_free(&merged);
}

static void test_all(struct check *check)
{
    char name[CAPABILITY_NAME_SIZE];

    for (size_t i = 0; i < check->entry->count; i++)
        test_capability(check, check->entry->capabilities[i].name);
    for (size_t i = 0; i < COUNT(tested_if_absent); i++)
        test_capability(check, tested_if_absent[i]);
    if (check->settings.quick)
        return;
    for (size_t i = 0; !check_is_family(check) && keys_capability_at(i, name); i++)
        test_capability(check, name);
    test_capability(check, CHECK_CURSES);
    if (check->settings.native && !check->settings.remote)
        suggest_strings(check);
}

static int compare_findings(const void *a, const void *b)
{
    const char *first = (*(struct finding *const *)a)->name;
    const char *second = (*(struct finding *const *)b)->name;
    int last = !strcmp(first, CHECK_CURSES) - !strcmp(second, CHECK_CURSES);

    return last ? last : compat_strverscmp(first, second);
}

/*
 * Drops the findings that were not asked for, and absent capabilities that have no suggestion.
 * Sorts the rest.
 */
static void prune_and_sort(struct report *report, const char *only)
{
    size_t kept = 0;

    for (size_t i = 0; i < report->count; i++) {
        struct finding *finding = report->findings[i];

        if ((only && strcmp(finding->name, only) != 0) ||
            (finding->verdict == VERDICT_ABSENT && !finding->suggestion.length))
            free_finding(finding);
        else
            report->findings[kept++] = finding;
    }
    report->count = kept;
    if (kept)
        qsort(report->findings, kept, sizeof(struct finding *), compare_findings);
}

static void ignore_failures(struct report *report, const char *ignored)
{
    for (size_t i = 0; i < report->count; i++) {
        struct finding *finding = report->findings[i];

        if (finding->verdict != VERDICT_FAIL || !is_listed(ignored, finding->name))
            continue;
        finding->verdict = VERDICT_UNTESTED;
        buffer_truncate(&finding->message, 0);
        buffer_printf(&finding->message, "its failure is ignored, as asked");
    }
}

bool check_run(const struct entry *entry, struct check_settings settings, struct report *report,
               struct error *error)
{
    struct check check;
    const char *only = settings.only;
    bool opened = open_check(&check, entry, settings, report, error);

    if (opened && only && !check_has(&check, only) && strcmp(only, CHECK_CURSES) != 0 &&
        !is_among(only, tested_if_absent, COUNT(tested_if_absent)))
        opened = error_set(error, "%s has no capability named '%s'; infocmp -x lists them",
                           entry->name, only);
    if (opened && only)
        test_capability(&check, only);
    else if (opened)
        test_all(&check);
    close_check(&check);
    ignore_failures(report, settings.ignored);
    prune_and_sort(report, only);
    if (settings.remote) {
        report->remote_kind = settings.remote->name;
        buffer_printf(&report->remote_place, "%s", buffer_string(&settings.remote->place));
        if (settings.remote->failed) {
            *error = settings.remote->error;
            return false;
        }
    }
    return opened && !check.aborted;
}
