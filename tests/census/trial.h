/* Runs the random curses workload through a model, and compares the two screens at each refresh. */
#ifndef CENSUS_TRIAL_H
#define CENSUS_TRIAL_H

#include "models/model.h"

struct trial {
    const struct model_type *type; /* ncurses uses the entry that it finds for this type's TERM */
    const char *compiled;          /* or, unless it is NULL, this one, in the "b64:" form */
    bool highlights;               /* attributes and colours are used, and compared */
    bool verbose;                  /* the first difference is printed */
};

/* Returns whether the screens always matched, and the model knew every code. */
bool trial_run(struct trial trial);

#endif
