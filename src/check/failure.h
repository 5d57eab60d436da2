/*
 * The details of a failed test case: the difference in words, the codes that were sent, excerpts of
 * both screens, and a script that reproduces the failure.
 */
#ifndef CHECK_FAILURE_H
#define CHECK_FAILURE_H

#include "models/frame.h"

struct check;

enum { FAILURE_CODES = 12, EXCERPT_ROWS = 6, EXCERPT_COLS = 32 };

/* The text of a rectangular part of a screen. */
struct excerpt {
    struct buffer rows[EXCERPT_ROWS];
    /*
     * In the coordinates of the whole screen. It is marked invisible if cursors were not compared.
     */
    struct cursor cursor;
};

struct failure {
    /* The codes that were sent, in terminfo notation, and what each meant to the model. */
    struct {
        struct buffer bytes, meaning;
    } codes[FAILURE_CODES];
    size_t code_count;
    int top, left, rows, cols; /* the area of both excerpts; `rows` is 0 if there are none */
    struct excerpt expected, actual;
    struct buffer script; /* a case for `vintty script` that fails as the test case did */
};

/*
 * Describes the first difference between the expected and actual screens. Appends a phrase for the
 * user to `words`, and a script's `expect` command to `expectation`.
 */
void failure_explain(const struct check *check, struct buffer *words, struct buffer *expectation);
/*
 * Fills in check->finding->failure from the current test case. The script ends with the commands in
 * `expectation`. Excerpts are taken only if `with_screens` is set.
 */
void failure_gather(struct check *check, const char *expectation, bool with_screens);
void failure_free(struct failure *failure);

#endif
