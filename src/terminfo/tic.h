/* Compiles, checks and lists terminfo entries by running ncurses' tic, infocmp and toe. */
#ifndef TERMINFO_TIC_H
#define TERMINFO_TIC_H

#include "models/buffer.h"

/* The temporary folders into which a source file was compiled. */
struct tic_output {
    char *folder;
    char *literal;         /* compiled by tic -U, without the defaults that termcap implies */
    struct buffer remarks; /* what tic -c -v says of the source */
};

/*
 * Compiles a file of terminfo or termcap source, and appends tic's warnings to `warnings`. On
 * failure the error is tic's message. Call tic_discard afterwards in either case.
 */
bool tic_compile(struct tic_output *output, const char *path, struct buffer *warnings,
                 struct error *error);
/* Removes the temporary folders. */
void tic_discard(struct tic_output *output);
/* Whether the folder has an entry of that name or alias. */
bool tic_has(const char *folder, const char *name);
/*
 * Appends the first name of each entry in `folder`, one on each line. If `folder` is NULL, it lists
 * every installed entry.
 */
bool tic_list(const char *folder, struct buffer *names, struct error *error);
/*
 * Appends the warnings of tic -c -v about the entry `name`, one on each line. The entry is in
 * `source`, or installed if that has no folder. Appends nothing if the tools cannot be run.
 */
void tic_warnings(const struct tic_output *source, const char *name, struct buffer *warnings);
/* Whether terminfo(5) defines a string capability of that name. */
bool tic_is_standard_string(const char *name);

#endif
