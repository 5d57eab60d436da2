#include "src/view/pager.h"

#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "models/history.h"
#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/view/state.h"

#define CONTROL(letter) ((letter)&0x1f)

enum { PATTERN_SIZE = 256, MAX_WAITING_KEYS = 256, NO_ROW = -1 };

struct pager {
    struct scrollback rows; /* numbered from 0 */
    struct buffer text;     /* the result of row_text */
    int top, left;
    int count; /* the number typed before a command, or 0 */

    bool loaded; /* until it is set, keys are kept in `waiting` */
    struct keystroke waiting[MAX_WAITING_KEYS];
    size_t waiting_count;

    char prompt; /* '/' or '?' while a pattern is being typed into `input`; otherwise 0 */
    char input[PATTERN_SIZE];
    bool has_pattern;
    regex_t pattern;
    int direction; /* of the last search: 1 or -1 */
    int match;     /* the row that the last search found, or NO_ROW after the user has moved */
};

enum pager_command { LINES, PAGES, HALF_PAGES, SIDEWAYS, GO_TO, PROMPT, REPEAT, CLOSE };

static const struct pager_key {
    uint32_t keys[6];
    enum pager_command command;
    int direction;
} bindings[] = {
    {{STROKE_DOWN, STROKE_ENTER, 'j', 'e', CONTROL('N'), CONTROL('E')}, LINES, 1},
    {{STROKE_UP, 'k', 'y', CONTROL('P'), CONTROL('Y')}, LINES, -1},
    {{STROKE_PAGE_DOWN, ' ', 'f', CONTROL('F'), CONTROL('V')}, PAGES, 1},
    {{STROKE_PAGE_UP, 'b', CONTROL('B')}, PAGES, -1},
    {{'d', CONTROL('D')}, HALF_PAGES, 1},
    {{'u', CONTROL('U')}, HALF_PAGES, -1},
    {{STROKE_RIGHT}, SIDEWAYS, 1},
    {{STROKE_LEFT}, SIDEWAYS, -1},
    {{STROKE_END, 'G', '>'}, GO_TO, 1},
    {{STROKE_HOME, 'g', '<'}, GO_TO, -1},
    {{'/'}, PROMPT, 1},
    {{'?'}, PROMPT, -1},
    {{'n'}, REPEAT, 1},
    {{'N'}, REPEAT, -1},
    {{'q', 'Q', STROKE_ESCAPE, CONTROL('C')}, CLOSE},
};

static int row_count(const struct pager *pager)
{
    return (int)pager->rows.end;
}

/* The last row of the window is the pager's status line. */
static int page_height(const struct view *view)
{
    return max_int(view->outer->rows - 1, 1);
}

static const char *row_text(struct pager *pager, int row)
{
    size_t length;
    const char *text = scrollback_row(&pager->rows, (uint64_t)row, &length);

    buffer_truncate(&pager->text, 0);
    buffer_append(&pager->text, text, length);
    return buffer_string(&pager->text);
}

static void move_to(struct view *view, int64_t top)
{
    int last = max_int(row_count(view->pager) - page_height(view), 0);

    view->pager->top = (int)max_int64(min_int64(top, last), 0);
}

/* Drawing. */

/*
 * Sets `start` and `end` to the first match at or after `from`. If there is no match, or it is
 * empty, both are set to the end of the row.
 */
static void find_highlight(const struct pager *pager, const char *from, bool starts_row,
                           const char **start, const char **end)
{
    regmatch_t match;

    if (pager->has_pattern &&
        regexec(&pager->pattern, from, 1, &match, starts_row ? 0 : REG_NOTBOL) == 0 &&
        match.rm_eo > match.rm_so) {
        *start = from + match.rm_so;
        *end = from + match.rm_eo;
    } else {
        *start = *end = from + strlen(from);
    }
}

static void draw_row(struct view *view, struct cell *cells, const char *text)
{
    const char *start, *end;
    struct cell *last = NULL;

    find_highlight(view->pager, text, true, &start, &end);
    for (int col = -view->pager->left; *text;) {
        if (text >= end)
            find_highlight(view->pager, text, false, &start, &end);

        uint16_t attrs = text >= start ? ATTR_REVERSE : 0;
        uint32_t glyph = utf8_next(&text);
        int width = codepoint_is_text(glyph) ? wcwidth((wchar_t)glyph) : -1;

        if (width == 0) {
            if (last)
                last->combining = glyph;
            continue;
        }
        width = max_int(width, 1);
        if (col + width > view->window.cols)
            break;
        if (col >= 0) {
            last = &cells[col];
            *last = (struct cell){codepoint_is_text(glyph) ? glyph : '?', .attrs = attrs,
                                  .flags = width > 1 ? CELL_WIDE : 0};
            if (width > 1)
                last[1] = (struct cell){' ', .attrs = attrs, .flags = CELL_COVERED};
        }
        col += width;
    }
}

