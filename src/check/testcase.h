/*
 * The inside of a check. A trial switches on a fresh terminal, sets up a screen, sends a
 * capability, draws what terminfo(5) promises on a sketch, and compares. The screen is set up by
 * means that were first seen to work, so that a failure belongs to the capability on trial.
 */
#ifndef CHECK_TESTCASE_H
#define CHECK_TESTCASE_H

#include "src/check/check.h"
#include "src/check/expected.h"
#include "src/check/jig.h"
#include "src/terminfo/expand.h"

/* Text that no starting screen holds, and that every character set leaves alone. */
#define PROBE "*"
#define SAMPLE "<>"

#define VALUES(...) ((const int[EXPAND_PARAMETERS]){__VA_ARGS__})

/* Most trials start here, and every stage is big enough for that. */
enum { MIDDLE_ROW = 2, MIDDLE_COL = 4, FIXTURE_MIN_ROWS = 6, FIXTURE_MIN_COLS = 24 };

enum screen_kind {
    SCREEN_FULL,
    SCREEN_RAGGED, /* short lines, with gaps that were never written */
    SCREEN_BLANK,
    SCREEN_OVERFLOWED /* full, after lines were pushed off the bottom */
};

struct text_area {
    int top, rows;
    bool wraps;
};

/* What the terminal was seen to be like, whatever the entry says. */
struct fixture {
    struct buffer init;    /* the sound ones of is1, is2, is3, smcup and enacs */
    size_t login_length;   /* how much of it comes before smcup */
    bool needs_init;       /* the terminal shows no text before the opening */
    int top, rows, cols;   /* the rows that the host can write to */
    struct position start; /* where the opening leaves the cursor */
    bool cursor_tracked;   /* the cursor on show is the host's */
    bool wraps;
    struct cell plain, blank;
    const struct entry *motion_entry; /* whose strings place the cursor; or NULL */
    bool uses_cup;                    /* by cup, rather than by steps */
    struct buffer pattern;            /* the text of a full screen */
};

struct check {
    const struct entry *entry;
    struct check_settings settings;
    struct report *report;
    struct fixture fixture;
    struct jig jig;
    int cookie_width;    /* the cells that a rendition was seen to take, or -1 before that */
    struct buffer *keys; /* what each key sends, once that is known */

    /* The capability on trial. */
    struct finding *finding;
    const struct capability *capability; /* NULL if the entry lacks it */
    const char *requirement;             /* "move the cursor home" */

    /* The trial. */
    struct expected expected;
    struct frame actual;
    bool uncropped;      /* frames show all rows, not only the stage's */
    bool may_send;       /* the terminal may answer */
    size_t focus;        /* where on the line the bytes of interest begin */
    size_t explain_from; /* codes that end before this are not worth showing either */
    char situation[128]; /* "from 3,4 of a full screen" */
    struct buffer bytes;
};

struct capability_test {
    const char *name;
    const char *requirement;
    void (*run)(struct check *check);
};

/* Each of these tests the capability on trial and returns true, if it is one of its own. */
bool test_colours(struct check *check);
bool test_acs(struct check *check);
bool test_edits(struct check *check);
bool test_booleans(struct check *check);
bool test_keys(struct check *check);
bool test_modes(struct check *check);
bool test_init(struct check *check);
bool test_renditions(struct check *check);
bool test_misc(struct check *check);
bool test_tabs(struct check *check);
bool test_curses(struct check *check);
/* For those of them that have a plain table. */
bool check_dispatch(struct check *check, const struct capability_test *tests, size_t count);

/* Whether a capability passes, testing it now if need be. That ends any trial under way. */
bool check_works(struct check *check, const char *name);
/* The same, but says that the capability on trial is untested for want of it. */
bool check_needs(struct check *check, const char *name);
/* Whether the entry has it, and it does not pass. */
bool check_suspect(struct check *check, const char *name);
bool check_has(const struct check *check, const char *name);
/* Whether the capability on trial has this name. */
bool check_is(const struct check *check, const char *name);
bool check_failed(const struct check *check);
void check_pass(struct check *check);
void check_untested(struct check *check, const char *format, ...) PRINTF_LIKE(2, 3);
void check_warn(struct check *check, const char *format, ...) PRINTF_LIKE(2, 3);
void check_suggest(struct check *check, const char *format, ...) PRINTF_LIKE(2, 3);

