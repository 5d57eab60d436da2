#include "src/view/curses.h"

#define NCURSES_WIDECHAR 1
#include <curses.h>
#include <fcntl.h>
#include <langinfo.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <term.h>
#include <termios.h>
#include <unistd.h>
#include <wchar.h>

#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/base/glyph.h"
#include "src/export/export.h"
#include "src/keys/known_keys.h"
#include "src/view/modes.h"
#include "src/view/pairs.h"
#include "src/view/truecolour.h"

/* The state is static because ncurses' own is, and so that a signal handler can reach it. */
static struct {
    struct outer_terminal outer;
    SCREEN *curses;
    TERMINAL *terminal;
    struct pairs *pairs;
    struct frame shown; /* the last frame drawn; `rows` is set to 0 to force a full redraw */
    uint32_t phosphor;
    struct known_key *keys;
    struct modes modes;
    char cursor_style[64]; /* the Ss capability (DECSCUSR), or "" */
    int style_shown;
    bool modes_saved, mouse_on, keypad_on;

    pid_t owner; /* the process that opened the terminal; its children must not restore it */
    struct termios user_modes;
    char restore_sequence[2 * MODES_TEXT_SIZE]; /* resets every mode that the view may have set */
} tty;

static void emit(const char *codes)
{
    ssize_t ignored = write(STDOUT_FILENO, codes, strlen(codes));

    (void)ignored;
}

/* Sets the cursor's shape by its DECSCUSR number. Style 0 is the user's default. */
static void set_cursor_style(int style)
{
    if (*tty.cursor_style && style != tty.style_shown)
        emit(tiparm(tty.cursor_style, style));
    tty.style_shown = style;
}

/* Restores the tty, with async-signal-safe calls only, and then dies of the signal `number`. */
static void restore_on_signal(int number)
{
    if (tty.curses && getpid() == tty.owner) {
        emit(tty.restore_sequence);
        tcsetattr(STDOUT_FILENO, TCSANOW, &tty.user_modes);
    }
    raise(number);
}

/*
 * Arranges for the tty to be restored on die(), and on each fatal signal that has no handler. A
 * signal handler cannot call ncurses, so the sequence is built here.
 */
