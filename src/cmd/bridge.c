/* vintty bridge: be the host of a vintage terminal, real or emulated. */
#include "src/cmd/dispatch.h"

#include "src/base/fail.h"
#include "src/bridge/relay.h"
#include "src/cmd/line_flags.h"
#include "src/line/open.h"

struct host {
    const struct args *args;
    struct line_settings settings;
    struct loop *loop;
    struct painter_target target;
    struct line *line;
    struct relay *relay; /* NULL unless a terminal is connected */
    struct watch *hang_up_timer;
    bool takes_callers, finished;
};

static const struct flag bridge_flags[] = {
    {"entry", 0, "NAME", "the terminfo entry to paint with"},
    {NULL},
};

static void relay_sent(void *context, const uint8_t *bytes, size_t length)
{
    line_write(((struct host *)context)->line, bytes, length);
}

static size_t relay_unsent(void *context)
{
    return line_unsent(((struct host *)context)->line);
}

static void relay_finished(void *context)
{
    struct host *host = context;

    host->finished = true;
    host->hang_up_timer->deadline = 0;
}

static void end_call(struct host *host)
{
    relay_close(host->relay);
    host->relay = NULL;
    host->finished = false;
}

/* Once the program's last screen is sent, disconnects the caller or else ends the command. */
static void hang_up_if_finished(void *context, short revents)
{
    struct host *host = context;

    (void)revents;
    if (!host->finished || line_backlog(host->line) > 0)
        return;
    if (host->takes_callers)
        line_event(host->line, LINE_DTR_OFF);
    else
        loop_stop(host->loop, relay_program(host->relay)->status);
    end_call(host);
}

static void start_call(struct host *host)
{
    struct relay_link link = {host, relay_sent, relay_unsent, relay_finished};
    struct error error;

    host->relay = relay_open(&host->settings, host->target, host->loop, link, &error);
    if (!host->relay)
        args_exit(host->args, &error);
}

static void line_changed(void *context)
{
    struct host *host = context;
    const struct line *line = host->line;

    if (line->state == LINE_UP) {
        host->target.speed = line->speed;
        if (!host->relay)
            start_call(host);
        return;
    }
    end_call(host);
    if (host->takes_callers || line->retrying || line->status != STATUS_OK)
        warn_user("%s", line->note);
    if (line->state != LINE_WAITING && !line->retrying)
        loop_stop(host->loop, line->status);
}

static void line_gave_data(void *context, const uint8_t *bytes, size_t length)
{
    struct host *host = context;

    if (host->relay)
        relay_receive(host->relay, bytes, length);
}

/*
 * A break arrives as a damaged NUL. Any other damaged character is dropped, or in block mode
 * replaced by SUB.
 */
static void line_gave_action(void *context, struct action action)
{
    struct host *host = context;

    if (!host->relay || action.kind != ACTION_DAMAGED)
        return;
    if (action.a == ASCII_NUL)
        line_event(relay_program(host->relay), LINE_BREAK);
    else if (model_describe_host(host->target.terminal).block_mode)
        relay_receive(host->relay, (const uint8_t[]){ASCII_SUB}, 1);
}

static void line_drained(void *context)
{
    struct host *host = context;

    if (host->relay)
        relay_wake(host->relay);
    hang_up_if_finished(host, 0);
}

static struct line *open_line(struct host *host)
{
    struct line_sink sink = {host, line_gave_data, line_gave_action, line_changed, line_drained};
    struct error error;

    host->settings.hosting = true;
    if (!line_is_remote(&host->settings))
        host->settings.kind = LINE_STDIO;
    struct line *line = line_open(&host->settings, host->target.terminal, host->loop, sink, &error);

    if (!line)
        args_exit(host->args, &error);
    return line;
}

/*
 * The terminal is assumed to have its options set as vintty would set them for the bridge. It may
 * instead have its factory settings, so only codes that mean the same under both are used.
 */
static int run(const struct args *args)
{
    const struct model_type *type = args_model_type(args);
    struct model *bridge_setup = model_new(type), *factory_setup = model_new(type);

    model_suit_program(bridge_setup, true);
    args_apply_options(args, bridge_setup);
    args_apply_options(args, factory_setup);
    struct host host = {
        .args = args,
        .settings = line_flags_read(args),
        .target = {bridge_setup, factory_setup, args_value(args, "entry")},
        .takes_callers = args_has(args, "listen"),
    };
    struct error error;

    if (line_is_remote(&host.settings) && !relay_check(host.target, &error))
        args_exit(args, &error);
    host.loop = loop_new();
    host.hang_up_timer = loop_watch(host.loop, hang_up_if_finished, &host);
    loop_stop_on_signals(host.loop);
    host.line = open_line(&host);
    int status = loop_run(host.loop);

    end_call(&host);
    line_close(host.line);
    loop_free(host.loop);
    model_free(bridge_setup);
    model_free(factory_setup);
    return status;
}

const struct command bridge_command = {
    .name = "bridge",
    .usage = "-m MODEL [--serial DEVICE | --listen [ADDR:]PORT] [-- COMMAND...]",
    .summary = "Act as the host, and show a modern program on a vintage terminal",
    .flags = {model_flags, line_flags, bridge_flags},
    .takes_program = true,
    .takes_profile = true,
    .run = run,
};
