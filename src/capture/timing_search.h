/*
 * Finds the timing file of a log that `script -B` wrote. Such a log has the input mixed into the
 * output, and only its timing file tells them apart.
 */
#ifndef CAPTURE_TIMING_SEARCH_H
#define CAPTURE_TIMING_SEARCH_H

#include "src/capture/capture.h"

/*
 * Looks in the folder of the typescript `log`, whose name is its path, for a timing file that was
 * started with it and names it for both input and output. Returns an allocated path, or NULL.
 */
char *timing_search(struct capture_file log);
/*
 * Returns whether the buffered bytes of a typescript seem to have the input mixed in: a line ends
 * in a few keys and a CR, each of which is followed by its echo.
 */
bool timing_seems_needed(const struct input *input);

#endif
