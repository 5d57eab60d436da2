#include "src/check/curses_workload.h"

#include <curses.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>
#include <unistd.h>

enum { EDITS_PER_REFRESH = 5, COLOURS_USED = 6 };

/* Every terminal can show capitals and digits, and none uses one as its command character. */
static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

/* In the order of sgr's parameters. */
static const struct {
    const char *name;
    attr_t attribute;
} renditions[] = {{"smso", A_STANDOUT}, {"smul", A_UNDERLINE}, {"rev", A_REVERSE},
                  {"blink", A_BLINK},   {"dim", A_DIM},        {"bold", A_BOLD}};

struct workload {
    uint64_t seed;
    attr_t styles[COUNT(renditions) + COLOURS_USED];
    int style_count;
    int row, col;        /* the position of the last edit */
    int width;           /* the number of columns that may hold text */
    bool skip_last_cell; /* the last cell must stay blank */
    bool no_lines;
};

static int pick(struct workload *workload, int limit)
{
    return (int)random_below(&workload->seed, (uint32_t)limit);
}

static chtype letter(struct workload *workload)
{
    return (chtype)alphabet[pick(workload, sizeof alphabet - 1)];
}

static int cols_remaining(void)
{
    return COLS - getcurx(stdscr);
}

static void write_words(struct workload *workload)
{
    for (int left = 1 + pick(workload, 2 * COLS); left; left--)
        addch(pick(workload, 6) ? letter(workload) : ' ');
}

static void write_highlighted(struct workload *workload)
{
    attr_t style =
        workload->style_count ? workload->styles[pick(workload, workload->style_count)] : 0;

    for (int left = 1 + pick(workload, 16); left; left--)
        addch(letter(workload) | style);
}

static void write_run(struct workload *workload)
{
    hline(pick(workload, 2) ? letter(workload) : ' ', 1 + pick(workload, cols_remaining()));
}

static void draw_line(struct workload *workload)
{
    const char *pairs = acs_chars ? acs_chars : "";
    size_t count = strlen(pairs) / 2;
    char code = (char)(count ? pairs[2 * pick(workload, (int)count)] : 0);

    if (code && !workload->no_lines && strchr("jklmnqtuvwx", code))
        hline((chtype)code | A_ALTCHARSET, 1 + pick(workload, 12));
}

static void erase_some(struct workload *workload)
{
    if (pick(workload, 6))
        clrtoeol();
    else if (getcury(stdscr) > LINES / 2)
        clrtobot();
}

static void shift_characters(struct workload *workload)
{
    bool inserting = pick(workload, 2);

    for (int left = 1 + pick(workload, 6); left; left--)
        if (inserting)
            insch(letter(workload));
        else
            delch();
}

static void shift_rows(struct workload *workload)
{
    insdelln(pick(workload, 7) - 3);
}

static void scroll_some(struct workload *workload)
{
    int top = pick(workload, 2) ? 0 : pick(workload, LINES / 2);

    setscrreg(top, top ? LINES - 1 - pick(workload, LINES / 3) : LINES - 1);
    scrollok(stdscr, TRUE);
    scrl(pick(workload, 5) - 2);
    scrollok(stdscr, FALSE);
    setscrreg(0, LINES - 1);
}

static void (*const edits[])(struct workload *) = {
    write_words, write_words, write_words,      write_highlighted, write_highlighted, write_run,
    draw_line,   erase_some,  shift_characters, shift_characters,  shift_rows,        scroll_some};

/*
 * Collects the renditions that the entry has. This must run before newterm, which hides the
 * renditions of an entry that has xmc.
 */
static void choose_renditions(struct workload *workload)
{
    int status;

    if (setupterm(NULL, STDOUT_FILENO, &status) != OK)
        return;
    for (size_t i = 0; i < COUNT(renditions); i++)
        if (tigetstr(renditions[i].name))
            workload->styles[workload->style_count++] = renditions[i].attribute;
}

