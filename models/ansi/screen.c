/*
 * The cells that libvterm's state machine writes to. libvterm's own screen layer is not used,
 * because it does not check positions and it copies the whole screen to scroll.
 */
#include "models/ansi/ansi.h"

#include <stdlib.h>
#include <string.h>

/* Erasing keeps the pen's background colour, as xterm does. */
static struct ansi_cell blank(const struct ansi *ansi)
{
    return (struct ansi_cell){.glyph = ' ', .bg = ansi->screen.pen.bg};
}

/* Makes sure that the first `length` cells of a row are stored, and returns the row's cells. */
static struct ansi_cell *extend(const struct ansi *ansi, struct ansi_row *row, int length)
{
    if (!row->cells)
        row->cells = must_calloc((size_t)ansi->model.cols, sizeof *row->cells);
    while (row->length < length)
        row->cells[row->length++] = row->rest;
    return row->cells;
}

static void erase_cells(const struct ansi *ansi, struct ansi_row *row, int from, int to)
{
    if (to == ansi->model.cols) {
        if (from > row->length)
            extend(ansi, row, from);
        row->length = from;
        row->rest = blank(ansi);
        return;
    }
    for (struct ansi_cell *cells = extend(ansi, row, to); from < to; from++)
        cells[from] = blank(ansi);
}

static bool clip(const struct ansi *ansi, VTermRect *rect)
{
    rect->start_row = max_int(rect->start_row, 0);
    rect->start_col = max_int(rect->start_col, 0);
    rect->end_row = min_int(rect->end_row, ansi->model.rows);
    rect->end_col = min_int(rect->end_col, ansi->model.cols);
    return rect->start_row < rect->end_row && rect->start_col < rect->end_col;
}

static int on_erase(VTermRect rect, int selective, void *context)
{
    struct ansi *ansi = context;

    (void)selective;
    if (clip(ansi, &rect))
        for (int row = rect.start_row; row < rect.end_row; row++)
            erase_cells(ansi, &ansi->screen.rows[row], rect.start_col, rect.end_col);
    return 1;
}

static void reverse_rows(struct ansi_row *rows, int count)
{
    for (int i = 0, j = count - 1; i < j; i++, j--) {
        struct ansi_row row = rows[i];
        rows[i] = rows[j];
        rows[j] = row;
    }
}

static void scroll_rows(struct ansi *ansi, VTermRect rect, int up)
{
    struct ansi_row *rows = &ansi->screen.rows[rect.start_row];
    int height = rect.end_row - rect.start_row;

    up = clamp_int(up, -height, height);
    int split = up > 0 ? up : height + up;
    reverse_rows(rows, split);
    reverse_rows(rows + split, height - split);
    reverse_rows(rows, height);
    if (up > 0)
        rect.start_row = rect.end_row - up;
    else
        rect.end_row = rect.start_row - up;
    on_erase(rect, 0, ansi);
}

static void shift_cells(const struct ansi *ansi, struct ansi_row *row, int from, int to, int left)
{
    struct ansi_cell *cells = extend(ansi, row, to) + from;
    int count = min_int(abs(left), to - from);
    size_t size = (size_t)(to - from - count) * sizeof *cells;

    if (left > 0) {
        memmove(cells, cells + count, size);
        erase_cells(ansi, row, to - count, to);
    } else {
        memmove(cells + count, cells, size);
        erase_cells(ansi, row, from, from + count);
    }
}

void ansi_screen_shift(struct ansi *ansi, VTermPos at, int left)
{
    shift_cells(ansi, &ansi->screen.rows[at.row], at.col, ansi->model.cols, left);
}

static int on_scroll(VTermRect rect, int downward, int rightward, void *context)
{
    struct ansi *ansi = context;

    if (!clip(ansi, &rect))
        return 1;
    if (downward > 0 && rect.start_row == 0 && !ansi->screen.deleting)
        ansi_draw_history_rows(ansi, min_int(downward, rect.end_row));
    /*
     * In insert mode libvterm shifts the row by one cell even for a wide character, so the shift is
     * doubled while `wide_pending` is set.
     */
    if (downward)
        scroll_rows(ansi, rect, downward);
    else
        shift_cells(ansi, &ansi->screen.rows[rect.start_row], rect.start_col, rect.end_col,
                    ansi->screen.wide_pending ? 2 * rightward : rightward);
    return 1;
}

static int on_glyph(VTermGlyphInfo *glyph, VTermPos at, void *context)
{
    struct ansi *ansi = context;
    struct ansi_screen *screen = &ansi->screen;
    int end = at.col + (glyph->width > 1 ? 2 : 1);

    if (at.row < 0 || at.row >= ansi->model.rows || at.col < 0 || end > ansi->model.cols)
        return 1;
    struct ansi_cell *cell = extend(ansi, &screen->rows[at.row], end) + at.col;
    *cell = screen->pen;
    cell->glyph = glyph->chars[0];
    if (glyph->width > 1) {
        cell->flags = CELL_WIDE;
        cell[1] = screen->pen;
        cell[1].flags = CELL_COVERED;
    }
    screen->last = cell;
    return 1;
}

