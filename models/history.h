/*
 * Passes the rows that leave a model's screen to the sink's `history`. A model calls these before
 * it changes its cells. Unless the sink has `history`, they return at once.
 *
 * A scroll passes every row that leaves, blank or not. A page is passed down to its last row that
 * has text, so a blank page passes nothing.
 */
#ifndef MODELS_HISTORY_H
#define MODELS_HISTORY_H

#include "models/grid.h"
#include "models/model.h"

/*
 * Passes the rows [from, to) as a page. It draws the whole screen with the type's `draw`, so it
 * suits any model, and takes some microseconds.
 */
void history_add_page(struct model *model, int from, int to);
/* Passes what is on the screen and has not been passed yet, at the end of a transcript. */
void history_flush(struct model *model);
/* Passes the whole of `frame` as a page. */
void history_add_frame(const struct model_sink *sink, const struct frame *frame);

/*
 * Like history_add_page, but fast, for a `grid` that is on the screen. A cell
 * is plain if, without its `ignored` bits, it is 0 or printable ASCII. The screen is drawn only if
 * there is a cell that is not plain in or above the rows. The caller must know that a plain cell
 * shows as its ASCII character.
 */
void history_add_grid_page(struct model *model, const struct grid *grid, int from, int to,
                           uint16_t ignored);

/*
 * Each remaining function passes one row, for a model that does not keep its rows in a grid.
 * `count` is at most FRAME_MAX_COLS. Trailing blanks are cut.
 */

/* Returns false, and passes nothing, unless all the cells are plain. */
bool history_add_plain(struct model *model, const uint16_t *cells, int count, uint16_t ignored);
/* Takes cells as they are in a frame. */
void history_add_cells(struct model *model, const struct cell *cells, int count);
/* Takes UTF-8 without control characters, in which invisible text is already blank. */
void history_add_text(struct model *model, const char *text, size_t length);

#endif
