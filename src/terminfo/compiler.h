/* Adds codes to a table within its limits, and merges those that have the same string. */
#ifndef TERMINFO_COMPILER_H
#define TERMINFO_COMPILER_H

#include "src/terminfo/entry.h"
#include "src/terminfo/path.h"

struct compiler {
    struct terminfo_table *table;
    const struct entry *entry;
    uint32_t standout; /* the attribute that smso turns on */
    uint32_t toggled;  /* the modes that one code both starts and ends */
    size_t reply_count;
    size_t cost;         /* of the expansions so far */
    bool too_large;      /* a limit has been passed */
    bool notes_line;     /* the capability that is being added is a standard one */
    enum code_root root; /* of the capability that is being added */
};

/* Returns the expansion of a string that expand_fault has accepted, or "" if there is none. */
const char *compiler_expand(struct compiler *compiler, const char *string, const int *values);
/* Returns the place of the code for `path`, or NULL if it can have none. */
struct terminfo_code *compiler_place(struct compiler *compiler, const struct code_path *path);
/*
 * Adds the code `added` at `path`. If `path` already has a code, that code keeps its operation and
 * also takes on the changes of mode in `added`.
 */
void compiler_add(struct compiler *compiler, const struct code_path *path,
                  struct terminfo_code added);

#endif
