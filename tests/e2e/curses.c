/* Real ncurses through each model's default entry, vintty and the user's terminal. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "models/registry.h"
#include "src/check/curses_workload.h"
#include "tests/support/shell.h"
#include "tests/support/terminal.h"

enum { ROWS = 40, COLS = 100, REFRESHES = 40 };

static bool is_highlighted(VTermScreenCell cell, VTermScreenCell plain)
{
    return cell.attrs.bold || cell.attrs.underline || cell.attrs.reverse || cell.attrs.blink ||
           !vterm_color_is_equal(&cell.fg, &plain.fg);
}

/* An erased cell may show a mark, and libvterm 0.1 cannot show dim text. */
static bool cell_agrees(struct belief_cell belief, VTermScreenCell cell, VTermScreenCell plain,
                        bool renditions)
{
    uint32_t glyph = cell.chars[0] ? cell.chars[0] : ' ';

    if (belief.line)
        return glyph >= 0x2500 && glyph < 0x2580;
    if (belief.character == ' ')
        return glyph == ' ' || glyph > ASCII_DEL;
    if (belief.rendition == BELIEF_NONE && belief.colour == BELIEF_NONE)
        return glyph == (uint32_t)belief.character && !is_highlighted(cell, plain);
    return glyph == (uint32_t)belief.character &&
           (!renditions || belief.rendition == BELIEF_DIM || is_highlighted(cell, plain));
}

static bool shows_belief(struct terminal *terminal, const void *context)
{
    const struct model_type *type = context;
    struct buffer file = {0};
    struct belief belief;
    VTermScreenCell plain = {0};
    bool agrees = access("belief", R_OK) == 0;

    if (!agrees)
        return false;
    file_read("belief", &file);
    memcpy(&belief, file.bytes, sizeof belief);
    const struct belief_cell *cells = (const struct belief_cell *)(file.bytes + sizeof belief);
    cr_assert(belief.rows == type->rows && belief.cols == type->cols);
    for (int i = 0; i < belief.rows * belief.cols; i++)
        if (cells[i].character != ' ' && cells[i].rendition == BELIEF_NONE &&
            cells[i].colour == BELIEF_NONE)
            plain = terminal_cell(terminal, i / belief.cols, i % belief.cols);
    for (int i = 0; i < belief.rows * belief.cols && agrees; i++)
        agrees = cell_agrees(cells[i], terminal_cell(terminal, i / belief.cols, i % belief.cols),
                             plain, type == &ansi_type);
    buffer_free(&file);
    VTermPos cursor = terminal_cursor(terminal);
    return agrees && cursor.row == belief.cursor_row && cursor.col == belief.cursor_col;
}

Test(curses, what_is_shown_is_what_curses_drew)
{
    const struct model_type *type;

    scratch_folder();
    for (size_t i = 0; (type = registry_at(i)); i++) {
        for (int seed = 1; seed <= 2; seed++) {
            unlink("belief");
            struct terminal *terminal = terminal_start(
                ROWS, COLS, "$VINTTY -m %s -- $BUILDDIR/tests/e2e/curses_workload %d %d belief",
                type->name, seed + 10 * (int)i, REFRESHES);

            terminal_wait(terminal, shows_belief, type, type->name);
            terminal_free(terminal);
        }
    }
}
