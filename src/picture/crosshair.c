/* The crosshair replaces pictures and blanks with lines, and crosses text in reverse video. */
#include "src/picture/crosshair.h"

#include "src/picture/rgb.h"

static bool is_text(const struct frame *frame, int row, int col)
{
    if (col < 0 || col >= frame->cols)
        return false;

    const struct cell *cell = frame_cell(frame, row, col);

    return !(cell->flags & CELL_PIXELS) && cell->glyph != ' ';
}

static void draw_rule(struct cell *cell, uint32_t glyph, int colours)
{
    cell->glyph = glyph;
    if (colours && cell->bg != COLOUR_DEFAULT && !(cell->attrs & ATTR_REVERSE))
        cell->fg = COLOUR_RGB(rgb_opposite(colour_to_rgb(cell->bg, 0)));
}

/* The space between two words is part of the text. */
static bool within_text(const struct frame *frame, int row, int col)
{
    return is_text(frame, row, col) ||
           (is_text(frame, row, col - 1) && is_text(frame, row, col + 1));
}

void crosshair_draw(struct frame *frame, int row, int col, struct block_style style)
{
    bool ascii = style.set == BLOCKS_ASCII;
    uint32_t horizontal = ascii ? '-' : U'─', vertical = ascii ? '|' : U'│',
             both = ascii ? '+' : U'┼';
    bool keep[FRAME_MAX_COLS];

    for (int y = 0; y < frame->rows; y++) {
        int from = y == row ? 0 : max_int(col, 0);
        int to = y == row ? frame->cols : min_int(col + 1, frame->cols);

        for (int x = from; x < to; x++)
            keep[x] = within_text(frame, y, x);
        for (int x = from; x < to; x++) {
            if (keep[x])
                frame_cell(frame, y, x)->attrs ^= ATTR_REVERSE;
            else
                draw_rule(frame_cell(frame, y, x),
                          y != row   ? vertical
                          : x != col ? horizontal
                                     : both,
                          style.colours);
        }
    }
}
