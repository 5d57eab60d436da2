/* Named hosts: profiles of flags in the user's configuration file. */
#ifndef CMD_PROFILE_H
#define CMD_PROFILE_H

#include "src/cmd/dispatch.h"

struct profile_setting {
    const char *profile; /* NULL before the first heading: it applies to every profile */
    const char *name;    /* a flag's name, or "command"; NULL for a heading */
    const char *value;
    bool off; /* the flag takes no argument, and was set to "no" */
    size_t line;
};

struct profiles {
    char *path;
    struct buffer text;
    struct profile_setting *settings;
    size_t count;
    size_t first_heading; /* its line number, or 0 */
    /* Set by the caller: parsing stops at the first heading, and only warns of a wrong line. */
    bool top_only;
};

/* Reads and parses the user's configuration file. */
bool profiles_load(struct profiles *profiles, struct error *error);
/* Parses `profiles->text` in place. The settings point into that text. */
bool profiles_parse(struct profiles *profiles, struct error *error);
void profiles_free(struct profiles *profiles);
/*
 * Inserts the flags of the profile `name` before those in `args`, so that the command line
 * overrides them. Exits with a message if the profile cannot be read.
 */
void profile_apply(const char *name, const struct command *command, struct args *args);
/*
 * Like profile_apply, where no profile is named. It inserts only the window's flags from the top of
 * the configuration file, if there is one. What it cannot read costs only a warning.
 */
void profile_apply_top(struct args *args);
/* Whether `arg` comes from the top of the configuration file, and so is meant for every host. */
bool profile_is_general(const struct arg *arg);

#endif