static void draw_status(struct view *view)
{
    const struct pager *pager = view->pager;
    int row = view->window.rows - 1, cols = view->window.cols, rows = row_count(pager);
    char text[VIEW_TEXT_SIZE];

    if (pager->prompt)
        snprintf(text, sizeof text, "%c%s", pager->prompt, pager->input);
    else if (view->message[0])
        snprintf(text, sizeof text, "%s; q leaves", view->message);
    else if (!pager->loaded)
        snprintf(text, sizeof text, "Fetching the scrollback; Ctrl-C leaves");
    else
        snprintf(
            text, sizeof text, "Scrollback, lines %d-%d of %d  / ? search  n N again  q leaves",
            min_int(pager->top + 1, rows), min_int(pager->top + page_height(view), rows), rows);
    compose_fill(view, row, 0, cols, ATTR_REVERSE);
    int col = compose_text(view, row, 0, cols, ATTR_REVERSE, text);
    view->window.cursor = (struct cursor){row, min_int(col, cols - 1), .visible = pager->prompt};
}

static void draw(struct view *view)
{
    struct pager *pager = view->pager;

    move_to(view, pager->top);
    for (int row = 0; pager->loaded && row < view->window.rows - 1; row++) {
        compose_fill(view, row, 0, view->window.cols, 0);
        if (pager->top + row < row_count(pager))
            draw_row(view, frame_cell(&view->window, row, 0), row_text(pager, pager->top + row));
    }
    draw_status(view);
}

/* Searching. */

static void forget_pattern(struct pager *pager)
{
    if (pager->has_pattern)
        regfree(&pager->pattern);
    pager->has_pattern = false;
}

/*
 * Compiles `input`, ignoring case unless it has a capital. It is taken literally if it is not a
 * regular expression, and always for a remote viewer, because an expression can take any amount of
 * time and memory.
 */
static void compile_pattern(struct view *view)
{
    struct pager *pager = view->pager;
    int flags = REG_EXTENDED | REG_ICASE;
    struct buffer literal = {0};

    for (const char *at = pager->input; *at; at++) {
        if (*at >= 'A' && *at <= 'Z')
            flags = REG_EXTENDED;
        buffer_printf(&literal, "%s%c", strchr("\\^$.[|()*+?{", *at) ? "\\" : "", *at);
    }
    forget_pattern(pager);
    pager->has_pattern =
        (!view->client.restricted && regcomp(&pager->pattern, pager->input, flags) == 0) ||
        regcomp(&pager->pattern, buffer_string(&literal), flags) == 0;
    buffer_free(&literal);
}

/* Goes to the next match after the last one, or else from the edge of the page. It wraps around. */
static void search(struct view *view, int direction)
{
    struct pager *pager = view->pager;
    int rows = row_count(pager);
    int edge = direction > 0 ? pager->top : min_int(pager->top + page_height(view), rows) - 1;
    int first = pager->match == NO_ROW ? edge : pager->match + direction;

    for (int i = 0; pager->has_pattern && i < rows; i++) {
        int unwrapped = first + i * direction, row = (unwrapped + rows) % rows;

        if (regexec(&pager->pattern, row_text(pager, row), 0, NULL, 0) != 0)
            continue;
        pager->match = row;
        move_to(view, row);
        if (row != unwrapped)
            view_notify(view, "The search wrapped around to the %s",
                        direction > 0 ? "start" : "end");
        return;
    }
    view_notify(view, "%s", pager->has_pattern ? "Pattern not found" : "Search with / or ? first");
}

static void edit_pattern(struct view *view, uint32_t code)
{
    struct pager *pager = view->pager;
    bool erases = code == STROKE_BACKSPACE || code == ASCII_BS;

    if (code == STROKE_ENTER) {
        pager->direction = pager->prompt == '/' ? 1 : -1;
        pager->prompt = 0;
        if (pager->input[0]) {
            compile_pattern(view);
            pager->match = NO_ROW;
        }
        search(view, pager->direction);
    } else if (code == STROKE_ESCAPE || code == CONTROL('C') || (erases && !pager->input[0])) {
        pager->prompt = 0;
    } else {
        prompt_edit_text(pager->input, sizeof pager->input, code);
    }
}

