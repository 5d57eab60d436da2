/* Lays out the emulated terminal's frame in the user's window, which may be larger or smaller. */
#include <stdio.h>
#include <string.h>

#include "models/utf8.h"
#include "src/base/wrap.h"
#include "src/view/state.h"

/* How long a CELL_ALTERNATES cell shows each of its two pairs of colours. */
#define BLINK_PHASE (250 * MILLISECOND)
/* How long the "cropped" label may cover text, after the window has changed its size. */
#define CROPPED_LINGER (2 * SECOND)

/* Returns the cells of a row of the window for the caller to change, or NULL if there is no such
 * row. */
static struct cell *edit_row(struct view *view, int row)
{
    if (row < 0 || row >= view->window.rows)
        return NULL;
    view->window.origins[row].stamp = STAMP_NONE;
    return frame_cell(&view->window, row, 0);
}

int compose_text(struct view *view, int row, int col, int end, unsigned attrs, const char *text)
{
    struct cell *cells = edit_row(view, row);

    end = min_int(end, view->window.cols);
    for (; cells && *text && col < end; col++)
        cells[col] = (struct cell){.glyph = utf8_next(&text), .attrs = (uint16_t)attrs};
    return col;
}

int compose_paragraph(struct view *view, int row, int col, int end, unsigned attrs,
                      const char *text)
{
    struct buffer wrapped = {0};
    int rows = 0;

    end = min_int(end, view->window.cols);
    if (*text)
        wrap_words(&wrapped, text, (size_t)max_int(end - col, 1), "");
    for (char *rest = (char *)wrapped.bytes; rest && *rest; rows++)
        compose_fill(view, row + rows,
                     compose_text(view, row + rows, col, end, attrs, strsep(&rest, "\n")), end,
                     attrs);
    buffer_free(&wrapped);
    return rows;
}

void compose_fill(struct view *view, int row, int col, int end, unsigned attrs)
{
    struct cell *cells = edit_row(view, row);

    end = min_int(end, view->window.cols);
    for (; cells && col < end; col++)
        cells[col] = (struct cell){.glyph = ' ', .attrs = (uint16_t)attrs};
}

/*
 * Shows the code in a marked or revealed cell, and gives an alternating cell the colours of the
 * current blink phase.
 */
static void apply_reveal_and_blink(struct view *view, struct cell *cell, bool second_phase)
{
    if (cell->code && (view->settings.reveal || cell->flags & CELL_MARKED)) {
        cell->glyph = cell->code;
        cell->attrs = (uint16_t)(cell->flags & CELL_MARKED ? cell->attrs | ATTR_DIM : ATTR_REVERSE);
    }
    if (cell->flags & CELL_ALTERNATES && view->outer->colours > 0) {
        view->window_expires = (clock_now() / BLINK_PHASE + 1) * BLINK_PHASE;
        cell->attrs &= (uint16_t)~ATTR_BLINK;
        cell->fg = second_phase ? cell->blink_fg : cell->fg;
        cell->bg = second_phase ? cell->blink_bg : cell->bg;
    }
}

/* Fills `row` of the window with the visible part of its row of the frame, unless it has that. */
static void copy_row(struct view *view, int row, bool second_phase)
{
    const struct frame *frame = &view->frame;
    const int layout[] = {view->left, frame->cols, view->settings.reveal};
    int cols = min_int(frame->cols, view->window.cols);
    uint64_t stamp = frame->origins[view->top + row].stamp;
    struct cell *cells = frame_renew_row(
        &view->window, row, stamp == STAMP_NONE ? stamp : stamp_add(stamp, layout, sizeof layout));

    if (!cells)
        return;
    memcpy(cells, frame_cell(frame, view->top + row, view->left), (size_t)cols * sizeof *cells);
    for (int col = 0; col < cols; col++) {
        if (cells[col].code | cells[col].flags)
            apply_reveal_and_blink(view, &cells[col], second_phase);
        if (cells[col].flags & CELL_ALTERNATES)
            view->window.origins[row].stamp = STAMP_NONE;
    }
}

/*
 * Fills the first `rows` rows of the window with the visible part of the frame, and blanks the
 * rest. The status line counts as one more row under the frame.
 */
static void copy_page(struct view *view, int rows)
{
    const struct frame *frame = &view->frame;
    int page_rows = min_int(rows, frame->rows - view->top);
    bool second_phase = clock_now() / BLINK_PHASE % 2;

    for (int row = 0; row < page_rows; row++)
        copy_row(view, row, second_phase);
    for (int row = page_rows; row < view->window.rows; row++)
        frame_renew_row(&view->window, row, STAMP_BLANK);
    if (rows > page_rows) {
        const char *status = frame->status;

        for (int col = 0; col < view->left && *status; col++)
            utf8_next(&status);
        compose_text(view, page_rows, 0, frame->cols, 0, status);
    }
}

uint32_t compose_phosphor(const struct view *view)
{
    static const uint32_t phosphors[THEMES] = {0, PHOSPHOR_GREEN, PHOSPHOR_AMBER, PHOSPHOR_WHITE};
    const struct model_type *type = view->frame.type;

    if (view->settings.theme != THEME_DEFAULT)
        return COLOUR_RGB(phosphors[view->settings.theme]);
    return type && type->own_colours ? COLOUR_RGB(type->phosphor) : COLOUR_DEFAULT;
}

