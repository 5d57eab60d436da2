/*
 * The program writes to the modern terminal as fast as it likes. Whenever the line is free, the
 * newest frame is painted, so a slow line skips frames and never falls behind.
 *
 *     program -> modern terminal -> painter -> driver -> link
 *     program <- modern terminal <- keys or blocks <- driver <- link
 */
#include "src/bridge/relay.h"

#include <stdlib.h>

#include "src/base/fail.h"
#include "src/bridge/block.h"
#include "src/bridge/keys.h"
#include "src/line/pace.h"
#include "src/line/pty.h"

/* The delay before painting new output, since a program's next write often follows at once. */
#define GATHER_TIME (2 * MILLISECOND)
/* The least time between two paints. */
#define FRAME_TIME (16 * MILLISECOND)
/* A paint stops after the row that takes it past this much of the line's time. */
#define SLICE_TIME (250 * MILLISECOND)
/* The delay before replying to a block, so that its echo and the next prompt share a message. */
#define ANSWER_TIME (25 * MILLISECOND)
/* How long to wait for the rest of a key's sequence. */
#define KEY_TIME (30 * MILLISECOND)
/* How long to wait for a block that the terminal was made to send. */
#define BLOCK_TIMEOUT SECOND
/* How long to keep trying, after the program ends, if the terminal refuses the last screen. */
#define EXIT_LINGER (10 * SECOND)

/* Painting waits while the link has more than this many bytes unsent. */
enum { TOLERATED_BACKLOG = 64 };

struct relay {
    struct relay_link link;
    struct watch *timer;
    long speed;
    bool block_mode;
    int64_t started;

    struct line *program;
    struct model *modern;
    struct frame frame, previous;
    bool changed;  /* the modern terminal has had output since `frame` was taken */
    bool complete; /* all of `frame` has been painted */
    bool frozen, closing, finished;
    void (*history)(void *context, const char *text, size_t length);
    void *history_context;

    struct painter *painter;
    struct driver *driver;
    struct buffer text; /* painted, and not yet taken by the driver */
    bool owes_message;  /* a block awaits a reply, even an empty one, to unlock the keyboard */
    int64_t paint_at, line_free_at, give_up_at;
    int64_t backoff; /* how long to wait before checking a backlog again */

    struct keys keys;
    int64_t flush_keys_at;
    struct buffer first_block; /* kept while the terminal is asked to send it again */
    int64_t reread_until;
    bool expects_block; /* see relay_expect_block; painting waits for it until `expect_until` */
    int64_t expect_until;
};

static int64_t line_time(const struct relay *relay, size_t characters)
{
    return (int64_t)characters * character_time(relay->speed);
}

void relay_wake(struct relay *relay)
{
    relay->timer->deadline = 0;
}

/* From the vintage terminal to the program. */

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
        relay->reread_until = clock_now() + BLOCK_TIMEOUT + line_time(relay, relay->text.length);
    } else {
        take_typing(relay, block, length, !collided);
    }
}

static void driver_delivered(void *context, const uint8_t *text, size_t length)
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
        relay->keys.held_length ? clock_now() + KEY_TIME + line_time(relay, 2) : NEVER;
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

static void modern_sent(void *context, const uint8_t *bytes, size_t length)
{
    line_write(((struct relay *)context)->program, bytes, length);
}

/* From the program to the vintage terminal. */

static void modern_scrolled(void *context, const char *text, size_t length)
{
    struct relay *relay = context;

    relay->history(relay->history_context, text, length);
}

void relay_keep_history(struct relay *relay,
                        void (*history)(void *context, const char *text, size_t length),
                        void *context)
{
    relay->history = history;
    relay->history_context = context;
    relay->modern->sink.history = history ? modern_scrolled : NULL;
}

static void program_wrote(void *context, const uint8_t *bytes, size_t length)
{
    struct relay *relay = context;

    model_receive(relay->modern, bytes, length);
    if (!relay->changed) {
        relay->paint_at = max_int64(relay->paint_at, clock_now() + GATHER_TIME);
        relay->changed = true;
        relay_wake(relay);
    }
}

static void program_changed(void *context)
{
    relay_wake(context);
}

static void driver_sent(void *context, const uint8_t *bytes, size_t length)
{
    struct relay *relay = context;

    relay->line_free_at = max_int64(relay->line_free_at, clock_now()) + line_time(relay, length);
    relay->link.send(relay->link.context, bytes, length);
}

