/* Temporary files and folders. */
#ifndef BASE_TMPDIR_H
#define BASE_TMPDIR_H

/* The folder for temporary files: $TMPDIR, or /tmp if that is unset or empty. */
const char *tmpdir_path(void);
/* Removes a folder and everything in it, without following symbolic links. */
void tmpdir_remove(const char *folder);

#endif
