/* Makes a frame of the two windows, resolving markers, fonts and the colour map. */
#include <stdio.h>

#include "models/tek4027/tek4027.h"

enum { WHITE = 0xffffff, BLACK = 0, RULING_JUNCTION = 0x253c };

uint32_t tek_draw_glyph(const struct tek *tek, uint8_t code)
{
    static const struct {
        enum tek_charset charset;
        uint8_t code;
        uint32_t glyph;
    } national[] = {{TEK_UK, '#', 0xa3},      {TEK_SWEDISH, '[', 0xc4}, {TEK_SWEDISH, '\\', 0xd6},
                    {TEK_SWEDISH, ']', 0xc5}, {TEK_SWEDISH, '{', 0xe4}, {TEK_SWEDISH, '|', 0xf6},
                    {TEK_SWEDISH, '}', 0xe5}};
    enum tek_charset charset = (enum tek_charset)tek->model.options[TEK_OPTION_CHARSET];

    for (size_t i = 0; charset != TEK_US && i < COUNT(national); i++)
        if (national[i].charset == charset && national[i].code == code)
            return national[i].glyph;
    return ascii_picture(code);
}

static uint32_t foreground(const struct frame *frame, uint8_t look)
{
    int number = look & TEK_LOOK_COLOUR;

    return number == 0 && frame->palette[0] == WHITE ? COLOUR_DEFAULT
                                                     : COLOUR_RGB(frame->palette[number]);
}

static uint32_t background(const struct frame *frame)
{
    uint32_t rgb = frame->palette[TEK_BACKGROUND];

    return rgb == BLACK ? COLOUR_DEFAULT : COLOUR_RGB(rgb);
}

/* ATTR_REVERSE holds for both phases, so a phase that differs in it has its colours swapped. */
static void dress(const struct frame *frame, struct cell *cell, const uint8_t looks[2])
{
    cell->fg = foreground(frame, looks[0]);
    if (looks[0] & TEK_LOOK_INVERTED)
        cell->attrs |= ATTR_REVERSE;
    if (looks[1] == looks[0])
        return;
    cell->attrs |= ATTR_BLINK;
    cell->flags |= CELL_ALTERNATES;
    if ((looks[0] ^ looks[1]) & TEK_LOOK_INVERTED) {
        cell->blink_fg = COLOUR_RGB(frame->palette[TEK_BACKGROUND]);
        cell->blink_bg = COLOUR_RGB(frame->palette[looks[1] & TEK_LOOK_COLOUR]);
    } else {
        cell->blink_fg = foreground(frame, looks[1]);
        cell->blink_bg = cell->bg;
    }
}

/* A cell that is all background stays a plain blank. */
static void show_tile(struct frame *frame, int row, int col, const struct tek_tile *words)
{
    uint32_t ink = 0;

    for (int y = 0; y < TILE_HEIGHT; y++)
        ink |= words->rows[y] ^ tek_solid(TEK_BACKGROUND);
    if (!ink)
        return;

    struct tile *tile = frame_add_tile(frame, row, col);

    for (int y = 0; y < TILE_HEIGHT; y++)
        for (int x = 0; x < TILE_WIDTH; x++)
            tile->pixel[y][x] = tek_word_pixel(words->rows[y], x);
}

static void show_pixels(struct frame *frame, int row, int col, const struct tek_pixels *pixels)
{
    struct tek_tile tile;

    for (int y = 0; y < TILE_HEIGHT; y++)
        tile.rows[y] = pixels->rows[y][col];
    show_tile(frame, row, col, &tile);
}

static void show_character(const struct tek *tek, struct frame *frame, int row, int col,
                           uint16_t stored, struct tek_mark state)
{
    static const uint32_t rulings[] = {0x2500, 0x2550, 0x2502, 0x2551};
    const struct tek_font *font = tek->graphics.fonts[state.font];
    struct cell *cell = frame_cell(frame, row, col);
    uint8_t code = (uint8_t)stored;

    if (state.logical >= TEK_PROTECTED)
        cell->attrs |= ATTR_PROTECTED;
    if (code < TEK_FONT_CELLS && font && font->defined[code]) {
        show_tile(frame, row, col, &font->cells[code]);
        return;
    }
    if (stored & TEK_CELL_STYLED)
        state.looks[0] = state.looks[1] = (uint8_t)(stored >> TEK_CELL_LOOK_SHIFT);
    dress(frame, cell, state.looks);
    if (code >= TEK_CELL_RULING) {
        cell->glyph = rulings[code - TEK_CELL_RULING];
    } else if (state.font == TEK_RULINGS_FONT && tek->model.options[TEK_OPTION_RULINGS] &&
               code != ' ') {
        cell->glyph = RULING_JUNCTION;
        cell->code = ascii_picture(code);
    } else {
        cell->glyph = tek_draw_glyph(tek, code);
    }
}

static void show_line(const struct tek *tek, struct frame *frame, int row,
                      const struct tek_row *line)
{
    struct cell *cells = frame_cell(frame, row, 0);
    bool is_plain = !line->has_marks && tek->model.options[TEK_OPTION_CHARSET] == TEK_US;
    int end = line->has_pixels ? TEK_COLS : line->length, col = 0;
    struct tek_mark state = {0};

    for (; is_plain && col < end && ascii_printable(line->cells[col]); col++)
        cells[col].glyph = line->cells[col];
    for (; col < end; col++) {
        if (line->has_marks)
            tek_mark_apply(&state, &line->marks[col]);
        if (line->cells[col] != TEK_CELL_PIXELS && col < line->length)
            show_character(tek, frame, row, col, line->cells[col], state);
        else if (line->cells[col] == TEK_CELL_PIXELS && line->has_pixels)
            show_pixels(frame, row, col, line->pixels);
    }
}

