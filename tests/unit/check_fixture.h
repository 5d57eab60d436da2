/* An entry and a terminal, ready to be checked. */
#ifndef TESTS_UNIT_CHECK_FIXTURE_H
#define TESTS_UNIT_CHECK_FIXTURE_H

#include "src/check/check.h"

struct check_fixture {
    struct entry entry, native;
    struct model *terminal;
    struct check_settings settings;
};

/* Returns the name of the model that the built-in entry `entry` describes. */
const char *check_fixture_model_for(const char *entry);
/* Skips the test if the entry is not installed. `options` may be NULL. */
void check_fixture_open(struct check_fixture *fixture, const char *model, const char *entry,
                        const char *options);
void check_fixture_close(struct check_fixture *fixture);

#endif
