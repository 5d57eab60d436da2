/* A capability's string as the bytes that a program would send. */
#ifndef TERMINFO_EXPAND_H
#define TERMINFO_EXPAND_H

#include "models/buffer.h"

enum { EXPAND_PARAMETERS = 9, EXPAND_LONGEST = 4096, EXPAND_LONGEST_DELAY = 10000 /* ms */ };

enum parameter_kind { PARAMETERS_NONE, PARAMETERS_NUMBERS, PARAMETERS_ANY };

/* What makes the string unfit to use, or NULL. */
const char *expand_fault(const char *string, enum parameter_kind kind);
/*
 * Appends the string without its delays. Unless `values` is NULL, ncurses first puts them in.
 * Returns what went wrong, or NULL.
 */
const char *expand_string(const char *string, const int values[EXPAND_PARAMETERS],
                          struct buffer *bytes);
/* The length of the delay, such as "$<5*>", that the string starts with; or 0. */
size_t expand_delay_length(const char *string);

#endif
