/* The environment of a program on one of our ptys. */
#ifndef LINE_ENVIRONMENT_H
#define LINE_ENVIRONMENT_H

#include "src/line/settings.h"

/* Makes this process's environment describe the emulated terminal, and not the user's own. */
void environment_prepare(const struct line_settings *settings);

#endif
