/* A command's arguments, from its command line and from a profile. */
#ifndef CMD_ARGS_H
#define CMD_ARGS_H

#include "models/model.h"

/* A NULL name ends a table of flags. */
struct flag {
    const char *name;
    char letter;          /* or 0 */
    const char *argument; /* its name in the help, or NULL if it takes none */
    const char *help;
    const char *const *choices; /* for completion, where it takes one of a few words */
    size_t choice_count;
};

struct arg {
    const char *name;
    const char *value;  /* "" for a flag that takes none */
    const char *origin; /* the profile's file, or NULL */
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

/* The last value given, or NULL. */
const char *args_value(const struct args *args, const char *name);
bool args_has(const struct args *args, const char *name);
/* The next use of a repeated flag; start with NULL. */
const struct arg *args_next(const struct args *args, const char *name, const struct arg *after);

/* The rest exit with a message, and status 2, if the user's words are wrong. */

/* Gives the text, after the line of the profile if `arg` came from one. */
_Noreturn void arg_fail(const struct arg *arg, const char *text);
/* The same for the last use of a flag, whose name goes before the text. */
_Noreturn void args_fail(const struct args *args, const char *name, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Exits with the error that a lower layer returned, naming the flag if a setting is at fault. */
_Noreturn void args_exit(const struct args *args, const struct error *error);
long args_number(const struct args *args, const char *name, long min, long max, long fallback);
/* The place of the flag's value among `count` words. */
size_t args_choice(const struct args *args, const char *name, const char *const *words,
                   size_t count, size_t fallback);

/* -m and -o. */
extern const struct flag model_flags[];
const struct model_type *args_model_type(const struct args *args);
/* Applies every -o. */
void args_apply_options(const struct args *args, struct model *model);

#endif
