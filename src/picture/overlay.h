/*
 * An overlay keeps the pixels on a modern terminal in step with a frame. It notes which of the
 * terminal's cells are out of date, and encodes them one patch at a time, always from the latest
 * frame. A slow terminal therefore misses frames, and never falls behind. It does no I/O.
 */
#ifndef PICTURE_OVERLAY_H
#define PICTURE_OVERLAY_H

#include "models/frame.h"
#include "src/picture/image.h"

enum pixel_protocol { PROTOCOL_NONE, PROTOCOL_SIXEL, PROTOCOL_KITTY };

/* How a terminal shows pixels. */
struct pixel_terminal {
    enum pixel_protocol protocol;
    int cell_width, cell_height;
    int colours; /* the most that one sixel image may have */
};

struct overlay;

/* Returns an overlay for a terminal that shows no pixels yet. */
struct overlay *overlay_new(struct pixel_terminal terminal);
/* Frees `overlay`, and appends the commands that delete its images. Sixels need the screen cleared.
 */
void overlay_close(struct overlay *overlay, struct buffer *output);

/*
 * Sets what is to be shown: `frame`, with its cursor and crosshair, stretched over `place`, which
 * is in the terminal's pixels. `window` is the text that the terminal shows, and must keep its
 * size. The picture is drawn only in those of its cells that have CELL_PIXELS.
 */
void overlay_update(struct overlay *overlay, const struct frame *frame, struct rectangle place,
                    const struct frame *window);
/* Appends the next patch, which leaves the cursor where it was. Returns false if none is due. */
bool overlay_next(struct overlay *overlay, struct buffer *output);

#endif
