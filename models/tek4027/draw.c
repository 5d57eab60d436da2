/* Makes a frame of the two windows, resolving markers, fonts and the colour map. */
#include <stdio.h>

#include "models/tek4027/tek4027.h"

enum { WHITE = 0xffffff, BLACK = 0, RULING_JUNCTION = 0x253c };

uint32_t tek_draw_glyph(const int32_t *options, uint8_t code)
{
    static const struct {
        enum tek_charset charset;
        uint8_t code;
        uint32_t glyph;
    } national[] = {{TEK_UK, '#', 0xa3},      {TEK_SWEDISH, '[', 0xc4}, {TEK_SWEDISH, '\\', 0xd6},
                    {TEK_SWEDISH, ']', 0xc5}, {TEK_SWEDISH, '{', 0xe4}, {TEK_SWEDISH, '|', 0xf6},
                    {TEK_SWEDISH, '}', 0xe5}};
    enum tek_charset charset = (enum tek_charset)options[TEK_OPTION_CHARSET];

    for (size_t i = 0; charset != TEK_US && i < COUNT(national); i++)
        if (national[i].charset == charset && national[i].code == code)
            return national[i].glyph;
    return ascii_picture(code);
}

uint32_t tek_draw_font_glyph(const struct tek *tek, uint8_t code, uint8_t font)
{
    static const uint32_t rulings[] = {0x2500, 0x2550, 0x2502, 0x2551};

    if (code >= TEK_CELL_RULING)
        return rulings[code - TEK_CELL_RULING];
    if (font == TEK_RULINGS_FONT && tek->model.options[TEK_OPTION_RULINGS] && code != ' ')
        return RULING_JUNCTION;
    return tek_draw_glyph(tek->model.options, code);
}

static uint32_t foreground(const struct frame *frame, uint8_t visual)
{
    int number = visual & TEK_VISUAL_COLOUR;

    return number == 0 && frame->palette[0] == WHITE ? COLOUR_DEFAULT
                                                     : COLOUR_RGB(frame->palette[number]);
}

static uint32_t background(const struct frame *frame)
{
    uint32_t rgb = frame->palette[TEK_BACKGROUND];

    return rgb == BLACK ? COLOUR_DEFAULT : COLOUR_RGB(rgb);
}

/*
 * Sets a cell's colours from the visual attributes of its two blink phases. ATTR_REVERSE applies to
 * both phases, so if only one is inverted, the second phase's colours are swapped instead.
 */
static void set_visuals(const struct frame *frame, struct cell *cell, const uint8_t visuals[2])
{
    cell->fg = foreground(frame, visuals[0]);
    if (visuals[0] & TEK_VISUAL_INVERTED)
        cell->attrs |= ATTR_REVERSE;
    if (visuals[1] == visuals[0])
        return;
    cell->attrs |= ATTR_BLINK;
    cell->flags |= CELL_ALTERNATES;
    if ((visuals[0] ^ visuals[1]) & TEK_VISUAL_INVERTED) {
        cell->blink_fg = COLOUR_RGB(frame->palette[TEK_BACKGROUND]);
        cell->blink_bg = COLOUR_RGB(frame->palette[visuals[1] & TEK_VISUAL_COLOUR]);
    } else {
        cell->blink_fg = foreground(frame, visuals[1]);
        cell->blink_bg = cell->bg;
    }
}

/* Gives a cell its pixels, unless they are all background, in which case it stays a blank. */
static void draw_tile(struct frame *frame, int screen_row, int col, const struct tek_tile *words)
{
    uint32_t ink = 0;

    for (int y = 0; y < TILE_HEIGHT; y++)
        ink |= words->rows[y] ^ tek_solid(TEK_BACKGROUND);
    if (!ink)
        return;

    struct tile *tile = frame_add_tile(frame, screen_row, col);

    for (int y = 0; y < TILE_HEIGHT; y++)
        for (int x = 0; x < TILE_WIDTH; x++)
            tile->pixel[y][x] = tek_word_pixel(words->rows[y], x);
}

static void draw_pixels(struct frame *frame, int screen_row, int col,
                        const struct tek_pixels *pixels)
{
    struct tek_tile tile;

    for (int y = 0; y < TILE_HEIGHT; y++)
        tile.rows[y] = pixels->rows[y][col];
    draw_tile(frame, screen_row, col, &tile);
}

static void draw_character(const struct tek *tek, struct frame *frame, int screen_row, int col,
                           uint16_t cell_value, struct tek_mark state)
{
    const struct tek_font *font = tek->graphics.fonts[state.font];
    struct cell *cell = frame_cell(frame, screen_row, col);
    uint8_t code = (uint8_t)cell_value;

    if (state.logical >= TEK_PROTECTED)
        cell->attrs |= ATTR_PROTECTED;
    if (code < TEK_FONT_CELLS && font && font->defined[code]) {
        draw_tile(frame, screen_row, col, &font->cells[code]);
        return;
    }
    if (cell_value & TEK_CELL_STYLED)
        state.visuals[0] = state.visuals[1] = (uint8_t)(cell_value >> TEK_CELL_VISUAL_SHIFT);
    set_visuals(frame, cell, state.visuals);
    cell->glyph = tek_draw_font_glyph(tek, code, state.font);
    if (cell->glyph == RULING_JUNCTION)
        cell->code = ascii_picture(code);
}

