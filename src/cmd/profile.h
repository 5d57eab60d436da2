/* Named hosts: profiles of flags in the user's configuration file. */
#ifndef CMD_PROFILE_H
#define CMD_PROFILE_H

#include "src/cmd/dispatch.h"

struct profile_setting {
    const char *profile; /* NULL before the first heading, where it is for every profile */
    const char *name;    /* a flag's, or "command"; NULL for the heading itself */
    const char *value;
    bool off; /* a flag without an argument is set to "no" */
    size_t line;
};

struct profiles {
    char *path;
    struct buffer text;
    struct profile_setting *settings;
    size_t count;
};

bool profiles_load(struct profiles *profiles, struct error *error);
/* Parses `text`, which the settings then point into. */
bool profiles_parse(struct profiles *profiles, struct error *error);
void profiles_free(struct profiles *profiles);
/* Puts the profile's flags before those in `args`. Exits with a message if it cannot. */
void profile_apply(const char *name, const struct command *command, struct args *args);

#endif