/* The key capabilities that could be suggested; false past the last. */
bool keys_capability_at(size_t index, char name[CAPABILITY_NAME_SIZE]);
void keys_free(struct check *check);
/* The first of the entry's renditions that works, or NULL; and what ends it. */
const char *renditions_find(struct check *check, const char **exit_name);
int renditions_cookie_width(struct check *check);
/* Promises nothing of the cells that a cookie takes, and moves the sketch's cursor past them. */
void renditions_skip_cookie(struct check *check, int cells);
/*
 * Many things may rightly look several ways. These return what was seen if it is one of them, and
 * otherwise the usual one. Renditions are numbered as sgr's parameters, from 0.
 */
struct cell renditions_expect(const struct check *check, int rendition, const struct cell *seen);
uint32_t colours_expect(int number, uint32_t seen, uint32_t default_rgb);
uint32_t acs_expect(char code, uint32_t seen);
/* The entry's character for a horizontal line, or failing that for any shape; 0 if it has none. */
char acs_sample(const struct check *check, char *code);
/* Chooses the stage's opening, and whether the jig is framed. */
void init_choose_strings(struct check *check);

bool fixture_measure(struct check *check, struct error *error);
void fixture_free(struct fixture *fixture);
/* Writes two screenfuls and sees which rows they reach. */
struct text_area fixture_find_text_area(struct check *check);
/* These move the sketch's cursor too, and return false if there is no way. */
bool fixture_move(struct check *check, int row, int col);
bool fixture_paint(struct check *check, enum screen_kind screen);

/* Starts with a fresh terminal that has had the first `length` bytes of the opening. */
void testcase_reset(struct check *check, size_t length);
/* Returns false if that screen cannot be set up, or the capability has failed already. */
bool testcase_begin(struct check *check, enum screen_kind screen, int row, int col);
/* Sends one of the entry's strings, if it has it. */
void testcase_send(struct check *check, const char *name);
void testcase_send_with(struct check *check, const char *name, const int values[EXPAND_PARAMETERS]);
/* Sends the first of the two that the entry has, the second with a count of 1. */
bool testcase_send_once(struct check *check, const char *single, const char *counted);
/* Writes text on the terminal and on the sketch. */
void testcase_write(struct check *check, const char *text);
/* Writes text on the terminal alone, and returns the cell under the sketch's cursor. */
struct cell testcase_sample(struct check *check, const char *text);
/* Takes the frame into `actual`. */
void testcase_take_frame(struct check *check);
/* Promises the screen as it is now. */
void testcase_expect_actual(struct check *check);
/* Puts a character on the sketch, whatever its glyph. */
void testcase_expect_glyph(struct check *check, uint32_t glyph);
/* Writes the probe and finds it. */
bool testcase_locate_probe(struct check *check, struct position *position);
bool testcase_same_size(const struct check *check);
bool testcase_matches(struct check *check);
/* Whether it agrees, and still does after the probe, which shows up a mode or code left open. */
bool testcase_matches_with_probe(struct check *check);
/* Counts a case that holds, and otherwise fails the capability, with evidence. */
bool testcase_assert_with_probe(struct check *check);
/* The same without the probe. */
bool testcase_assert(struct check *check);
/* Fails it for differing from the sketch. */
void testcase_fail_mismatch(struct check *check);
/* Fails it for another reason. `expectation` is the script's lines for what should have been. */
void testcase_fail(struct check *check, const char *expectation, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* A trial of a string that should change nothing that can be seen. */
bool testcase_assert_no_change(struct check *check);
/* The same for a string that undoes `enter`. True if that works, so that more can be tested. */
bool testcase_can_undo(struct check *check, const char *enter);
/* For such a string that cannot be tested further: untested, unless the model does not know it. */
void testcase_inconclusive(struct check *check, const char *reason);

/* Describes the first difference from the sketch in words, and as a script's lines. */
void failure_explain(const struct check *check, struct buffer *words, struct buffer *expectation);
/* Fills in the finding's evidence from the trial as it stands. */
void failure_gather(struct check *check, const char *expectation, bool with_screens);
void failure_free(struct failure *failure);

#endif
