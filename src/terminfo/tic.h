/* Where entries come from: ncurses' own tic and toe. */
#ifndef TERMINFO_TIC_H
#define TERMINFO_TIC_H

#include "models/buffer.h"

/* Source that was compiled into temporary folders. */
struct tic_output {
    char *folder;
    char *literal; /* without what tic takes for granted in termcap */
};

/* Takes terminfo or termcap. The error is tic's message; its warnings are appended. */
bool tic_compile(struct tic_output *output, const char *path, struct buffer *warnings,
                 struct error *error);
void tic_discard(struct tic_output *output);
/* Whether the folder has an entry of that name or alias. */
bool tic_has(const char *folder, const char *name);
/* Appends the first name of each entry in the folder, or of all that are installed, one a line. */
bool tic_list(const char *folder, struct buffer *names, struct error *error);

#endif
