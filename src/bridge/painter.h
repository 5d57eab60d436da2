/* Frames go in, and the bytes that show them on a terminal come out. It does no I/O. */
#ifndef BRIDGE_PAINTER_H
#define BRIDGE_PAINTER_H

#include "src/bridge/remote_screen.h"

/* The far terminal, as well as it is known. */
struct painter_target {
    const struct model *terminal;
    const struct model *or_else; /* it may be set like this instead; or NULL */
    const char *entry;           /* the terminfo entry to use, or NULL */
    long speed;                  /* of the line, for padding; or 0 */
};

struct painter;

/* A modern terminal of the size of this one, to take frames from. */
struct model *painter_new_source(const struct model *terminal);
/* The models must outlive it. NULL, with a message, if the terminal cannot be painted. */
struct painter *painter_new(struct painter_target target, struct error *error);
void painter_free(struct painter *painter);

/* Makes a frame of the terminal's size the one to show, in place of any that is unfinished. */
void painter_show(struct painter *painter, const struct frame *frame);
/*
 * Appends the text of one message, which stops after the row that takes it past `budget` bytes.
 * Returns whether the picture is complete.
 */
bool painter_paint(struct painter *painter, size_t budget, struct buffer *bytes);
/* Appends what leaves the terminal fit for other use, with the picture still on it. */
void painter_finish(struct painter *painter, struct buffer *bytes);

/* Something else may have written on so many cells from the cursor on, and moved the cursor. */
void painter_doubt(struct painter *painter, int cells);
/* Something else may have written anywhere; or, with `set_up`, switched the terminal off and on. */
void painter_forget(struct painter *painter, bool set_up);
/* Rings the bell in the next message. */
void painter_ring(struct painter *painter);
/* For what the screen holds, and for codes that leave it alone. */
struct remote_screen *painter_screen(struct painter *painter);

#endif
