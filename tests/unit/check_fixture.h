/* An entry and a terminal, ready to be checked. */
#ifndef TESTS_UNIT_CHECK_FIXTURE_H
#define TESTS_UNIT_CHECK_FIXTURE_H

#include "src/check/check.h"

struct bench {
    struct description entry, native;
    struct model *terminal;
    struct check_settings settings;
};

/* The model that one of our entries is for. */
const char *bench_model_for(const char *entry);
/* Skips the test if the entry is not installed. `options` may be NULL. */
void bench_open(struct bench *bench, const char *model, const char *entry, const char *options);
void bench_close(struct bench *bench);

#endif
