/* Presents the bridge as a line, so that a session's own model can be the bridged terminal. */
#include "src/bridge/bridge.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/bridge/keyboard.h"
#include "src/line/pace.h"

/*
 * How often to check whether the program has read its input, and whether held keys can be released.
 */
#define POLL_INTERVAL (10 * MILLISECOND)
/* Keys are held for at most this long, plus the time that the line needs for HOLD_PAGES pages. */
#define HOLD_TIMEOUT (3 * SECOND)
enum { HOLD_PAGES = 4 };

struct bridge {
    struct line line;
    struct relay *relay;
    struct model *terminal; /* a copy of the model, with its options as they were at the start */
    struct keyboard keyboard;
    struct watch *timer;
    struct pace pace;
    struct buffer queue, passing; /* bytes for the terminal: waiting, and being delivered */
    bool finished, wrote;
};

static void relay_sent(void *context, const uint8_t *bytes, size_t length)
{
    struct bridge *bridge = context;

    buffer_append(&bridge->queue, bytes, length);
    bridge->timer->deadline = 0;
}

static size_t relay_unsent(void *context)
{
    return ((struct bridge *)context)->queue.length;
}

static void relay_changed(void *context)
{
    const struct line_sink *sink = &((struct bridge *)context)->line.sink;

    if (sink->changed)
        sink->changed(sink->context);
}

static void relay_finished(void *context)
{
    struct bridge *bridge = context;

    bridge->finished = true;
    bridge->timer->deadline = 0;
}

/*
 * Delivers as much of `queue` as pacing allows. The bytes are first moved to `passing`, because the
 * terminal may answer during the call, which can append to `queue`.
 */
static void pass_on(struct bridge *bridge)
{
    const struct line_sink *sink = &bridge->line.sink;
    int64_t now = clock_now();
    size_t length = min_size(bridge->queue.length, pace_allowance(&bridge->pace, now));

    buffer_truncate(&bridge->passing, 0);
    buffer_append(&bridge->passing, bridge->queue.bytes, length);
    buffer_consume(&bridge->queue, length);
    pace_spend(&bridge->pace, length);
    if (bridge->queue.length > 0)
        bridge->timer->deadline = pace_wait(&bridge->pace, now);
    else
        bridge->pace.behind = false;
    if (length == 0)
        return;
    keyboard_before_output(&bridge->keyboard);
    sink->data(sink->context, bridge->passing.bytes, length);
    keyboard_after_output(&bridge->keyboard);
}

static void step(void *context, short revents)
{
    struct bridge *bridge = context;
    struct line *line = &bridge->line;
    const struct line *program = relay_program(bridge->relay);

    (void)revents;
    if (bridge->queue.length > 0)
        pass_on(bridge);
    bool holds_keys = keyboard_release(&bridge->keyboard);

    if (bridge->finished && bridge->queue.length == 0 && line->state != LINE_EXITED) {
        line->state = LINE_EXITED;
        line->status = program->status;
        memcpy(line->note, program->note, sizeof line->note);
        relay_changed(bridge);
    } else if (holds_keys || (bridge->wrote && line_backlog(program) > 0)) {
        /* Poll until the program's backlog is empty, so that a file is sent no faster than read. */
        bridge->timer->deadline = min_int64(bridge->timer->deadline, clock_now() + POLL_INTERVAL);
    } else if (bridge->wrote) {
        bridge->wrote = false;
        if (line->sink.drained)
            line->sink.drained(line->sink.context);
    }
}

static void write_bytes(struct line *line, const uint8_t *bytes, size_t length)
{
    struct bridge *bridge = (struct bridge *)line;

    if (!bridge->keyboard.muted)
        relay_receive(bridge->relay, bytes, length);
    bridge->wrote = true;
    bridge->timer->deadline = 0;
}

static size_t backlog(const struct line *line)
{
    const struct bridge *bridge = (const struct bridge *)line;

    return line_backlog(relay_program(bridge->relay)) + bridge->keyboard.held.length;
}

static size_t in_flight(const struct line *line)
{
    const struct line *program = relay_program(((const struct bridge *)line)->relay);

    return line_unsent(program) - line_backlog(program);
}

static void event(struct line *line, enum line_event kind)
{
    line_event(relay_program(((struct bridge *)line)->relay), kind);
}

static void reconnect(struct line *line)
{
    (void)line;
}

static void close_bridge(struct line *line)
{
    struct bridge *bridge = (struct bridge *)line;

    loop_unwatch(bridge->timer);
    relay_close(bridge->relay);
    keyboard_free(&bridge->keyboard);
    model_free(bridge->terminal);
    buffer_free(&bridge->queue);
    buffer_free(&bridge->passing);
    free(bridge);
}

struct line *bridge_line_open(const struct line_settings *settings, const struct model *model,
                              struct loop *loop, struct line_sink sink, struct error *error)
{
    static const struct line_ops ops = {write_bytes, backlog,      event,
                                        reconnect,   close_bridge, in_flight};
    struct line_settings complete = *settings;
    long baud = settings->baud;

    if (!settings_apply_model(&complete, model, error))
        return NULL;
    struct bridge *bridge = xcalloc(1, sizeof *bridge);

    bridge->line = (struct line){.ops = &ops, .sink = sink, .state = LINE_UP, .speed = baud};
    bridge->terminal = model_clone(model);
    bridge->pace = pace_at(baud);
    bridge->timer = loop_watch(loop, step, bridge);
    bridge->relay = relay_open(
        settings, (struct painter_target){.terminal = bridge->terminal, .speed = baud}, loop,
        (struct relay_link){bridge, relay_sent, relay_unsent, relay_finished, relay_changed},
        error);
    if (!bridge->relay) {
        line_close(&bridge->line);
        return NULL;
    }
    bridge->keyboard = (struct keyboard){
        .terminal = model,
        .relay = bridge->relay,
        .hold_timeout =
            HOLD_TIMEOUT + character_time(baud) * HOLD_PAGES * model->rows * model->cols,
    };
    snprintf(bridge->line.name, sizeof bridge->line.name, "%s, bridged",
             relay_program(bridge->relay)->name);
    return &bridge->line;
}

void bridge_set_sink(struct line *line, struct bridge_sink sink)
{
    struct bridge *bridge = (struct bridge *)line;

    bridge->keyboard.apply = sink.apply;
    bridge->keyboard.context = sink.context;
    relay_keep_history(bridge->relay, sink.history, sink.context);
}

bool bridge_act(struct line *line, struct action action)
{
    struct bridge *bridge = (struct bridge *)line;

    bridge->wrote = true;
    bridge->timer->deadline = 0;
    return keyboard_act(&bridge->keyboard, action);
}

void bridge_amend_frame(const struct line *line, struct frame *frame)
{
    const struct bridge *bridge = (const struct bridge *)line;
    const struct frame *shown = relay_frame(bridge->relay);

    keyboard_amend_frame(&bridge->keyboard, frame);
    frame->application_keypad = frame->modern_keys && shown->application_keypad;
    frame->bracketed_paste = frame->modern_keys && shown->bracketed_paste;
}

void bridge_take_frame(const struct line *line, struct frame *frame)
{
    model_take_frame(relay_modern(((const struct bridge *)line)->relay), frame);
}
