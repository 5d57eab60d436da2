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
#include "src/bridge/relay_state.h"
#include "src/line/pty.h"

/* The delay before painting new output, since a program's next write often follows at once. */
#define GATHER_TIME (2 * MILLISECOND)
/* The least time between two paints. */
#define FRAME_TIME (16 * MILLISECOND)
/* How long to keep trying, after the program ends, if the terminal refuses the last screen. */
#define EXIT_LINGER (10 * SECOND)

/* Painting waits while the link has more than this many bytes unsent. */
enum { TOLERATED_BACKLOG = 64 };

void relay_wake(struct relay *relay)
{
    relay->timer->deadline = 0;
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

    /* A lone character is probably the echo of a key, which nothing will follow. */
    bool is_echo = length == 1 && ascii_printable(bytes[0]) && !relay->block_mode;

    model_receive(relay->modern, bytes, length);
    if (!relay->changed) {
        if (!is_echo)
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

    relay->line_free_at =
        max_int64(relay->line_free_at, clock_now()) + relay_line_time(relay, length);
    relay->link.send(relay->link.context, bytes, length);
}

static void show_newest_frame(struct relay *relay)
{
    const struct remote_screen *screen = painter_screen(relay->painter);
    struct frame spare = relay->previous;

    relay->previous = relay->frame;
    relay->frame = spare;
    relay->changed = false;
    model_update_frame(relay->modern, &relay->frame);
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
        budget = min_size(budget, (size_t)(SLICE_TIME / max_int64(1, relay_line_time(relay, 1))));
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
    relay_input_advance(relay, now);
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
        driver_new(target.terminal, (struct driver_sink){relay, driver_sent, relay_input_take});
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
