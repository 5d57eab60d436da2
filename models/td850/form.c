/*
 * The fields of a page. US, GS and FS each start a field, which ends at the next delimiter or at
 * the end of the page. The real terminal stores only the delimiters. The model also caches each
 * cell's role until a delimiter changes, so that codes need not search the page.
 */
#include "models/td850/screen.h"

#include <string.h>

static bool has_delimiter(const uint16_t *cells)
{
    uint16_t found = 0;

    for (int col = 0; col < TD850_COLS; col++)
        found |= (uint16_t)(cells[col] - ASCII_FS) <= ASCII_US - ASCII_FS;
    return found;
}

void td850_form_compute_roles(const struct td850_page *page, uint8_t roles[TD850_CELLS])
{
    static const uint8_t opened_by[] = {ROLE_SENT, ROLE_UNPROTECTED, ROLE_FIXED,
                                        ROLE_UNPROTECTED}; /* FS to US */
    uint8_t role = ROLE_FIXED;

    for (int row = 0; row < page->grid.rows; row++, roles += TD850_COLS) {
        const uint16_t *cells = grid_read_row(&page->grid, row);

        if (!has_delimiter(cells)) {
            memset(roles, role, TD850_COLS);
            continue;
        }
        for (int col = 0; col < TD850_COLS; col++) {
            bool delimiter = td850_is_delimiter(cells[col]);
            uint8_t opened = opened_by[cells[col] & 3];

            role = delimiter ? opened : role;
            roles[col] = delimiter ? ROLE_FIXED : role;
        }
    }
}

const uint8_t *td850_form_roles(struct td850_page *page)
{
    if (!page->roles_valid)
        td850_form_compute_roles(page, page->roles);
    page->roles_valid = true;
    return page->roles;
}

/* Returns the first cell at or after `from` that has `role`, or the page's size if none has. */
static int find(struct td850_page *page, int from, enum td850_role role)
{
    const uint8_t *roles = td850_form_roles(page);
    const uint8_t *found = memchr(roles + from, (int)role, (size_t)(page->size - from));

    return found ? (int)(found - roles) : page->size;
}

int td850_form_field_start(struct td850_page *page, int position)
{
    const uint8_t *roles = td850_form_roles(page);

    while (position > 0 && roles[position - 1] != ROLE_FIXED)
        position--;
    return position;
}

int td850_form_field_end(struct td850_page *page, int position)
{
    return find(page, position, ROLE_FIXED);
}

bool td850_form_is_right_justified(struct td850_page *page, int position)
{
    return td850_form_roles(page)[position] == ROLE_UNPROTECTED &&
           grid_read(&page->grid, td850_form_field_start(page, position) - 1) == ASCII_GS;
}

/* Where the cursor enters the unprotected field that begins at `start`. */
static int entry(struct td850_page *page, int start)
{
    if (td850_form_is_right_justified(page, start))
        return td850_form_field_end(page, start) - 1;
    return start;
}

int td850_form_first_entry(struct td850_page *page)
{
    int start = find(page, 0, ROLE_UNPROTECTED);

    return start < page->size ? entry(page, start) : -1;
}

void td850_form_enter(struct td850_page *page)
{
    int first = td850_form_first_entry(page);

    if (first >= 0) {
        page->forms = true;
        page->position = first;
    }
}

void td850_form_leave(struct td850_page *page)
{
    page->forms = false;
    page->position = 0;
}

void td850_form_toggle(struct td850_page *page)
{
    if (page->forms)
        td850_form_leave(page);
    else
        td850_form_enter(page);
}

void td850_form_next_field(struct td850_page *page)
{
    int start = find(page, td850_form_field_end(page, page->position), ROLE_UNPROTECTED);

    if (start < page->size)
        page->position = entry(page, start);
    else
        td850_page_home(page);
}

void td850_form_previous_field(struct td850_page *page)
{
    int before = -1, last = page->position;

    for (int start = find(page, 0, ROLE_UNPROTECTED); start < page->size;
         start = find(page, td850_form_field_end(page, start), ROLE_UNPROTECTED)) {
        last = entry(page, start);
        if (last < page->position)
            before = last;
    }
    page->position = before >= 0 ? before : last;
}

static void erase_row(uint16_t *restrict cells, const uint8_t *restrict roles)
{
    for (int col = 0; col < TD850_COLS; col++)
        cells[col] = roles[col] == ROLE_UNPROTECTED ? ' ' : cells[col];
}

void td850_form_erase(struct td850_page *page, int from)
{
    const uint8_t *roles = td850_form_roles(page);

    for (; from % TD850_COLS != 0; from++)
        if (roles[from] == ROLE_UNPROTECTED)
            *grid_at(&page->grid, from) = ' ';
    for (; from < page->size; from += TD850_COLS)
        erase_row(grid_at(&page->grid, from), roles + from);
}

void td850_form_push(struct td850_page *page, uint8_t code)
{
    int start = td850_form_field_start(page, page->position);
    int end = td850_form_field_end(page, page->position);

    grid_delete(&page->grid, start, end, code);
    page->position = end - 1;
}
