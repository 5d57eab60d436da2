/* The bridge runs a modern program and paints its screen with a vintage terminal's own codes. */
#ifndef BRIDGE_BRIDGE_H
#define BRIDGE_BRIDGE_H

#include "src/line/line.h"
#include "src/line/settings.h"

/* Like line_open for LINE_PTY, with the bridge between the program and `model`. */
struct line *bridge_line_open(const struct line_settings *settings, const struct model *model,
                              struct loop *loop, struct line_sink sink, struct error *error);

/* What the bridge needs of the session that owns the model. */
struct bridge_sink {
    void *context;
    /* Applies an action to the model, and returns false if it is invalid. */
    bool (*apply)(void *context, struct action action);
    /* Takes the rows that leave the program's screen, as in struct model_sink. May be NULL. */
    void (*history)(void *context, const char *text, size_t length);
};

/* The functions below take a line that bridge_line_open has returned. */

void bridge_set_sink(struct line *line, struct bridge_sink sink);
/*
 * Takes every action of the user's, and returns false for one that is found to be invalid. The
 * sink's `apply` may be called for it at once or later, and for other keys in its place.
 */
bool bridge_act(struct line *line, struct action action);
/* Adds to a frame of the model the program's keyboard modes, and the bridge's notices and bells. */
void bridge_amend_frame(const struct line *line, struct frame *frame);
/* Takes a frame of the program's own screen. */
void bridge_take_frame(const struct line *line, struct frame *frame);

#endif
