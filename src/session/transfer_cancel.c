/*
 * Clears the line after a transfer that was cut short. The host's program is told to give up, and
 * the rest of its data, which would put the terminal into any mode at all, is thrown away.
 */
#include <string.h>

#include "src/base/fail.h"
#include "src/session/state.h"

/* An XMODEM-1K block. A receiver would take a request to cancel for part of an unfinished one. */
enum { LONGEST_BLOCK = 1029 };

/* The pause before the request, in which rx acknowledges its last block and flushes its input. */
#define PAUSE (100 * MILLISECOND)
/* The line is clear once the host has been silent for SILENCE, or after LONGEST_WAIT in all. */
#define SILENCE (500 * MILLISECOND)
#define LONGEST_WAIT (10 * SECOND)

static const char modem_request[] = "\030\030\030\030\030\030\030\030\b\b\b\b\b\b\b\b";
static const char kermit_request[] = "\003\003\003";

void cancel_send_request(struct session *session)
{
    const char *request = session->transfer.is_kermit ? kermit_request : modem_request;

    if (session->line->state == LINE_UP)
        session_write(session, (const uint8_t *)request, strlen(request));
}

static void enter(struct cancel *cancel, enum cancel_state state, int64_t wait)
{
    int64_t now = clock_now();

    if (cancel->state == CANCEL_NONE)
        cancel->limit = now + LONGEST_WAIT;
    cancel->state = state;
    cancel->due = min_int64(now + wait, cancel->limit);
}

void cancel_start(struct session *session)
{
    struct transfer *transfer = &session->transfer;

    if (transfer->sent <= transfer->received || line_unsent(session->line) > LONGEST_BLOCK)
        line_discard(session->line);
    transfer->stopped = true;
    enter(&transfer->cancel, CANCEL_SENDING, 0);
}

bool cancel_is_needed(const struct session *session)
{
    const struct transfer *transfer = &session->transfer;

    return transfer->program && transfer_program_status(transfer->program) > 0 &&
           transfer->received > transfer->sent + LONGEST_BLOCK && transfer->stop_at == NEVER;
}

/*
 * A program that exited by itself has told the host to cancel. If a signal killed the program, we
 * have to send that request.
 */
void cancel_after_failure(struct session *session)
{
    struct transfer *transfer = &session->transfer;

    if (transfer_program_status(transfer->program) > STATUS_SIGNAL)
        enter(&transfer->cancel, CANCEL_SENDING, 0);
    else
        enter(&transfer->cancel, CANCEL_LISTENING, SILENCE);
}

void cancel_receive(struct session *session, const uint8_t *bytes, size_t length)
{
    struct cancel *cancel = &session->transfer.cancel;

    for (size_t i = 0; i < length; i++) {
        bool is_text = ascii_printable(bytes[i]) || bytes[i] == ASCII_ESC || bytes[i] == ASCII_BEL;

        if (is_text && cancel->prompt_length < sizeof cancel->prompt)
            cancel->prompt[cancel->prompt_length++] = bytes[i];
        else
            cancel->prompt_length = 0;
    }
    if (cancel->state == CANCEL_LISTENING)
        enter(cancel, CANCEL_LISTENING, SILENCE);
}

static void finish(struct session *session)
{
    struct cancel *cancel = &session->transfer.cancel;

    transfer_stop(session);
    if (cancel->prompt_length > 0) {
        receive_data(session, (const uint8_t *)"\r\n", 2);
        receive_data(session, cancel->prompt, cancel->prompt_length);
    }
}

void cancel_step(struct session *session)
{
    struct cancel *cancel = &session->transfer.cancel;
    int64_t now = clock_now();

    if (now < cancel->due)
        return;
    bool idle = command_line_is_idle(session);

    if (now >= cancel->limit || (idle && cancel->state == CANCEL_LISTENING)) {
        finish(session);
    } else if (!idle) {
        enter(cancel, cancel->state, PAUSE);
    } else if (cancel->state == CANCEL_SENDING) {
        enter(cancel, CANCEL_PAUSING, PAUSE);
    } else {
        cancel_send_request(session);
        enter(cancel, CANCEL_LISTENING, SILENCE);
    }
}