static void prepare_restore(void)
{
    static const int fatal[] = {SIGABRT, SIGALRM, SIGBUS,  SIGFPE,  SIGILL,  SIGPIPE,   SIGSEGV,
                                SIGSYS,  SIGTRAP, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM, SIGXFSZ};
    static const char *const resets[] = {"sgr0", "cnorm", "rmcup"};
    const struct sigaction action = {.sa_handler = restore_on_signal,
                                     .sa_flags = (int)SA_RESETHAND};

    snprintf(tty.restore_sequence, sizeof tty.restore_sequence, "%s%s%s", tty.modes.mouse[false],
             tty.modes.restore, *tty.cursor_style ? tiparm(tty.cursor_style, 0) : "");
    for (size_t i = 0; i < COUNT(resets); i++)
        modes_append(tty.restore_sequence, sizeof tty.restore_sequence, resets[i]);
    for (size_t i = 0; i < COUNT(fatal); i++) {
        struct sigaction old;

        if (sigaction(fatal[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(fatal[i], &action, NULL);
    }
    tty.owner = getpid();
    die_cleanup(curses_close);
}

/* Loads the entry for $TERM, or else that of the first common type that the database has. */
static bool load_entry(void)
{
    static const char *const fallbacks[] = {"xterm-256color", "xterm", "vt100"};
    int found;

    for (size_t i = 0; setupterm(NULL, STDOUT_FILENO, &found) == ERR; i++) {
        if (i == COUNT(fallbacks))
            return false;
        setenv("TERM", fallbacks[i], 1);
    }
    return true;
}

bool curses_check(struct error *error)
{
    if (!isatty(STDOUT_FILENO))
        return error_set(error, "the output is not a terminal; `render` and `script` need none");
    if (!load_entry())
        return error_set(error,
                         "terminfo has no entry for TERM, nor for xterm; install ncurses' entries");

    bool addressable = *modes_capability("cup") && *modes_capability("clear");
    del_curterm(cur_term);
    return addressable ||
           error_set(error, "TERM=%s cannot place its cursor; try TERM=xterm", getenv("TERM"));
}

static bool is_set_to(const char *variable, const char *value)
{
    const char *actual = getenv(variable);

    return actual && strcmp(actual, value) == 0;
}

/*
 * Records what the terminal's own terminfo entry offers. If the terminal has direct colour, returns
 * an allocated replacement entry for $TERMINFO. Otherwise returns NULL.
 */
static char *read_terminfo(void)
{
    if (!load_entry())
        return NULL;
    snprintf(tty.cursor_style, sizeof tty.cursor_style, "%s", modes_capability("Ss"));
    tty.outer.is_ansi = modes_are_ansi();
    tty.outer.keys = tty.keys = known_keys_read();
    modes_read(&tty.modes);

    bool announced = is_set_to("COLORTERM", "truecolor") || is_set_to("COLORTERM", "24bit");
    bool direct = tigetnum("colors") >= (announced ? 256 : COLOURS_DIRECT) || tigetflag("Tc") > 0;
    char *entry = direct ? truecolour_entry(getenv("TERM")) : NULL;
    del_curterm(cur_term);
    return entry;
}

static bool start_curses(struct error *error)
{
    char *entry = read_terminfo();
    char *old = getenv("TERMINFO") ? xstrdup(getenv("TERMINFO")) : NULL;

    if (entry)
        setenv("TERMINFO", entry, 1);
    tty.curses = newterm(NULL, stdout, stdin);
    if (old)
        setenv("TERMINFO", old, 1);
    else
        unsetenv("TERMINFO");
    free(old);
    free(entry);
    if (!tty.curses)
        return error_set_status(error, STATUS_BROKEN, "ncurses cannot start on this terminal");
    tty.terminal = cur_term;
    return true;
}

/* Returns the colour depth to draw with: 0, 8, 16, 256 or COLOURS_DIRECT. */
static int count_colours(void)
{
    const char *no_colour = getenv("NO_COLOR");

    if ((no_colour && *no_colour) || !has_colors() || start_color() == ERR || COLORS < 8)
        return 0;
    if (COLORS == TRUECOLOUR_ENTRY_COLOURS)
        return COLOURS_DIRECT;
    if (COLORS > 256)
        /* Direct-colour entries other than ours agree only on the first eight colours. */
        return 8;
    return COLORS == 256 ? 256 : COLORS >= 16 ? 16 : 8;
}

const struct outer_terminal *curses_open(struct error *error)
{
    tcgetattr(STDOUT_FILENO, &tty.user_modes);
    tty.outer.erase = tty.user_modes.c_cc[VERASE];
    tty.outer.utf8 = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    if (!start_curses(error))
        return NULL;
    /* Standard input may be a piped capture. The keys then come from the controlling terminal. */
    tty.outer.keyboard =
        isatty(STDIN_FILENO) ? STDIN_FILENO : open("/dev/tty", O_RDONLY | O_CLOEXEC);
    prepare_restore();
    raw();
    noecho();
    nonl();
    typeahead(-1);
    idlok(stdscr, true);
    tty.outer.colours = count_colours();
    tty.pairs = pairs_new(tty.outer.colours);
    curses_resync();
    return &tty.outer;
}

/* Ends curses mode. Without an alternate screen to switch from, the screen is cleared instead. */
static void leave_curses(void)
{
    set_curterm(tty.terminal);
    curses_want_mouse(false);
    emit(tty.modes.restore);
    tty.modes_saved = tty.keypad_on = false;
    set_cursor_style(0);
    if (!*modes_capability("rmcup")) {
        erase();
        refresh();
    }
    endwin();
}

void curses_close(void)
{
    if (!tty.curses || getpid() != tty.owner)
        return;
    leave_curses();
    tcsetattr(STDOUT_FILENO, TCSADRAIN, &tty.user_modes);
    die_cleanup(NULL);
    delscreen(tty.curses);
    tty.curses = NULL;
    free(tty.keys);
    pairs_free(tty.pairs);
    frame_free(&tty.shown);
    if (tty.outer.keyboard > STDIN_FILENO)
        close(tty.outer.keyboard);
}

void curses_suspend(void)
{
    struct sigaction caught;

    leave_curses();
    sigaction(SIGTSTP, &(struct sigaction){.sa_handler = SIG_DFL}, &caught);
    kill(0, SIGTSTP);
    sigaction(SIGTSTP, &caught, NULL);
    curses_resync();
}

void curses_resync(void)
{
    struct winsize size = {0};

    set_curterm(tty.terminal);
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0)
        resize_term(min_int(size.ws_row, FRAME_MAX_ROWS), min_int(size.ws_col, FRAME_MAX_COLS));
    tty.outer.rows = min_int(LINES, FRAME_MAX_ROWS);
    tty.outer.cols = min_int(COLS, FRAME_MAX_COLS);
    tty.outer.width = size.ws_xpixel;
    tty.outer.height = size.ws_ypixel;
    reset_prog_mode();
    emit(tty.modes_saved ? "" : tty.modes.save);
    emit(tty.modes.enter);
    tty.modes_saved = true;
    clearok(curscr, true);
    tty.shown.rows = 0;
}

/*
 * Returns whether `codepoint` may be sent to the outer terminal unchanged. It must be text that the
 * locale can encode, and take exactly `width` columns.
 */
static bool can_show(uint32_t codepoint, int width)
{
    if (ascii_printable(codepoint))
        return width == 1;
    return tty.outer.utf8 && codepoint_is_text(codepoint) && wcwidth((wchar_t)codepoint) == width;
}

/*
 * Replaces anything in `cell` that the outer terminal cannot show. The cell is in column `col` of a
 * row that is `cols` wide. Returns the number of columns that the cell covers, 1 or 2.
 */
static int make_showable(struct cell *cell, int col, int cols)
{
    int width = cell->flags & CELL_WIDE && col + 1 < cols && can_show(cell->glyph, 2) ? 2 : 1;

    if (cell->flags & CELL_COVERED)
        /* The wide character before this cell was cropped off or replaced. */
        cell->glyph = ' ';
    if (!can_show(cell->glyph, width))
        cell->glyph = (uint8_t)glyph_ascii(cell->glyph);
    if (cell->combining && !can_show(cell->combining, 0))
        cell->combining = 0;
    cell->flags &= (uint16_t)~CELL_COVERED;
    return width;
}

static attr_t curses_attributes(unsigned attrs)
{
    return (attrs & ATTR_BRIGHT ? A_BOLD : 0) | (attrs & ATTR_DIM ? A_DIM : 0) |
           (attrs & ATTR_BLINK ? A_BLINK : 0) | (attrs & ATTR_REVERSE ? A_REVERSE : 0) |
           (attrs & ATTR_UNDERLINE ? A_UNDERLINE : 0);
}

/* Draws the columns [from, to) of a row of `window`. Returns false if the colour pairs ran out. */
static bool draw_cells(const struct frame *window, int row, int from, int to)
{
    cchar_t characters[FRAME_MAX_COLS];
    struct cell last = {0};
    int count = 0, pair = 0;

    for (int col = from; col < to; count++) {
        struct cell cell = *frame_cell(window, row, col);

        col += make_showable(&cell, col, window->cols);
        if (tty.phosphor) {
            cell.fg = cell.fg ? cell.fg : tty.phosphor;
            cell.bg = cell.bg ? cell.bg : COLOUR_RGB(0);
        }
        if ((cell.fg != last.fg || cell.bg != last.bg) &&
            !pairs_get(tty.pairs, cell.fg, cell.bg, &pair))
            return false;
        last = cell;
        const wchar_t text[] = {(wchar_t)cell.glyph, (wchar_t)cell.combining, 0};
        setcchar(&characters[count], text, curses_attributes(cell.attrs), (short)pair, NULL);
    }
    mvadd_wchnstr(row, from, characters, count);
    return true;
}

/*
 * Narrows [*from, *to), which starts as a whole row, to the columns in which `old` and `new`
 * differ. A row that differs and has a wide character stays whole, so that none is cut in half.
 */
static void narrow_to_changes(const struct cell *old, const struct cell *new, int *from, int *to)
{
    if (memcmp(old, new, (size_t)*to * sizeof *new) == 0)
        *to = 0;
    for (int col = 0; col < *to; col++)
        if ((old[col].flags | new[col].flags) & CELL_WIDE)
            return;
    while (*from < *to && memcmp(&old[*from], &new[*from], sizeof *new) == 0)
        ++*from;
    while (*from < *to && memcmp(&old[*to - 1], &new[*to - 1], sizeof *new) == 0)
        --*to;
}

/*
 * Draws the cells that differ from `tty.shown`, and returns whether there were any. If the colour
 * pairs run out, it frees them all and starts again from the top: first with the same colours, and
 * then with fewer each time.
 */
static bool draw_changes(const struct frame *window)
{
    bool full_redraw = tty.shown.rows != window->rows || tty.shown.cols != window->cols;
    bool changed = full_redraw;

    if (full_redraw)
        frame_reset(&tty.shown, window->rows, window->cols);
    for (int row = 0, restarts = 0; row < window->rows; row++) {
        struct cell *shown = frame_cell(&tty.shown, row, 0);
        const struct cell *cells = frame_cell(window, row, 0);
        int from = 0, to = window->cols;

        if (!full_redraw && stamp_matches(tty.shown.origins[row].stamp, window->origins[row].stamp))
            continue;
        tty.shown.origins[row] = window->origins[row];
        if (!full_redraw)
            narrow_to_changes(shown, cells, &from, &to);
        if (from == to)
            continue;
        memcpy(shown + from, cells + from, (size_t)(to - from) * sizeof *cells);
        changed = true;
        if (!draw_cells(window, row, from, to)) {
            pairs_restart(tty.pairs, restarts++);
            full_redraw = true;
            row = -1;
        }
    }
    return changed;
}

bool curses_show(const struct frame *window, uint32_t phosphor)
{
    struct cursor cursor = window->cursor, old = tty.shown.cursor;

    if (phosphor != tty.phosphor)
        tty.shown.rows = 0;
    tty.phosphor = phosphor;
    set_curterm(tty.terminal);
    bool changed = draw_changes(window) || cursor.row != old.row || cursor.col != old.col ||
                   cursor.visible != old.visible;
    if (changed) {
        tty.shown.cursor = cursor;
        if (!cursor.visible)
            curs_set(0);
        move(cursor.row, cursor.col);
        refresh();
        if (cursor.visible)
            curs_set(1);
    }
    /* DECSCUSR: 1 is a blinking block, 2 a steady one, 3 a blinking underline, 4 a steady one. */
    set_cursor_style((cursor.shape == CURSOR_UNDERLINE ? 3 : 1) + !cursor.blinks);
    return changed;
}

void curses_beep(void)
{
    set_curterm(tty.terminal);
    beep();
}

void curses_want_mouse(bool wanted)
{
    if (wanted != tty.mouse_on)
        emit(tty.modes.mouse[wanted]);
    tty.mouse_on = wanted;
}

void curses_want_keypad(bool wanted)
{
    if (wanted != tty.keypad_on)
        emit(tty.modes.keypad[wanted]);
    tty.keypad_on = wanted;
}

void curses_print(struct frame *frame)
{
    struct buffer text = {0};
    size_t end = 0;

    for (int row = 0; row < frame->rows; row++) {
        size_t start = text.length;

        for (int col = 0; col < frame->cols;) {
            struct cell *cell = frame_cell(frame, row, col);

            cell->fg = pairs_reduce(cell->fg, tty.outer.colours);
            cell->bg = pairs_reduce(cell->bg, tty.outer.colours);
            col += make_showable(cell, col, frame->cols);
        }
        (tty.outer.is_ansi ? export_ansi_row : frame_row_text)(frame, row, &text);
        buffer_append_byte(&text, '\n');
        end = text.length > start + 1 ? text.length : end;
    }
    buffer_truncate(&text, end);
    fputs(buffer_string(&text), stdout);
    fflush(stdout);
    buffer_free(&text);
}
