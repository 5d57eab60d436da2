/*
 * Finds the type of a model by name. A name is that of a model in the registry, of one of our
 * built-in terminals, or of an installed terminfo entry, and they are tried in that order. With
 * "terminfo:" before it, the installed entry comes first and the registry is left out.
 *
 * The built-in terminals bear the names of entries that most systems have. They are never
 * installed, and a program is given one only if ncurses finds no entry of that name.
 */
#ifndef TERMINFO_CATALOG_H
#define TERMINFO_CATALOG_H

#include "src/terminfo/builtin.h"
#include "src/terminfo/entry_type.h"

/*
 * Returns the type for `name`, in any letter case. It lives until catalog_forget. On failure, the
 * error gives the reason why the entry is refused, or the nearest names.
 */
const struct model_type *catalog_find(const char *name, struct error *error);
/* Like catalog_find, for the `name` and `entry` of a type that a file or another process has sent.
 */
const struct model_type *catalog_from_text(const char *name, const char *text, struct error *error);
/* Frees all the types that were made from entries. */
void catalog_forget(void);

/* Returns the name under which catalog_find gives the installed entry `name`. Free it. */
char *catalog_installed_name(const char *name);
/* Returns the name of the built-in terminal at `index`, or NULL past the end. */
const char *catalog_builtin_name(size_t index);
/*
 * Calls builtin_export. If ncurses then has no entry `term`, and a built-in terminal has that name,
 * adds its entry to the environment, for this process and its children.
 */
void catalog_export(const char *term);
/* Returns our termcap text for `term`, or NULL if we have no entry of that name. */
const char *catalog_termcap(const char *term);
/*
 * Returns the `folder` to give entry_load for the entry that a user calls `*name` and wants to try
 * on `type`, and changes `*name` to the name to load. A built-in terminal's own name means the
 * entry that drives it. Any other name means an installed entry, for which the result is NULL.
 */
const char *catalog_locate(const struct model_type *type, const char **name);

#endif
