/*
 * One page of the TD850's memory, and the fields that its delimiters define. Each cell holds a
 * 7-bit code. Positions count cells in reading order, and wrap from the last cell to the first.
 * Both the host's codes and the keys are implemented with these functions.
 */
#ifndef MODELS_TD850_SCREEN_H
#define MODELS_TD850_SCREEN_H

#include "models/grid.h"

enum { TD850_ROWS = 24, TD850_COLS = GRID_COLS, TD850_CELLS = TD850_ROWS * TD850_COLS };

/*
 * The role of a cell in a form. ROLE_FIXED is protected and not transmitted, and ROLE_SENT is
 * protected but transmitted. Delimiters are ROLE_FIXED, so two fields are never adjacent.
 */
enum td850_role { ROLE_FIXED, ROLE_SENT, ROLE_UNPROTECTED };

struct td850_page {
    struct grid grid;
    int size; /* in cells */
    /* The cursor if the page is displayed, and the data comm pointer if the host writes to it. */
    int position;
    int mobile_home;      /* the position from which XMT sends outside forms */
    bool forms, negative; /* forms mode, and negative (inverse) video */
    bool wrapped;         /* the position has gone on from the last row to the first */
    bool roles_valid;     /* `roles` is up to date */
    uint8_t roles[TD850_CELLS];
};

/* Returns whether `code` is a field delimiter: FS, GS, RS or US. */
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

/* screen.c: cursor motion and editing. */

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

/* Returns whether the operator may change the cell at the page's position. */
bool td850_page_is_unprotected(struct td850_page *page);
void td850_page_put(struct td850_page *page, uint8_t code);
/* Like td850_page_put, but then advances, going from a field's last cell to the next field. */
void td850_page_store(struct td850_page *page, uint8_t code);
/*
 * Stores the leading printable bytes, up to the end of the page, and returns their number. The page
 * must not be in forms.
 */
size_t td850_page_store_run(struct td850_page *page, const uint8_t *bytes, size_t length);

void td850_page_clear(struct td850_page *page);
void td850_page_erase_row(struct td850_page *page);
void td850_page_erase_rest(struct td850_page *page);
void td850_page_insert_in_row(struct td850_page *page);
void td850_page_insert_in_page(struct td850_page *page);
void td850_page_delete_in_row(struct td850_page *page);
void td850_page_delete_in_page(struct td850_page *page);

/* The next six functions move whole rows, and do nothing in forms mode. */
void td850_page_insert_row(struct td850_page *page);
void td850_page_delete_row(struct td850_page *page);
void td850_page_raise_row(struct td850_page *page);
void td850_page_lower_row(struct td850_page *page);
void td850_page_roll_up(struct td850_page *page);
void td850_page_roll_down(struct td850_page *page);

void td850_page_negative_video(struct td850_page *page);
void td850_page_normal_video(struct td850_page *page);

/* form.c: fields. */

/* Computes the enum td850_role of every cell. */
void td850_form_compute_roles(const struct td850_page *page, uint8_t roles[TD850_CELLS]);
/* Returns the role of every cell, from a cache that is recomputed when it is out of date. */
const uint8_t *td850_form_roles(struct td850_page *page);
/* Return the first cell of the field that contains `position`, and the cell after its last. */
int td850_form_field_start(struct td850_page *page, int position);
int td850_form_field_end(struct td850_page *page, int position);
bool td850_form_is_right_justified(struct td850_page *page, int position);
/* Returns the position at which the cursor enters the first unprotected field, or -1 if none. */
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
