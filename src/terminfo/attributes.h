/* Works out which attributes an entry's smso and sgr turn on. */
#ifndef TERMINFO_ATTRIBUTES_H
#define TERMINFO_ATTRIBUTES_H

#include "src/terminfo/entry.h"
#include "src/terminfo/expand.h"

/* The number of combinations of the nine parameters of sgr. */
enum { SGR_COMBINATIONS = 512 };

/*
 * Returns the enum attribute that standout is on this terminal: the one whose capability has the
 * same string, or else reverse.
 */
uint32_t attributes_standout(const struct entry *entry);
/*
 * Lists the combinations of sgr's parameters, each as a bit for each parameter. Where several give
 * the same string, the one that comes first describes it best: those without standout come first,
 * and among them those with the fewest attributes.
 */
void attributes_order(unsigned combinations[SGR_COMBINATIONS]);
/* Returns the combination of the parameters that the string `sgr` reads. */
unsigned attributes_read_by(const char *sgr);
/* Sets the parameters for a combination, and returns the enum terminfo_mode that it turns on. */
uint32_t attributes_of(unsigned combination, uint32_t standout, int values[EXPAND_PARAMETERS]);

#endif
