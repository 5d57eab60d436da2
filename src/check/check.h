/* Tests a terminfo entry against a model, and says what became of each capability. */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

#include "models/model.h"
#include "src/check/failure.h"
#include "src/terminfo/entry.h"

/* The name of the last finding, the run of real ncurses. */
#define CHECK_CURSES "curses"

enum verdict {
    VERDICT_UNTESTED,
    VERDICT_PASS,
    VERDICT_FAIL,
    VERDICT_ABSENT /* the entry lacks it and may; there is a suggestion */
};

struct finding {
    char name[CAPABILITY_NAME_SIZE];
    enum verdict verdict;
    unsigned cases;         /* trials that went as promised */
    bool malformed;         /* it failed without being tried */
    struct buffer value;    /* as in the entry's source */
    struct buffer message;  /* why it failed or is untested */
    struct buffer warnings; /* one a line */
    struct buffer suggestion;
    struct failure failure;
};

struct report {
    struct finding **findings; /* in the order of their names, then CHECK_CURSES */
    size_t count;
};

struct check_settings {
    const struct model *terminal; /* the type and its switches */
    /* The model's own entry, which sets up screens and supplies suggestions; or NULL. */
    const struct entry *native;
    const char *only; /* the one capability to test, or NULL */
    bool quick;       /* few trials, with no curses, evidence or suggestions from `native` */
    uint64_t seed;
};

/* Fails only if nothing can be tested with the terminal set as it is. */
bool check_run(const struct entry *entry, struct check_settings settings, struct report *report,
               struct error *error);
const struct finding *check_find(const struct report *report, const char *name);
size_t check_count(const struct report *report, enum verdict verdict);
void check_free(struct report *report);

/*
 * A terminal set as a local program would find it. For one of our entries that assumes other
 * switches, those are found and set too; `name` may be NULL.
 */
struct model *check_new_terminal(const struct model_type *type, const char *name);
/* Appends the switches that differ from the model's defaults, as "name=value name=value". */
void check_format_options(const struct model *terminal, struct buffer *text);

#endif
