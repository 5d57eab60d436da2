/*
 * An entry is written for one setting of a terminal's switches, and leaves much unsaid. So each
 * code is tried once, by the same operations that the painter uses, on a fresh copy of the
 * terminal.
 */
#include "src/bridge/probe.h"

#include <string.h>

#include "src/bridge/motion.h"

/* Where most trials take place. */
enum { ROW = 2, COL = 5, LEAST_ROWS = 4, LEAST_COLS = 12 };
enum { FIRST_ROW = 0, LAST_ROW = -1 };

struct probe {
    struct repertoire *can;
    const struct model *terminal;
    struct canvas canvas;
};

static const struct trial {
    enum cap cap;
    int row, col; /* where it starts */
    int a, b;
} trials[] = {
    /* Those that later trials need to get into place come first. */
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

static struct canvas *begin(struct probe *probe)
{
    canvas_close(&probe->canvas);
    canvas_open(&probe->canvas, probe->can, probe->terminal);
    canvas_start(&probe->canvas, false);
    return &probe->canvas;
}

static void put_text(struct canvas *canvas, const char *text, uint8_t style)
{
    for (; *text; text++)
        canvas_put(canvas, (struct slot){(uint8_t)*text, style});
}

/* A fresh terminal with different text in every row, and the cursor in place. */
static struct canvas *stage(struct probe *probe, int row, int col)
{
    struct canvas *canvas = begin(probe);

    for (int i = 0; i < probe->can->rows && motion_go(canvas, i, 0); i++)
        for (int j = 0; j < LEAST_COLS - 2; j++)
            canvas_put(canvas, (struct slot){(uint8_t)('A' + (i + j) % 26)});
    motion_go(canvas, row == LAST_ROW ? probe->can->area - 1 : row, col);
    return canvas;
}

static bool passes(struct probe *probe, const struct trial *trial)
{
    bool edits = trial->cap >= CAP_IND && (trial->cap < CAP_CUP || trial->cap > CAP_FSL);
    struct canvas *canvas = edits ? stage(probe, trial->row, trial->col) : begin(probe);

    if (!edits) {
        for (int col = 0; col < trial->col; col++)
            put_text(canvas, "x", STYLE_PLAIN);
        if (!motion_go(canvas, trial->row, trial->col))
            return false;
    }
    canvas_do(canvas, trial->cap, trial->a, trial->b);
    put_text(canvas, "x", STYLE_PLAIN);
    return canvas_check(canvas);
}

static void probe_caps(struct probe *probe)
{
    struct repertoire *can = probe->can;

    for (size_t i = 0; i < COUNT(trials); i++)
        if (can->caps[trials[i].cap] && !passes(probe, &trials[i]))
            repertoire_drop(can, trials[i].cap);
    for (enum cap cap = CAP_IL1; cap <= CAP_IL; cap++)
        if (can->caps[cap] && !passes(probe, &(struct trial){cap, FIRST_ROW, 0, 1}))
            can->inserts_at_top = false;
}

static void probe_inserting(struct probe *probe)
{
    static const struct slot text[] = {{'x'}, {'y'}};
    static const enum cap ways[] = {CAP_SMIR, CAP_ICH1};
    char **caps = probe->can->caps;

    for (size_t i = 0; i < COUNT(ways); i++) {
        char *other = caps[ways[!i]];

        if (!caps[ways[i]])
            continue;
        struct canvas *canvas = stage(probe, ROW, COL);

        caps[ways[!i]] = NULL;
        canvas_insert(canvas, text, COUNT(text));
        caps[ways[!i]] = other;
        put_text(canvas, "z", STYLE_PLAIN);
        if (!canvas_check(canvas))
            repertoire_drop(probe->can, ways[i]);
    }
}

static bool fills_corner(struct probe *probe)
{
    const struct repertoire *can = probe->can;
    struct canvas *canvas = stage(probe, 0, 0);

    if ((can->corner == CORNER_MARGINS_OFF && !(can->caps[CAP_RMAM] && can->caps[CAP_SMAM])) ||
        (can->corner == CORNER_INSERT && canvas_insert_cost(canvas, 1) >= COST_IMPOSSIBLE) ||
        (can->corner == CORNER_ROLL_BACK && !can->caps[CAP_RI]))
        return false;
    for (int row = can->area - 1; row < can->rows; row++)
        canvas_put_corner(canvas, row, (struct slot){'x'});
    return motion_go(canvas, ROW, COL) && canvas_check(canvas);
}

static void probe_margins(struct probe *probe)
{
    struct repertoire *can = probe->can;
    struct canvas *canvas = stage(probe, 0, can->cols - 1);

    put_text(canvas, "x", STYLE_PLAIN);
    if (!canvas_check(canvas))
        can->wraps = false;
    while (can->corner != CORNER_NEVER && !fills_corner(probe))
        can->corner++;
}

/* What a code shows, if it takes exactly one cell. */
static uint32_t glyph_of(struct canvas *canvas, uint8_t code)
{
    canvas_do(canvas, CAP_CLEAR, 0, 0);
    canvas_put(canvas, (struct slot){code});
    canvas_check(canvas);
    const struct cell *cell = canvas->shadow->frame.cells;

    return canvas->row == 0 && canvas->col == 1 ? cell->glyph : 0;
}

static void probe_glyphs(struct probe *probe)
{
    struct repertoire *can = probe->can;
    const char *pairs = can->caps[CAP_SMACS] && can->caps[CAP_RMACS] ? can->caps[CAP_ACSC] : NULL;
    struct canvas *canvas = begin(probe);

    canvas_check(canvas);
    uint8_t command = model_describe_host(canvas->shadow->model).command_char;

    can->marks_erased = canvas->shadow->frame.cells->flags & CELL_MARKED;
    for (uint8_t code = ' '; ascii_printable(code); code++)
        can->glyphs[code] = code == command ? 0 : glyph_of(canvas, code);
    for (; pairs && pairs[0] && pairs[1]; pairs += 2) {
        uint8_t code = (uint8_t)pairs[1];

        if (ascii_printable(code) && code != command)
            can->glyphs[code | CODE_ALTERNATE] = glyph_of(canvas, code | CODE_ALTERNATE);
    }
}

static bool look_alike(const struct cell *a, const struct cell *b)
{
    return a->attrs == b->attrs && a->fg == b->fg && a->bg == b->bg &&
           !((a->flags ^ b->flags) & CELL_ALTERNATES);
}

static void put_styled(struct canvas *canvas, const char *text, uint8_t style)
{
    bool cookies = canvas->can->rendition == RENDITION_COOKIE;

    if (cookies)
        canvas_put(canvas, (struct slot){CODE_COOKIE, style});
    put_text(canvas, text, cookies ? STYLE_PLAIN : style);
}

/* Writes plain text, styled text and plain text again, and sees what became of each. */
static bool shows_style(struct probe *probe, uint8_t style)
{
    struct repertoire *can = probe->can;
    struct canvas *canvas = stage(probe, 0, 0);
    const struct frame *frame = &canvas->shadow->frame;

    put_text(canvas, "a", STYLE_PLAIN);
    put_styled(canvas, "b", style);
    int styled = canvas->col - 1;

    if (!canvas_check(canvas) || look_alike(&frame->cells[styled], frame->cells))
        return false;
    if (frame->cells[styled].attrs & (ATTR_REVERSE | ATTR_UNDERLINE) ||
        frame->cells[styled].bg != frame->cells->bg)
        can->solid |= style;
    can->spans_rows = !look_alike(frame_cell(frame, 1, 0), frame->cells);
    put_styled(canvas, "c", STYLE_PLAIN);
    if (!canvas_check(canvas) || !look_alike(&frame->cells[canvas->col - 1], frame->cells))
        can->ends_styles = false;
    return can->ends_styles || (can->rendition == RENDITION_COOKIE && !can->spans_rows);
}

static void probe_erasing_a_marker(struct probe *probe)
{
    struct canvas *canvas = stage(probe, 0, 1);
    const struct frame *frame = &canvas->shadow->frame;

    put_text(canvas, "ab", (uint8_t)(probe->can->styles & -probe->can->styles));
    motion_go(canvas, 0, 1);
    canvas_do(canvas, CAP_EL, 0, 0);
    buffer_append_byte(&canvas->out, 'c');
    canvas_check(canvas);
    probe->can->markers_stay = !look_alike(&frame->cells[1], frame->cells);
}

static void probe_styles(struct probe *probe)
{
    struct repertoire *can = probe->can;

    for (unsigned bit = 0; bit <= STYLE_ATTRIBUTE_COUNT; bit++) {
        bool colour = bit == STYLE_ATTRIBUTE_COUNT;
        bool offered = can->caps[CAP_STYLE] || can->caps[colour ? CAP_SETAF : CAP_REV + bit];

        if (!offered || !shows_style(probe, (uint8_t)(1u << bit)))
            can->styles &= ~(colour ? STYLE_COLOUR : 1u << bit);
    }
    if (can->rendition == RENDITION_MARKER)
        probe_erasing_a_marker(probe);
}

static bool can_paint(struct probe *probe)
{
    const struct repertoire *can = probe->can;
    struct canvas *canvas = stage(probe, can->rows - 1, can->cols - 1);

    if (!can->wraps)
        canvas->lost = true;
    if (!motion_go(canvas, 0, 0) || !motion_go(canvas, can->rows - 1, 1) || !canvas_check(canvas))
        return false;
    canvas_do(canvas, CAP_CLEAR, 0, 0);
    return canvas_check(canvas);
}

bool probe_repertoire(struct repertoire *can, const struct model *terminal)
{
    struct probe probe = {can, terminal};

    if (can->rows < LEAST_ROWS || can->cols < LEAST_COLS || !can->caps[CAP_CLEAR])
        return false;
    if (!can->glyphs[' '])
        probe_glyphs(&probe);
    probe_caps(&probe);
    probe_inserting(&probe);
    probe_margins(&probe);
    probe_styles(&probe);
    bool enough = can->glyphs['x'] && can_paint(&probe);

    canvas_close(&probe.canvas);
    return enough;
}
