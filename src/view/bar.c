/*
 * Draws the bar under the screen, which shows the lamps, the modes, what the terminal is waiting
 * for, and how to get help.
 */
#include <stdio.h>
#include <string.h>

#include "models/utf8.h"
#include "src/view/state.h"

/* GAP is the number of columns between parts, and MAX_ROWS the greatest height of the bar. */
enum { GAP = 2, MAX_ROWS = 3 };

/* The parts of the bar, from left to right. */
enum part {
    PART_MESSAGE,
    PART_NAME,
    PART_LAMPS,
    PART_MODES,
    PART_NOTICE,
    PART_STATE,
    PART_ZOOM,
    PART_CROPPED,
    PART_KEYS,
    PART_HELP,
    PARTS
};

/* The order in which parts are dropped when the bar is too small. The message is never dropped. */
static const enum part drop_order[] = {PART_NAME,    PART_MODES, PART_KEYS,   PART_LAMPS, PART_HELP,
                                       PART_CROPPED, PART_STATE, PART_NOTICE, PART_ZOOM};

struct bar {
    char text[PARTS][VIEW_TEXT_SIZE];
};

static int text_width(const char *text)
{
    int width = 0;

    for (; *text; width++)
        utf8_next(&text);
    return width;
}

/* Appends MODERN=KEY to `text` for each key that the model asks to have named in the bar. */
static void list_advertised_keys(const struct view *view, char *text)
{
    const struct model_type *type = view->frame.type;

    for (size_t key = 0; view->client.act && key < type->key_count; key++) {
        char modern[KEYSTROKE_NAME_SIZE];

        if (!type->keys[key].advertised)
            continue;
        keymap_describe(&view->keymap, (int)key, modern, sizeof modern);
        if (*modern)
            string_append(text, VIEW_TEXT_SIZE, "%s%.*s=%s", *text ? " " : "",
                          (int)strcspn(modern, " "), modern, type->keys[key].name);
    }
}

static void collect_parts(const struct view *view, struct bar *bar)
{
    const struct frame *frame = &view->frame;
    const char *const given[PARTS] = {
        [PART_MESSAGE] = view->message, [PART_NAME] = frame->type->name,
        [PART_MODES] = frame->modes,    [PART_NOTICE] = frame->notice,
        [PART_STATE] = view->state,     [PART_CROPPED] = view->cropped,
    };

    for (size_t part = 0; part < PARTS; part++) {
        bar->text[part][0] = '\0';
        if (given[part])
            strncat(bar->text[part], given[part], VIEW_TEXT_SIZE - 1);
    }
    for (size_t i = 0; i < frame->type->lamp_count; i++)
        if (frame->lamps >> i & 1)
            string_append(bar->text[PART_LAMPS], VIEW_TEXT_SIZE, "[%s]",
                          frame->type->lamps[i].name);
    if (view->zoom) {
        zoom_describe(view->zoom, bar->text[PART_ZOOM], VIEW_TEXT_SIZE);
        string_append(bar->text[PART_ZOOM], VIEW_TEXT_SIZE, "  + - arrows, Esc leaves");
    }
    if (frame->block_mode || frame->stalled)
        list_advertised_keys(view, bar->text[PART_KEYS]);
    snprintf(bar->text[PART_HELP], VIEW_TEXT_SIZE, "%s ? help", view->escape_name);
}

static unsigned style_of(const struct view *view, enum part part)
{
    bool bold = part == PART_MESSAGE || (part == PART_NOTICE && view->frame.stalled) ||
                (part == PART_STATE && view->urgent);

    return ATTR_REVERSE | (bold ? ATTR_BRIGHT : 0);
}

/*
 * Wraps the parts into rows of `width` columns, and returns the number of rows. The parts are drawn
 * from the row `top` downward, or only measured if `top` is -1.
 */
static int lay_out_parts(struct view *view, const struct bar *bar, int width, int top)
{
    int row = -1, col = width;

    for (enum part part = 0; part < PARTS; part++)
        for (const char *text = bar->text[part]; *text;) {
            int length = min_int(text_width(text), width);

            if (col + length > width) {
                row++;
                col = 0;
                if (top != -1)
                    compose_fill(view, top + row, 0, width, ATTR_REVERSE);
            }
            if (top != -1)
                compose_text(view, top + row, part == PART_HELP ? width - length : col, width,
                             style_of(view, part), text);
            col += length + GAP;
            while (length-- > 0)
                utf8_next(&text);
        }
    return row + 1;
}

/*
 * Drops parts until the rest fit in `rows`, but keeps at least one. Returns the width for the bar:
 * that of the emulated screen if the parts fit in it, and otherwise that of the window.
 */
static int fit_parts(struct view *view, struct bar *bar, int rows)
{
    int width = view->window.cols, narrow = clamp_int(view->page_cols, 1, width);

    if (!view->zoom && lay_out_parts(view, bar, narrow, -1) <= (width > narrow ? 1 : rows))
        return narrow;
    for (size_t i = 0; i < COUNT(drop_order) && lay_out_parts(view, bar, width, -1) > rows; i++) {
        char *text = bar->text[drop_order[i]], first = text[0];

        text[0] = '\0';
        if (lay_out_parts(view, bar, width, -1) == 0)
            text[0] = first;
    }
    return width;
}

/* Returns whether `row` has no text, graphics, reverse video or cursor from the column `from`
 * onward. */
