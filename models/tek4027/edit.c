/* The commands that move the cursor, roll a window, edit and rule. */
#include "models/tek4027/tek4027.h"

enum { MAX_CELLS = TEK_SCROLL_ROWS * TEK_COLS };

static struct tek_scroll *scroll_of(struct tek *tek, const struct tek_call *call)
{
    return tek->routes[call->source];
}

/* Returns a command's repeat count, which is 1 by default, limited to the range 0 to `limit`. */
static int count_of(const struct tek_call *call, int limit)
{
    return clamp_int(tek_argument(call, 0, 1), 0, limit);
}

static bool move_rows(struct tek_scroll *scroll, int rows)
{
    if (rows != 0)
        tek_scroll_move(scroll, scroll->row + rows, scroll->col);
    return true;
}

bool tek_edit_jump(struct tek *tek, const struct tek_call *call)
{
    if (!tek_has_workspace(tek))
        return false;
    tek->workspace.inserting = false;
    tek_scroll_move(&tek->workspace, clamp_int(tek_argument(call, 0, 1), 1, TEK_SCROLL_ROWS) - 1,
                    clamp_int(tek_argument(call, 1, 1), 1, TEK_COLS) - 1);
    return true;
}

bool tek_edit_home(struct tek *tek, const struct tek_call *call)
{
    return tek->form ? tek_form_seek(tek, 0, 0) : tek_edit_jump(tek, call);
}

bool tek_edit_up(struct tek *tek, const struct tek_call *call)
{
    return move_rows(scroll_of(tek, call), -count_of(call, TEK_SCROLL_ROWS));
}

bool tek_edit_down(struct tek *tek, const struct tek_call *call)
{
    return move_rows(scroll_of(tek, call), count_of(call, TEK_SCROLL_ROWS));
}

bool tek_edit_right(struct tek *tek, const struct tek_call *call)
{
    tek_scroll_step(scroll_of(tek, call), count_of(call, MAX_CELLS));
    return true;
}

bool tek_edit_left(struct tek *tek, const struct tek_call *call)
{
    tek_scroll_step(scroll_of(tek, call), -count_of(call, MAX_CELLS));
    return true;
}

static int stops_before(const struct tek *tek, int col)
{
    int count = 0;

    while (count < tek->stop_count && tek->stops[count] < col)
        count++;
    return count;
}

/* Returns the column of tab stop number `stop`. Stop 0 is the first column. */
static int stop_column(const struct tek *tek, int stop)
{
    return stop > 0 ? tek->stops[stop - 1] : 0;
}

void tek_edit_next_stop(struct tek *tek, struct tek_scroll *scroll, int count)
{
    int stop = stops_before(tek, scroll->col + 1) + count, per_row = tek->stop_count + 1;

    if (tek_in_form(tek, scroll))
        tek_form_tab(tek, count);
    else if (count > 0)
        tek_scroll_move(scroll, scroll->row + stop / per_row, stop_column(tek, stop % per_row));
}

bool tek_edit_tab(struct tek *tek, const struct tek_call *call)
{
    tek_edit_next_stop(tek, scroll_of(tek, call), count_of(call, TEK_SCROLL_ROWS));
    return true;
}

bool tek_edit_backtab(struct tek *tek, const struct tek_call *call)
{
    struct tek_scroll *scroll = scroll_of(tek, call);
    int count = count_of(call, TEK_SCROLL_ROWS);

    if (tek_in_form(tek, scroll))
        tek_form_backtab(tek, count);
    else if (count > 0)
        scroll->col = stop_column(tek, stops_before(tek, scroll->col) + 1 - count);
    return true;
}

bool tek_edit_roll_up(struct tek *tek, const struct tek_call *call)
{
    tek_scroll_roll(scroll_of(tek, call), count_of(call, TEK_SCROLL_ROWS));
    return true;
}

bool tek_edit_roll_down(struct tek *tek, const struct tek_call *call)
{
    tek_scroll_roll(scroll_of(tek, call), -count_of(call, TEK_SCROLL_ROWS));
    return true;
}

