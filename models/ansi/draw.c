/* Makes a frame of the screen, applying the palette that the host has set and reverse video. */
#include <string.h>

#include "models/ansi/ansi.h"

static uint32_t resolve(const struct ansi_screen *screen, uint32_t colour)
{
    uint32_t defined = colour & COLOUR_IS_INDEXED ? screen->palette[colour & 0xff] : 0;

    return defined ? defined : colour;
}

static void draw_cell(const struct ansi_screen *screen, const struct ansi_cell *from,
                      struct cell *cell)
{
    bool hidden = from->attrs & ATTR_INVISIBLE;

    cell->glyph = hidden ? ' ' : from->glyph;
    cell->combining = hidden ? 0 : from->combining;
    cell->fg = resolve(screen, from->fg);
    cell->bg = resolve(screen, from->bg);
    cell->attrs = (uint16_t)(from->attrs ^ (screen->reversed ? ATTR_REVERSE : 0));
    cell->flags = hidden ? 0 : from->flags;
}

/* Blanks any half of a wide character whose other half has been overwritten. */
static void blank_broken_wide(struct cell *cells, int length)
{
    for (int col = 0; col < length; col++) {
        if (cells[col].flags == CELL_WIDE && col + 1 < length &&
            cells[col + 1].flags == CELL_COVERED) {
            col++;
        } else if (cells[col].flags) {
            cells[col].glyph = ' ';
            cells[col].combining = 0;
            cells[col].flags = 0;
        }
    }
}

void ansi_draw(const struct model *model, struct frame *frame)
{
    const struct ansi *ansi = (const struct ansi *)model;
    const struct ansi_screen *screen = &ansi->screen;
    VTermPos cursor;

    for (int row = 0; row < model->rows; row++) {
        const struct ansi_row *from = &screen->rows[row];
        struct cell *cells = frame_cell(frame, row, 0), rest = cells[model->cols - 1];

        for (int col = 0; col < from->length; col++)
            draw_cell(screen, &from->cells[col], &cells[col]);
        blank_broken_wide(cells, from->length);
        draw_cell(screen, &from->rest, &rest);
        if (memcmp(&rest, &cells[model->cols - 1], sizeof rest) != 0)
            for (int col = from->length; col < model->cols; col++)
                cells[col] = rest;
    }
    vterm_state_get_cursorpos(vterm_obtain_state(ansi->vterm), &cursor);
    frame->cursor = (struct cursor){
        .row = clamp_int(cursor.row, 0, model->rows - 1),
        .col = clamp_int(cursor.col, 0, model->cols - 1),
        .visible = !screen->cursor_hidden,
        .blinks = screen->cursor_blinks,
        .shape = screen->cursor_underlines ? CURSOR_UNDERLINE : CURSOR_BLOCK,
    };
    if (screen->rows != screen->pages)
        string_append(frame->modes, sizeof frame->modes, "ALTERNATE");
}
