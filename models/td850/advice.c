/*
 * Tells the user why the terminal is waiting or ignoring input, and which option would help. The
 * real terminal had only its lamps for this.
 */
#include "models/td850/td850.h"

#include <stdio.h>

enum { CALL_LENGTH = 4 }; /* after EOT: two address characters, a function, and ENQ or SOH */

static bool is_printable_address(int32_t address)
{
    return ascii_printable((uint32_t)address >> 8) && ascii_printable((uint32_t)address & 0xff);
}

void td850_advice_sample(struct td850 *td, uint8_t code)
{
    struct td850_hints *hints = &td->hints;
    uint8_t function = (uint8_t)hints->watched;
    int32_t address = (int32_t)(hints->watched >> 8 & 0xffff);

    if (td850_option(td, TD850_LINK) == LINK_CHARACTER)
        return;
    if (code == ASCII_EOT) {
        hints->watching = CALL_LENGTH;
    } else if (hints->watching == 1 && (code == ASCII_ENQ || code == ASCII_SOH) &&
               function >= FUNCTION_POLL && function <= FUNCTION_GROUP &&
               is_printable_address(address)) {
        hints->watching = 0;
        hints->polled_as = address;
    } else {
        hints->watching = max_int(hints->watching - 1, 0);
        hints->bids |= code == ASCII_ENQ && td850_option(td, TD850_LINK) == LINK_BARE;
    }
    hints->watched = hints->watched << 8 | code;
}

bool td850_advise(const struct model *model, char *advice, size_t size)
{
    const struct td850_hints *hints = &((const struct td850 *)model)->hints;
    int32_t other = hints->other_address;

    if (hints->addressed && hints->polled_as == BLOCK_NO_ADDRESS)
        return false;
    if (hints->polled_as == model->options[TD850_ADDRESS])
        snprintf(advice, size, "the host polls; try -o link=polled");
    else if (hints->polled_as != BLOCK_NO_ADDRESS)
        snprintf(advice, size, "the host polls; try -o link=polled -o address=%c%c",
                 ADDRESS_CHARACTERS(hints->polled_as));
    else if (is_printable_address(other))
        snprintf(advice, size, "ignoring frames for station %c%c; try -o address=%c%c",
                 ADDRESS_CHARACTERS(other), ADDRESS_CHARACTERS(other));
    else if (hints->bids)
        snprintf(advice, size, "the host bids with ENQ; try -o link=point-to-point");
    else if (hints->unframed)
        snprintf(advice, size, "ignoring unframed text; try -o link=bare");
    else
        return false;
    return true;
}

static const char *awaited_in_xmt(const struct td850 *td)
{
    if (td->station.state == STATION_SENDING)
        return "locked until the host answers";
    if (td850_option(td, TD850_LINK) == LINK_POLLED)
        return "waiting for a poll";
    return "waiting for the host to grant the line";
}

/* Returns a description of what the terminal is waiting for, or NULL. */
static const char *awaited(const struct td850 *td)
{
    if (td->modem.held_length > 0)
        return "waiting for clear-to-send; -o clear-to-send=off does without";
    if (td->mode == TD850_XMT)
        return awaited_in_xmt(td);
    if (td->refused)
        return "the host has a message; RCV takes it";
    if (td->parser.state == PARSE_DISCARD)
        return "ignoring the rest of a message after ESC R";
    if (td->mode == TD850_LOCAL || td->hints.addressed || !td850_is_framed(td->model.options))
        return NULL;
    return td850_option(td, TD850_LINK) == LINK_POLLED ? "waiting for a poll or a select"
                                                       : "waiting for the host's ENQ";
}

/* Returns a notice that does not mean that the terminal is stalled, or NULL. */
static const char *remark(const struct td850 *td)
{
    if (td->keyboard.control)
        return "CTRL: waiting for the function's key";
    if (td->keyboard.refusal)
        return td->keyboard.refusal;
    return td->hints.unframed && td->hints.addressed ? "ignoring unframed text" : NULL;
}

static void add(struct frame *frame, const char *before, const char *text)
{
    if (text)
        string_append(frame->notice, sizeof frame->notice, "%s%s%s", *frame->notice ? "; " : "",
                      before, text);
}

void td850_advice_set_notice(const struct td850 *td, struct frame *frame)
{
    char advice[sizeof frame->notice];
    bool advises = td850_advise(&td->model, advice, sizeof advice);

    add(frame, "", advises && td->mode != TD850_XMT ? NULL : awaited(td));
    add(frame, "", advises ? advice : NULL);
    frame->stalled = *frame->notice != '\0';
    add(frame, "", remark(td));
    add(frame, "line error: ", td->hints.fault);
}
