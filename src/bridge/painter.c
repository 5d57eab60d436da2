/* Scrolls and repaints the remote screen until it matches a frame, and verifies the result. */
#include "src/bridge/painter.h"

#include <stdlib.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/bridge/layout.h"
#include "src/bridge/motion.h"
#include "src/bridge/probe.h"
#include "src/bridge/row.h"
#include "src/bridge/scroll.h"

/* A row that is still wrong after this many attempts is left, so that painting always ends. */
enum { MAX_ATTEMPTS = 4 };

struct painter {
    struct painter_target target;
    struct caps *caps;
    struct remote_screen screen;
    bool styled_tried;

    struct remote_cell *want; /* the frame to paint, as laid out for this terminal */
    struct layout_cache layout;
    struct cursor cursor;
    uint64_t bells;
    bool rings, cursor_hidden;

    bool must_clear, must_set_up;
    bool programmed_keys;   /* the last message set up a terminal whose keys are programmed */
    bool planned, complete; /* the frame's scrolling has been done; all its rows are painted */
    int next_row; /* painting resumes here, so that on a slow line every row has its turn */
    uint8_t attempts[FRAME_MAX_ROWS];
};

struct model *painter_new_source(const struct model *terminal)
{
    struct model *source = model_new(registry_reference());
    char size[64];

    snprintf(size, sizeof size, "rows=%d cols=%d", terminal->rows, terminal->cols);
    model_preset(source, size);
    return source;
}

static bool probe(struct caps *caps, struct painter_target target)
{
    return probe_caps(caps, target.terminal) &&
           (!target.or_else || probe_caps(caps, target.or_else));
}

struct painter *painter_new(struct painter_target target, struct error *error)
{
    struct caps *caps = caps_load(target.terminal, target.entry, target.speed, error);

    if (!caps)
        return NULL;
    if (!probe(caps, target)) {
        const struct model_type *type = target.terminal->type;

        if (type->entry && !target.entry)
            error_set(error,
                      "the bridge cannot clear the screen and place the cursor by the entry of %s, "
                      "with %d rows and %d columns; try a related entry",
                      type->name, caps->rows, caps->cols);
        else
            error_set(error,
                      "the bridge cannot clear the screen and place the cursor of a %s that is set "
                      "like this; leave out some -o%s",
                      type->name, target.entry ? " or --entry" : "");
        caps_free(caps);
        return NULL;
    }
    struct painter *painter = xcalloc(1, sizeof *painter);

    *painter = (struct painter){.target = target, .caps = caps, .complete = true};
    painter->want = xcalloc((size_t)caps->rows * (size_t)caps->cols, sizeof *painter->want);
    painter->layout.cells = xcalloc((size_t)caps->rows * (size_t)caps->cols, sizeof *painter->want);
    remote_screen_open(&painter->screen, caps, target.terminal);
    remote_screen_start(&painter->screen, true);
    return painter;
}

void painter_free(struct painter *painter)
{
    if (!painter)
        return;
    remote_screen_close(&painter->screen);
    caps_free(painter->caps);
    free(painter->want);
    free(painter->layout.cells);
    free(painter);
}

/* Setting a terminal up for styles may be slow, so it is put off until a frame has some. */
static void switch_to_styled_caps(struct painter *painter, const struct frame *frame)
{
    struct caps *styled = painter->caps->styled;

    if (!styled || painter->styled_tried || !layout_has_styles(frame))
        return;
    painter->styled_tried = true;
    if (probe(styled, painter->target)) {
        painter->screen.caps = styled;
        painter_forget(painter, true);
    }
}

void painter_show(struct painter *painter, const struct frame *frame)
{
    switch_to_styled_caps(painter, frame);
    layout_page(painter->screen.caps, frame, &painter->layout, painter->want);
    painter->cursor = frame->cursor;
    painter->cursor.row = clamp_int(frame->cursor.row, 0, frame->rows - 1);
    painter->cursor.col = clamp_int(frame->cursor.col, 0, frame->cols - 1);
    painter->rings |= frame->bells > painter->bells;
    painter->bells = frame->bells;
    painter->planned = false;
}

