/* Motion and editing within one page. */
#include "models/td850/screen.h"

enum { VERTICAL_STOP = 8 };

void td850_page_init(struct td850_page *page, int rows)
{
    *page = (struct td850_page){.size = rows * TD850_COLS};
    grid_init(&page->grid, rows, ' ');
}

/* Moves to `position`, which may be up to one row past the end of the page and then wraps. */
static void move_on(struct td850_page *page, int position)
{
    page->wrapped |= position >= page->size;
    page->position = position < page->size ? position : position - page->size;
}

static void move_back(struct td850_page *page, int cells)
{
    page->position += page->position < cells ? page->size - cells : -cells;
}

void td850_page_go(struct td850_page *page, int row, int col)
{
    page->position =
        clamp_int(row, 0, page->grid.rows - 1) * TD850_COLS + clamp_int(col, 0, TD850_COLS - 1);
}

void td850_page_home(struct td850_page *page)
{
    page->position = page->forms ? max_int(td850_form_first_entry(page), 0) : 0;
}

void td850_page_left(struct td850_page *page)
{
    move_back(page, 1);
}

void td850_page_right(struct td850_page *page)
{
    move_on(page, page->position + 1);
}

void td850_page_up(struct td850_page *page)
{
    move_back(page, TD850_COLS);
}

void td850_page_down(struct td850_page *page)
{
    move_on(page, page->position + TD850_COLS);
}

static void seek_unprotected(struct td850_page *page)
{
    if (!td850_page_is_unprotected(page))
        td850_form_next_field(page);
}

void td850_page_return(struct td850_page *page)
{
    page->position = td850_page_row_start(page);
    seek_unprotected(page);
}

void td850_page_new_line(struct td850_page *page)
{
    move_on(page, td850_page_row_start(page) + TD850_COLS);
    seek_unprotected(page);
}

void td850_page_vertical_tab(struct td850_page *page)
{
    int row = (td850_page_row(page) / VERTICAL_STOP + 1) * VERTICAL_STOP;

    td850_page_go(page, row < page->grid.rows ? row : 0, 0);
}

void td850_page_set_mobile_home(struct td850_page *page)
{
    page->mobile_home = page->position;
}

bool td850_page_is_unprotected(struct td850_page *page)
{
    return !page->forms || td850_form_roles(page)[page->position] == ROLE_UNPROTECTED;
}

void td850_page_put(struct td850_page *page, uint8_t code)
{
    uint16_t *cell = grid_at(&page->grid, page->position);

    if (td850_is_delimiter(*cell) || td850_is_delimiter(code))
        page->roles_valid = false;
    *cell = code;
}

static bool is_last_of_field(struct td850_page *page)
{
    int next = page->position + 1;

    return (next == page->size || td850_is_delimiter(grid_read(&page->grid, next))) &&
           td850_page_is_unprotected(page);
}

void td850_page_store(struct td850_page *page, uint8_t code)
{
    td850_page_put(page, code);
    if (page->forms && !td850_is_delimiter(code) && is_last_of_field(page))
        td850_form_next_field(page);
    else
        td850_page_right(page);
}

size_t td850_page_store_run(struct td850_page *page, const uint8_t *bytes, size_t length)
{
    size_t done = 0, stored, room;

    page->roles_valid = false;
    do {
        room = (size_t)(TD850_COLS - td850_page_col(page));
        stored = grid_put_run(grid_at(&page->grid, page->position), bytes + done,
                              min_size(length - done, room), 0);
        move_on(page, page->position + (int)stored);
        done += stored;
    } while (stored == room && page->position > 0);
    return done;
}

/*
 * Prepares for an edit from the current position to `end`, and returns where the edit must stop. In
 * forms mode that is the end of the field, or the current position if the cell is protected.
 */
static int begin_edit(struct td850_page *page, int end)
{
    if (!page->forms) {
        page->roles_valid = false;
        return end;
    }
    return td850_page_is_unprotected(page) ? td850_form_field_end(page, page->position)
                                           : page->position;
}

static int row_end(const struct td850_page *page)
{
    return td850_page_row_start(page) + TD850_COLS;
}

void td850_page_clear(struct td850_page *page)
{
    page->position = page->mobile_home = 0;
    td850_page_erase_rest(page);
    td850_page_home(page);
}

void td850_page_erase_row(struct td850_page *page)
{
    grid_fill(&page->grid, page->position, begin_edit(page, row_end(page)), ' ');
}

void td850_page_erase_rest(struct td850_page *page)
{
    if (page->forms)
        td850_form_erase(page, page->position);
    else
        grid_fill(&page->grid, page->position, begin_edit(page, page->size), ' ');
}

static void insert_space(struct td850_page *page, int end)
{
    end = begin_edit(page, end);
    if (end > page->position)
        grid_insert(&page->grid, page->position, end, ' ');
}

static void delete_cell(struct td850_page *page, int end)
{
    end = begin_edit(page, end);
    if (end > page->position)
        grid_delete(&page->grid, page->position, end, ' ');
}

void td850_page_insert_in_row(struct td850_page *page)
{
    insert_space(page, row_end(page));
}

void td850_page_insert_in_page(struct td850_page *page)
{
    insert_space(page, page->size);
}

void td850_page_delete_in_row(struct td850_page *page)
{
    delete_cell(page, row_end(page));
}

void td850_page_delete_in_page(struct td850_page *page)
{
    delete_cell(page, page->size);
}

/* Prepares to move whole rows. Returns false in forms mode, where rows may not move. */
static bool begin_row_edit(struct td850_page *page)
{
    if (!page->forms)
        page->roles_valid = false;
    return !page->forms;
}

void td850_page_insert_row(struct td850_page *page)
{
    if (begin_row_edit(page))
        grid_scroll_down(&page->grid, td850_page_row(page), page->grid.rows, ' ');
}

void td850_page_delete_row(struct td850_page *page)
{
    if (begin_row_edit(page))
        grid_scroll_up(&page->grid, td850_page_row(page), page->grid.rows, ' ');
}

static void exchange_row(struct td850_page *page, int offset)
{
    int row = td850_page_row(page), rows = page->grid.rows;

    if (begin_row_edit(page))
        grid_swap_rows(&page->grid, row, (row + rows + offset) % rows);
}

void td850_page_raise_row(struct td850_page *page)
{
    exchange_row(page, -1);
}

void td850_page_lower_row(struct td850_page *page)
{
    exchange_row(page, 1);
}

void td850_page_roll_up(struct td850_page *page)
{
    if (begin_row_edit(page))
        grid_rotate_up(&page->grid, 0, page->grid.rows);
}

void td850_page_roll_down(struct td850_page *page)
{
    if (begin_row_edit(page))
        grid_rotate_down(&page->grid, 0, page->grid.rows);
}

void td850_page_negative_video(struct td850_page *page)
{
    page->negative = true;
}

void td850_page_normal_video(struct td850_page *page)
{
    page->negative = false;
}
