/*
 * The steps of a test case. A test case resets the terminal, sets up a screen, sends a capability,
 * draws the result that terminfo(5) specifies on the expected screen, and compares the two screens.
 */
#ifndef CHECK_TESTCASE_H
#define CHECK_TESTCASE_H

#include "src/check/state.h"
#include "src/terminfo/expand.h"

/*
 * Text that is on no starting screen, and that is the same in every character set. PROBE is written
 * after a capability to show where text goes and in what style.
 */
#define PROBE "*"
#define SAMPLE "<>"

/* The parameters of a capability, as in VALUES(row, col). */
#define VALUES(...) ((const int[EXPAND_PARAMETERS]){__VA_ARGS__})

/* Replaces the terminal with a new one, and sends it the first `length` bytes of fixture.init. */
void testcase_reset(struct check *check, size_t length);
/*
 * Starts a test case on `screen` with the cursor at `row`, `col`. Returns false if that cannot be
 * set up, or if the capability under test has as many mismatches as are reported.
 */
bool testcase_begin(struct check *check, enum screen_kind screen, int row, int col);

/* These two send the entry's string `name`, or nothing if the entry lacks it. */
void testcase_send(struct check *check, const char *name);
void testcase_send_with(struct check *check, const char *name, const int values[EXPAND_PARAMETERS]);
/*
 * Sends `single` if the entry has it, and otherwise `counted` with a count of 1. Returns false if
 * the entry has neither.
 */
bool testcase_send_once(struct check *check, const char *single, const char *counted);
/* Appends `bytes` in the form that the terminal is sent, which for the ansi model is xterm's. */
void testcase_translate(const struct check *check, const void *bytes, size_t length,
                        struct buffer *translated);
/* Sends the expansion of a string. */
void testcase_send_bytes(struct check *check, const void *bytes, size_t length);
/* Writes `text` on the terminal only. */
void testcase_send_text(struct check *check, const char *text);
/* Writes `text` on both the terminal and the expected screen. */
void testcase_write(struct check *check, const char *text);
/* Writes `text` on the terminal only, and returns the actual cell at the expected cursor. */
struct cell testcase_sample(struct check *check, const char *text);
/* Writes PROBE on the terminal only, and finds its position. Returns false if it does not show. */
bool testcase_locate_probe(struct check *check, struct position *position);

/* Copies the terminal's screen to check->actual. */
void testcase_take_frame(struct check *check);
/*
 * Copies the terminal's screen to the expected one, except for the cursor's position, and discards
 * what the terminal has sent.
 */
void testcase_expect_actual(struct check *check);
/* Writes `glyph` on the expected screen only. */
void testcase_expect_glyph(struct check *check, uint32_t glyph);

/* Returns whether the expected and actual screens are of the same size. */
bool testcase_same_size(const struct check *check);
/*
 * Returns whether the terminal's cells, cursor and count of bells are as expected, and it has sent
 * nothing unless check->may_send is set.
 */
bool testcase_matches(struct check *check);
/*
 * Like testcase_matches, but then writes PROBE and compares again. That reveals a mode that was
 * left on, or a code that was left unfinished.
 */
bool testcase_matches_with_probe(struct check *check);
/*
 * These two compare as the two above do, and then pass or fail the capability under test. They
 * return whether the screens matched.
 */
bool testcase_assert(struct check *check);
bool testcase_assert_with_probe(struct check *check);

/*
 * Fails the capability under test, with a message that describes how the screens differ. If the
 * test case sent a code that could not take effect here, the capability is left untested instead.
 */
void testcase_fail_mismatch(struct check *check);
/*
 * Fails the capability under test with the given message. `expectation` holds the script commands
 * that assert the correct result; if it is NULL, the failure does not come from the current test
 * case.
 */
void testcase_fail(struct check *check, const char *expectation, const char *format, ...)
    PRINTF_LIKE(3, 4);
/*
 * Marks the capability under test as untested for `reason`, or fails it if the current test case
 * sent a code that the model does not know.
 */
void testcase_inconclusive(struct check *check, const char *reason);

/* Runs a whole test case, which asserts that the string under test changes nothing visible. */
bool testcase_assert_no_change(struct check *check);
/*
 * Runs testcase_assert_no_change for a string that undoes the capability `enter`. Returns true if
 * that passes and `enter` works, so that the caller can go on to test the pair.
 */
bool testcase_can_undo(struct check *check, const char *enter);

#endif
