#include "src/replay/player.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/view/pager.h"

/* The shortest time between two updates. */
#define TICK (8 * MILLISECOND)
/* If the timer fires later than this, as after a suspend, the lost time is not made up. */
#define MAX_DELAY (100 * MILLISECOND)
/* In a window with no spare row for the bar, the bar is shown for this long after a key press. */
#define BAR_LINGER (2 * SECOND)

struct player {
    struct timeline *timeline;
    struct player_settings settings;
    struct loop *loop;
    struct view *view;
    struct watch *timer;
    struct scrollback scrollback;
    int64_t duration;
    int64_t clock;        /* the value of clock_now at the last update of the timeline */
    int64_t wake;         /* the value of clock_now at which the next update is due */
    int64_t bar_deadline; /* when BAR_LINGER runs out */
    bool bar_hidden;      /* the user has hidden the bar, even while paused or at the end */
    uint64_t bells;       /* counts the bells rung while playing, but not while seeking */
};

enum control { PAUSE, STEP, STEP_BACK, SKIP, SCALE_SPEED, NORMAL_SPEED, MOVE, JUMP, BAR, QUIT };

static const struct binding {
    uint32_t keys[3];
    enum control control;
    double amount; /* a factor for SCALE_SPEED, seconds for MOVE, a fraction for JUMP */
} bindings[] = {
    {{' ', 'p'}, PAUSE},
    {{'.', 's'}, STEP},
    {{','}, STEP_BACK},
    {{'n', STROKE_ENTER}, SKIP},
    {{'+', '='}, SCALE_SPEED, 2},
    {{'-', '_'}, SCALE_SPEED, 0.5},
    {{STROKE_BACKSPACE, ASCII_BS}, NORMAL_SPEED},
    {{STROKE_RIGHT, 'l'}, MOVE, 5},
    {{STROKE_LEFT, 'h'}, MOVE, -5},
    {{STROKE_PAGE_DOWN, 'L'}, MOVE, 60},
    {{STROKE_PAGE_UP, 'H'}, MOVE, -60},
    {{STROKE_HOME, 'g'}, JUMP, 0},
    {{STROKE_END, 'G'}, JUMP, 1},
    {{'b'}, BAR},
    {{'q', 'Q', ASCII_ETX}, QUIT},
};

static const char help[] = "Space            pause, or go on\n"
                           ".  ,             one step forward, or back\n"
                           "Enter            skip a pause\n"
                           "+  -  Backspace  twice, half, or the normal speed\n"
                           "Right  Left      5 seconds forward, or back\n"
                           "PageDown PageUp  a minute forward, or back\n"
                           "Home  End  0-9   to the start, the end, or that tenth\n"
                           "b                hide or show a bar that covers the screen\n"
                           "q                quit\n";

static bool at_end(const struct player *player)
{
    return !player->timeline->has_next;
}

static void append_time(char *text, size_t size, int64_t time)
{
    int64_t seconds = time / SECOND;

    if (seconds >= 3600)
        string_append(text, size, "%" PRId64 ":%02" PRId64, seconds / 3600, seconds / 60 % 60);
    else
        string_append(text, size, "%" PRId64, seconds / 60);
    string_append(text, size, ":%02" PRId64, seconds % 60);
}

static void show_state(struct player *player)
{
    const struct timeline *timeline = player->timeline;
    bool paused = player->settings.paused;
    char text[400] = "";

    string_append(text, sizeof text, at_end(player) ? "end " : paused ? "paused " : "playing ");
    append_time(text, sizeof text, timeline->time);
    string_append(text, sizeof text, "/");
    append_time(text, sizeof text, player->duration);
    if (player->settings.speed != 1)
        string_append(text, sizeof text, " x%.4g", player->settings.speed);
    if (paused && timeline->label[0])
        string_append(text, sizeof text, "  %s", timeline->label);
    else if (at_end(player))
        string_append(text, sizeof text, "  Space replays, q quits");
    else
        string_append(text, sizeof text, paused ? "  Space plays, . steps" : "  Space pauses");
    bool wanted = paused || at_end(player) || player->clock < player->bar_deadline;
    view_set_state(player->view, text, wanted && !player->bar_hidden);
}

/* Updates the display, and sets the timer for the next event or the next second in the bar. */
static void schedule(struct player *player)
{
    const struct timeline *timeline = player->timeline;
    int64_t due = timeline_due(timeline), second = (timeline->time / SECOND + 1) * SECOND;
    double wait = (double)(min_int64(due, second) - timeline->time) / player->settings.speed;

    player->wake = player->clock + (int64_t)ceil(fmax(wait, TICK));
    if (player->clock < player->bar_deadline && player->bar_deadline < player->wake)
        player->wake = player->bar_deadline;
    player->timer->deadline = player->settings.paused || at_end(player) ? NEVER : player->wake;
    show_state(player);
    view_invalidate(player->view);
    /* The file has become unreadable since it was measured. player_run returns the error. */
    if (timeline->source->capture->failed)
        loop_stop(player->loop, STATUS_USAGE);
    if (at_end(player) && player->settings.exits && !player->settings.paused)
        loop_stop(player->loop, STATUS_OK);
}