static void plan(struct painter *painter)
{
    if (painter->must_set_up)
        remote_screen_start(&painter->screen, true);
    else if (painter->must_clear)
        remote_screen_do(&painter->screen, CAP_CLEAR, 0, 0);
    painter->complete |= painter->must_clear;
    painter->must_clear = painter->must_set_up = false;
    /* Clear only after a complete frame, or a slow line would only ever show the first rows. */
    scroll_towards(&painter->screen, painter->want, painter->complete);
    if (painter->complete)
        painter->next_row = 0;
    for (int row = 0; row < painter->screen.caps->rows; row++)
        painter->attempts[row] = 0;
    painter->planned = true;
}

/* Paints the rows in rotation. Returns true once all are right, or false once `budget` is spent. */
static bool paint_rows(struct painter *painter, size_t budget)
{
    struct remote_screen *screen = &painter->screen;
    const int rows = screen->caps->rows;
    bool painted = false;

    for (int right = 0; right < rows; painter->next_row = (painter->next_row + 1) % rows) {
        int row = painter->next_row;
        const struct remote_cell *want = &painter->want[row * screen->caps->cols];

        if (painter->attempts[row] == MAX_ATTEMPTS || row_is_right(screen, row, want)) {
            right++;
            continue;
        }
        if (painted && screen->out.length >= budget)
            return false;
        row_paint(screen, row, want);
        painter->attempts[row]++;
        painted = true;
        right = 0;
    }
    return true;
}

static void show_cursor(struct painter *painter, bool visible)
{
    struct remote_screen *screen = &painter->screen;

    if (visible == painter->cursor_hidden && screen->caps->strings[CAP_CIVIS] &&
        screen->caps->strings[CAP_CNORM]) {
        remote_screen_do(screen, visible ? CAP_CNORM : CAP_CIVIS, 0, 0);
        painter->cursor_hidden = !visible;
    }
}

bool painter_paint(struct painter *painter, size_t budget, struct buffer *bytes)
{
    struct remote_screen *screen = &painter->screen;

    painter->programmed_keys = painter->must_set_up && screen->caps->strings[CAP_PROGRAM_KEY];
    if (!painter->planned)
        plan(painter);
    for (int pass = 0; pass < MAX_ATTEMPTS; pass++) {
        painter->complete = paint_rows(painter, budget);
        if (painter->complete)
            motion_go(screen, painter->cursor.row, painter->cursor.col);
        if (screen->out.length == 0 || remote_screen_check(screen) || !painter->complete)
            break;
    }
    show_cursor(painter, painter->cursor.visible);
    if (painter->rings)
        remote_screen_do(screen, CAP_BEL, 0, 0);
    painter->rings = false;
    remote_screen_flush(screen, bytes);
    return painter->complete;
}

void painter_finish(struct painter *painter, struct buffer *bytes)
{
    show_cursor(painter, true);
    remote_screen_do(&painter->screen, CAP_RMKX, 0, 0);
    remote_screen_flush(&painter->screen, bytes);
}

void painter_doubt(struct painter *painter, int cells)
{
    struct remote_screen *screen = &painter->screen;
    const int page = screen->caps->rows * screen->caps->cols;
    const int from = screen->row * screen->caps->cols + screen->col;

    for (int i = 0; i < min_int(cells, page); i++)
        screen->cells[(from + i) % page].code = CODE_UNCERTAIN;
    screen->lost = screen->caps->strings[CAP_CUP] || screen->caps->strings[CAP_HOME];
    if (cells > 0)
        painter->planned = false;
}

void painter_forget(struct painter *painter, bool set_up)
{
    painter->must_clear = true;
    painter->must_set_up |= set_up;
    painter->planned = false;
}

bool painter_programmed_keys(const struct painter *painter)
{
    return painter->programmed_keys;
}

void painter_ring(struct painter *painter)
{
    painter->rings = true;
}

struct remote_screen *painter_screen(struct painter *painter)
{
    return &painter->screen;
}
