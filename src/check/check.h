/* Tests a terminfo entry against a model or a real terminal, and reports a finding for each
 * capability. */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

#include "models/model.h"
#include "src/check/failure.h"
#include "src/terminfo/entry.h"

/* The name of the finding that comes from running ncurses itself with the entry. */
#define CHECK_CURSES "curses"

/* The test cases of a capability stop when it has this many distinct mismatches. */
enum { CHECK_MAX_MISMATCHES = 100 };

struct remote;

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
    unsigned cases;        /* the number of test cases that passed */
    bool malformed;        /* its string is not valid terminfo */
    struct buffer value;   /* the capability as terminfo source, such as "cols#80" */
    struct buffer message; /* why it failed or is untested */
    struct buffer further; /* its mismatches after the first, separated by newlines */
    size_t mismatch_count;
    uint32_t *mismatch_hashes; /* of the bytes that each mismatch sent, or of its message */
    struct buffer excuse;      /* why a mismatch does not count, which leaves it untested */
    struct buffer warnings;    /* separated by newlines */
    struct buffer suggestion;
    struct failure failure;
};

struct report {
    struct finding **findings; /* sorted by name, with CHECK_CURSES last */
    size_t count;
    const char *remote_kind;    /* "live" or "inside", or NULL for a model */
    struct buffer remote_place; /* as in "inside 'screen'" */
    struct buffer tic_warnings; /* one on each line; the caller of check_run may add them */
};

struct check_settings {
    const struct model *terminal; /* the model and its options; tests run on clones */
    /* The model's built-in entry, or NULL. It is used to set up screens and to make suggestions. */
    const struct entry *native;
    const char *only; /* the one capability to test, or NULL */
    bool quick;       /* fewer cases; no curses run, failure details or suggestions from `native` */
    uint64_t seed;
    const char *ignored; /* the capabilities that cannot fail, separated by spaces; or NULL */
    /* The terminal to test, or NULL. `terminal` is then the ansi model at its size. */
    struct remote *remote;
};

/*
 * Tests `entry` and fills in `report`, which the caller must pass to check_free whatever the
 * result. Returns false if the terminal cannot be tested with its options, if settings.only names
 * an unknown capability, or if the curses test cannot be started or a remote terminal fails. Only
 * the last two set error->status. A capability that fails is not an error.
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
/* Gives the ansi model the size in `entry`, if real terminals come in such a size. */
void check_fit_size(struct model *terminal, const struct entry *entry);
/* Gives the ansi model a screen of `rows` by `cols`. */
void check_set_size(struct model *terminal, int rows, int cols);
/* Appends the options that differ from the model's defaults, as "name=value name=value". */
void check_format_options(const struct model *terminal, struct buffer *text);

#endif