static void choose_colours(struct workload *workload)
{
    if (!has_colors() || !orig_pair || start_color() != OK || use_default_colors() != OK)
        return;
    for (int colour = 1; colour <= COLOURS_USED; colour++)
        if (init_pair((short)colour, (short)colour, -1) == OK)
            workload->styles[workload->style_count++] = (attr_t)COLOR_PAIR(colour);
}

/*
 * Keeps the workload out of cells that curses cannot draw. On a terminal that wraps and cannot
 * insert, curses never writes the last cell, although it records the cell as written. Nor can it
 * blank text that scrolls down into that cell, so if the terminal can scroll down, the whole last
 * column is kept empty.
 */
static void choose_width(struct workload *workload)
{
    bool inserts = (enter_insert_mode && exit_insert_mode) || insert_character || parm_ich;
    bool scrolls_down = scroll_reverse || parm_rindex || insert_line || parm_insert_line;

    workload->skip_last_cell = auto_right_margin && !inserts && !(enter_am_mode && exit_am_mode);
    workload->width = COLS - (workload->skip_last_cell && scrolls_down);
}

static void edit(struct workload *workload, int count)
{
    while (count--) {
        /* One edit in three stays near the previous one, so that edits overlap. */
        if (pick(workload, 3)) {
            workload->row = pick(workload, LINES);
            workload->col = pick(workload, 4) ? pick(workload, COLS) : 0;
        }
        move(workload->row, min_int(workload->col + pick(workload, 3), COLS - 1));
        edits[pick(workload, COUNT(edits))](workload);
    }
    for (int row = 0; row < LINES && workload->skip_last_cell; row++)
        if (row == LINES - 1 || workload->width < COLS)
            mvaddch(row, COLS - 1, ' ');
}

static struct curses_snapshot_cell snapshot_cell(chtype cell)
{
    struct curses_snapshot_cell snapshot = {
        (char)(cell & A_CHARTEXT), cell & A_ALTCHARSET, SNAPSHOT_NONE,
        (int8_t)(PAIR_NUMBER((int)cell) ? PAIR_NUMBER((int)cell) : SNAPSHOT_NONE)};

    for (size_t i = 0; i < COUNT(renditions); i++)
        if (cell & renditions[i].attribute)
            snapshot.rendition = (int8_t)i;
    return snapshot;
}

static void show(struct workload *workload, struct curses_snapshot *snapshot)
{
    for (int i = 0; i < LINES * COLS; i++)
        snapshot->cells[i] = snapshot_cell(mvinch(i / COLS, i % COLS));
    snapshot->cursor_row = pick(workload, LINES);
    snapshot->cursor_col = pick(workload, COLS);
    move(snapshot->cursor_row, snapshot->cursor_col);
    refresh();
}

bool curses_workload_run(struct curses_workload_plan plan)
{
    struct workload workload = {.seed = plan.seed, .no_lines = plan.no_lines};

    /* In a UTF-8 locale ncurses would draw lines with Unicode characters, not with acsc. */
    setlocale(LC_CTYPE, "C");
    if (!plan.plain)
        choose_renditions(&workload);
    if (!newterm(NULL, stdout, stdin))
        return false;
    struct curses_snapshot snapshot = {
        LINES, COLS, .cells = calloc((size_t)LINES * (size_t)COLS, sizeof *snapshot.cells)};
    if (!snapshot.cells || LINES < 3)
        abort();
    cbreak();
    noecho();
    typeahead(-1);
    idlok(stdscr, TRUE);
    if (!plan.plain)
        choose_colours(&workload);
    choose_width(&workload);
    for (int i = 0; i < plan.refreshes; i++) {
        edit(&workload, i ? 1 + pick(&workload, EDITS_PER_REFRESH) : 4 * LINES);
        if (!pick(&workload, 24))
            clearok(stdscr, TRUE);
        show(&workload, &snapshot);
        plan.refreshed(plan.context, &snapshot);
    }
    free(snapshot.cells);
    return true;
}
