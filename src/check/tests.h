/* The groups of tests, one for each test_*.c, and the functions that they share. */
#ifndef CHECK_TESTS_H
#define CHECK_TESTS_H

#include "src/check/state.h"

/* A row in a group's table of tests. */
struct capability_test {
    const char *name;
    const char *requirement; /* completes "should ..." in a failure's message; may be NULL */
    void (*run)(struct check *check);
};

/*
 * If the capability under test belongs to the group, each of these tests it and returns true.
 * Otherwise it returns false.
 */
bool test_acs(struct check *check);
bool test_booleans(struct check *check);
bool test_colours(struct check *check);
bool test_curses(struct check *check);
bool test_edits(struct check *check);
bool test_init(struct check *check);
bool test_keys(struct check *check);
bool test_misc(struct check *check);
bool test_modes(struct check *check);
bool test_others(struct check *check);
bool test_renditions(struct check *check);
bool test_tabs(struct check *check);
bool test_unreadable(struct check *check);
/* Runs the row of `tests` that names the capability under test. Returns false if there is none. */
bool check_dispatch(struct check *check, const struct capability_test *tests, size_t count);

/*
 * Sets fixture.init to the entry's initialisation strings that work. If the terminal shows no text
 * even with them, sends all later output through the model's driver.
 */
void init_choose_strings(struct check *check);

/* Returns whether the terminal's whole screen can be seen, with its styles, as a model's can. */
bool unreadable_sees_all(const struct check *check);
/* Returns whether the text on the terminal's screen can be seen. */
bool unreadable_sees_text(const struct check *check);

/* Returns whether the trials on a live terminal may send the string `name`. */
bool unreadable_is_sent_live(const char *name);

/* Lists the key capabilities that may be suggested. Returns false if `index` is past the last. */
bool keys_capability_at(size_t index, char name[CAPABILITY_NAME_SIZE]);

/* Returns the capability for a parameter of sgr, counted from 0, or NULL past the last. */
const char *renditions_name(int rendition);
/*
 * Returns the name of the entry's first working rendition, or NULL if it has none. Sets `exit_name`
 * to the capability that ends the rendition.
 */
const char *renditions_find(struct check *check, const char **exit_name);
/*
 * Returns the number of cells that a rendition takes on the screen (its magic cookie). The first
 * call measures it, which discards the current test case.
 */
int renditions_cookie_width(struct check *check);
/* Leaves `cells` cells at the expected cursor out of the comparison, and moves past them. */
void renditions_skip_cookie(struct check *check, int cells);

/*
 * A rendition, a colour or a line-drawing character can be correct in several forms. Each of the
 * next three functions returns `seen` if that is a correct form, and otherwise the usual form.
 * `rendition` is the index of a parameter of sgr, from 0.
 */
struct cell renditions_expect(const struct check *check, int rendition, const struct cell *seen);
uint32_t colours_expect(int number, uint32_t seen, uint32_t default_rgb);
uint32_t acs_expect(char code, uint32_t seen);

/*
 * Returns the character that the entry's acsc gives for a horizontal line or, failing that, for
 * another shape, and sets `code` to the shape's code. Returns 0 if acsc names no shape.
 */
char acs_sample(const struct check *check, char *code);

#endif
