/*
 * One page of the TD850: a ring of cells, each a 7-bit code, and the fields that its delimiters
 * mark out. Positions run in reading order. Host codes and keys both come down to these functions.
 */
#ifndef MODELS_TD850_SCREEN_H
#define MODELS_TD850_SCREEN_H

#include "models/grid.h"

enum { TD850_ROWS = 24, TD850_COLS = GRID_COLS, TD850_CELLS = TD850_ROWS * TD850_COLS };

/* What a cell is in a form. Delimiters are fixed, so no two fields touch. */
enum td850_role { ROLE_FIXED, ROLE_SENT, ROLE_UNPROTECTED };

struct td850_page {
    struct grid grid;
    int size; /* in cells */
    /* The cursor while the page is shown, and the data comm pointer while the host addresses it. */
    int position;
    int mobile_home;
    bool forms, negative;
    bool roles_valid; /* `roles` is up to date */
    uint8_t roles[TD850_CELLS];
};

/* FS, GS, RS and US. */
static inline bool td850_is_delimiter(unsigned code)
{
    return (code & ~3u) == ASCII_FS;
}

static inline int td850_page_row(const struct td850_page *page)
{
    return page->position / TD850_COLS;
}

static inline int td850_page_col(const struct td850_page *page)
{
    return page->position % TD850_COLS;
}

static inline int td850_page_row_start(const struct td850_page *page)
{
    return page->position - td850_page_col(page);
}

/* page.c: motion and editing. */

void td850_page_init(struct td850_page *page, int rows);
void td850_page_go(struct td850_page *page, int row, int col);
void td850_page_home(struct td850_page *page);
void td850_page_left(struct td850_page *page);
void td850_page_right(struct td850_page *page);
void td850_page_up(struct td850_page *page);
void td850_page_down(struct td850_page *page);
void td850_page_return(struct td850_page *page);
void td850_page_new_line(struct td850_page *page);
void td850_page_vertical_tab(struct td850_page *page);
void td850_page_set_mobile_home(struct td850_page *page);

/* Whether the operator may change the cell at the position. */
bool td850_page_is_unprotected(struct td850_page *page);
void td850_page_put(struct td850_page *page, uint8_t code);
/* Puts the code and advances, from a field's last cell to the next field. */
void td850_page_store(struct td850_page *page, uint8_t code);
/* Outside forms, stores the printable bytes that `bytes` begins with. Returns their number. */
size_t td850_page_store_run(struct td850_page *page, const uint8_t *bytes, size_t length);

void td850_page_clear(struct td850_page *page);
void td850_page_erase_row(struct td850_page *page);
void td850_page_erase_rest(struct td850_page *page);
void td850_page_insert_in_row(struct td850_page *page);
void td850_page_insert_in_page(struct td850_page *page);
void td850_page_delete_in_row(struct td850_page *page);
void td850_page_delete_in_page(struct td850_page *page);

/* These do nothing in forms. */
void td850_page_insert_row(struct td850_page *page);
void td850_page_delete_row(struct td850_page *page);
void td850_page_raise_row(struct td850_page *page);
void td850_page_lower_row(struct td850_page *page);
void td850_page_roll_up(struct td850_page *page);
void td850_page_roll_down(struct td850_page *page);

void td850_page_negative_video(struct td850_page *page);
void td850_page_normal_video(struct td850_page *page);

/* form.c: fields. */

/* Works out the role of every cell. */
void td850_form_compute_roles(const struct td850_page *page, uint8_t roles[TD850_CELLS]);
/* The same, remembered in the page. */
const uint8_t *td850_form_roles(struct td850_page *page);
/* The first cell of the field around `position`, and the cell after its last. */
int td850_form_field_start(struct td850_page *page, int position);
int td850_form_field_end(struct td850_page *page, int position);
bool td850_form_is_right_justified(struct td850_page *page, int position);
/* Where the cursor enters the first unprotected field; -1 if there is none. */
int td850_form_first_entry(struct td850_page *page);

void td850_form_enter(struct td850_page *page);
void td850_form_leave(struct td850_page *page);
void td850_form_toggle(struct td850_page *page);
void td850_form_next_field(struct td850_page *page);
void td850_form_previous_field(struct td850_page *page);
/* Blanks the unprotected cells from `from` on. */
void td850_form_erase(struct td850_page *page, int from);
/* Shifts a right-justified field one cell left, and puts the code in the cell that this frees. */
void td850_form_push(struct td850_page *page, uint8_t code);

#endif
