/*
 * Rules that judge the capability under test by reading it, with no terminal. They run after its
 * test cases, and can fail a capability that those passed or could not try.
 */
#ifndef CHECK_INSPECT_H
#define CHECK_INSPECT_H

#include "src/check/ecma48.h"
#include "src/check/testcase.h"

/* inspect_syntax.c: terminfo's own syntax, and ECMA-48's. */

/* Fails a string that is not valid terminfo, and then returns true. Such a string is never sent. */
bool inspect_is_malformed(struct check *check);
void inspect_syntax(struct check *check);
/* Returns whether the capability under test is a string that programs send to the terminal. */
bool inspect_is_output(const struct check *check);
/*
 * Appends the string under test, expanded with the set of sample parameters numbered `index`.
 * Returns false if there are no more sets.
 */
bool inspect_sample(const struct check *check, size_t index, struct buffer *bytes);

/* inspect_forms.c: the parameters and usual codes of capabilities that no screen shows. */
void inspect_form(struct check *check);
/*
 * Passes the capability under test for having the right form. On a remote terminal the form proves
 * nothing, so there the capability does not pass.
 */
void inspect_pass(struct check *check);

/* inspect_keys.c: the strings that keys send. */
void inspect_key(struct check *check);
/* Returns the name of a key that must differ from the key under test and does not, or NULL. */
const char *inspect_same_key(const struct check *check);

/* inspect_agreement.c: capabilities that contradict one another. */
void inspect_agreement(struct check *check);
/* Returns the state in which the entry's set-up and reset strings leave a DEC private mode. */
enum mode_state inspect_reset_mode(const struct entry *entry, int number);

#endif
