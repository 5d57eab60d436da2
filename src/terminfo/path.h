/* Turns the string of a capability into a path for the trie of models/terminfo/codes.h. */
#ifndef TERMINFO_PATH_H
#define TERMINFO_PATH_H

#include "models/terminfo/table.h"

struct code_path {
    uint16_t symbols[CODES_LONGEST];
    size_t length;
    /*
     * Says which number in the code is parameter 1 and which is parameter 2, as FIRST_NUMBER or
     * SECOND_NUMBER, or 0 if that parameter is absent. Both are 0 unless the pattern's only
     * arguments are parameters in decimal, each followed by a fixed byte.
     */
    int numbers[2];
    bool from_one; /* the pattern has %i */
};

/* Takes the bytes of `string`, without its delays. Returns false if there are none, or too many. */
bool path_from_bytes(struct code_path *path, const char *string);
/*
 * Takes the bytes that ncurses sends for `string`, if they differ from those of path_from_bytes.
 * tputs passes on the character after a '$', so it misses a delay that follows an address of '$'.
 */
bool path_from_missed_delay(struct code_path *path, const char *string);
/*
 * Takes a string that expand_fault has accepted, with a wildcard for each %c, %d and %s. Returns
 * false if it has no fixed form, as with a condition, or does not start with a byte of its own.
 */
bool path_from_pattern(struct code_path *path, const char *string);
/* Takes a string whose arguments, if it has any, do not matter. */
bool path_from_any(struct code_path *path, const char *string);
/* Stores the bytes of `string`, which may be NULL. Returns false if there are none, or too many. */
bool path_to_message(struct terminfo_message *message, const char *string);

#endif