static bool is_blank_from(const struct view *view, int row, int from)
{
    if (view->window.cursor.visible && view->window.cursor.row == row &&
        view->window.cursor.col >= from)
        return false;
    for (int col = from; col < view->window.cols; col++) {
        const struct cell *cell = frame_cell(&view->window, row, col);

        if ((cell->glyph != ' ' && !(cell->flags & CELL_MARKED)) || cell->flags & CELL_PIXELS ||
            cell->attrs & ATTR_REVERSE)
            return false;
    }
    return true;
}

/* Returns the lowest row that is blank from the column `from` onward, or -1 if there is none. */
static int last_blank_row(const struct view *view, int from)
{
    int row = view->window.rows - 1;

    while (row >= 0 && !is_blank_from(view, row, from))
        row--;
    return row;
}

/* Returns the top row if the cursor is in the lower half of the window, and else the bottom row. */
static int edge_away_from_cursor(const struct view *view)
{
    const struct frame *window = &view->window;

    return window->cursor.visible && 2 * window->cursor.row >= window->rows ? 0 : window->rows - 1;
}

/*
 * Returns the first of `count` rows to draw over: the lowest that are all blank, or else those at
 * the edge away from the cursor.
 */
static int rows_to_cover(const struct view *view, int count)
{
    for (int row = view->window.rows - 1, blank = 0; row >= 0; row--) {
        blank = is_blank_from(view, row, 0) ? blank + 1 : 0;
        if (blank == count)
            return row;
    }
    return clamp_int(edge_away_from_cursor(view), 0, view->window.rows - count);
}

/*
 * Draws the "cropped" label where it hides nothing. The whole label goes at the right end of the
 * top or bottom row, if that space is blank. Otherwise only its first word is drawn, at the end of
 * any row. If no row has room, the word covers text, but only until `view->cropped_kept`.
 */
static void mark_cropped(struct view *view)
{
    int cols = view->window.cols, last = view->window.rows - 1;
    int start = max_int(cols - text_width(view->cropped), 0);
    int row = is_blank_from(view, 0, start) ? 0 : is_blank_from(view, last, start) ? last : -1;

    if (row == -1) {
        view->cropped[strcspn(view->cropped, ",")] = '\0';
        start = max_int(cols - text_width(view->cropped), 0);
        row = is_blank_from(view, 0, start) ? 0 : last_blank_row(view, start);
    }
    if (row == -1 && clock_now() < view->cropped_kept) {
        row = edge_away_from_cursor(view);
        view->window_expires = min_int64(view->window_expires, view->cropped_kept);
    }
    compose_text(view, row, start, cols, ATTR_REVERSE, view->cropped);
}

/*
 * Draws `text` from `row` downward if the window has room for it there, and otherwise over the
 * screen if it `may_cover` that.
 */
static void draw_banner(struct view *view, int row, const char *text, bool may_cover)
{
    int width = view->window.cols,
        count = compose_paragraph(view, COMPOSE_MEASURE, 0, width, 0, text);
    bool fits = row + count <= view->window.rows;

    if (count > 0 && (fits || may_cover))
        compose_paragraph(view, fits ? row : rows_to_cover(view, count), 0, width,
                          ATTR_REVERSE | ATTR_BRIGHT, text);
}

/* Draws what the user must see over the screen itself, on blank rows where possible. */
static void draw_without_room(struct view *view, struct bar *bar)
{
    /*
     * The view scrolls only to follow the cursor, which never enters the status line. So a status
     * line that is out of view is drawn on a blank row.
     */
    if (view->frame.status[0] && view->top + view->window.rows <= view->frame.rows)
        compose_text(view, last_blank_row(view, 0), 0, view->window.cols, ATTR_REVERSE,
                     view->frame.status);

    if (view->message[0] || view->frame.stalled || view->urgent) {
        bar->text[PART_CROPPED][0] = '\0';
        int width = fit_parts(view, bar, 1);
        lay_out_parts(view, bar, width, rows_to_cover(view, lay_out_parts(view, bar, width, -1)));
    }
}

/*
 * Names the program, the model and the escape key at the end of a row. It prefers a blank place,
 * and never covers a more urgent notice.
 */
static void draw_greeting(struct view *view)
{
    char text[VIEW_TEXT_SIZE];

    snprintf(text, sizeof text, " vintty %s: %s for the menu, %s q quits ", view->frame.type->name,
             view->escape_name, view->escape_name);
    int start = max_int(view->window.cols - text_width(text), 0), row = last_blank_row(view, start);
    if (row == -1 && !view->message[0] && !view->frame.stalled && !view->urgent)
        row = edge_away_from_cursor(view);
    compose_text(view, row, start, view->window.cols, ATTR_REVERSE, text);
}

void bar_draw(struct view *view, int row)
{
    int room = min_int(view->window.rows - row, MAX_ROWS);
    char hint[VIEW_TEXT_SIZE];
    struct bar bar;

    collect_parts(view, &bar);
    if (room > 0) {
        int width = fit_parts(view, &bar, room), count = lay_out_parts(view, &bar, width, -1);

        /* A message that is too long for the room covers the bottom of the screen. */
        int top = *view->message ? clamp_int(row, 0, view->window.rows - count) : row;
        row += lay_out_parts(view, &bar, width, top);
    } else {
        draw_without_room(view, &bar);
        if (view->cropped[0])
            mark_cropped(view);
        if (view->greets)
            draw_greeting(view);
    }
    hint_describe(view, hint);
    draw_banner(view, row, hint, view->hint_is_new);
}
