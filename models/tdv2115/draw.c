/*
 * Draws the TDV 2115's page into a frame. An attribute cell applies to all the cells after it,
 * across rows, up to the next attribute cell.
 */
#include <stdio.h>

#include "models/tdv2115/tdv2115.h"

/* The attributes, indexed by the top three bits of an attribute cell's 7-bit code. */
static const uint16_t renditions[8] = {
    [2] = ATTR_DIM, ATTR_BLINK, ATTR_REVERSE, ATTR_UNDERLINE, ATTR_INVISIBLE};

uint16_t tdv2115_draw_row(const struct tdv2115 *tdv, int row, uint16_t running, struct cell *cells)
{
    const uint16_t *stored = grid_read_row(&tdv->grid, row);
    const int32_t *options = tdv->model.options;
    bool has_cells = options[OPT_ATTRIBUTES] == ATTRIBUTES_CELLS;
    bool blanks_flagged = options[OPT_BLANK_FLAGGED] == BLANKING_AUTO
                              ? has_cells
                              : options[OPT_BLANK_FLAGGED] == BLANKING_ON;
    uint16_t inversion = options[OPT_INVERSE] ? ATTR_REVERSE : 0;

    for (int col = 0; col < COLS; col++) {
        struct cell *cell = &cells[col];
        uint8_t code = stored[col] & BITS_CODE;
        bool flagged = stored[col] & BIT_FLAG;

        if (!(stored[col] | running | inversion))
            continue;
        if (!flagged) {
            cell->attrs = tdv->video_off ? 0 : running;
        } else if (has_cells) {
            running = renditions[code >> 4];
            cell->code = code == ' ' ? u'␠' : code;
        } else {
            cell->attrs = ATTR_UNDERLINE;
        }
        if (!tdv->video_off && !(flagged && blanks_flagged) && !(cell->attrs & ATTR_INVISIBLE))
            cell->glyph = tdv2115_glyph(tdv, code);
        cell->attrs ^= inversion;
    }
    return running;
}

static void draw_rows(const struct tdv2115 *tdv, struct frame *frame)
{
    uint64_t basis = stamp_add(frame->basis, &tdv->video_off, sizeof tdv->video_off);
    uint16_t running = 0;

    for (int row = 0; row < ROWS; row++) {
        struct cell *cells =
            frame_renew_row(frame, row, grid_stamp_row(&tdv->grid, row, basis + running));

        if (cells)
            frame->origins[row].running = tdv2115_draw_row(tdv, row, running, cells);
        running = frame->origins[row].running;
    }
}

static uint32_t lit_lamps(const struct tdv2115 *tdv)
{
    uint32_t lamps = tdv->lamps;

    if (!tdv->offline)
        lamps |= tdv->model.modem & MODEM_DSR ? 1 << LAMP_ON_LINE : 1 << LAMP_WAIT;
    if (tdv->model.modem & MODEM_DCD)
        lamps |= 1 << LAMP_CARRIER;
    return lamps;
}

static void draw_notice(const struct tdv2115 *tdv, struct frame *frame)
{
    const char *notice = "";

    if (tdv->video_off)
        notice = "video off, until an ETX comes or a reset";
    else if (tdv->offline)
        notice = "off line; LINE (Shift-F6) connects";
    else if (!tdv->transmitting)
        notice = "not transmitting; press TRANS (Shift-F7)";
    else if (!tdv2115_can_receive(tdv))
        notice = "waiting for DSR; -o auto-dsr=on does without";
    else if (!tdv2115_can_send(tdv))
        notice = "waiting for CTS; -o auto-rfs=on does without";
    snprintf(frame->notice, sizeof frame->notice, "%s", notice);
    /* Being off line does not count as stalled, because typing still reaches the screen. */
    frame->stalled = tdv->video_off || (!tdv->offline && *notice);
    snprintf(frame->modes, sizeof frame->modes, "%s", tdv->offline ? "LOCAL" : "");
}

void tdv2115_draw(const struct model *model, struct frame *frame)
{
    const struct tdv2115 *tdv = (const struct tdv2115 *)model;

    draw_rows(tdv, frame);
    frame->cursor = (struct cursor){
        .row = tdv->row,
        .col = tdv->col,
        .visible = tdv2115_on_screen(tdv),
        .blinks = model->options[OPT_CURSOR_BLINK],
        .shape = model->options[OPT_CURSOR] ? CURSOR_UNDERLINE : CURSOR_BLOCK,
    };
    frame->lamps = lit_lamps(tdv);
    draw_notice(tdv, frame);
}
