/* Turns the rows that leave a scroll's window into lines of text for the sink's `history`. */
#include "models/history.h"
#include "models/tek4027/tek4027.h"
#include "models/utf8.h"

enum { MAX_TEXT = TEK_COLS * UTF8_MAX };

/* Returns what a person can read in a cell. Graphics, and text in the background colour, are blank.
 */
static uint32_t readable_glyph(const struct tek *tek, uint16_t cell, struct tek_mark state)
{
    const struct tek_font *font = tek->graphics.fonts[state.font];
    uint8_t code = (uint8_t)cell;
    int visual = cell & TEK_CELL_STYLED ? cell >> TEK_CELL_VISUAL_SHIFT
                                        : state.visuals[0] & state.visuals[1];

    if (code == TEK_CELL_PIXELS || (visual & TEK_VISUAL_COLOUR) == TEK_BACKGROUND ||
        (code < TEK_FONT_CELLS && font && font->defined[code]))
        return ' ';
    return tek_draw_font_glyph(tek, code, state.font);
}

/* Writes a row in UTF-8 without trailing blanks, and returns the length. `row` may be NULL. */
static size_t row_text(const struct tek *tek, const struct tek_row *row, char text[MAX_TEXT])
{
    struct tek_mark state = {0};
    size_t length = 0;

    for (int col = 0; row && col < row->length; col++) {
        if (row->has_marks)
            tek_row_apply_mark(&state, &row->marks[col]);
        length += utf8_encode(readable_glyph(tek, row->cells[col], state), text + length);
    }
    while (length > 0 && text[length - 1] == ' ')
        length--;
    return length;
}

static void save_row(struct model *model, const struct tek_row *row)
{
    char text[MAX_TEXT];

    if (!row || row->has_marks || model->options[TEK_OPTION_CHARSET] != TEK_US ||
        !history_add_plain(model, row->cells, row->length, 0))
        history_add_text(model, text, row_text((struct tek *)model, row, text));
}

/*
 * No rows are saved from a scroll that has not been written since it was erased, because hosts
 * often roll a scroll just after clearing it.
 */
void tek_scroll_save(struct tek_scroll *scroll, int end)
{
    struct model *model = scroll->model;

    if (end <= scroll->saved)
        return;
    tek_work(model, end - scroll->saved - 1, TEK_WORK_SKIPPED);
    for (int row = scroll->saved; model->sink.history && scroll->written && row < end; row++)
        save_row(model, scroll->rows[row]);
    scroll->saved = end;
}

void tek_scroll_save_page(struct tek_scroll *scroll)
{
    char text[MAX_TEXT];
    int end = scroll->count;

    while (end > scroll->saved &&
           row_text((struct tek *)scroll->model, scroll->rows[end - 1], text) == 0)
        end--;
    tek_scroll_save(scroll, end);
}
