/* Sends the DIDS-400's page from the cursor to a stored ETX, and explains what was sent. */
#include "models/dids400/dids400.h"

#include <stdio.h>

enum { FRAMING = 3 }; /* STX, the address and the terminator */
#define FRAME_TIME (16 * MILLISECOND)

/*
 * Copies the page from the cursor to the next ETX into `text`, moving the cursor, and returns the
 * length. A stored LF skips the rest of its row. If that skips every ETX, the real terminal would
 * send for ever; this function stops at the first cell that it reaches twice.
 */
static size_t read_page(struct dids400 *dids, uint8_t text[DIDS400_CELLS])
{
    bool seen[DIDS400_CELLS] = {false};
    size_t length = 0;

    while (!seen[dids->cursor]) {
        uint16_t *cell = grid_at(&dids->page, dids->cursor);

        seen[dids->cursor] = true;
        if (*cell == ASCII_ETX) {
            *cell = ASCII_NUL;
            dids400_right(dids);
            break;
        }
        text[length++] = (uint8_t)*cell;
        if (*cell == ASCII_LF)
            dids400_advance(dids);
        else
            dids400_right(dids);
    }
    return length;
}

void dids400_update_rts(struct dids400 *dids)
{
    bool off = dids->model.options[DIDS400_CLEAR_TO_SEND] && dids->reply == DIDS400_REPLY_NONE;

    if (off != dids->rts_off)
        model_line_event(&dids->model, off ? LINE_RTS_OFF : LINE_RTS_ON);
    dids->rts_off = off;
}

static void send_reply(struct dids400 *dids)
{
    const int32_t *options = dids->model.options;
    uint8_t block[DIDS400_CELLS + FRAMING] = {ASCII_STX, (uint8_t)options[DIDS400_ADDRESS]};
    size_t length = 2;

    if (dids->reply == DIDS400_REPLY_MESSAGE) {
        length += read_page(dids, block + length);
        if (options[DIDS400_FRAME_RESET])
            dids->cursor = 0;
    }
    block[length++] = dids400_terminator(options);
    if (options[DIDS400_PARITY] != DIDS400_PARITY_NONE)
        for (size_t i = 0; i < length; i++)
            block[i] = dids400_line_byte(options, block[i]);
    dids->reply = DIDS400_REPLY_NONE;
    dids->pending = false;
    model_send(&dids->model, block, length);
    dids400_update_rts(dids);
}

/*
 * Sends the waiting reply if it can. The hardware tests clear-to-send once in each display frame.
 */
void dids400_timeout(struct model *model)
{
    struct dids400 *dids = (struct dids400 *)model;

    if (dids->reply == DIDS400_REPLY_NONE)
        return;
    if (model->options[DIDS400_CLEAR_TO_SEND] && !(model->modem & MODEM_CTS))
        model->deadline = model->now + FRAME_TIME;
    else
        send_reply(dids);
}

void dids400_reply(struct dids400 *dids, enum dids400_reply reply)
{
    if (reply == DIDS400_REPLY_MESSAGE)
        dids->wait = true;
    dids->reply = reply;
    dids->receiver = DIDS400_HUNT;
    dids->error = dids->quoted = false;
    dids400_update_rts(dids);
    dids400_timeout(&dids->model);
}

size_t dids400_explain_sent(const struct model *model, const uint8_t *bytes, size_t length,
                            char *meaning, size_t size)
{
    size_t end = 2;

    if (length < FRAMING || (bytes[0] & 0x7f) != ASCII_STX)
        return 0;
    while (end < length && (bytes[end] & 0x7f) != dids400_terminator(model->options))
        if (++end >= DIDS400_CELLS + FRAMING)
            return 0;
    if (end == length)
        return 0;
    if (end == 2)
        snprintf(meaning, size, "%s from address %02X",
                 model->options[DIDS400_MODE] == DIDS400_MODE_POLLING ? "no business"
                                                                      : "empty message",
                 bytes[1] & DIDS400_ADDRESS_MASK);
    else
        snprintf(meaning, size, "message of %zu character%s from address %02X", end - 2,
                 end == 3 ? "" : "s", bytes[1] & DIDS400_ADDRESS_MASK);
    return end + 1;
}