bool tek_edit_erase(struct tek *tek, const struct tek_call *call)
{
    struct tek_scroll *scroll = scroll_of(tek, call);

    if (tek_is_word(call, 0, 'G'))
        return tek_graphics_erase(tek, call->count > 1 ? tek_palette_ink(call->parameters[1])
                                                       : TEK_BACKGROUND);
    if (call->count > 0)
        scroll = tek_is_word(call, 0, 'W') ? &tek->workspace : &tek->monitor;
    if (tek_in_form(tek, scroll)) {
        tek_form_erase(tek);
        return true;
    }
    if (scroll == &tek->workspace)
        tek_graphics_drop_region(tek);
    tek_scroll_erase(scroll);
    return true;
}

static bool delete_characters(struct tek *tek, const struct tek_call *call, int count)
{
    struct tek_scroll *scroll = scroll_of(tek, call);
    struct tek_field field = {.to = TEK_COLS};
    bool in_form = tek_in_form(tek, scroll);

    if (count == 0 || (in_form && !tek_form_begin_edit(tek, call->source, &field)))
        return false;
    tek_row_delete(tek_scroll_row(scroll, scroll->row), scroll->col, field.to, count, !in_form);
    return true;
}

bool tek_edit_delete_characters(struct tek *tek, const struct tek_call *call)
{
    return delete_characters(tek, call, count_of(call, TEK_COLS));
}

bool tek_edit_erase_and_skip(struct tek *tek, const struct tek_call *call)
{
    struct tek_scroll *scroll = scroll_of(tek, call);

    delete_characters(tek, call, TEK_COLS);
    if (tek_in_form(tek, scroll))
        tek_form_tab(tek, 1);
    else
        tek_scroll_feed(scroll, 0);
    return true;
}

bool tek_edit_insert_characters(struct tek *tek, const struct tek_call *call)
{
    scroll_of(tek, call)->inserting = true;
    return true;
}

/*
 * Adjusts the graphic region when rows `from` up to `to` are replaced by `added` rows. A change
 * above the region moves it; a change within the region makes it undefined.
 */
static void splice_region(struct tek *tek, int from, int to, int added)
{
    struct tek_region *region = &tek->graphics.region;

    if (to <= region->row)
        region->row += added - (to - from);
    else if (from < region->row + region->rows)
        tek_graphics_drop_region(tek);
}

bool tek_edit_delete_lines(struct tek *tek, const struct tek_call *call)
{
    struct tek_scroll *scroll = scroll_of(tek, call);
    int count = count_of(call, TEK_SCROLL_ROWS);

    if (count == 0 || tek_in_form(tek, scroll))
        return false;
    if (scroll == &tek->workspace && tek->graphics.region.defined)
        splice_region(tek, scroll->row, scroll->row + count, 0);
    tek_scroll_delete(scroll, count);
    return true;
}

bool tek_edit_insert_lines(struct tek *tek, const struct tek_call *call)
{
    struct tek_scroll *scroll = scroll_of(tek, call);
    int count = count_of(call, TEK_SCROLL_ROWS), below = scroll->row + 1;

    if (count == 0 || tek_in_form(tek, scroll))
        return false;
    count = tek_scroll_insert(scroll, count);
    if (scroll == &tek->workspace && tek->graphics.region.defined && count > 0)
        splice_region(tek, below, below, count);
    return count > 0;
}

static bool rule(struct tek *tek, const struct tek_call *call, bool down)
{
    struct tek_scroll *scroll = &tek->workspace;
    int count = count_of(call, down ? TEK_SCROLL_ROWS - scroll->row : TEK_COLS - scroll->col);
    int weight = tek_argument(call, 1, 1);

    if (!tek_has_workspace(tek) || tek->form || !tek->model.options[TEK_OPTION_RULINGS] ||
        weight < 1 || weight > 2)
        return false;
    tek_work(&tek->model, down ? count : 0, TEK_WORK_RULING);
    for (int i = 0; i < count; i++) {
        struct tek_row *row = tek_scroll_row(scroll, scroll->row + (down ? i : 0));
        int col = scroll->col + (down ? 0 : i);

        row->cells[col] = (uint16_t)(TEK_CELL_RULING + (down ? 2 : 0) + weight - 1);
        row->length = max_int(row->length, col + 1);
    }
    tek_scroll_step(scroll, down ? count * TEK_COLS : count);
    return true;
}

bool tek_edit_rule_across(struct tek *tek, const struct tek_call *call)
{
    return rule(tek, call, false);
}

bool tek_edit_rule_down(struct tek *tek, const struct tek_call *call)
{
    return rule(tek, call, true);
}
