/*
 * Makes a frame of the screen, applying the palette that the host has set and reverse video, and
 * makes text of the rows that leave it.
 */
#include <string.h>

#include "models/ansi/ansi.h"
#include "models/history.h"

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

/* `cells` must arrive blank. */
static void draw_row(const struct ansi *ansi, const struct ansi_row *from, struct cell *cells)
{
    const int cols = ansi->model.cols;
    struct cell rest = cells[cols - 1];

    for (int col = 0; col < from->length; col++)
        draw_cell(&ansi->screen, &from->cells[col], &cells[col]);
    blank_broken_wide(cells, from->length);
    draw_cell(&ansi->screen, &from->rest, &rest);
    if (memcmp(&rest, &cells[cols - 1], sizeof rest) != 0)
        for (int col = from->length; col < cols; col++)
            cells[col] = rest;
}

static void draw_rows(const struct ansi *ansi, struct frame *frame)
{
    const struct ansi_screen *screen = &ansi->screen;
    uint64_t basis =
        stamp_add(frame->basis + screen->reversed, screen->palette, sizeof screen->palette);

    for (int row = 0; row < frame->rows; row++) {
        const struct ansi_row *from = &screen->rows[row];
        uint64_t stamp = stamp_add(stamp_add(basis, &from->rest, sizeof from->rest), from->cells,
                                   (size_t)from->length * sizeof *from->cells);
        struct cell *cells = frame_renew_row(frame, row, stamp);

        if (cells)
            draw_row(ansi, from, cells);
    }
}

void ansi_draw(const struct model *model, struct frame *frame)
{
    const struct ansi *ansi = (const struct ansi *)model;
    const struct ansi_screen *screen = &ansi->screen;
    VTermPos cursor = ansi_cursor(ansi);

    draw_rows(ansi, frame);
    frame->cursor = (struct cursor){
        .row = clamp_int(cursor.row, 0, model->rows - 1),
        .col = clamp_int(cursor.col, 0, model->cols - 1),
        .visible = ansi->modes & ANSI_CURSOR_VISIBLE,
        .blinks = screen->cursor_blinks,
        .shape = screen->cursor_underlines ? CURSOR_UNDERLINE : CURSOR_BLOCK,
    };
    frame->application_keypad = ansi->modes & ANSI_APPLICATION_KEYPAD;
    frame->bracketed_paste = ansi->modes & ANSI_BRACKETED_PASTE;
    if (ansi_shows_alternate(ansi))
        string_append(frame->modes, sizeof frame->modes, "ALTERNATE");
}

/* Passes `row` to the history if all of it is visible ASCII. Otherwise returns false. */
static bool add_ascii_row(struct ansi *ansi, const struct ansi_row *row)
{
    char text[FRAME_MAX_COLS];
    uint32_t unusual = row->rest.glyph != ' ';

    for (int col = 0; col < row->length; col++) {
        const struct ansi_cell *cell = &row->cells[col];

        text[col] = (char)cell->glyph;
        unusual |= (cell->glyph > ASCII_DEL) | cell->combining | cell->flags |
                   (cell->attrs & ATTR_INVISIBLE);
    }
    if (!unusual)
        history_add_text(&ansi->model, row->length > 0 ? text : "", (size_t)row->length);
    return !unusual;
}

static void add_any_row(struct ansi *ansi, const struct ansi_row *row)
{
    struct cell cells[FRAME_MAX_COLS];

    for (int col = 0; col < ansi->model.cols; col++)
        cells[col] = (struct cell){.glyph = ' '};
    draw_row(ansi, row, cells);
    history_add_cells(&ansi->model, cells, ansi->model.cols);
}

void ansi_draw_history_rows(struct ansi *ansi, int count)
{
    if (!ansi->model.sink.history || ansi_shows_alternate(ansi))
        return;
    for (int row = 0; row < count; row++)
        if (!add_ascii_row(ansi, &ansi->screen.rows[row]))
            add_any_row(ansi, &ansi->screen.rows[row]);
}

static bool is_blank(const struct ansi_row *row)
{
    for (int col = 0; col < row->length; col++) {
        const struct ansi_cell *cell = &row->cells[col];

        if ((cell->glyph != ' ' || cell->combining) && !(cell->attrs & ATTR_INVISIBLE))
            return false;
    }
    return row->rest.glyph == ' ';
}

/* history_add_page is not used, because it takes time in proportion to the area of a blank page. */
void ansi_draw_history_page(struct ansi *ansi)
{
    int count = ansi->model.sink.history ? ansi->model.rows : 0;

    while (count > 0 && is_blank(&ansi->screen.rows[count - 1]))
        count--;
    ansi_draw_history_rows(ansi, count);
}
