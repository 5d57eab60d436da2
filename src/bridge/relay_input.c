/* The relay's input: passes the vintage terminal's keys and blocks to the program. */
#include "src/bridge/block.h"
#include "src/bridge/relay_state.h"

/* The delay before replying to a block, so that its echo and the next prompt share a message. */
#define ANSWER_TIME (25 * MILLISECOND)
/* How long to wait for the rest of a key's sequence. */
#define KEY_TIME (30 * MILLISECOND)
/* How long to wait for a block that the terminal was made to send. */
#define BLOCK_TIMEOUT SECOND

static void redraw_if_asked(struct relay *relay)
{
    if (!relay->keys.redraw || relay->closing)
        return;
    painter_forget(relay->painter, relay->keys.set_up);
    relay->keys.redraw = relay->keys.set_up = relay->complete = false;
}

void relay_act(struct relay *relay, struct action action)
{
    keys_act(&relay->keys, action);
    if (relay->keys.redraw)
        relay_wake(relay);
}

void relay_enter(struct relay *relay, const uint8_t *text, size_t length)
{
    struct buffer keys = {0};

    block_to_keys((struct typing){text, length}, &keys);
    for (size_t i = 0; i < keys.length; i++)
        keys_type(&relay->keys, keys.bytes[i]);
    buffer_free(&keys);
}

/* Marks what typing has overwritten: `extent` cells from the cursor on, or all if that is -1. */
static void doubt(struct relay *relay, int extent)
{
    if (extent < 0)
        painter_forget(relay->painter, false);
    else
        painter_doubt(relay->painter, extent);
}

void relay_expect_block(struct relay *relay, int extent)
{
    doubt(relay, relay->complete && !relay->driver->busy && relay->text.length == 0 ? extent : -1);
    relay->expects_block = true;
    relay->expect_until = max_int64(clock_now(), relay->line_free_at) + BLOCK_TIMEOUT;
    relay->complete = false;
    relay_wake(relay);
}

/* Schedules the reply to a block. */
static void answer_block(struct relay *relay)
{
    relay->expects_block = false;
    relay->reread_until = NEVER;
    relay->complete = false;
    if (!relay->owes_message)
        relay->paint_at = clock_now() + ANSWER_TIME;
    relay->owes_message = true;
}

static void refuse_block(struct relay *relay)
{
    doubt(relay, -1);
    painter_ring(relay->painter);
    answer_block(relay);
}

static void take_typing(struct relay *relay, const uint8_t *block, size_t length, bool local)
{
    const struct remote_screen *screen = painter_screen(relay->painter);
    struct typing typing = block_find_typing(screen, block, length);

    if (typing.is_output) {
        refuse_block(relay);
        return;
    }
    relay_enter(relay, typing.text, typing.length);
    doubt(relay,
          typing.in_place && local ? screen->caps->cols - screen->col + (int)typing.length : -1);
    answer_block(relay);
}

static void take_first_block(struct relay *relay, bool local)
{
    take_typing(relay, (const uint8_t *)buffer_string(&relay->first_block),
                relay->first_block.length, local);
}

/*
 * Handles a block that arrives during a reread. Returns false if it is a new block, not the reply.
 */
static bool take_reread(struct relay *relay, const uint8_t *block, size_t length)
{
    const struct remote_screen *screen = painter_screen(relay->painter);
    bool answers = block_is_answer(screen, &relay->first_block, block, length);

    if (answers && block_ran_on(screen, block, length))
        take_typing(relay, block, length, true);
    else
        take_first_block(relay, answers && length == relay->first_block.length + 1);
    return answers;
}

static void take_block(struct relay *relay, const uint8_t *block, size_t length)
{
    if (relay->reread_until != NEVER && take_reread(relay, block, length))
        return;
    struct remote_screen *screen = painter_screen(relay->painter);
    struct typing typing = block_find_typing(screen, block, length);
    /*
     * If the block was sent while we were painting, the terminal's cursor could have been anywhere,
     * and the block may hold a piece of our own output.
     */
    bool collided = !relay->owes_message && (!relay->complete || relay->text.length > 0 ||
                                             clock_now() < relay->line_free_at - SLICE_TIME / 4);

    if (block_interrupts(typing)) {
        take_typing(relay, block, length, !collided);
        return;
    }
    if (collided && (!typing.in_place || screen->col == 0)) {
        refuse_block(relay);
    } else if (typing.may_be_tail && !relay->owes_message && !collided && block_ask_again(screen)) {
        remote_screen_flush(screen, &relay->text);
        buffer_truncate(&relay->first_block, 0);
        buffer_append(&relay->first_block, block, length);
        relay->reread_until =
            clock_now() + BLOCK_TIMEOUT + relay_line_time(relay, relay->text.length);
    } else {
        take_typing(relay, block, length, !collided);
    }
}

void relay_input_take(void *context, const uint8_t *text, size_t length)
{
    struct relay *relay = context;

    if (relay->closing)
        return;
    if (relay->expects_block) {
        answer_block(relay);
        return;
    }
    if (relay->block_mode) {
        take_block(relay, text, length);
        return;
    }
    keys_receive(&relay->keys, text, length);
    relay->flush_keys_at =
        relay->keys.held_length ? clock_now() + KEY_TIME + relay_line_time(relay, 2) : NEVER;
}

void relay_receive(struct relay *relay, const uint8_t *bytes, size_t length)
{
    int64_t now = clock_now();

    if (relay->reread_until != NEVER)
        relay->reread_until = max_int64(relay->reread_until, now + BLOCK_TIMEOUT);
    /*
     * Advance the driver's clock, but not to its deadline: the reply may have arrived in time and
     * waited while we were busy.
     */
    driver_advance(relay->driver, min_int64(now - relay->started, relay->driver->deadline - 1));
    driver_receive(relay->driver, bytes, length);
    relay_wake(relay);
}

void relay_input_advance(struct relay *relay, int64_t now)
{
    if (now >= relay->flush_keys_at) {
        relay->flush_keys_at = NEVER;
        keys_flush(&relay->keys);
    }
    if (now >= relay->reread_until)
        take_first_block(relay, false);
    redraw_if_asked(relay);
}
