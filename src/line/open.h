/* Opens a line of whichever kind its settings name. */
#ifndef LINE_OPEN_H
#define LINE_OPEN_H

#include "src/line/line.h"
#include "src/line/settings.h"

/*
 * Opens the line that `settings` describe, for the terminal that `model` emulates. Returns NULL,
 * and sets `error`, if the settings conflict, the program cannot start or the port cannot be had.
 * An outgoing connection is made later, from the loop, and its failure takes the line down.
 */
struct line *line_open(const struct line_settings *settings, const struct model *model,
                       struct loop *loop, struct line_sink sink, struct error *error);

#endif
