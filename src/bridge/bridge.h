/* The bridge runs a modern program and paints its screen with a vintage terminal's own codes. */
#ifndef BRIDGE_BRIDGE_H
#define BRIDGE_BRIDGE_H

#include "src/line/line.h"
#include "src/line/settings.h"

/* Like line_open for LINE_PTY, with the bridge between the program and `model`. */
struct line *bridge_line_open(const struct line_settings *settings, const struct model *model,
                              struct loop *loop, struct line_sink sink, struct error *error);

#endif
