/*
 * Makes the type of a model from a terminfo entry. An entry for an ANSI terminal gives the
 * reference model, with the entry's name and size. Any other gives the model in models/terminfo.
 */
#ifndef TERMINFO_ENTRY_TYPE_H
#define TERMINFO_ENTRY_TYPE_H

#include "models/model.h"
#include "src/terminfo/entry.h"

/* A type's name is shorter than CATALOG_NAME_SIZE, and an entry's than ENTRY_NAME_SIZE. */
enum { CATALOG_NAME_SIZE = 80, ENTRY_NAME_SIZE = 64 };

/* Returns the reason why no model can be made from `entry`, as a clause; or NULL. */
const char *entry_type_refusal(const struct entry *entry);
bool entry_type_is_ansi(const struct entry *entry);
/* These return the size of the screen, which is 80 by 24 where the entry does not say. */
int entry_type_rows(const struct entry *entry);
int entry_type_cols(const struct entry *entry);

/*
 * Makes a type called `name` from the entry in `text`, which may be hostile. Returns NULL on error.
 */
struct model_type *entry_type_new(const char *name, const char *text, struct error *error);
/* Frees `type`. Every model of that type must have been freed first. */
void entry_type_free(struct model_type *type);

#endif