static void show_newest_frame(struct relay *relay)
{
    const struct remote_screen *screen = painter_screen(relay->painter);
    struct frame spare = relay->previous;

    relay->previous = relay->frame;
    relay->frame = spare;
    relay->changed = false;
    model_take_frame(relay->modern, &relay->frame);
    if (relay->link.modes_changed &&
        (relay->frame.application_keypad != relay->previous.application_keypad ||
         relay->frame.bracketed_paste != relay->previous.bracketed_paste))
        relay->link.modes_changed(relay->link.context);
    /* A program that hides its cursor may leave it where there is no room to type. */
    if (relay->block_mode && !relay->frame.cursor.visible)
        relay->frame.cursor.col = 0;
    if (relay->previous.cells && frame_equal(&relay->frame, &relay->previous) &&
        relay->frame.bells == relay->previous.bells)
        return;
    /* Text that is half typed would remain on the new screen, so its cells are repainted. */
    if (relay->block_mode && relay->complete)
        painter_doubt(relay->painter, screen->caps->cols - screen->col);
    painter_show(relay->painter, &relay->frame);
    relay->complete = false;
}

/* The first frame is always wanted, because the terminal is set up along with it. */
static bool wants_newer_frame(const struct relay *relay)
{
    return relay->changed && (!relay->frozen || relay->owes_message || !relay->frame.cells);
}

static void paint(struct relay *relay, int64_t now)
{
    size_t budget = relay->driver->type->message_limit / 2;

    if (wants_newer_frame(relay))
        show_newest_frame(relay);
    if (relay->complete)
        return;
    if (relay->speed)
        budget = min_size(budget, (size_t)(SLICE_TIME / max_int64(1, line_time(relay, 1))));
    if (relay->block_mode)
        painter_doubt(relay->painter, 0);
    relay->complete = painter_paint(relay->painter, budget, &relay->text);
    if (relay->owes_message && relay->text.length == 0)
        driver_write(relay->driver, "", 0);
    relay->owes_message = false;
    relay->paint_at = now + FRAME_TIME;
}

/* Returns `now` if the line can take more output, and otherwise the time to check again. */
static int64_t line_ready_at(struct relay *relay, int64_t now)
{
    int64_t ready = max_int64(relay->paint_at, relay->line_free_at - FRAME_TIME);

    if (ready > now)
        return ready;
    if (relay->link.unsent(relay->link.context) <= TOLERATED_BACKLOG) {
        relay->backoff = 0;
        return now;
    }
    relay->backoff = min_int64(relay->backoff + FRAME_TIME / 4, SLICE_TIME);
    return now + relay->backoff;
}

static void finish(struct relay *relay)
{
    relay->finished = true;
    relay->link.finished(relay->link.context);
}

/* Takes one step towards updating the screen. Returns the time for the next step, or NEVER. */
static int64_t advance_output(struct relay *relay, int64_t now)
{
    if (relay->driver->busy) {
        if (relay->program->state == LINE_EXITED && relay->give_up_at == NEVER)
            relay->give_up_at = max_int64(now, relay->line_free_at) + EXIT_LINGER;
        if (now >= relay->give_up_at)
            finish(relay);
        return relay->give_up_at;
    }
    relay->give_up_at = NEVER;
    if (relay->text.length > 0) {
        size_t length = min_size(relay->text.length, relay->driver->type->message_limit);

        driver_write(relay->driver, relay->text.bytes, length);
        buffer_consume(&relay->text, length);
        return now;
    }
    if (relay->reread_until != NEVER)
        return NEVER;
    if (relay->expects_block && now < relay->expect_until)
        return relay->expect_until;
    if (wants_newer_frame(relay) || !relay->complete) {
        int64_t ready = line_ready_at(relay, now);

        if (ready > now)
            return ready;
        paint(relay, now);
    } else if (relay->closing) {
        finish(relay);
    } else if (relay->program->state == LINE_EXITED && !relay->changed) {
        painter_finish(relay->painter, &relay->text);
        relay->closing = true;
    } else {
        return NEVER;
    }
    return now;
}

