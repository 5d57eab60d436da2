/*
 * Gives the model the host's bytes. A model that has much to draw takes them a little at a time:
 * the rest wait in `pending`, and the line is not read meanwhile, so the loop can serve the keys.
 * The trace holds bytes as and when the model took them, so it replays as the session looked.
 */
#include "src/session/state.h"

/* The work that the model may do before the loop has a turn, which is about 10 ms. */
enum { WORK_PER_TURN = 10000000 };

/* Gives the model bytes for one turn, and returns how many it took. */
static size_t feed(struct session *session, const uint8_t *bytes, size_t length)
{
    session->last_heard = clock_now();
    model_advance(session->model, session->last_heard - session->started);
    session_flush(session);
    length = model_receive_some(session->model, bytes, length, WORK_PER_TURN);
    if (session->recorder)
        recorder_host(session->recorder, session->model->now, bytes, length);
    advice_scan(session, bytes, length);
    return length;
}

static void feed_pending(struct session *session)
{
    struct buffer *pending = &session->pending;

    buffer_consume(pending, feed(session, pending->bytes, pending->length));
}

static void show(struct session *session, const uint8_t *bytes, size_t length)
{
    size_t taken = length > 0 && session->pending.length == 0 ? feed(session, bytes, length) : 0;

    if (taken < length)
        buffer_append(&session->pending, bytes + taken, length - taken);
}

void receive_data(struct session *session, const uint8_t *bytes, size_t length)
{
    size_t taken = length > 0 ? transfer_receive(session, bytes, length) : 0;

    if (taken == length)
        return;
    bytes += taken;
    length -= taken;
    session->last_bytes[0] = length > 1 ? bytes[length - 2] : session->last_bytes[1];
    session->last_bytes[1] = bytes[length - 1];
    bytes = newline_filter(&session->newlines, session->model, bytes, &length);
    show(session, bytes, length);
}

void session_receive(struct session *session, const uint8_t *bytes, size_t length)
{
    receive_data(session, bytes, length);
    while (session->pending.length > 0)
        feed_pending(session);
    session_update(session);
}

/*
 * While earlier bytes are pending or a transfer runs, a damaged byte is treated as ordinary data,
 * so that it does not overtake the bytes before it.
 */
void receive_action(struct session *session, struct action action)
{
    if (action.kind == ACTION_DAMAGED && (session->transfer.active || session->pending.length > 0))
        receive_data(session, &(uint8_t){(uint8_t)action.a}, 1);
    else
        keys_apply(session, action);
}

/*
 * Whether to echo `outgoing` locally. A block is not echoed, because its text is already on the
 * screen. Nor is raw output, whose framing bytes are not meant for the screen.
 */
static bool wants_echo(const struct session *session)
{
    if (!session->settings.local_echo || session->outgoing.length == 0)
        return false;
    struct model_host host = model_describe_host(session->model);
    return !host.block_mode && !host.raw_output;
}

void receive_echo(struct session *session)
{
    size_t length = wants_echo(session) ? session->outgoing.length : 0;
    const uint8_t *echo =
        length > 0 ? newline_echo(&session->newlines, session->outgoing.bytes, &length) : NULL;

    session_flush(session);
    show(session, echo, length);
}

/* One byte can call for a long reply, so the model waits while the host is taking earlier ones. */
int64_t receive_deadline(const struct session *session)
{
    return session->pending.length > 0 && !session_congested(session) ? 0 : NEVER;
}

void receive_step(struct session *session)
{
    if (receive_deadline(session) != NEVER)
        feed_pending(session);
}
