/* Tests a terminfo entry against a model, and reports a finding for each capability. */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

#include "models/model.h"
#include "src/check/failure.h"
#include "src/terminfo/entry.h"

/* The name of the finding that comes from running ncurses itself with the entry. */
#define CHECK_CURSES "curses"

enum verdict {
    VERDICT_UNTESTED,
    VERDICT_PASS,
    VERDICT_FAIL,
    VERDICT_ABSENT /* the entry may lack it, but there is a suggestion */
};

/* The result of testing one capability. */
struct finding {
    char name[CAPABILITY_NAME_SIZE];
    enum verdict verdict;
    unsigned cases;         /* the number of test cases that passed */
    bool malformed;         /* its string is not valid terminfo */
    struct buffer value;    /* the capability as terminfo source, such as "cols#80" */
    struct buffer message;  /* why it failed or is untested */
    struct buffer warnings; /* separated by newlines */
    struct buffer suggestion;
    struct failure failure;
};

struct report {
    struct finding **findings; /* sorted by name, with CHECK_CURSES last */
    size_t count;
};

struct check_settings {
    const struct model *terminal; /* the model and its options; tests run on clones */
    /* The model's built-in entry, or NULL. It is used to set up screens and to make suggestions. */
    const struct entry *native;
    const char *only; /* the one capability to test, or NULL */
    bool quick;       /* fewer cases; no curses run, failure details or suggestions from `native` */
    uint64_t seed;
};

/*
 * Tests `entry` and fills in `report`, which the caller must pass to check_free whatever the
 * result. Returns false if the terminal cannot be tested with its options, if settings.only names
 * an unknown capability, or if the curses test cannot be started. Only the last of these sets
 * error->status. A capability that fails is not an error.
 */
bool check_run(const struct entry *entry, struct check_settings settings, struct report *report,
               struct error *error);
/* Returns the finding for the capability `name`, or NULL. */
const struct finding *check_find(const struct report *report, const char *name);
size_t check_count(const struct report *report, enum verdict verdict);
void check_free(struct report *report);

/*
 * Creates a terminal with the options that it has when it runs a local program. If `name` is a
 * built-in entry that assumes other options, those are set too. `name` may be NULL.
 */
struct model *check_new_terminal(const struct model_type *type, const char *name);
/* Appends the options that differ from the model's defaults, as "name=value name=value". */
void check_format_options(const struct model *terminal, struct buffer *text);

#endif