static void step(void *context, short revents)
{
    struct relay *relay = context;
    int64_t now = clock_now(), next = now;

    (void)revents;
    if (relay->finished)
        return;
    driver_advance(relay->driver, now - relay->started);
    if (now >= relay->flush_keys_at) {
        relay->flush_keys_at = NEVER;
        keys_flush(&relay->keys);
    }
    if (now >= relay->reread_until)
        take_first_block(relay, false);
    redraw_if_asked(relay);
    while (next == now && !relay->finished)
        next = advance_output(relay, now);
    if (relay->driver->deadline != NEVER)
        next = min_int64(next, relay->started + relay->driver->deadline);
    relay->timer->deadline = min_int64(next, min_int64(relay->flush_keys_at, relay->reread_until));
}

/* Setting up. */

static struct painter *new_painter(struct painter_target target, struct error *error)
{
    const struct model_type *type = target.terminal->type;

    if (model_describe_host(target.terminal).block_mode && !type->driver) {
        error_set(error, "the bridge needs the %s in full duplex; leave out the -o for block mode",
                  type->name);
        return NULL;
    }
    return painter_new(target, error);
}

bool relay_check(struct painter_target target, struct error *error)
{
    struct painter *painter = new_painter(target, error);

    if (!painter)
        return false;
    painter_free(painter);
    return true;
}

static bool start_program(struct relay *relay, const struct line_settings *settings,
                          struct loop *loop, struct error *error)
{
    struct line_settings pty = settings_for(relay->modern);

    pty.program = settings->program;
    if (settings->term)
        pty.host.term = settings->term;
    relay->program = pty_open(
        &pty, loop, (struct line_sink){relay, program_wrote, NULL, program_changed}, error);
    relay->modern->sink = (struct model_sink){.context = relay, .send = modern_sent};
    return relay->program != NULL;
}

static void learn_keys(struct relay *relay, const struct line_settings *settings,
                       struct painter_target target)
{
    const struct caps *caps = painter_screen(relay->painter)->caps;

    relay->keys =
        (struct keys){relay->modern, caps->glyphs, line_backspace(settings, target.terminal)};
    if (relay->block_mode)
        return;
    keys_learn(&relay->keys, caps, target.terminal);
    if (target.or_else)
        keys_learn(&relay->keys, caps, target.or_else);
}

struct relay *relay_open(const struct line_settings *settings, struct painter_target target,
                         struct loop *loop, struct relay_link link, struct error *error)
{
    struct painter *painter = new_painter(target, error);

    if (!painter)
        return NULL;
    struct relay *relay = xcalloc(1, sizeof *relay);

    relay->link = link;
    relay->speed = target.speed;
    relay->block_mode = model_describe_host(target.terminal).block_mode;
    relay->give_up_at = relay->flush_keys_at = relay->reread_until = NEVER;
    relay->painter = painter;
    relay->modern = painter_new_source(target.terminal);
    learn_keys(relay, settings, target);
    relay->started = clock_now();
    relay->driver =
        driver_new(target.terminal, (struct driver_sink){relay, driver_sent, driver_delivered});
    relay->changed = true;
    relay->timer = loop_watch(loop, step, relay);
    if (!start_program(relay, settings, loop, error)) {
        relay_close(relay);
        return NULL;
    }
    relay_wake(relay);
    return relay;
}

void relay_close(struct relay *relay)
{
    if (!relay)
        return;
    loop_unwatch(relay->timer);
    line_close(relay->program);
    driver_free(relay->driver);
    painter_free(relay->painter);
    model_free(relay->modern);
    frame_free(&relay->frame);
    frame_free(&relay->previous);
    buffer_free(&relay->text);
    buffer_free(&relay->first_block);
    free(relay);
}

struct line *relay_program(const struct relay *relay)
{
    return relay->program;
}

const struct model *relay_modern(const struct relay *relay)
{
    return relay->modern;
}

const struct frame *relay_frame(const struct relay *relay)
{
    return &relay->frame;
}

bool relay_in_block_mode(const struct relay *relay)
{
    return relay->block_mode;
}

static bool is_sending(const struct relay *relay)
{
    return relay->text.length > 0 || relay->driver->busy ||
           relay->link.unsent(relay->link.context) > 0;
}

bool relay_is_setting_up(const struct relay *relay)
{
    return painter_programmed_keys(relay->painter) && is_sending(relay);
}

bool relay_is_idle(const struct relay *relay)
{
    return relay->complete && !relay->owes_message && relay->reread_until == NEVER &&
           !is_sending(relay);
}

void relay_freeze(struct relay *relay, bool frozen)
{
    if (relay->frozen && !frozen)
        relay_wake(relay);
    relay->frozen = frozen;
}