static uint32_t convert_colour(const VTermColor *colour)
{
    if (colour->type & VTERM_COLOR_DEFAULT_MASK)
        return COLOUR_DEFAULT;
    if (VTERM_COLOR_IS_INDEXED(colour))
        return COLOUR_INDEXED(colour->indexed.idx);
    return COLOUR_RGB(colour->rgb.red << 16 | colour->rgb.green << 8 | colour->rgb.blue);
}

static void set_attribute(struct ansi_cell *pen, unsigned attribute, bool on)
{
    pen->attrs = (uint16_t)(on ? pen->attrs | attribute : pen->attrs & ~attribute);
}

static int on_pen(VTermAttr attribute, VTermValue *value, void *context)
{
    struct ansi_cell *pen = &((struct ansi *)context)->screen.pen;

    if (attribute == VTERM_ATTR_BOLD) {
        set_attribute(pen, ATTR_BRIGHT, value->boolean);
    } else if (attribute == VTERM_ATTR_UNDERLINE) {
        set_attribute(pen, ATTR_UNDERLINE, value->number);
    } else if (attribute == VTERM_ATTR_BLINK) {
        set_attribute(pen, ATTR_BLINK, value->boolean);
    } else if (attribute == VTERM_ATTR_REVERSE) {
        set_attribute(pen, ATTR_REVERSE, value->boolean);
    } else if (attribute == VTERM_ATTR_FONT) {
        set_attribute(pen, ATTR_DIM, value->number & ANSI_FONT_DIM);
        set_attribute(pen, ATTR_INVISIBLE, value->number & ANSI_FONT_INVISIBLE);
    } else if (attribute == VTERM_ATTR_FOREGROUND) {
        pen->fg = convert_colour(&value->color);
    } else if (attribute == VTERM_ATTR_BACKGROUND) {
        pen->bg = convert_colour(&value->color);
    }
    return 1;
}

static int on_property(VTermProp property, VTermValue *value, void *context)
{
    struct ansi *ansi = context;
    struct ansi_screen *screen = &ansi->screen;

    if (property == VTERM_PROP_ALTSCREEN)
        screen->rows = screen->pages + (value->boolean ? ansi->model.rows : 0);
    else if (property == VTERM_PROP_REVERSE)
        screen->reversed = value->boolean;
    else if (property == VTERM_PROP_CURSORBLINK)
        screen->cursor_blinks = value->boolean;
    else if (property == VTERM_PROP_CURSORSHAPE)
        screen->cursor_underlines = value->number != VTERM_PROP_CURSORSHAPE_BLOCK;
    return 1;
}

static int on_bell(void *context)
{
    ((struct model *)context)->bells++;
    return 1;
}

static struct ansi_row *new_pages(int rows)
{
    struct ansi_row *pages = must_calloc(2 * (size_t)rows, sizeof *pages);

    for (int row = 0; row < 2 * rows; row++)
        pages[row].rest.glyph = ' ';
    return pages;
}

void ansi_screen_open(struct ansi *ansi)
{
    static const VTermStateCallbacks callbacks = {.putglyph = on_glyph,
                                                  .scrollrect = on_scroll,
                                                  .erase = on_erase,
                                                  .setpenattr = on_pen,
                                                  .settermprop = on_property,
                                                  .bell = on_bell};
    struct ansi_row *pages = new_pages(ansi->model.rows);

    ansi->screen = (struct ansi_screen){.pages = pages, .rows = pages, .pen.glyph = ' '};
    vterm_state_set_callbacks(vterm_obtain_state(ansi->vterm), &callbacks, ansi);
}

void ansi_screen_close(struct ansi *ansi)
{
    int rows, cols;

    vterm_get_size(ansi->vterm, &rows, &cols);
    for (int row = 0; row < 2 * rows; row++)
        free(ansi->screen.pages[row].cells);
    free(ansi->screen.pages);
}

static void copy_row(struct ansi_row *to, const struct ansi_row *from, int cols)
{
    *to = (struct ansi_row){.length = min_int(from->length, cols), .rest = from->rest};
    if (to->length > 0) {
        to->cells = must_calloc((size_t)cols, sizeof *to->cells);
        memcpy(to->cells, from->cells, (size_t)to->length * sizeof *to->cells);
    }
}

void ansi_screen_resize(struct ansi *ansi, int rows, int cols)
{
    struct ansi_screen *screen = &ansi->screen;
    struct ansi_row *pages = new_pages(rows);
    const int old_rows = ansi->model.rows;
    bool alternate = ansi_shows_alternate(ansi);

    for (int page = 0; page < 2; page++)
        for (int row = 0; row < min_int(rows, old_rows); row++)
            copy_row(&pages[page * rows + row], &screen->pages[page * old_rows + row], cols);
    ansi_screen_close(ansi);
    screen->pages = pages;
    screen->rows = alternate ? pages + rows : pages;
    screen->last = NULL;
    ansi->model.rows = rows;
    ansi->model.cols = cols;
    vterm_set_size(ansi->vterm, rows, cols);
}

void ansi_screen_fill(struct ansi *ansi, uint32_t glyph)
{
    for (int row = 0; row < ansi->model.rows; row++) {
        ansi->screen.rows[row].length = 0;
        ansi->screen.rows[row].rest = (struct ansi_cell){.glyph = glyph};
    }
}
