/* The floods that the benchmark sends, written for any terminal. */
#ifndef BENCH_INPUTS_H
#define BENCH_INPUTS_H

#include "models/model.h"

/*
 * Appends lines of 40 to 78 characters. Unless `for_pty` is set, they end as a tty would end them.
 */
void inputs_text(const struct model *model, bool for_pty, size_t size, struct buffer *out);
/*
 * Appends `count` pseudo-random cursor moves that fit every model's screen, each followed by a
 * word.
 */
void inputs_updates(const struct model *model, const char *term, size_t count, struct buffer *out);

#endif