/* A blank frame is right as it is until C0 or C7 is changed. */
static void colour_blanks(struct frame *frame)
{
    uint32_t fg = foreground(frame, 0), bg = background(frame);

    if (fg == COLOUR_DEFAULT && bg == COLOUR_DEFAULT)
        return;
    for (int i = 0; i < TEK_ROWS * TEK_COLS; i++) {
        frame->cells[i].fg = fg;
        frame->cells[i].bg = bg;
    }
}

static void show_window(const struct tek *tek, struct frame *frame, int first_row,
                        const struct tek_scroll *scroll)
{
    for (int row = 0; row < scroll->height; row++) {
        const struct tek_row *line = tek_scroll_peek(scroll, scroll->top + row);

        if (line)
            show_line(tek, frame, first_row + row, line);
    }
    if (scroll == tek->routes[TEK_KEYBOARD]) {
        frame->cursor.row = first_row + scroll->line - scroll->top;
        frame->cursor.col = scroll->col;
        frame->cursor.shape = CURSOR_UNDERLINE;
    }
}

/* A host that has programmed the letters may have them change scrolls and reach it after all. */
static bool keys_stay_here(const struct tek *tek)
{
    return tek->routes[TEK_KEYBOARD] == &tek->workspace && !tek->form &&
           tek->definitions['a'].length == 0;
}

static void name_modes(const struct tek *tek, char *text, size_t size)
{
    const struct {
        bool on;
        const char *name;
    } modes[] = {{keys_stay_here(tek), "WORKSPACE"},
                 {tek->form, "FORM"},
                 {tek->link.buffered, "BUFFERED"},
                 {tek->snoopy, "SNOOPY"},
                 {tek->plot.mode != TEK_ALPHA, "4010"}};

    for (size_t i = 0; i < COUNT(modes); i++)
        if (modes[i].on)
            string_append(text, size, "%s%s", text[0] ? "  " : "", modes[i].name);
    if (tek->crosshair.shown) {
        struct tek_point at = tek_raster_nearest(&tek->graphics.region, tek->graphics.beam);

        string_append(text, size, "%sCROSSHAIR %d,%d", text[0] ? "  " : "", at.x, at.y);
    }
}

static void give_notice(const struct tek *tek, struct frame *frame, const char *command_key)
{
    const struct {
        bool applies, stalled;
        const char *text, *command;
    } notices[] = {
        {tek->keyboard.locked, true, "the host has locked the keyboard"},
        {tek->keyboard.learning == TEK_LEARN_WHICH, true, "LEARN: press the key to program"},
        {tek->keyboard.learning == TEK_LEARN_WHAT, true,
         "LEARN: type its string, then LEARN again"},
        {tek->parsers[TEK_KEYBOARD].state != TEK_IDLE, false, "typing a command; Enter runs it"},
        {tek->workspace.full, true, "the workspace is full; to empty it,", "era w"},
        {tek->snoopy, false, "the host's commands are only shown; to obey them,", "sno n"},
        {tek->link.awaits_prompt && tek->link.queue.length > 0, true,
         "waiting for the host's prompt; to stop,", "buf n"},
        {keys_stay_here(tek), false, "keys stay in the workspace; to reach the host,", "mon k"},
        {tek->budget.refusals != tek->refusals_before, false,
         "some commands asked for too much work and were skipped"},
    };

    for (size_t i = 0; i < COUNT(notices) && !frame->notice[0]; i++) {
        if (!notices[i].applies)
            continue;
        frame->stalled = notices[i].stalled;
        string_append(frame->notice, sizeof(frame->notice), "%s", notices[i].text);
        if (notices[i].command)
            string_append(frame->notice, sizeof(frame->notice), " type %s%s", command_key,
                          notices[i].command);
    }
}

void tek_draw(const struct model *model, struct frame *frame)
{
    const struct tek *tek = (const struct tek *)model;
    char command_key[16] = {(char)tek->command_char};

    if (!ascii_printable(tek->command_char))
        snprintf(command_key, sizeof(command_key), "Ctrl-%c ", tek->command_char + '@');
    for (int i = 0; i < TEK_COLOURS; i++)
        frame->palette[i] = tek_palette_rgb(&tek->graphics.map[i]);
    colour_blanks(frame);
    show_window(tek, frame, 0, &tek->workspace);
    show_window(tek, frame, tek->workspace.height, &tek->monitor);
    frame->crosshair = tek_crosshair_on_screen(tek);
    frame->lamps = tek->keyboard.locks | (tek->routes[TEK_KEYBOARD]->inserting ? 1U : 0)
                                             << TEK_LAMP_INSERT;
    name_modes(tek, frame->modes, sizeof(frame->modes));
    give_notice(tek, frame, command_key);
    frame->has_status = tek->keyboard.shows_status;
    if (frame->has_status)
        snprintf(frame->status, sizeof(frame->status), "%s  %s  command character %d",
                 tek->link.buffered ? "BUFFERED" : "UNBUFFERED",
                 tek->link.local_echo ? "LOCAL ECHO" : "REMOTE ECHO", tek->command_char);
}
