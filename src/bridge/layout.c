/* Chooses a code and a style for each cell, and finds room for magic cookies. */
#include "src/bridge/layout.h"

#include <string.h>

enum { ANSI_BLACK = 0, ANSI_WHITE = 7, ANSI_COLOURS = 8 };

/* For each attribute, the styles that may show it, best first. */
static const struct {
    unsigned attribute;
    uint8_t styles[3];
} substitutes[] = {
    {ATTR_REVERSE, {STYLE_REVERSE, STYLE_UNDERLINE, STYLE_BOLD}},
    {ATTR_UNDERLINE, {STYLE_UNDERLINE, STYLE_BOLD, STYLE_REVERSE}},
    {ATTR_BRIGHT, {STYLE_BOLD, STYLE_UNDERLINE}},
    {ATTR_BLINK, {STYLE_BLINK}},
    {ATTR_DIM, {STYLE_DIM}},
};

static unsigned basic_colour(uint32_t colour, uint32_t default_rgb)
{
    if ((colour & COLOUR_IS_INDEXED) && (colour & 0xff) < 2 * ANSI_COLOURS)
        return colour % ANSI_COLOURS;
    return (unsigned)colour_nearest(colour_to_rgb(colour, default_rgb), ANSI_COLOURS);
}

/*
 * A vintage cell has only one colour. Returns true if that should be the cell's background colour,
 * which is then shown in reverse video.
 */
static bool background_stands_out(const struct cell *cell)
{
    if (cell->bg == COLOUR_DEFAULT)
        return false;
    if (cell->fg == COLOUR_DEFAULT)
        return basic_colour(cell->bg, 0) != ANSI_BLACK;
    return colour_luma(colour_to_rgb(cell->bg, 0)) > colour_luma(colour_to_rgb(cell->fg, 0));
}

static uint8_t nearest_style(const struct caps *caps, const struct cell *cell)
{
    bool behind = background_stands_out(cell);
    unsigned attributes = cell->attrs ^ (behind ? ATTR_REVERSE : 0), style = STYLE_PLAIN;

    for (size_t i = 0; i < COUNT(substitutes); i++) {
        const uint8_t *styles = substitutes[i].styles;
        size_t choice = 0;

        while (choice < sizeof substitutes[i].styles - 1 && !(styles[choice] & caps->styles))
            choice++;
        if (attributes & substitutes[i].attribute)
            style |= styles[choice] & caps->styles;
    }
    if (caps->styles & STYLE_COLOUR) {
        unsigned colour = basic_colour(behind ? cell->bg : cell->fg, PHOSPHOR_WHITE);

        style |= colour == ANSI_WHITE ? 0 : colour << STYLE_ATTRIBUTE_COUNT;
    }
    if (caps->rendition != RENDITION_PEN && !caps->strings[CAP_STYLE])
        style &= -style;
    return (uint8_t)style;
}

static bool is_plain(const struct cell *cell)
{
    return !(cell->attrs | cell->fg | cell->bg);
}

static struct remote_cell nearest_cell(const struct caps *caps, const struct cell *cell,
                                       bool styled)
{
    uint8_t style = styled && !is_plain(cell) ? nearest_style(caps, cell) : STYLE_PLAIN;

    if (cell->glyph != ' ' && !(cell->flags & CELL_COVERED))
        return (struct remote_cell){caps_code(caps, cell->glyph), style};
    return style & caps->visible_on_blank ? (struct remote_cell){' ', style}
                                          : (struct remote_cell){CODE_ERASED};
}

/*
 * Returns the end of the run of one style that starts at `from`. With `over_gaps`, the run
 * continues over erased cells in its row, provided that the style cannot be seen on a blank.
 */
static int run_end(const struct caps *caps, const struct remote_cell *cells, int from, int count,
                   bool over_gaps)
{
    uint8_t style = cells[from].style;
    int end = from + 1;

    over_gaps = over_gaps && !(style & caps->visible_on_blank);
    for (int i = end; i < count; i++) {
        if (cells[i].style == style && cells[i].code != CODE_COOKIE)
            end = i + 1;
        else if (!over_gaps || cells[i].code != CODE_ERASED || i % caps->cols == 0)
            break;
    }
    return end;
}

/*
 * Whether a run that ends at `end` needs no closing cookie, because its style would not be seen in
 * the rest of the `count` cells.
 */
static bool ends_by_itself(const struct caps *caps, const struct remote_cell *cells, int end,
                           int count)
{
    if (end < count && (caps->spans_rows || (cells[end - 1].style & caps->visible_on_blank)))
        return false;
    while (end < count && cells[end].code == CODE_ERASED)
        end++;
    return end == count;
}

struct run {
    int end;
    int opening, closing; /* the indexes of its cookies; `closing` is -1 if none is needed */
    bool fits;            /* there are blank cells for the cookies */
};

