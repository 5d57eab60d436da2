/*
 * A terminfo entry is written for one choice of a terminal's options, and leaves much unsaid. So
 * each capability is tested on a fresh copy of the terminal, through the operations that the
 * painter uses.
 */
#include "src/bridge/probe.h"

#include <string.h>

#include "models/registry.h"
#include "src/bridge/motion.h"

/* Most tests run at (ROW, COL), and they need a screen of at least MIN_ROWS by MIN_COLS. */
enum { ROW = 2, COL = 5, MIN_ROWS = 4, MIN_COLS = 12 };
enum { FIRST_ROW = 0, LAST_ROW = -1 };

struct probe {
    struct caps *caps;
    const struct model *terminal;
    struct remote_screen screen;
};

static const struct cap_test {
    enum cap cap;
    int row, col; /* the cursor's position before the test */
    int a, b;     /* the capability's parameters */
} cap_tests[] = {
    /* The motions come first, because later tests use them to position the cursor. */
    {CAP_CUP, 0, 0, ROW, COL},  {CAP_CUD1, 0, 1, 1},        {CAP_CUD, 0, 1, 2},
    {CAP_CUF1, 0, 0, 1},        {CAP_CUF, 0, 0, 2},         {CAP_CR, 0, COL},
    {CAP_NEL, 0, COL},          {CAP_CUB1, 0, COL, 1},      {CAP_CUB, 0, COL, 2},
    {CAP_CUU1, ROW, COL, 1},    {CAP_CUU, ROW, COL, 2},     {CAP_HOME, ROW, COL},
    {CAP_EL, ROW, COL},         {CAP_ED, ROW, COL},         {CAP_ERASE_ROW, ROW, COL},
    {CAP_IND, LAST_ROW, 0, 1},  {CAP_INDN, LAST_ROW, 0, 2}, {CAP_RI, FIRST_ROW, 0, 1},
    {CAP_RIN, FIRST_ROW, 0, 2}, {CAP_DL1, 1, 0, 1},         {CAP_DL, 1, 0, 2},
    {CAP_IL1, 1, 0, 1},         {CAP_IL, 1, 0, 2},          {CAP_DCH1, ROW, COL, 1},
    {CAP_DCH, ROW, COL, 2},
};

static struct remote_screen *reset_screen(struct probe *probe)
{
    remote_screen_close(&probe->screen);
    remote_screen_open(&probe->screen, probe->caps, probe->terminal);
    remote_screen_start(&probe->screen, false);
    return &probe->screen;
}

static void put_text(struct remote_screen *screen, const char *text, uint8_t style)
{
    for (; *text; text++)
        remote_screen_put(screen, (struct remote_cell){(uint8_t)*text, style});
}

/* Resets the screen, writes different text in every row, and moves to (`row`, `col`). */
static struct remote_screen *fill_screen(struct probe *probe, int row, int col)
{
    struct remote_screen *screen = reset_screen(probe);

    for (int i = 0; i < probe->caps->rows && motion_go(screen, i, 0); i++)
        for (int j = 0; j < MIN_COLS - 2; j++)
            remote_screen_put(screen, (struct remote_cell){(uint8_t)('A' + (i + j) % 26)});
    motion_go(screen, row == LAST_ROW ? probe->caps->scroll_rows - 1 : row, col);
    return screen;
}

static bool passes(struct probe *probe, const struct cap_test *test)
{
    bool edits = test->cap >= CAP_IND && (test->cap < CAP_CUP || test->cap > CAP_FSL);
    struct remote_screen *screen =
        edits ? fill_screen(probe, test->row, test->col) : reset_screen(probe);

    if (!edits) {
        for (int col = 0; col < test->col; col++)
            put_text(screen, "x", STYLE_PLAIN);
        if (!motion_go(screen, test->row, test->col))
            return false;
    }
    remote_screen_do(screen, test->cap, test->a, test->b);
    put_text(screen, "x", STYLE_PLAIN);
    return remote_screen_check(screen);
}

static void probe_motion_and_editing(struct probe *probe)
{
    struct caps *caps = probe->caps;

    for (size_t i = 0; i < COUNT(cap_tests); i++)
        if (caps->strings[cap_tests[i].cap] && !passes(probe, &cap_tests[i]))
            caps_drop(caps, cap_tests[i].cap);
    for (enum cap cap = CAP_IL1; cap <= CAP_IL; cap++)
        if (caps->strings[cap] && !passes(probe, &(struct cap_test){cap, FIRST_ROW, 0, 1}))
            caps->inserts_at_top = false;
}