/* Keys. */

static void close_pager(struct view *view)
{
    pager_free(view);
    view->panel = NULL;
}

/* `count` is the number that was typed before the key, or 0. */
static void run_command(struct view *view, const struct pager_key *binding, int count)
{
    struct pager *pager = view->pager;
    int direction = binding->direction, height = page_height(view);
    const int rows[] = {[LINES] = 1, [PAGES] = height, [HALF_PAGES] = (height + 1) / 2};

    switch (binding->command) {
    case LINES:
    case PAGES:
    case HALF_PAGES:
        move_to(view, pager->top + direction * (count ? count : rows[binding->command]));
        pager->match = NO_ROW;
        break;
    case GO_TO:
        move_to(view, count ? count - 1 : direction * row_count(pager));
        pager->match = NO_ROW;
        break;
    case SIDEWAYS:
        pager->left =
            clamp_int(pager->left + direction * (view->outer->cols + 1) / 2, 0, FRAME_MAX_COLS);
        break;
    case PROMPT:
        pager->prompt = direction > 0 ? '/' : '?';
        pager->input[0] = '\0';
        break;
    case REPEAT:
        search(view, direction * pager->direction);
        break;
    case CLOSE:
        close_pager(view);
        break;
    }
}

static const struct pager_key *find_binding(uint32_t code)
{
    for (const struct pager_key *binding = bindings; binding < bindings + COUNT(bindings);
         binding++)
        for (size_t i = 0; i < COUNT(binding->keys) && binding->keys[i]; i++)
            if (binding->keys[i] == code)
                return binding;
    return NULL;
}

static void handle_key(struct view *view, struct keystroke stroke)
{
    struct pager *pager = view->pager;
    const struct pager_key *binding = find_binding(stroke.code);
    int count = pager->count;

    pager->count = 0;
    if (keyboard_is_escape(view, stroke)) {
        close_pager(view);
        view->panel = &menu_panel;
    } else if (!pager->loaded && stroke.code != CONTROL('C')) {
        if (pager->waiting_count < MAX_WAITING_KEYS)
            pager->waiting[pager->waiting_count++] = stroke;
    } else if (pager->prompt) {
        edit_pattern(view, stroke.code);
    } else if (stroke.code >= '0' && stroke.code <= '9') {
        pager->count = min_int(count, SCROLLBACK_MAX_ROWS) * 10 + (int)(stroke.code - '0');
    } else if (binding) {
        run_command(view, binding, count);
    } else {
        view_notify(view, "The scrollback: b and Space page, g and G go to the ends, / searches");
    }
}

static const struct panel pager_panel = {draw, handle_key};

void pager_open(struct view *view)
{
    pager_free(view);
    view->pager = xcalloc(1, sizeof *view->pager);
    /* The limit is so high that no row is dropped, and the rows stay numbered from 0. */
    view->pager->rows.limit = 2 * (size_t)SCROLLBACK_MAX_ROWS;
    view->pager->match = NO_ROW;
    view->panel = &pager_panel;
    view->client.fetch_scrollback(view->client.context);
}

bool pager_takes_commands(const struct view *view)
{
    return view->panel == &pager_panel && !view->pager->prompt;
}

void pager_free(struct view *view)
{
    if (!view->pager)
        return;
    forget_pattern(view->pager);
    scrollback_clear(&view->pager->rows);
    buffer_free(&view->pager->text);
    free(view->pager);
    view->pager = NULL;
}

static void add_row(void *context, const char *text, size_t length)
{
    scrollback_add(context, text, length);
}

void view_show_scrollback(struct view *view, const struct scrollback *scrollback)
{
    struct pager *pager = view->pager;
    size_t length;

    if (view->panel != &pager_panel || pager->loaded)
        return;
    for (uint64_t number = scrollback->first; number < scrollback->end; number++) {
        const char *text = scrollback_row(scrollback, number, &length);

        scrollback_add(&pager->rows, text, length);
    }
    pager->top = row_count(pager) - page_height(view);
    if (row_count(pager) == 0)
        view_notify(view, "%s",
                    scrollback->limit ? "Nothing has left the screen yet"
                                      : "No scrollback is kept");
    view_refresh_frame(view);
    history_add_frame(&(struct model_sink){&pager->rows, .history = add_row}, &view->frame);
    move_to(view, pager->top);
    pager->loaded = true;
    for (size_t i = 0; view->panel == &pager_panel && i < pager->waiting_count; i++)
        handle_key(view, pager->waiting[i]);
    view_invalidate(view);
}
