/*
 * What the bridge sends, in bytes other than padding: for one more line on a full screen, against
 * the line's own length; and for an editing session, against ncurses driving the terminal itself.
 */
#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/terminfo/builtin.h"
#include "tests/support/bridge_fixture.h"

enum { TEXT_LINES = 400, WIDTH = 78, SCROLLED_LINES = 200, EDITS = 150 };

struct editor {
    char text[TEXT_LINES + EDITS][WIDTH + 1];
    int count, top, row, col;
    int height;
    bool standout;
    uint64_t seed;

    FILE *output;
    off_t taken;
    struct bridge_fixture *fixture; /* NULL when ncurses drives the terminal itself */
    size_t bytes;
};

static size_t without_padding(const uint8_t *bytes, size_t length)
{
    size_t count = 0;

    for (size_t i = 0; i < length; i++)
        count += bytes[i] != ASCII_NUL;
    return count;
}

static size_t bridge_bytes(struct bridge_fixture *fixture, const void *ansi, size_t length)
{
    bridge_fixture_show(fixture, ansi, length);
    if (bridge_fixture_first_wrong_cell(fixture) >= 0 || !bridge_fixture_cursor_is_right(fixture))
        die(STATUS_UNMET, "the %s shows the wrong picture", fixture->suited->type->name);
    return without_padding(fixture->bytes.bytes, fixture->bytes.length);
}

static void make_line(char line[WIDTH + 1], uint64_t *seed)
{
    size_t length = 30 + random_below(seed, 40);

    for (size_t i = 0; i < length; i++)
        line[i] = (char)(i % 7 == 6 - random_below(seed, 3) ? ' ' : 'a' + random_below(seed, 26));
    memcpy(line + length, ".", 2);
}

static double scrolling_ratio(const struct model_type *type)
{
    struct bridge_fixture *fixture = bridge_fixture_new(type, NULL, false);
    size_t sent = 0, own = 0;
    uint64_t seed = 1;

    for (int i = -fixture->suited->rows; i < SCROLLED_LINES; i++) {
        char line[WIDTH + 3];

        make_line(line, &seed);
        string_append(line, sizeof line, "\r\n");
        size_t bytes = bridge_bytes(fixture, line, strlen(line));

        sent += i >= 0 ? bytes : 0;
        own += i >= 0 ? strlen(line) : 0;
    }
    bridge_fixture_free(fixture);
    return (double)sent / (double)own;
}

static void redraw(struct editor *editor)
{
    static uint8_t bytes[1 << 16];

    editor->row = clamp_int(editor->row, 0, editor->count - 2);
    editor->col = clamp_int(editor->col, 0, (int)strlen(editor->text[editor->row]));
    editor->top = clamp_int(editor->top, editor->row - editor->height + 1, editor->row);
    erase();
    for (int row = 0; row < editor->height && editor->top + row < editor->count; row++)
        mvaddstr(row, 0, editor->text[editor->top + row]);
    attrset(editor->standout ? A_STANDOUT : A_NORMAL);
    mvprintw(editor->height, 0, " notes.txt, line %d ", editor->row + 1);
    attrset(A_NORMAL);
    move(editor->row - editor->top, editor->col);
    refresh();

    ssize_t length = pread(fileno(editor->output), bytes, sizeof bytes, editor->taken);

    if (length < 0)
        die(STATUS_BROKEN, "cannot read what ncurses wrote");
    editor->taken += length;
    editor->bytes += editor->fixture ? bridge_bytes(editor->fixture, bytes, (size_t)length)
                                     : without_padding(bytes, (size_t)length);
}

static void press_key(struct editor *editor, uint32_t kind)
{
    char *line = editor->text[editor->row], *at = line + editor->col;

    if (kind < 4 && strlen(line) < WIDTH) {
        memmove(at + 1, at, strlen(at) + 1);
        *at = (char)('a' + random_below(&editor->seed, 26));
        editor->col++;
    } else if (kind == 4 && *at) {
        memmove(at, at + 1, strlen(at));
    } else if (kind == 5 || kind == 6) {
        editor->col += kind == 5 ? 6 : -1;
    } else if (kind > 6) {
        editor->row += kind == 7 ? -1 : 1;
    }
    redraw(editor);
}

/* A run of one key, or else a line opened, a line deleted or a page turned. */
static void edit(struct editor *editor)
{
    uint32_t kind = random_below(&editor->seed, 13);
    char(*line)[WIDTH + 1] = &editor->text[editor->row];
    size_t below = (size_t)(editor->count - editor->row - 1) * sizeof *line;

    for (uint32_t n = kind < 10 ? 1 + random_below(&editor->seed, 12) : 0; n > 0; n--)
        press_key(editor, kind);
    if (kind == 10) {
        memmove(line + 1, line, below + sizeof *line);
        (*line)[0] = '\0';
        editor->count++;
    } else if (kind == 11) {
        memmove(line, line + 1, below);
        editor->count--;
    } else if (kind == 12) {
        editor->row += editor->height - 2;
        editor->top += editor->height - 2;
    }
    redraw(editor);
}

static size_t editing_bytes(const struct model_type *type, bool bridged, bool standout)
{
    struct editor *editor = xcalloc(1, sizeof *editor);
    struct bridge_fixture *fixture = bridge_fixture_new(type, NULL, false);
    const char *term = model_describe_host(bridged ? fixture->source : fixture->suited).term;
    char rows[16];

    *editor = (struct editor){.count = TEXT_LINES, .height = fixture->suited->rows - 1, .seed = 1};
    editor->standout = standout;
    editor->fixture = bridged ? fixture : NULL;
    editor->bytes = bridged ? without_padding(fixture->bytes.bytes, fixture->bytes.length) : 0;
    editor->output = tmpfile();
    snprintf(rows, sizeof rows, "%d", fixture->suited->rows);
    setenv("LINES", rows, 1);
    setenv("COLUMNS", "80", 1);
    SCREEN *screen = editor->output ? newterm(term, editor->output, editor->output) : NULL;

    if (!screen)
        die(STATUS_BROKEN, "cannot start ncurses for %s", term);
    idlok(stdscr, TRUE);
    typeahead(-1);
    for (int i = 0; i < TEXT_LINES; i++)
        make_line(editor->text[i], &editor->seed);
    for (int i = 0; i < EDITS; i++)
        edit(editor);
    size_t bytes = editor->bytes;

    endwin();
    delscreen(screen);
    fclose(editor->output);
    bridge_fixture_free(fixture);
    free(editor);
    return bytes;
}

static double editing_ratio(const struct model_type *type, bool standout)
{
    return (double)editing_bytes(type, true, standout) /
           (double)editing_bytes(type, false, standout);
}

int main(void)
{
    builtin_export();
    printf(
        "\nBytes sent by the bridge: to scroll, over the line's length; to edit, over ncurses'\n");
    printf("%-14s %8s %8s %22s\n", "", "scroll", "edit", "edit with standout");
    for (size_t i = 0; registry_at(i); i++) {
        const struct model_type *type = registry_at(i);

        if (type != registry_reference())
            printf("%-14s %8.2f %8.2f %22.2f\n", type->name, scrolling_ratio(type),
                   editing_ratio(type, false), editing_ratio(type, true));
    }
    return STATUS_OK;
}
