/*
 * Draws the DIDS-400's page into a frame, with notices that say why the terminal is not reacting.
 */
#include "models/dids400/dids400.h"

#include <stdio.h>

/* The code points that show an unused cell, and a stored US while CONTROL is down. */
enum { IDLE_MARK = 0x2cd, THREE_BARS = 0x2261 };
enum { LAMP_WAIT = 1 << 0, LAMP_ERROR = 1 << 1 };

static void draw_cell(struct cell *cell, uint8_t code, bool control)
{
    if (code == DIDS400_IDLE) {
        cell->code = IDLE_MARK;
        cell->flags = CELL_MARKED;
    } else if (code >= ' ') {
        cell->glyph = code;
    } else {
        cell->code = ascii_picture(code);
        if (control)
            cell->glyph = code == ASCII_US ? THREE_BARS : code | 0x60u;
    }
}

static const char *keyboard_notice(const struct dids400 *dids)
{
    if (dids->reply != DIDS400_REPLY_NONE)
        return "waiting for clear-to-send; -o clear-to-send=off does without";
    if (dids->wait)
        return dids->pending ? "waiting for a poll" : "locked until the host answers";
    return dids->lacks_end ? "nothing to send: press END after the message first" : NULL;
}

static void draw_notice(const struct dids400 *dids, struct frame *frame)
{
    const char *keyboard = keyboard_notice(dids);
    const int32_t address = dids->model.options[DIDS400_ADDRESS];
    const size_t size = sizeof frame->notice;

    frame->stalled = keyboard || dids400_only_foreign_messages(dids) || dids->unframed;
    if (keyboard)
        string_append(frame->notice, size, "%s%s", keyboard,
                      dids400_only_foreign_messages(dids) || dids->unframed ? "; " : "");
    if (dids400_only_foreign_messages(dids))
        string_append(frame->notice, size, "ignoring messages for address %02X (this is %02X)",
                      dids->foreign_address, address);
    else if (dids->unframed)
        string_append(frame->notice, size, "ignoring unframed bytes (a message starts 02 %02X)",
                      address);
    else if (!keyboard && dids->pending)
        string_append(frame->notice, size, "waiting for a poll");
}

void dids400_draw(const struct model *model, struct frame *frame)
{
    const struct dids400 *dids = (const struct dids400 *)model;
    bool blinks = model->options[DIDS400_CURSOR] == DIDS400_CURSOR_BLINKING;

    for (int row = 0; row < DIDS400_ROWS; row++) {
        const uint16_t *codes = grid_read_row(&dids->page, row);
        struct cell *cells = frame_renew_row(
            frame, row, grid_stamp_row(&dids->page, row, frame->basis + dids->control));

        for (int col = 0; cells && col < GRID_COLS; col++)
            draw_cell(&cells[col], (uint8_t)codes[col], dids->control);
    }
    frame->cursor = (struct cursor){dids->cursor / GRID_COLS, dids->cursor % GRID_COLS, true,
                                    blinks, blinks ? CURSOR_BLOCK : CURSOR_UNDERLINE};
    frame->lamps = (dids->wait ? LAMP_WAIT : 0) | (dids->error ? LAMP_ERROR : 0);
    snprintf(frame->modes, sizeof frame->modes, "%s %02X%s",
             model->options[DIDS400_MODE] == DIDS400_MODE_POLLING ? "POLLING" : "ENQUIRY",
             model->options[DIDS400_ADDRESS], dids->control ? "  CONTROL" : "");
    draw_notice(dids, frame);
}