static void draw_row(const struct tek *tek, struct frame *frame, int screen_row,
                     const struct tek_row *row)
{
    struct cell *cells = frame_cell(frame, screen_row, 0);
    bool is_plain = !row->has_marks && tek->model.options[TEK_OPTION_CHARSET] == TEK_US;
    int end = row->has_pixels ? TEK_COLS : row->length, col = 0;
    struct tek_mark state = {0};

    for (; is_plain && col < end && ascii_printable(row->cells[col]); col++)
        cells[col].glyph = row->cells[col];
    for (; col < end; col++) {
        if (row->has_marks)
            tek_row_apply_mark(&state, &row->marks[col]);
        if (row->cells[col] != TEK_CELL_PIXELS && col < row->length)
            draw_character(tek, frame, screen_row, col, row->cells[col], state);
        else if (row->cells[col] == TEK_CELL_PIXELS && row->has_pixels)
            draw_pixels(frame, screen_row, col, row->pixels);
    }
}

/* Sets the default colours of a row. This is needed only if the host has changed C0 or C7. */
static void colour_blanks(const struct frame *frame, struct cell *cells)
{
    uint32_t fg = foreground(frame, 0), bg = background(frame);

    if (fg == COLOUR_DEFAULT && bg == COLOUR_DEFAULT)
        return;
    for (int col = 0; col < TEK_COLS; col++) {
        cells[col].fg = fg;
        cells[col].bg = bg;
    }
}

/* A row that may show pixels, its own or those of a font that the host defined, has no stamp. */
static uint64_t stamp_row(const struct tek *tek, const struct tek_row *row, uint64_t basis)
{
    if (!row)
        return basis;
    if (row->has_pixels || tek->graphics.fonts[0])
        return STAMP_NONE;
    for (int col = 0; row->has_marks && col < row->length; col++)
        if (tek->graphics.fonts[row->marks[col].font])
            return STAMP_NONE;

    size_t length = (size_t)row->length;

    return stamp_add(stamp_add(basis, row->cells, length * sizeof *row->cells), row->marks,
                     row->has_marks ? length * sizeof *row->marks : 0);
}

static void draw_window(const struct tek *tek, struct frame *frame, int first_row,
                        const struct tek_scroll *scroll)
{
    uint64_t basis = stamp_add(frame->basis, frame->palette, sizeof frame->palette);

    for (int screen_row = 0; screen_row < scroll->height; screen_row++) {
        const struct tek_row *row = tek_scroll_peek(scroll, scroll->top + screen_row);
        struct cell *cells =
            frame_renew_row(frame, first_row + screen_row, stamp_row(tek, row, basis));

        if (!cells)
            continue;
        colour_blanks(frame, cells);
        if (row)
            draw_row(tek, frame, first_row + screen_row, row);
    }
    /* While the monitor has no row, the cursor that shows is the workspace's. */
    if (scroll->height == TEK_ROWS || (scroll->height > 0 && scroll == tek->routes[TEK_KEYBOARD])) {
        frame->cursor.row = first_row + scroll->row - scroll->top;
        frame->cursor.col = scroll->col;
        frame->cursor.shape = CURSOR_UNDERLINE;
    }
}

/*
 * Returns whether typed text goes to the workspace instead of the host. If the host has programmed
 * the letter keys, they may switch scrolls and reach the host anyway.
 */
static bool keys_go_to_workspace(const struct tek *tek)
{
    return tek->routes[TEK_KEYBOARD] == &tek->workspace && !tek->form &&
           tek->definitions['a'].length == 0;
}

static void list_modes(const struct tek *tek, char *text, size_t size)
{
    const struct {
        bool on;
        const char *name;
    } modes[] = {{keys_go_to_workspace(tek), "WORKSPACE"},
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

static void set_notice(const struct tek *tek, struct frame *frame, const char *command_key)
{
    const struct {
        bool applies, stalled;
        const char *text, *command;
    } notices[] = {
        {tek->keyboard.locked, true, "the host has locked the keyboard"},
        {tek->keyboard.learning == TEK_LEARN_KEY, true, "LEARN: press the key to program"},
        {tek->keyboard.learning == TEK_LEARN_STRING, true,
         "LEARN: type its string, then LEARN again"},
        {tek->parsers[TEK_KEYBOARD].state != TEK_IDLE, false, "typing a command; Enter runs it"},
        {tek->workspace.full, true, "the workspace is full; to empty it,", "era w"},
        {tek->snoopy, false, "the host's commands are only shown; to obey them,", "sno n"},
        {tek->link.awaits_prompt && tek->link.queue.length > 0, true,
         "waiting for the host's prompt; to stop,", "buf n"},
        {keys_go_to_workspace(tek), false, "keys stay in the workspace; to reach the host,",
         "mon k"},
        {tek->cut_short, false, "a macro ran for too long and was cut short"},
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
    draw_window(tek, frame, 0, &tek->workspace);
    draw_window(tek, frame, tek->workspace.height, &tek->monitor);
    frame->crosshair = tek_crosshair_on_screen(tek);
    frame->lamps = tek->keyboard.locks | (tek->routes[TEK_KEYBOARD]->inserting ? 1U : 0)
                                             << TEK_LAMP_INSERT;
    list_modes(tek, frame->modes, sizeof(frame->modes));
    set_notice(tek, frame, command_key);
    frame->has_status = tek->keyboard.shows_status;
    if (frame->has_status)
        snprintf(frame->status, sizeof(frame->status), "%s  %s  command character %d",
                 tek->link.buffered ? "BUFFERED" : "UNBUFFERED",
                 tek->link.local_echo ? "LOCAL ECHO" : "REMOTE ECHO", tek->command_char);
}