/*
 * Scrolls along one axis, where `size` of the `total` rows or columns are visible, starting at
 * `first`. Returns the new `first`, moved just far enough to show `wanted`. If `wanted` is
 * negative, `first` is only kept within range.
 */
static int scroll_to(int first, int size, int total, int wanted)
{
    if (wanted >= 0)
        first = clamp_int(first, wanted - size + 1, wanted);
    return clamp_int(first, 0, total - size);
}

/*
 * Scrolls to the crosshair or cursor if it has moved, and describes the visible part in
 * `view->cropped`. Until it moves, the view stays where the user has panned it. `rows` is the
 * height of the frame with its status line.
 */
static void follow_cursor(struct view *view, int rows)
{
    const struct frame *frame = &view->frame;
    int height = view->window.rows, width = view->window.cols;
    struct cursor focus = frame->cursor;

    if (frame->crosshair.shown)
        focus = (struct cursor){frame->crosshair.y / TILE_HEIGHT, frame->crosshair.x / TILE_WIDTH,
                                .visible = true};
    bool moved = focus.row != view->last_focus.row || focus.col != view->last_focus.col ||
                 !view->last_focus.visible;
    view->last_focus = focus;
    view->top = scroll_to(view->top, height, rows, focus.visible && moved ? focus.row : -1);
    view->left = scroll_to(view->left, width, frame->cols, focus.visible && moved ? focus.col : -1);

    if (rows > height || frame->cols > width)
        snprintf(view->cropped, sizeof view->cropped, "cropped");
    if (rows > height)
        string_append(view->cropped, sizeof view->cropped, ", rows %d-%d of %d", view->top + 1,
                      view->top + height, rows);
    if (frame->cols > width)
        string_append(view->cropped, sizeof view->cropped, ", columns %d-%d of %d", view->left + 1,
                      view->left + width, frame->cols);
}

/* Draws the visible part of the frame, and its cursor. Returns the number of rows used. */
static int compose_page(struct view *view)
{
    const struct frame *frame = &view->frame;
    struct frame *window = &view->window;
    bool status = frame->has_status && (frame->status[0] || window->rows > frame->rows + 1);
    int rows = min_int(frame->rows + status, window->rows);

    follow_cursor(view, frame->rows + status);
    blocks_convert(view->blocks, &view->frame, view_block_style(view));
    copy_page(view, rows);

    struct cursor *cursor = &window->cursor;
    *cursor = frame->cursor;
    cursor->row -= view->top;
    cursor->col -= view->left;
    if (cursor->row < 0 || cursor->row >= rows || cursor->col < 0 || cursor->col >= window->cols)
        *cursor = (struct cursor){0};
    return rows;
}

/*
 * Draws the zoomed picture, and returns the number of rows used. The last row is left for the bar,
 * which says how to leave the zoom.
 */
static int compose_zoom(struct view *view)
{
    struct frame picture = {0};
    int rows = max_int(view->window.rows - 1, 1);

    zoom_draw(view->zoom, &view->frame, view_block_style(view), &picture, rows, view->window.cols);
    frame_reset(&view->window, view->window.rows, view->window.cols);
    memcpy(view->window.cells, picture.cells,
           (size_t)rows * (size_t)picture.cols * sizeof *picture.cells);
    frame_free(&picture);
    view->window.cursor.visible = false;
    return rows;
}

/* Prepares the frame to be drawn as pixels, and returns the number of rows used. */
static int compose_pixels(struct view *view)
{
    struct frame *frame = &view->frame;
    bool second_phase = clock_now() / BLINK_PHASE % 2;
    uint32_t phosphor = compose_phosphor(view);

    frame_reset(&view->window, view->window.rows, view->window.cols);
    frame_remove_stamps(frame);
    for (struct cell *cell = frame->cells; cell < frame_cell(frame, frame->rows, 0); cell++) {
        apply_reveal_and_blink(view, cell, second_phase);
        cell->fg = cell->fg == COLOUR_DEFAULT ? phosphor : cell->fg;
    }
    return pixels_compose(view);
}

void compose_window(struct view *view)
{
    /* After a resize, make follow_cursor bring the cursor into view although it has not moved. */
    if (view->window.rows != view->outer->rows || view->window.cols != view->outer->cols) {
        view->last_focus.visible = false;
        view->cropped_kept = clock_now() + CROPPED_LINGER;
    }
    frame_renew(&view->window, view->outer->rows, view->outer->cols);
    view->window_expires = NEVER;
    view->cropped[0] = '\0';
    if (!view->frame.type) {
        copy_page(view, 0);
        return;
    }
    view->page_cols = view->frame.cols;
    bar_draw(view, pixels_wanted(view) ? compose_pixels(view)
                   : view->zoom        ? compose_zoom(view)
                                       : compose_page(view));
    if (view->panel)
        view->panel->draw(view);
}

void compose_last_screen(struct view *view)
{
    struct frame *frame = &view->frame;

    frame->crosshair.shown = false;
    blocks_convert(view->blocks, &view->frame, view_block_style(view));
    frame_reset(&view->window, frame->rows + (frame->status[0] != '\0'), frame->cols);
    frame_remove_stamps(frame);
    view->top = view->left = 0;
    for (int i = 0; i < frame->rows * frame->cols; i++)
        frame->cells[i].code = 0;
    copy_page(view, view->window.rows);
    for (int i = 0; i < view->window.rows * view->window.cols; i++)
        view->window.cells[i].flags &= (uint16_t)~CELL_MARKED;
    view->window.type = frame->type;
}
