/* Where entries come from: ncurses' own tic and toe. */
#ifndef CHECK_DATABASE_H
#define CHECK_DATABASE_H

#include "models/buffer.h"

/*
 * Compiles terminfo or termcap source into a new folder, and returns its path; NULL with tic's
 * message. tic's warnings are appended to `warnings`.
 */
char *database_compile(const char *path, struct buffer *warnings, struct error *error);
/* Removes such a folder, and frees its path. */
void database_discard(char *folder);
/* Whether it has an entry of that name or alias. */
bool database_has(const char *folder, const char *name);
/* Appends the first name of each entry in the folder, or of all that are installed, one a line. */
bool database_list(const char *folder, struct buffer *names, struct error *error);

#endif
