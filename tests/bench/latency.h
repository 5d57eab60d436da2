/* Measures the time from a key to its echo, beside tmux and GNU screen, and the time of Ctrl-C. */
#ifndef TESTS_BENCH_LATENCY_H
#define TESTS_BENCH_LATENCY_H

#include "models/model.h"

/* Prints a row for `modern`, for each of `models`, for the bridge and for an attached window. */
void latency_measure(const struct model *modern, struct model *const *models, size_t count);

#endif
