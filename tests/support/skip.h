/* Skips a test that cannot run here, and says why. */
#ifndef SUPPORT_SKIP_H
#define SUPPORT_SKIP_H

#include "models/util.h"

/*
 * Skips the test for lack of something that ./quickstart installs. If $CI is set the test fails
 * instead, since nothing should be lacking there.
 */
void skip_uninstalled(const char *format, ...) PRINTF_LIKE(1, 2);
/* These call skip_uninstalled unless the program, or the system's terminfo entry, is there. */
void skip_without_program(const char *program);
void skip_without_entry(const char *entry);
/* Skips the test for lack of something that cannot be installed, such as root or a capture. */
void skip_because(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
