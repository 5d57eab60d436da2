/*
 * The state of a check in progress, and the functions with which a test asks about capabilities and
 * records its verdict. This header is private to src/check; check.c implements it.
 */
#ifndef CHECK_STATE_H
#define CHECK_STATE_H

#include "models/key_codes.h"
#include "models/loopback.h"
#include "src/check/check.h"
#include "src/check/fixture.h"

struct check {
    const struct entry *entry;
    struct check_settings settings;
    struct report *report;
    struct error *error;
    bool aborted; /* a system call failed, and `error` says which */
    struct fixture fixture;
    int cookie_width;      /* the cells that a rendition takes (xmc), or -1 until measured */
    struct key_codes keys; /* what each key sends, empty until learned */

    /* The capability under test. */
    struct finding *finding;
    const struct capability *capability; /* NULL if the entry lacks it */
    const char *requirement;             /* what it should do, such as "move the cursor up" */

    /* The current test case. */
    struct loopback *loopback; /* the terminal, which is new for each test case */
    size_t sent_to_remote;     /* how much of `input` a remote terminal has been sent */
    bool remote_is_reset;      /* it has been reset for this test case */
    struct buffer input;       /* every byte that the terminal has received */
    struct expected expected;
    struct frame actual;
    bool uncropped;      /* the frames hold all rows, not only those of the text area */
    bool may_send;       /* output from the terminal is not a failure */
    size_t focus;        /* the offset in `input` at which the set-up ends */
    size_t explain_from; /* a failure omits the codes that end at or before this offset */
    char situation[128]; /* for messages, such as "from 3,4 of a full screen" */
    struct buffer bytes; /* scratch space for expanding strings */
};

/*
 * Returns whether the entry has the capability `name` and it passes. If `name` has not been tested
 * yet it is tested first, which discards the current test case.
 */
bool check_works(struct check *check, const char *name);
/* Like check_works, but marks the capability under test as untested if `name` does not work. */
bool check_needs(struct check *check, const char *name);
/* Returns whether the entry has the capability `name` and it fails. */
bool check_suspect(struct check *check, const char *name);
bool check_has(const struct check *check, const char *name);
/* Returns whether `name` is the capability under test. */
bool check_is(const struct check *check, const char *name);
/* Returns whether the capability under test is one of `names`, which are separated by spaces. */
bool check_is_among(const struct check *check, const char *names);
/* Returns whether the terminal follows ECMA-48. */
bool check_is_ansi(const struct check *check);
/* Returns whether the terminal is the ansi model, which stands for a family; see family.h. */
bool check_is_family(const struct check *check);
/* Returns whether the capability under test has failed. */
bool check_failed(const struct check *check);

/*
 * These two set the verdict of the capability under test, unless it has failed. check_pass also
 * counts one test case.
 */
void check_pass(struct check *check);
void check_untested(struct check *check, const char *format, ...) PRINTF_LIKE(2, 3);
/* Like check_untested, but test cases that pass later do not change the verdict. */
void check_excuse(struct check *check, const char *format, ...) PRINTF_LIKE(2, 3);
/* These two add a warning or a suggestion to the finding, and leave its verdict alone. */
void check_warn(struct check *check, const char *format, ...) PRINTF_LIKE(2, 3);
void check_suggest(struct check *check, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
