/* A command's arguments, from its command line and from a profile. */
#ifndef CMD_ARGS_H
#define CMD_ARGS_H

#include "models/model.h"

/* A flag that a command accepts. A NULL name ends a table of flags. */
struct flag {
    const char *name;
    char letter;          /* or 0 */
    const char *argument; /* its name in the help, or NULL if it takes none */
    const char *help;
    const char *const *choices; /* the words that it takes, for completion; or NULL */
    size_t choice_count;
};

/* One use of a flag, on the command line or in a profile. */
struct arg {
    const char *name;
    const char *value;  /* "" for a flag that takes none */
    const char *origin; /* the configuration file that it came from, or NULL */
    size_t line;
};

struct args {
    const char *command_name;
    struct arg *flags; /* in order, those of a profile first */
    size_t flag_count;
    char **operands; /* before any "--" */
    size_t operand_count;
    char **program; /* after "--", ended by NULL; or NULL */
};

/* Returns the value of the last use of the flag `name`, or NULL if it was not given. */
const char *args_value(const struct args *args, const char *name);
bool args_has(const struct args *args, const char *name);
/* Returns the first use of the flag `name` after `after`, or NULL. Start with `after` NULL. */
const struct arg *args_next(const struct args *args, const char *name, const struct arg *after);

/* The remaining functions print a message and exit, with status 2, if an argument is wrong. */

/* Exits with `text`, preceded by the file and line if `arg` came from a profile. */
_Noreturn void arg_fail(const struct arg *arg, const char *text);
/* Like arg_fail, for the last use of the flag `name`. The message begins with that name. */
_Noreturn void args_fail(const struct args *args, const char *name, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Exits with the error that a lower layer returned, naming the flag if a setting is at fault. */
_Noreturn void args_exit(const struct args *args, const struct error *error);
/* Returns the flag's value, which must be within [min, max], or `fallback` if it was not given. */
long args_number(const struct args *args, const char *name, long min, long max, long fallback);
/* Returns the index of the flag's value in `words`, or `fallback` if it was not given. */
size_t args_choice(const struct args *args, const char *name, const char *const *words,
                   size_t count, size_t fallback);

/* The flags -m and -o. */
extern const struct flag model_flags[];
const struct model_type *args_model_type(const struct args *args);
/* Sets each option that was given with -o. */
void args_apply_options(const struct args *args, struct model *model);

#endif