/* Advances the timeline by the real time since the last update, multiplied by the speed. */
static void catch_up(struct player *player)
{
    struct timeline *timeline = player->timeline;
    int64_t now = clock_now(), latest = player->wake + MAX_DELAY;
    double elapsed = (double)(min_int64(now, latest) - player->clock);
    uint64_t bells = timeline->source->model->bells;

    player->clock = now;
    if (player->settings.paused || at_end(player))
        return;
    timeline_seek(timeline, timeline->time + (int64_t)ceil(elapsed * player->settings.speed));
    player->bells += timeline->source->model->bells - bells;
}

static void tick(void *context, short revents)
{
    (void)revents;
    catch_up(context);
    schedule(context);
}

static void seek(struct player *player, double time)
{
    timeline_seek(player->timeline, (int64_t)fmax(time, 0));
}

static void run_control(struct player *player, struct binding binding)
{
    struct timeline *timeline = player->timeline;
    struct player_settings *settings = &player->settings;

    switch (binding.control) {
    case PAUSE:
        settings->paused = !settings->paused && !at_end(player);
        if (at_end(player))
            timeline_restart(timeline);
        break;
    case STEP:
    case STEP_BACK:
        settings->paused = true;
        (binding.control == STEP ? timeline_step : timeline_step_back)(timeline);
        break;
    case SKIP:
        if (!at_end(player))
            timeline_seek(timeline, timeline_due(timeline));
        break;
    case SCALE_SPEED:
        settings->speed =
            fmin(fmax(settings->speed * binding.amount, PLAYER_MIN_SPEED), PLAYER_MAX_SPEED);
        break;
    case NORMAL_SPEED:
        settings->speed = 1;
        break;
    case MOVE:
        seek(player, (double)timeline->time + binding.amount * SECOND);
        break;
    case JUMP:
        if (binding.amount == 0)
            timeline_restart(timeline);
        else
            seek(player, (double)player->duration * binding.amount);
        break;
    case BAR:
        player->bar_hidden = !player->bar_hidden;
        break;
    case QUIT:
        loop_stop(player->loop, STATUS_OK);
        break;
    }
}

static bool find_binding(uint32_t key, struct binding *binding)
{
    if (key >= '0' && key <= '9') {
        *binding = (struct binding){.control = JUMP, .amount = (key - '0') / 10.0};
        return true;
    }
    for (size_t i = 0; i < COUNT(bindings); i++) {
        *binding = bindings[i];
        for (size_t k = 0; k < COUNT(binding->keys) && binding->keys[k]; k++)
            if (binding->keys[k] == key)
                return true;
    }
    return false;
}

static bool intercept(void *context, struct keystroke stroke)
{
    struct player *player = context;
    struct binding binding;

    if (stroke.modifiers || !find_binding(stroke.code, &binding)) {
        view_notify(player->view,
                    "A replay: Space pauses, . and , step, Left and Right seek, q quits");
        return true;
    }
    catch_up(player);
    run_control(player, binding);
    player->clock = clock_now();
    player->bar_deadline = player->clock + BAR_LINGER;
    schedule(player);
    return true;
}

static void take_frame(void *context, struct frame *frame)
{
    const struct player *player = context;

    model_update_frame(player->timeline->source->model, frame);
    frame->bells = player->bells;
    if (!source_hint(player->timeline->source, frame->hint, sizeof frame->hint))
        frame->hint[0] = '\0';
}

static void set_option(void *context, struct action action)
{
    struct player *player = context;
    struct source *source = player->timeline->source;
    const struct model_option *option = &source->model->type->options[action.a];
    char value[OPTION_TEXT_SIZE];
    struct error error;

    option_format(option, action.b, value);
    char *setting = xasprintf("%s=%s", option->name, value);
    if (source_override(source, setting, &error))
        timeline_replay(player->timeline);
    free(setting);
    player->clock = clock_now();
    schedule(player);
}

static void fetch_scrollback(void *context)
{
    struct player *player = context;

    view_show_scrollback(player->view, &player->scrollback);
}

static void quit(void *context)
{
    run_control(context, (struct binding){.control = QUIT});
}

bool player_run(struct timeline *timeline, struct player_settings settings,
                const struct view_settings *view_settings, int *status, struct error *error)
{
    struct player player = {
        .timeline = timeline, .settings = settings, .scrollback.limit = SCROLLBACK_DEFAULT_ROWS};
    struct view_client client = {.context = &player,
                                 .take_frame = take_frame,
                                 .quit = quit,
                                 .intercept = intercept,
                                 .fetch_scrollback = fetch_scrollback,
                                 .set_option = set_option,
                                 .help = help};

    if (!view_check(view_settings, timeline->source->model->type, error))
        return false;
    player.duration = timeline_measure(timeline);
    if (!source_check(timeline->source, error))
        return false;
    player.loop = loop_new();
    player.timer = loop_watch(player.loop, tick, &player);
    player.view = view_open(view_settings, player.loop, client, error);
    if (!player.view) {
        loop_free(player.loop);
        return false;
    }
    timeline_keep_history(timeline, &player.scrollback);
    if (settings.start > 0)
        timeline_seek(timeline, settings.start);
    player.clock = clock_now();
    schedule(&player);
    *status = loop_run(player.loop);
    view_close(player.view, settings.exits);
    timeline_keep_history(timeline, NULL);
    scrollback_clear(&player.scrollback);
    loop_free(player.loop);
    return source_check(timeline->source, error);
}
