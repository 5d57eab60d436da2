/*
 * The part of Criterion's interface that the unit tests use, for machines that Debian does not
 * build Criterion for, such as armhf. tests/port/runner.c runs the tests that it declares.
 */
#ifndef PORT_CRITERION_H
#define PORT_CRITERION_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* A test, or the settings of a whole suite if `body` is NULL. */
struct runner_test {
    const char *suite, *name;
    void (*body)(void);
    void (*init)(void), (*fini)(void);
    double timeout; /* accepted and not used, since an emulator is far slower */
    struct runner_test *next;
};

/* How a test ended. Each is the exit status of the test's process. */
enum runner_result { RUNNER_PASSED = 70, RUNNER_FAILED, RUNNER_SKIPPED };

void runner_add(struct runner_test *test);
/* Prints a message about the running test, and marks the test as failed if `failed` is set. */
void runner_report(bool failed, const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
/* Ends the running test. The result is RUNNER_FAILED if any check has failed. */
_Noreturn void runner_end(enum runner_result result);

#define RUNNER_ADD(id, ...)                                                                        \
    __attribute__((constructor)) static void id##_add(void)                                        \
    {                                                                                              \
        static struct runner_test entry = {__VA_ARGS__};                                           \
        runner_add(&entry);                                                                        \
    }
#define TestSuite(group, ...) RUNNER_ADD(group, .suite = #group, __VA_ARGS__)
#define Test(group, test, ...)                                                                     \
    static void group##_##test##_body(void);                                                       \
    RUNNER_ADD(group##_##test, #group, #test, group##_##test##_body, __VA_ARGS__)                  \
    static void group##_##test##_body(void)

#define RUNNER_NOTE(...) runner_report(false, __FILE__, __LINE__, " " __VA_ARGS__)
#define cr_log_info(...) RUNNER_NOTE(__VA_ARGS__)
#define cr_skip_test(...) (RUNNER_NOTE("skipped: " __VA_ARGS__), runner_end(RUNNER_SKIPPED))

#define cr_expect_fail(...) runner_report(true, __FILE__, __LINE__, " failed: " __VA_ARGS__)
#define cr_expect(holds, ...) ((holds) ? (void)0 : cr_expect_fail(__VA_ARGS__))
#define cr_expect_not(holds, ...) cr_expect(!(holds), __VA_ARGS__)
#define cr_expect_eq(a, b, ...) cr_expect((a) == (b), __VA_ARGS__)
#define cr_expect_neq(a, b, ...) cr_expect((a) != (b), __VA_ARGS__)
#define cr_expect_lt(a, b, ...) cr_expect((a) < (b), __VA_ARGS__)
#define cr_expect_leq(a, b, ...) cr_expect((a) <= (b), __VA_ARGS__)
#define cr_expect_gt(a, b, ...) cr_expect((a) > (b), __VA_ARGS__)
#define cr_expect_geq(a, b, ...) cr_expect((a) >= (b), __VA_ARGS__)
#define cr_expect_null(a, ...) cr_expect((a) == NULL, __VA_ARGS__)
#define cr_expect_not_null(a, ...) cr_expect((a) != NULL, __VA_ARGS__)
#define cr_expect_str_empty(a, ...) cr_expect(*(a) == '\0', __VA_ARGS__)
#define cr_expect_str_eq(a, b, ...) cr_expect(strcmp(a, b) == 0, __VA_ARGS__)
#define cr_expect_str_neq(a, b, ...) cr_expect(strcmp(a, b) != 0, __VA_ARGS__)
#define cr_expect_arr_eq(a, b, size, ...) cr_expect(memcmp(a, b, size) == 0, __VA_ARGS__)
#define cr_expect_float_eq(a, b, error, ...) cr_expect(fabs((a) - (b)) <= (error), __VA_ARGS__)

#define cr_assert_fail(...) (cr_expect_fail(__VA_ARGS__), runner_end(RUNNER_FAILED))
#define cr_assert(holds, ...) ((holds) ? (void)0 : cr_assert_fail(__VA_ARGS__))
#define cr_assert_not(holds, ...) cr_assert(!(holds), __VA_ARGS__)
#define cr_assert_eq(a, b, ...) cr_assert((a) == (b), __VA_ARGS__)
#define cr_assert_neq(a, b, ...) cr_assert((a) != (b), __VA_ARGS__)
#define cr_assert_lt(a, b, ...) cr_assert((a) < (b), __VA_ARGS__)
#define cr_assert_leq(a, b, ...) cr_assert((a) <= (b), __VA_ARGS__)
#define cr_assert_gt(a, b, ...) cr_assert((a) > (b), __VA_ARGS__)
#define cr_assert_geq(a, b, ...) cr_assert((a) >= (b), __VA_ARGS__)
#define cr_assert_null(a, ...) cr_assert((a) == NULL, __VA_ARGS__)
#define cr_assert_not_null(a, ...) cr_assert((a) != NULL, __VA_ARGS__)
#define cr_assert_str_empty(a, ...) cr_assert(*(a) == '\0', __VA_ARGS__)
#define cr_assert_str_eq(a, b, ...) cr_assert(strcmp(a, b) == 0, __VA_ARGS__)
#define cr_assert_str_neq(a, b, ...) cr_assert(strcmp(a, b) != 0, __VA_ARGS__)
#define cr_assert_arr_eq(a, b, size, ...) cr_assert(memcmp(a, b, size) == 0, __VA_ARGS__)
#define cr_assert_float_eq(a, b, error, ...) cr_assert(fabs((a) - (b)) <= (error), __VA_ARGS__)

#endif
