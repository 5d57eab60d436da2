#include "src/check/curses_workload.h"

#include <curses.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>
#include <unistd.h>

enum { EDITS_PER_REFRESH = 5, COLOURS_USED = 6 };

/* Capitals and digits are on every terminal, and no command character is among them. */
static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

static const struct {
    const char *name;
    attr_t attribute;
} renditions[] = {{"smso", A_STANDOUT}, {"smul", A_UNDERLINE}, {"rev", A_REVERSE},
                  {"blink", A_BLINK},   {"dim", A_DIM},        {"bold", A_BOLD}};

struct scribble {
    uint64_t seed;
    attr_t looks[COUNT(renditions) + COLOURS_USED];
    int look_count;
    int row, col;      /* of the last edit */
    int width;         /* of what may be written */
    bool spare_corner; /* the last cell must stay blank */
};

static int pick(struct scribble *scribble, int limit)
{
    return (int)random_below(&scribble->seed, (uint32_t)limit);
}

static chtype letter(struct scribble *scribble)
{
    return (chtype)alphabet[pick(scribble, sizeof alphabet - 1)];
}

static int room(void)
{
    return COLS - getcurx(stdscr);
}

static void write_words(struct scribble *scribble)
{
    for (int left = 1 + pick(scribble, 2 * COLS); left; left--)
        addch(pick(scribble, 6) ? letter(scribble) : ' ');
}

static void write_highlighted(struct scribble *scribble)
{
    attr_t look = scribble->look_count ? scribble->looks[pick(scribble, scribble->look_count)] : 0;

    for (int left = 1 + pick(scribble, 16); left; left--)
        addch(letter(scribble) | look);
}

static void write_run(struct scribble *scribble)
{
    hline(pick(scribble, 2) ? letter(scribble) : ' ', 1 + pick(scribble, room()));
}

static void draw_line(struct scribble *scribble)
{
    const char *pairs = acs_chars ? acs_chars : "";
    size_t count = strlen(pairs) / 2;
    char code = (char)(count ? pairs[2 * pick(scribble, (int)count)] : 0);

    if (code && strchr("jklmnqtuvwx", code))
        hline((chtype)code | A_ALTCHARSET, 1 + pick(scribble, 12));
}

static void erase_some(struct scribble *scribble)
{
    if (pick(scribble, 6))
        clrtoeol();
    else if (getcury(stdscr) > LINES / 2)
        clrtobot();
}

static void shift_characters(struct scribble *scribble)
{
    bool inserting = pick(scribble, 2);

    for (int left = 1 + pick(scribble, 6); left; left--)
        if (inserting)
            insch(letter(scribble));
        else
            delch();
}

static void shift_rows(struct scribble *scribble)
{
    insdelln(pick(scribble, 7) - 3);
}

static void scroll_some(struct scribble *scribble)
{
    int top = pick(scribble, 2) ? 0 : pick(scribble, LINES / 2);

    setscrreg(top, top ? LINES - 1 - pick(scribble, LINES / 3) : LINES - 1);
    scrollok(stdscr, TRUE);
    scrl(pick(scribble, 5) - 2);
    scrollok(stdscr, FALSE);
    setscrreg(0, LINES - 1);
}

static void (*const edits[])(struct scribble *) = {
    write_words, write_words, write_words,      write_highlighted, write_highlighted, write_run,
    draw_line,   erase_some,  shift_characters, shift_characters,  shift_rows,        scroll_some};

/* Before curses starts, since it then hides the renditions of an entry with xmc. */
static void choose_renditions(struct scribble *scribble)
{
    int status;

    if (setupterm(NULL, STDOUT_FILENO, &status) != OK)
        return;
    for (size_t i = 0; i < COUNT(renditions); i++)
        if (tigetstr(renditions[i].name))
            scribble->looks[scribble->look_count++] = renditions[i].attribute;
}

static void choose_colours(struct scribble *scribble)
{
    if (!has_colors() || !orig_pair || start_color() != OK || use_default_colors() != OK)
        return;
    for (int colour = 1; colour <= COLOURS_USED; colour++)
        if (init_pair((short)colour, (short)colour, -1) == OK)
            scribble->looks[scribble->look_count++] = (attr_t)COLOR_PAIR(colour);
}

/*
 * On a terminal that wraps and cannot insert, curses never writes the last cell, yet believes that
 * it has. Nor can it blank what scrolls down into that cell, so then the whole column stays empty.
 */
static void choose_width(struct scribble *scribble)
{
    bool inserts = (enter_insert_mode && exit_insert_mode) || insert_character || parm_ich;
    bool scrolls_down = scroll_reverse || parm_rindex || insert_line || parm_insert_line;

    scribble->spare_corner = auto_right_margin && !inserts && !(enter_am_mode && exit_am_mode);
    scribble->width = COLS - (scribble->spare_corner && scrolls_down);
}

static void edit(struct scribble *scribble, int count)
{
    while (count--) {
        /* Often close to the last edit, so that edits overlap. */
        if (pick(scribble, 3)) {
            scribble->row = pick(scribble, LINES);
            scribble->col = pick(scribble, 4) ? pick(scribble, COLS) : 0;
        }
        move(scribble->row, min_int(scribble->col + pick(scribble, 3), COLS - 1));
        edits[pick(scribble, COUNT(edits))](scribble);
    }
    for (int row = 0; row < LINES && scribble->spare_corner; row++)
        if (row == LINES - 1 || scribble->width < COLS)
            mvaddch(row, COLS - 1, ' ');
}

static struct curses_snapshot_cell believe(chtype cell)
{
    struct curses_snapshot_cell snapshot = {
        (char)(cell & A_CHARTEXT), cell & A_ALTCHARSET, SNAPSHOT_NONE,
        (int8_t)(PAIR_NUMBER((int)cell) ? PAIR_NUMBER((int)cell) : SNAPSHOT_NONE)};

    for (size_t i = 0; i < COUNT(renditions); i++)
        if (cell & renditions[i].attribute)
            snapshot.rendition = (int8_t)i;
    return snapshot;
}

static void show(struct scribble *scribble, struct curses_snapshot *snapshot)
{
    for (int i = 0; i < LINES * COLS; i++)
        snapshot->cells[i] = believe(mvinch(i / COLS, i % COLS));
    snapshot->cursor_row = pick(scribble, LINES);
    snapshot->cursor_col = pick(scribble, COLS);
    move(snapshot->cursor_row, snapshot->cursor_col);
    refresh();
}

bool curses_workload_run(struct curses_workload_plan plan)
{
    struct scribble scribble = {.seed = plan.seed};

    /* In a UTF-8 locale ncurses would draw lines without the entry. */
    setlocale(LC_CTYPE, "C");
    if (!plan.plain)
        choose_renditions(&scribble);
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
        choose_colours(&scribble);
    choose_width(&scribble);
    for (int i = 0; i < plan.refreshes; i++) {
        edit(&scribble, i ? 1 + pick(&scribble, EDITS_PER_REFRESH) : 4 * LINES);
        if (!pick(&scribble, 24))
            clearok(stdscr, TRUE);
        show(&scribble, &snapshot);
        plan.refreshed(plan.context, &snapshot);
    }
    free(snapshot.cells);
    return true;
}
