/* Expands a string capability into the bytes that a program would send. */
#ifndef TERMINFO_EXPAND_H
#define TERMINFO_EXPAND_H

#include "models/buffer.h"

/* The most parameters, the longest string in bytes, and the longest delay that are accepted. */
enum { EXPAND_PARAMETERS = 9, EXPAND_LONGEST = 4096, EXPAND_LONGEST_DELAY = 10000 /* ms */ };

/* What a capability takes. Without parameters, '%' is an ordinary character. */
enum parameter_kind { PARAMETERS_NONE, PARAMETERS_NUMBERS, PARAMETERS_ANY };

/* Checks the syntax and limits of `string`. Returns the reason why it cannot be used, or NULL. */
const char *expand_fault(const char *string, enum parameter_kind kind);
/*
 * Puts `values` into a string that expand_fault has accepted with PARAMETERS_NUMBERS, and keeps its
 * delays. Returns NULL if that fails. The result is valid until the next expansion.
 */
const char *expand_parameters(const char *string, const int values[EXPAND_PARAMETERS]);
/*
 * Appends the expansion of `string` to `bytes`, leaving out delays. `values` are the parameters, or
 * NULL for a capability that takes none. Returns the reason for a failure, or NULL.
 */
const char *expand_string(const char *string, const int values[EXPAND_PARAMETERS],
                          struct buffer *bytes);

/* How a string uses its parameters. */
struct expand_survey {
    size_t highest;            /* the number of the last parameter that it pushes */
    unsigned numbers, strings; /* a bit, from 0, for each parameter that it prints as such */
    /* Two kinds of fault that do not stop ncurses from expanding it. Each may be NULL. */
    const char *nesting_fault, *stack_fault;
};

/* Like expand_fault with PARAMETERS_ANY, but leaves a fault of nesting in `survey`. */
const char *expand_survey(const char *string, struct expand_survey *survey);
/*
 * Like expand_string, for any string that expand_survey accepts. Where it takes a string as a
 * parameter, that is the number in decimal.
 */
const char *expand_sample(const char *string, const int values[EXPAND_PARAMETERS],
                          struct buffer *bytes);

/* If `string` starts with a delay, such as "$<5*>", returns the delay's length; otherwise 0. */
size_t expand_delay_length(const char *string);

#endif
