/*
 * The ansi model stands for a family of terminals. Where the model and an entry disagree, the entry
 * may be right about its own member of the family. These functions allow for that.
 */
#ifndef CHECK_FAMILY_H
#define CHECK_FAMILY_H

#include "src/check/state.h"

/*
 * Appends to `setup` the codes for what the entry expects of its terminal and does not itself set
 * up: line drawing in G1, and no wrapping.
 */
void family_assume(const struct check *check, struct buffer *setup);
/* Returns whether the entry lacks xenl and may be right to, although the model has it. */
bool family_may_wrap_at_once(const struct check *check);
/*
 * If the current test case sent a well-formed code that the model does not act on, this marks the
 * capability as untested and returns true.
 */
bool family_excuse(struct check *check);

#endif
