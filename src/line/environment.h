/* The environment of a program on one of our ptys. */
#ifndef LINE_ENVIRONMENT_H
#define LINE_ENVIRONMENT_H

#include "src/line/settings.h"

/*
 * Changes the environment to describe the emulated terminal in place of the user's own. It is
 * called in the child, before exec.
 */
void environment_prepare(const struct line_settings *settings);

#endif