/* Tests insert mode and ich1, each with the other hidden so that it cannot be chosen instead. */
static void probe_inserting(struct probe *probe)
{
    static const struct remote_cell text[] = {{'x'}, {'y'}};
    static const enum cap ways[] = {CAP_SMIR, CAP_ICH1};
    char **caps = probe->caps->strings;

    for (size_t i = 0; i < COUNT(ways); i++) {
        char *other = caps[ways[!i]];

        if (!caps[ways[i]])
            continue;
        struct remote_screen *screen = fill_screen(probe, ROW, COL);

        caps[ways[!i]] = NULL;
        remote_screen_insert(screen, text, COUNT(text));
        caps[ways[!i]] = other;
        put_text(screen, "z", STYLE_PLAIN);
        if (!remote_screen_check(screen))
            caps_drop(probe->caps, ways[i]);
    }
}

static bool fills_corner(struct probe *probe)
{
    const struct caps *caps = probe->caps;
    struct remote_screen *screen = fill_screen(probe, 0, 0);

    if ((caps->corner == CORNER_MARGINS_OFF &&
         !(caps->strings[CAP_RMAM] && caps->strings[CAP_SMAM])) ||
        (caps->corner == CORNER_INSERT &&
         remote_screen_insert_cost(screen, 1) >= COST_IMPOSSIBLE) ||
        (caps->corner == CORNER_ROLL_BACK && !caps->strings[CAP_RI]))
        return false;
    for (int row = caps->scroll_rows - 1; row < caps->rows; row++)
        remote_screen_put_corner(screen, row, (struct remote_cell){'x'});
    return motion_go(screen, ROW, COL) && remote_screen_check(screen);
}

static void probe_margins(struct probe *probe)
{
    struct caps *caps = probe->caps;
    struct remote_screen *screen = fill_screen(probe, 0, caps->cols - 1);

    put_text(screen, "x", STYLE_PLAIN);
    if (!remote_screen_check(screen))
        caps->wraps = false;
    while (caps->corner != CORNER_NEVER && !fills_corner(probe))
        caps->corner++;
}

/* Returns the character that `code` shows, or 0 if the code does not take exactly one cell. */
static uint32_t glyph_of(struct remote_screen *screen, uint8_t code)
{
    remote_screen_do(screen, CAP_CLEAR, 0, 0);
    remote_screen_put(screen, (struct remote_cell){code});
    remote_screen_check(screen);
    const struct cell *cell = screen->loopback->frame.cells;

    return screen->row == 0 && screen->col == 1 ? cell->glyph : 0;
}

/*
 * Drops a set-up string after which letters are not shown as letters. ESC ( 0 selects the
 * keyboard's language on a Data General terminal, but line drawing on the ansi model that stands
 * for it.
 */
static void probe_set_up(struct probe *probe)
{
    if (registry_is_reference(probe->terminal->type) && glyph_of(reset_screen(probe), 'x') != 'x')
        caps_drop(probe->caps, CAP_IS2);
}

static void probe_glyphs(struct probe *probe)
{
    struct caps *caps = probe->caps;
    const char *pairs =
        caps->strings[CAP_SMACS] && caps->strings[CAP_RMACS] ? caps->strings[CAP_ACSC] : NULL;
    struct remote_screen *screen = reset_screen(probe);

    remote_screen_check(screen);
    uint8_t command = model_describe_host(screen->loopback->model).command_char;

    caps->marks_erased = screen->loopback->frame.cells->flags & CELL_MARKED;
    for (uint8_t code = ' '; ascii_printable(code); code++)
        caps->glyphs[code] = code == command ? 0 : glyph_of(screen, code);
    for (; pairs && pairs[0] && pairs[1]; pairs += 2) {
        uint8_t code = (uint8_t)pairs[1];

        if (ascii_printable(code) && code != command)
            caps->glyphs[code | CODE_ALTERNATE] = glyph_of(screen, code | CODE_ALTERNATE);
    }
}

static bool look_alike(const struct cell *a, const struct cell *b)
{
    return a->attrs == b->attrs && a->fg == b->fg && a->bg == b->bg &&
           !((a->flags ^ b->flags) & CELL_ALTERNATES);
}

