/* Runs scripts, which automate sessions for users and also test the models. */
#ifndef SCRIPT_SCRIPT_H
#define SCRIPT_SCRIPT_H

#include <stdio.h>

#include "src/session/session.h"

/* An option that is set on every terminal that the script makes. */
struct script_option {
    const char *setting; /* "NAME=VALUE" */
    const char *file;    /* the profile that it came from, for messages; or NULL */
    size_t line_number;  /* in `file` */
};

struct script_settings {
    const char *name;              /* the script's file name, for messages */
    FILE *messages;                /* where mistakes and unmet expectations are reported */
    const struct model_type *type; /* overrides the script's `model` words; or NULL */
    const struct script_option *options;
    size_t option_count;
    const struct session_settings *session; /* the host to talk to, or NULL to run without one */
    bool bytewise;                 /* feed the bytes of `host` words to the model one at a time */
    bool implicit_lf, implicit_cr; /* for those bytes, when there is no session */
    bool no_files;                 /* skip the words that read or write files */
};

enum { SCRIPT_SETUP_FAILED = -1 };

/*
 * Checks the syntax of all of `text`, then runs it, and returns an exit status. If an option is
 * wrong or the session cannot be opened, returns SCRIPT_SETUP_FAILED and sets `error`.
 */
int script_run(const char *text, struct script_settings settings, struct error *error);

#endif
