/* The painter turns frames into the bytes that show them on a vintage terminal. It does no I/O. */
#ifndef BRIDGE_PAINTER_H
#define BRIDGE_PAINTER_H

#include "src/bridge/remote_screen.h"

/* What is known about the terminal to be painted. */
struct painter_target {
    const struct model *terminal;
    const struct model *or_else; /* other settings that the terminal may have, or NULL */
    const char *entry;           /* the terminfo entry to use, or NULL */
    long speed;                  /* the line's baud rate, for padding; or 0 */
};

struct painter;

/* Creates a modern terminal of the same size as `terminal`, as the source of frames. */
struct model *painter_new_source(const struct model *terminal);
/*
 * Creates a painter. The models in `target` must outlive it. Returns NULL and sets `error` if the
 * terminal cannot be painted.
 */
struct painter *painter_new(struct painter_target target, struct error *error);
void painter_free(struct painter *painter);

/* Sets the frame to paint, replacing any that is unfinished. It must have the terminal's size. */
void painter_show(struct painter *painter, const struct frame *frame);
/*
 * Appends one message to `bytes`, stopping after the row that takes it past `budget` bytes. Returns
 * true if the frame is then completely painted.
 */
bool painter_paint(struct painter *painter, size_t budget, struct buffer *bytes);
/* Appends the codes that show the cursor and leave keypad mode. The picture stays on the screen. */
void painter_finish(struct painter *painter, struct buffer *bytes);

/*
 * Marks the cursor's position, and `cells` cells from it on, as unknown, because the operator may
 * have typed there.
 */
void painter_doubt(struct painter *painter, int cells);
/*
 * Makes the next message clear and repaint the screen. With `set_up`, it also initialises the
 * terminal again, as is needed after the terminal has been switched off and on.
 */
void painter_forget(struct painter *painter, bool set_up);
/* Whether the last message programmed the keys, which do not work until all of it has arrived. */
bool painter_programmed_keys(const struct painter *painter);
/* Rings the bell in the next message. */
void painter_ring(struct painter *painter);
/* Returns the remote screen, for reading its cells or for sending codes that do not change them. */
struct remote_screen *painter_screen(struct painter *painter);

#endif