static void put_styled(struct remote_screen *screen, const char *text, uint8_t style)
{
    bool cookies = screen->caps->rendition == RENDITION_COOKIE;

    if (cookies)
        remote_screen_put(screen, (struct remote_cell){CODE_COOKIE, style});
    put_text(screen, text, cookies ? STYLE_PLAIN : style);
}

/*
 * Writes plain, styled and plain text, and records in the capabilities how the style behaves.
 * Returns whether the style can be used.
 */
static bool shows_style(struct probe *probe, uint8_t style)
{
    struct caps *caps = probe->caps;
    struct remote_screen *screen = fill_screen(probe, 0, 0);
    const struct frame *frame = &screen->loopback->frame;

    put_text(screen, "a", STYLE_PLAIN);
    put_styled(screen, "b", style);
    int styled = screen->col - 1;

    if (!remote_screen_check(screen) || look_alike(&frame->cells[styled], frame->cells))
        return false;
    if (frame->cells[styled].attrs & (ATTR_REVERSE | ATTR_UNDERLINE) ||
        frame->cells[styled].bg != frame->cells->bg)
        caps->visible_on_blank |= style;
    caps->spans_rows = !look_alike(frame_cell(frame, 1, 0), frame->cells);
    put_styled(screen, "c", STYLE_PLAIN);
    if (!remote_screen_check(screen) || !look_alike(&frame->cells[screen->col - 1], frame->cells))
        caps->ends_styles = false;
    return caps->ends_styles || (caps->rendition == RENDITION_COOKIE && !caps->spans_rows);
}

static void probe_erasing_a_marker(struct probe *probe)
{
    struct remote_screen *screen = fill_screen(probe, 0, 1);
    const struct frame *frame = &screen->loopback->frame;

    put_text(screen, "ab", (uint8_t)(probe->caps->styles & -probe->caps->styles));
    motion_go(screen, 0, 1);
    remote_screen_do(screen, CAP_EL, 0, 0);
    buffer_append_byte(&screen->out, 'c');
    remote_screen_check(screen);
    probe->caps->markers_stay = !look_alike(&frame->cells[1], frame->cells);
}

static void probe_styles(struct probe *probe)
{
    struct caps *caps = probe->caps;

    for (unsigned bit = 0; bit <= STYLE_ATTRIBUTE_COUNT; bit++) {
        bool colour = bit == STYLE_ATTRIBUTE_COUNT;
        bool offered =
            caps->strings[CAP_STYLE] || caps->strings[colour ? CAP_SETAF : CAP_REV + bit];

        if (!offered || !shows_style(probe, (uint8_t)(1u << bit)))
            caps->styles &= ~(colour ? STYLE_COLOUR : 1u << bit);
    }
    /* A model with a pen cannot show what becomes of a marker, so the worse case is assumed. */
    if (caps->may_be_pen)
        caps->markers_stay = true;
    else if (caps->rendition == RENDITION_MARKER)
        probe_erasing_a_marker(probe);
}

static bool clears(struct probe *probe)
{
    struct remote_screen *screen = reset_screen(probe);

    put_text(screen, "xx", STYLE_PLAIN);
    remote_screen_do(screen, CAP_CLEAR, 0, 0);
    return remote_screen_check(screen);
}

static bool can_paint(struct probe *probe)
{
    const struct caps *caps = probe->caps;
    struct remote_screen *screen = fill_screen(probe, caps->rows - 1, caps->cols - 1);

    if (!caps->wraps)
        screen->lost = true;
    if (!motion_go(screen, 0, 0) || !motion_go(screen, caps->rows - 1, 1) ||
        !remote_screen_check(screen))
        return false;
    remote_screen_do(screen, CAP_CLEAR, 0, 0);
    return remote_screen_check(screen);
}

bool probe_caps(struct caps *caps, const struct model *terminal)
{
    struct probe probe = {caps, terminal};

    if (caps->rows < MIN_ROWS || caps->cols < MIN_COLS)
        return false;
    if (!clears(&probe))
        caps_clear_by_erasing(caps);
    probe_set_up(&probe);
    if (!caps->glyphs[' '])
        probe_glyphs(&probe);
    probe_motion_and_editing(&probe);
    probe_inserting(&probe);
    probe_margins(&probe);
    probe_styles(&probe);
    bool enough = caps->glyphs['x'] && can_paint(&probe);

    remote_screen_close(&probe.screen);
    return enough;
}
