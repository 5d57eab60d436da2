/*
 * The station's side of a half-duplex modem. With the clear-to-send option, RTS is on only while
 * the station has something to send, and that is held until the modem answers with CTS.
 */
#include <string.h>

#include "models/td850/td850.h"

static bool waits_for_cts(const struct td850 *td)
{
    return td850_option(td, TD850_CLEAR_TO_SEND) && td850_is_framed(td->model.options);
}

static void update_rts(struct td850 *td)
{
    bool off = waits_for_cts(td) && td->modem.held_length == 0;

    if (off != td->modem.rts_off)
        model_line_event(&td->model, off ? LINE_RTS_OFF : LINE_RTS_ON);
    td->modem.rts_off = off;
}

void td850_modem_discard(struct td850 *td)
{
    td->modem.held_length = 0;
    update_rts(td);
}

void td850_modem_release(struct td850 *td)
{
    struct td850_modem *modem = &td->modem;

    update_rts(td);
    if (modem->held_length > 0 && (!waits_for_cts(td) || (td->model.modem & MODEM_CTS))) {
        model_send(&td->model, modem->held, modem->held_length);
        td850_modem_discard(td);
    }
}

void td850_modem_send(struct td850 *td, const uint8_t *bytes, size_t length)
{
    struct td850_modem *modem = &td->modem;

    if (length <= sizeof modem->held - modem->held_length) {
        memcpy(modem->held + modem->held_length, bytes, length);
        modem->held_length += length;
    }
    td850_modem_release(td);
}
