/* Runs ncurses through each model's default entry, vintty and an emulated outer terminal. */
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
static bool cell_matches(struct curses_snapshot_cell snapshot, VTermScreenCell cell,
                         VTermScreenCell plain, bool renditions)
{
    uint32_t glyph = cell.chars[0] ? cell.chars[0] : ' ';

    if (snapshot.line)
        return glyph >= 0x2500 && glyph < 0x2580;
    if (snapshot.character == ' ')
        return glyph == ' ' || glyph > ASCII_DEL;
    if (snapshot.rendition == SNAPSHOT_NONE && snapshot.colour == SNAPSHOT_NONE)
        return glyph == (uint32_t)snapshot.character && !is_highlighted(cell, plain);
    return glyph == (uint32_t)snapshot.character &&
           (!renditions || snapshot.rendition == SNAPSHOT_DIM || is_highlighted(cell, plain));
}

static bool shows_snapshot(struct terminal *terminal, const void *context)
{
    const struct model_type *type = context;
    struct buffer file = {0};
    struct curses_snapshot snapshot;
    VTermScreenCell plain = {0};
    bool matches = access("snapshot", R_OK) == 0;

    if (!matches)
        return false;
    file_read("snapshot", &file);
    memcpy(&snapshot, file.bytes, sizeof snapshot);
    const struct curses_snapshot_cell *cells =
        (const struct curses_snapshot_cell *)(file.bytes + sizeof snapshot);
    cr_assert(snapshot.rows == type->rows && snapshot.cols == type->cols);
    for (int i = 0; i < snapshot.rows * snapshot.cols; i++)
        if (cells[i].character != ' ' && cells[i].rendition == SNAPSHOT_NONE &&
            cells[i].colour == SNAPSHOT_NONE)
            plain = terminal_cell(terminal, i / snapshot.cols, i % snapshot.cols);
    for (int i = 0; i < snapshot.rows * snapshot.cols && matches; i++)
        matches =
            cell_matches(cells[i], terminal_cell(terminal, i / snapshot.cols, i % snapshot.cols),
                         plain, type == &ansi_type);
    buffer_free(&file);
    VTermPos cursor = terminal_cursor(terminal);
    return matches && cursor.row == snapshot.cursor_row && cursor.col == snapshot.cursor_col;
}

Test(curses, what_is_shown_is_what_curses_drew)
{
    const struct model_type *type;

    scratch_folder();
    for (size_t i = 0; (type = registry_at(i)); i++) {
        for (int seed = 1; seed <= 2; seed++) {
            unlink("snapshot");
            struct terminal *terminal = terminal_start(
                ROWS, COLS, "$VINTTY -m %s -- $BUILDDIR/tests/e2e/curses_workload %d %d snapshot",
                type->name, seed + 10 * (int)i, REFRESHES);

            terminal_wait(terminal, shows_snapshot, type, type->name);
            terminal_free(terminal);
        }
    }
}