/* Only cells before the index `usable` may hold a cookie. */
static bool has_room(const struct remote_cell *cells, int index, int usable)
{
    return index >= 0 && index < usable && remote_cell_is_blank(cells[index]);
}

/*
 * Finds the run that starts at `from`, and blank cells for its cookies just inside or outside its
 * ends.
 */
static struct run find_run(const struct caps *caps, const struct remote_cell *cells, int from,
                           int count, int usable, bool over_gaps)
{
    struct run run = {.end = run_end(caps, cells, from, count, over_gaps), .closing = -1};
    int last = run.end - 1;

    run.opening = remote_cell_is_blank(cells[from]) ? from : from - 1;
    run.fits = has_room(cells, run.opening, usable);
    if (!ends_by_itself(caps, cells, run.end, count)) {
        run.closing = remote_cell_is_blank(cells[last]) && last > run.opening ? last : run.end;
        run.fits = run.fits && caps->ends_styles && has_room(cells, run.closing, usable);
    }
    return run;
}

/* Moves each cookie of `run` that has no room to the nearest blank within the run. */
static struct run shrink_run(const struct caps *caps, const struct remote_cell *cells,
                             struct run run, int usable)
{
    while (run.opening < run.end && !has_room(cells, run.opening, usable))
        run.opening++;
    while (run.closing > run.opening && !has_room(cells, run.closing, usable))
        run.closing--;
    run.fits = run.closing < 0 ? run.opening + 1 < run.end
                               : caps->ends_styles && run.opening + 1 < run.closing;
    return run;
}

/*
 * Replaces the styles of `cells` by cookies. A run that has no room for its cookies is tried word
 * by word, and a word that has no room stays plain. A run whose style shows on its blanks, such as
 * a reverse-video title, is shrunk instead: it loses only the word at each end that has no room.
 */
static void add_cookies(const struct caps *caps, struct remote_cell *cells, int count, int usable)
{
    for (int from = 0; from < count; from++) {
        uint8_t style = cells[from].style;

        if (style == STYLE_PLAIN || cells[from].code == CODE_COOKIE)
            continue;
        struct run run = find_run(caps, cells, from, count, usable, true);

        if (!run.fits)
            run = find_run(caps, cells, from, count, usable, false);
        if (!run.fits)
            run = shrink_run(caps, cells, run, usable);
        for (int i = from; i < run.end; i++)
            cells[i] =
                (struct remote_cell){remote_cell_is_blank(cells[i]) ? CODE_ERASED : cells[i].code};
        if (run.fits)
            cells[run.opening] = (struct remote_cell){CODE_COOKIE, style};
        if (run.fits && run.closing >= 0)
            cells[run.closing] = (struct remote_cell){CODE_COOKIE, STYLE_PLAIN};
    }
}

/*
 * For a terminal that shows a mark in erased cells: turns those within a row's text, and those
 * before the column `least`, into spaces.
 */
static void fill_gaps(struct remote_cell *cells, int cols, int least)
{
    int end = cols;

    while (end > least && cells[end - 1].code == CODE_ERASED)
        end--;
    for (int col = 0; col < end; col++)
        if (cells[col].code == CODE_ERASED)
            cells[col].code = ' ';
}

static void update_cache(const struct caps *caps, const struct frame *frame,
                         struct layout_cache *cache)
{
    for (int row = 0; row < caps->rows; row++) {
        if (caps == cache->caps && stamp_matches(cache->stamps[row], frame->origins[row].stamp))
            continue;
        cache->stamps[row] = frame->origins[row].stamp;
        for (int i = row * caps->cols; i < (row + 1) * caps->cols; i++)
            cache->cells[i] = nearest_cell(caps, &frame->cells[i], row < caps->scroll_rows);
    }
    cache->caps = caps;
}

void layout_page(const struct caps *caps, const struct frame *frame, struct layout_cache *cache,
                 struct remote_cell *cells)
{
    const int cols = caps->cols, count = caps->rows * cols;
    const int span = caps->spans_rows ? count : cols;

    update_cache(caps, frame, cache);
    memcpy(cells, cache->cells, (size_t)count * sizeof *cells);
    for (int row = 0; caps->marks_erased && row < caps->rows; row++)
        fill_gaps(&cells[row * cols], cols, row == frame->cursor.row ? frame->cursor.col : 0);
    for (int from = 0; caps->rendition == RENDITION_COOKIE && from < count; from += span)
        add_cookies(caps, &cells[from], span,
                    span - (from + span == count && caps->corner != CORNER_DIRECT));
    if (caps->corner == CORNER_NEVER)
        cells[count - 1] = (struct remote_cell){CODE_ERASED};
}

bool layout_has_styles(const struct frame *frame)
{
    for (int i = 0; i < frame->rows * frame->cols; i++) {
        const struct cell *cell = &frame->cells[i];

        if (!is_plain(cell) && (cell->glyph != ' ' || (cell->attrs & ATTR_REVERSE) || cell->bg))
            return true;
    }
    return false;
}
