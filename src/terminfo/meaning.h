/* What each output capability means to the terminfo model, standard and extended alike. */
#ifndef TERMINFO_MEANING_H
#define TERMINFO_MEANING_H

#include "models/terminfo/codes.h"

/* The values that a parameter takes. */
enum parameter_range {
    RANGE_NONE,
    RANGE_ROW,
    RANGE_COLUMN,
    RANGE_ROW_COUNT,
    RANGE_COLUMN_COUNT,
    RANGE_CHARACTER,
    RANGE_COLOUR,     /* in the order of setaf */
    RANGE_OLD_COLOUR, /* in the order of setf, with red and blue exchanged */
};

/* How a capability's string becomes codes. */
enum meaning_kind {
    MEANING_PLAIN,     /* one code for each value of its parameters */
    MEANING_ATTRIBUTE, /* like MEANING_PLAIN, but the code can be a cookie */
    MEANING_SGR,       /* one code for each set of attributes, which can be cookies */
    MEANING_QUERY,     /* another capability holds its reply */
    MEANING_SKIP,      /* one code, with any arguments */
    MEANING_SETUP      /* like MEANING_SKIP, unless it is only other codes in a row */
};

/* In a meaning's `set` or `clear`, this stands for the attributes that smso turns on. */
enum { MODE_STANDOUT = 1 << MODE_COUNT };

struct meaning {
    const char *name;
    enum terminfo_op op;
    enum parameter_range first, second;
    uint32_t set, clear;
    enum meaning_kind kind;
    uint8_t flags; /* enum code_flag */
};

/*
 * Returns the meanings in order of rank, and NULL past the end. Where two capabilities have the
 * same string, the code has the operation of the earlier, and changes the modes of both.
 */
const struct meaning *meaning_at(size_t index);
/*
 * Returns the meaning of the capability `name`, or NULL. A name is that of a meaning, to which '_'
 * and any label may be added. With "dm_" before it, it is a code of delete mode, and `*root` says
 * so.
 */
const struct meaning *meaning_find(const char *name, enum code_root *root);

#endif
