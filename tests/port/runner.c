/*
 * usage: run [PATTERN...]
 * Runs each test that tests/port/criterion/criterion.h declares in a process of its own, or only
 * those whose SUITE/NAME matches one of the patterns. A test that matches a pattern which starts
 * with '!' is skipped.
 */
#include <fnmatch.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/port/criterion/criterion.h"

enum { TIMEOUT_SECONDS = 1800 };

static struct runner_test *tests, **last = &tests;
/* The state of the test that this process runs. */
static void (*pending_fini)(void);
static bool has_failed;

void runner_add(struct runner_test *test)
{
    *last = test;
    last = &test->next;
}

void runner_report(bool failed, const char *file, int line, const char *format, ...)
{
    va_list values;

    has_failed |= failed;
    fprintf(stderr, "%s:%d:", file, line);
    va_start(values, format);
    vfprintf(stderr, format, values);
    va_end(values);
    fputc('\n', stderr);
}

void runner_end(enum runner_result result)
{
    void (*fini)(void) = pending_fini;

    pending_fini = NULL;
    if (fini)
        fini();
    exit((int)(has_failed ? RUNNER_FAILED : result));
}

/* Runs in the child. A test's own `init` or `fini` takes the place of its suite's. */
static _Noreturn void run_body(const struct runner_test *test)
{
    void (*init)(void) = test->init;

    pending_fini = test->fini;
    for (const struct runner_test *suite = tests; suite; suite = suite->next) {
        if (!suite->body && strcmp(suite->suite, test->suite) == 0) {
            init = init ? init : suite->init;
            pending_fini = pending_fini ? pending_fini : suite->fini;
        }
    }
    alarm(TIMEOUT_SECONDS);
    if (init)
        init();
    test->body();
    runner_end(RUNNER_PASSED);
}

/* Returns the wait status of the process that ran `test`, or -1 if there was none. */
static int run_test(const struct runner_test *test)
{
    pid_t pid = fork();
    int status = -1;

    if (pid == 0)
        run_body(test);
    if (pid > 0)
        waitpid(pid, &status, 0);
    return status;
}

static bool is_chosen(const char *name, char **patterns)
{
    bool restricted = false, chosen = false;

    for (; *patterns; patterns++) {
        restricted |= **patterns != '!';
        chosen |= fnmatch(*patterns, name, 0) == 0;
    }
    return chosen || !restricted;
}

static bool is_excluded(const char *name, char **patterns)
{
    while (*patterns && (**patterns != '!' || fnmatch(*patterns + 1, name, 0) != 0))
        patterns++;
    return *patterns != NULL;
}

int main(int argc, char **argv)
{
    size_t passed = 0, failed = 0, skipped = 0;

    for (const struct runner_test *test = tests; test && argc > 0; test = test->next) {
        char name[256];

        snprintf(name, sizeof name, "%s/%s", test->suite, test->body ? test->name : "");
        if (!test->body || !is_chosen(name, argv + 1))
            continue;
        if (is_excluded(name, argv + 1)) {
            fprintf(stderr, "skipped: %s, as asked\n", name);
            skipped++;
            continue;
        }
        int status = run_test(test);
        if (WIFEXITED(status) && WEXITSTATUS(status) == RUNNER_PASSED) {
            passed++;
        } else if (WIFEXITED(status) && WEXITSTATUS(status) == RUNNER_SKIPPED) {
            skipped++;
        } else {
            failed++;
            fprintf(stderr, "FAILED: %s (wait status %#x)\n", name, (unsigned)status);
        }
    }
    printf("%zu passed, %zu failed, %zu skipped\n", passed, failed, skipped);
    return failed > 0 || passed == 0;
}
