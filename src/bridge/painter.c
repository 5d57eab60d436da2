/* Plans the difference between the far screen and a frame, and sees that it came out right. */
#include "src/bridge/painter.h"

#include <stdlib.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/bridge/layout.h"
#include "src/bridge/motion.h"
#include "src/bridge/probe.h"
#include "src/bridge/row.h"
#include "src/bridge/scroll.h"

/* A row that stays wrong is given up, or one frame could keep the line busy for ever. */
enum { MOST_ATTEMPTS = 4 };

struct painter {
    struct painter_target target;
    struct repertoire *repertoire;
    struct canvas canvas;
    bool richer_tried;

    struct slot *want;
    struct cursor cursor;
    uint64_t bells;
    bool rings, cursor_hidden;

    bool must_clear, must_set_up;
    bool planned, complete;
    int next_row; /* a slow line takes the rows in turn, so that none is starved */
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

static bool probe(struct repertoire *can, struct painter_target target)
{
    return probe_repertoire(can, target.terminal) &&
           (!target.or_else || probe_repertoire(can, target.or_else));
}

struct painter *painter_new(struct painter_target target, struct error *error)
{
    struct repertoire *can = repertoire_load(target.terminal, target.entry, target.speed, error);

    if (!can)
        return NULL;
    if (!probe(can, target)) {
        error_set(error,
                  "the bridge cannot clear the screen and place the cursor of a %s that is set "
                  "like this; leave out some -o%s",
                  target.terminal->type->name, target.entry ? " or --entry" : "");
        repertoire_free(can);
        return NULL;
    }
    struct painter *painter = xcalloc(1, sizeof *painter);

    *painter = (struct painter){.target = target, .repertoire = can, .complete = true};
    painter->want = xcalloc((size_t)can->rows * (size_t)can->cols, sizeof *painter->want);
    canvas_open(&painter->canvas, can, target.terminal);
    canvas_start(&painter->canvas, true);
    return painter;
}

void painter_free(struct painter *painter)
{
    if (!painter)
        return;
    canvas_close(&painter->canvas);
    repertoire_free(painter->repertoire);
    free(painter->want);
    free(painter);
}

/* Setting a terminal up for styles may be costly, so it waits until a program uses them. */
static void enrich(struct painter *painter, const struct frame *frame)
{
    struct repertoire *richer = painter->repertoire->richer;

    if (!richer || painter->richer_tried || !layout_has_styles(frame))
        return;
    painter->richer_tried = true;
    if (probe(richer, painter->target)) {
        painter->canvas.can = richer;
        canvas_start(&painter->canvas, true);
    }
}

void painter_show(struct painter *painter, const struct frame *frame)
{
    enrich(painter, frame);
    layout_page(painter->canvas.can, frame, painter->want);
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
        canvas_start(&painter->canvas, true);
    else if (painter->must_clear)
        canvas_do(&painter->canvas, CAP_CLEAR, 0, 0);
    painter->complete |= painter->must_clear;
    painter->must_clear = painter->must_set_up = false;
    /* Clearing again and again would leave a slow line showing only its first rows. */
    scroll_towards(&painter->canvas, painter->want, painter->complete);
    if (painter->complete)
        painter->next_row = 0;
    for (int row = 0; row < painter->canvas.can->rows; row++)
        painter->attempts[row] = 0;
    painter->planned = true;
}

/* Goes round the rows until all are right, or the budget is spent. */
static bool paint_rows(struct painter *painter, size_t budget)
{
    struct canvas *canvas = &painter->canvas;
    const int rows = canvas->can->rows;
    bool painted = false;

    for (int right = 0; right < rows; painter->next_row = (painter->next_row + 1) % rows) {
        int row = painter->next_row;
        const struct slot *want = &painter->want[row * canvas->can->cols];

        if (painter->attempts[row] == MOST_ATTEMPTS || row_is_right(canvas, row, want)) {
            right++;
            continue;
        }
        if (painted && canvas->out.length >= budget)
            return false;
        row_paint(canvas, row, want);
        painter->attempts[row]++;
        painted = true;
        right = 0;
    }
    return true;
}

static void show_cursor(struct painter *painter, bool visible)
{
    struct canvas *canvas = &painter->canvas;

    if (visible == painter->cursor_hidden && canvas->can->caps[CAP_CIVIS] &&
        canvas->can->caps[CAP_CNORM]) {
        canvas_do(canvas, visible ? CAP_CNORM : CAP_CIVIS, 0, 0);
        painter->cursor_hidden = !visible;
    }
}

bool painter_paint(struct painter *painter, size_t budget, struct buffer *bytes)
{
    struct canvas *canvas = &painter->canvas;

    if (!painter->planned)
        plan(painter);
    for (int pass = 0; pass < MOST_ATTEMPTS; pass++) {
        painter->complete = paint_rows(painter, budget);
        if (painter->complete)
            motion_go(canvas, painter->cursor.row, painter->cursor.col);
        if (canvas->out.length == 0 || canvas_check(canvas) || !painter->complete)
            break;
    }
    show_cursor(painter, painter->cursor.visible);
    if (painter->rings)
        canvas_do(canvas, CAP_BEL, 0, 0);
    painter->rings = false;
    canvas_flush(canvas, bytes);
    return painter->complete;
}

void painter_finish(struct painter *painter, struct buffer *bytes)
{
    show_cursor(painter, true);
    canvas_do(&painter->canvas, CAP_RMKX, 0, 0);
    canvas_flush(&painter->canvas, bytes);
}

void painter_doubt(struct painter *painter, int cells)
{
    struct canvas *canvas = &painter->canvas;
    const int page = canvas->can->rows * canvas->can->cols;
    const int from = canvas->row * canvas->can->cols + canvas->col;

    for (int i = 0; i < min_int(cells, page); i++)
        canvas->slots[(from + i) % page].code = CODE_DOUBTFUL;
    canvas->lost = canvas->can->caps[CAP_CUP] || canvas->can->caps[CAP_HOME];
    if (cells > 0)
        painter->planned = false;
}

void painter_forget(struct painter *painter, bool set_up)
{
    painter->must_clear = true;
    painter->must_set_up |= set_up;
    painter->planned = false;
}

void painter_ring(struct painter *painter)
{
    painter->rings = true;
}

struct canvas *painter_canvas(struct painter *painter)
{
    return &painter->canvas;
}
