/*
 * Draws the screen into a frame, and passes rows to the history. A cookie (terminfo's xmc) is a
 * change of attributes that takes up a cell. It applies to the cells after it, up to the next
 * cookie, and is resolved here.
 */
#include "models/terminfo/terminfo.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/history.h"
#include "models/utf8.h"

static uint32_t colour_of(uint32_t stored, int shift)
{
    uint32_t colour = stored >> shift & CELL_COLOUR_MASK;

    return colour ? COLOUR_INDEXED(colour - 1) : COLOUR_DEFAULT;
}

/*
 * Fills in the `cells` of one row, which arrive blank. `running` is what earlier cookies have left
 * in force, and the result is what is in force for the next row.
 */
static uint16_t draw_row(const struct terminfo *terminal, int row, uint16_t running,
                         struct cell *cells)
{
    const uint32_t *stored = terminal->cells + terminfo_row_start(terminal, row);
    uint16_t inversion = terminal->modes & MODE_INVERSE ? ATTR_REVERSE : 0;

    for (int col = 0; col < terminal->model.cols; col++) {
        if (!(stored[col] | running | inversion))
            continue;

        struct cell *cell = &cells[col];
        uint32_t modes = stored[col] >> CELL_MODE_SHIFT, character = stored[col] & CELL_CHARACTER;
        uint32_t glyph = terminal->table->glyphs[!!(modes & MODE_ALTERNATE)][character];

        if (stored[col] & CELL_COOKIE) {
            running = (uint16_t)terminfo_change_modes(running, modes & MODE_ATTRIBUTES, character);
            cell->code = ascii_picture(ASCII_ESC);
            cell->attrs = inversion;
            continue;
        }
        if (modes & ATTR_DIM)
            modes = (modes & ~(uint32_t)ATTR_DIM) | terminal->dim_as;
        cell->attrs = (uint16_t)(((modes & MODE_ATTRIBUTES) | running) ^ inversion);
        cell->glyph = glyph && !(cell->attrs & ATTR_INVISIBLE) ? glyph : ' ';
        cell->fg = colour_of(stored[col], CELL_FG_SHIFT);
        cell->bg = colour_of(stored[col], CELL_BG_SHIFT);
    }
    return terminal->table->cookies_end ? 0 : running;
}

/* Like draw_row, for `cells` that are not part of a frame. */
static uint16_t draw_lone_row(const struct terminfo *terminal, int row, uint16_t running,
                              struct cell cells[TERMINFO_MAX_COLS])
{
    for (int col = 0; col < terminal->model.cols; col++)
        cells[col] = (struct cell){.glyph = ' '};
    return draw_row(terminal, row, running, cells);
}

static void draw_status(const struct terminfo *terminal, struct frame *frame)
{
    struct cell cells[TERMINFO_MAX_COLS];
    size_t length = 0, end = 0;

    draw_lone_row(terminal, terminal->model.rows, 0, cells);
    for (int col = 0;
         col < terminal->table->status_width && length + UTF8_MAX < sizeof frame->status; col++) {
        length += utf8_encode(cells[col].glyph, frame->status + length);
        end = cells[col].glyph == ' ' ? end : length;
    }
    memset(frame->status + end, 0, length - end);
    frame->has_status = true;
}

static void draw_rows(const struct terminfo *terminal, struct frame *frame)
{
    const uint32_t look[] = {terminal->modes & MODE_INVERSE, terminal->dim_as};
    uint64_t basis = stamp_add(frame->basis, look, sizeof look);
    uint16_t running = 0;

    for (int row = 0; row < frame->rows; row++) {
        const uint32_t *stored = terminal->cells + terminfo_row_start(terminal, row);
        struct cell *cells = frame_renew_row(
            frame, row, stamp_add(basis + running, stored, (size_t)frame->cols * sizeof *stored));

        if (cells)
            frame->origins[row].running = draw_row(terminal, row, running, cells);
        running = frame->origins[row].running;
    }
}

