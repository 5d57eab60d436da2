/* The floods that the benchmark sends, written for any terminal. */
#ifndef BENCH_INPUTS_H
#define BENCH_INPUTS_H

#include "models/model.h"

/* Lines of 40 to 78 characters. Without `for_pty`, each ends as a tty would end it. */
void inputs_text(const struct model *model, bool for_pty, size_t size, struct buffer *out);
/* Seeded moves within the smallest screen, each with a word to write there. */
void inputs_updates(const struct model *model, const char *term, size_t count, struct buffer *out);

#endif
