/* The script language: users' automation, and the tests of the models. */
#ifndef SCRIPT_SCRIPT_H
#define SCRIPT_SCRIPT_H

#include <stdio.h>

#include "src/cmd/args.h"

struct script_settings {
    const char *name;        /* the file's, for messages */
    const struct args *args; /* the model, its options and the line, if there are any */
    FILE *messages;
    bool bytewise; /* feeds the host's bytes one at a time */
    bool no_files; /* skips the words that read or write files */
};

/* Checks all of the text, then runs it. Returns an exit status. */
int script_run(const char *text, struct script_settings settings);

/* Whether the arguments name a host for a script to talk to. */
bool script_has_line(const struct args *args);

#endif