static void draw_screen(const struct terminfo *terminal, struct frame *frame)
{
    uint32_t modes = terminal->modes;

    if (modes & MODE_BLANK)
        for (int row = 0; row < frame->rows; row++)
            frame_renew_row(frame, row, STAMP_BLANK);
    else
        draw_rows(terminal, frame);
    if (terminal->status_used)
        draw_status(terminal, frame);
    frame->cursor = (struct cursor){
        .row = min_int(terminal->row, terminal->model.rows - 1),
        .col = terminal->col,
        .visible = !(modes & MODE_CURSOR_HIDDEN) && !terminfo_on_status(terminal),
        .blinks = modes & MODE_CURSOR_BLINKS,
        .shape = CURSOR_BLOCK,
    };
    frame->application_keypad = modes & MODE_KEYPAD;
    frame->stalled = modes & MODE_BLANK;
    if (frame->stalled)
        snprintf(frame->notice, sizeof frame->notice, "the host has turned the screen off");
    frame->bells = terminal->model.bells;
    snprintf(frame->modes, sizeof frame->modes, "%s", modes & MODE_INSERT ? "INSERT" : "");
}

void terminfo_draw(const struct model *model, struct frame *frame)
{
    const struct terminfo *terminal = (const struct terminfo *)model;

    if (!terminal->held_length) {
        draw_screen(terminal, frame);
        return;
    }
    /*
     * The held bytes may be a whole code that could still become a longer one. To show its effect
     * without changing the terminal, a copy of the terminal obeys the code and is drawn.
     */
    struct terminfo *copy = memcpy(must_calloc(1, model->type->size), model, model->type->size);
    copy->model.sink = (struct model_sink){0};
    terminfo_settle(copy);
    draw_screen(copy, frame);
    free(copy);
}

/* Passes `row` to the history if it is visible ASCII, which needs no drawing. */
static bool keep_plain_row(struct terminfo *terminal, int row)
{
    const uint32_t special = CELL_COOKIE | (MODE_ALTERNATE | ATTR_INVISIBLE) << CELL_MODE_SHIFT;
    const uint32_t *stored = terminal->cells + terminfo_row_start(terminal, row);
    uint16_t characters[TERMINFO_MAX_COLS];
    uint32_t seen = (uint32_t)terminal->history_attrs << CELL_MODE_SHIFT;

    for (int col = 0; col < terminal->model.cols; col++) {
        characters[col] = stored[col] & CELL_CHARACTER;
        seen |= stored[col];
    }
    if (seen & ATTR_DIM << CELL_MODE_SHIFT)
        seen |= (uint32_t)terminal->dim_as << CELL_MODE_SHIFT;
    return !(seen & special) &&
           history_add_plain(&terminal->model, characters, terminal->model.cols, 0);
}

static void keep_row(struct terminfo *terminal, int row)
{
    struct cell cells[TERMINFO_MAX_COLS];

    if (keep_plain_row(terminal, row))
        return;
    terminal->history_attrs = draw_lone_row(terminal, row, terminal->history_attrs, cells);
    history_add_cells(&terminal->model, cells, terminal->model.cols);
}

void terminfo_keep_top_row(struct terminfo *terminal)
{
    keep_row(terminal, 0);
}

static bool row_has_text(const struct terminfo *terminal, int row)
{
    const uint32_t *stored = terminal->cells + terminfo_row_start(terminal, row);

    for (int col = 0; col < terminal->model.cols; col++)
        if ((stored[col] & CELL_CHARACTER & ~(uint32_t)' ') && !(stored[col] & CELL_COOKIE))
            return true;
    return false;
}

void terminfo_keep_page(struct terminfo *terminal)
{
    int end = terminal->model.sink.history ? terminal->model.rows : 0;

    while (end > 0 && !row_has_text(terminal, end - 1))
        end--;
    for (int row = 0; row < end; row++)
        keep_row(terminal, row);
}
