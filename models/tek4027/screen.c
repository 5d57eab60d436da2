/* Characters and control codes in a scroll. */
#include <string.h>

#include "models/grid.h"
#include "models/tek4027/tek4027.h"

static void advance(struct tek_scroll *scroll, struct tek_row *row, int cells)
{
    scroll->col += cells;
    row->length = max_int(row->length, scroll->col);
    if (scroll->col == TEK_COLS)
        tek_scroll_feed(scroll, 0);
}

/* This is the fast path for plain text. */
size_t tek_screen_put_run(struct tek *tek, const uint8_t *bytes, size_t length)
{
    struct tek_scroll *scroll = tek->routes[TEK_HOST];

    length = min_size(length, (size_t)(TEK_COLS - scroll->col));
    if (ascii_printable(tek->command_char)) {
        const uint8_t *command = memchr(bytes, tek->command_char, length);

        if (command)
            length = (size_t)(command - bytes);
    }
    if (scroll->full)
        return printable_run(bytes, length);

    struct tek_row *row = tek_scroll_row(scroll, scroll->row);

    length = grid_put_run(row->cells + scroll->col, bytes, length, 0);
    advance(scroll, row, (int)length);
    return length;
}

void tek_screen_put(struct tek_scroll *scroll, uint8_t code)
{
    if (scroll->full)
        return;

    struct tek_row *row = tek_scroll_row(scroll, scroll->row);

    if (scroll->inserting)
        tek_row_insert(row, scroll->col, TEK_COLS, true);
    row->cells[scroll->col] = code;
    advance(scroll, row, 1);
}

void tek_screen_character(struct tek *tek, enum tek_source source, uint8_t code)
{
    struct tek_scroll *scroll = tek->routes[source];

    if (tek_in_form(tek, scroll)) {
        tek_form_put(tek, source, code);
        return;
    }
    if (source == TEK_KEYBOARD && scroll->col == tek->right_margin)
        tek->model.bells++;
    tek_screen_put(scroll, code);
}

static void bell(struct tek *tek, struct tek_scroll *scroll)
{
    (void)scroll;
    tek->model.bells++;
}

static void backspace(struct tek *tek, struct tek_scroll *scroll)
{
    (void)tek;
    tek_scroll_step(scroll, -1);
}

static void tab(struct tek *tek, struct tek_scroll *scroll)
{
    tek_edit_next_stop(tek, scroll, 1);
}

static void line_feed(struct tek *tek, struct tek_scroll *scroll)
{
    (void)tek;
    tek_scroll_feed(scroll, scroll->col);
}

static void line_up(struct tek *tek, struct tek_scroll *scroll)
{
    (void)tek;
    tek_scroll_step(scroll, scroll->row > 0 ? -TEK_COLS : 0);
}

static void carriage_return(struct tek *tek, struct tek_scroll *scroll)
{
    if (tek_in_form(tek, scroll))
        tek_form_seek(tek, scroll->row + 1, 0);
    else
        scroll->col = scroll == &tek->workspace ? tek->left_margin : 0;
}

const char *tek_screen_control(struct tek *tek, struct tek_scroll *scroll, uint8_t code)
{
    static const struct {
        void (*run)(struct tek *tek, struct tek_scroll *scroll);
        const char *meaning;
    } controls[] = {
        [ASCII_BEL] = {bell, "ring the bell"}, [ASCII_BS] = {backspace, "cursor left"},
        [ASCII_HT] = {tab, "next tab stop"},   [ASCII_LF] = {line_feed, "line feed"},
        [ASCII_VT] = {line_up, "cursor up"},   [ASCII_CR] = {carriage_return, "carriage return"},
    };

    if (code >= COUNT(controls) || !controls[code].run)
        return NULL;
    if (code != ASCII_BEL)
        scroll->inserting = false;
    controls[code].run(tek, scroll);
    return controls[code].meaning;
}

void tek_screen_echo(struct tek *tek, uint8_t code)
{
    tek_setup_show_monitor(tek);
    if (code == ASCII_CR)
        tek_scroll_feed(&tek->monitor, 0);
    else
        tek_screen_put(&tek->monitor, code);
}

void tek_screen_unecho(struct tek *tek)
{
    struct tek_scroll *monitor = &tek->monitor;

    tek_scroll_step(monitor, -1);
    tek_scroll_row(monitor, monitor->row)->cells[monitor->col] = ' ';
}
