/*
 * A replay laid out in time. The model's clock follows the recorded times and never the played
 * ones, so that no pace or speed can change what the screen comes to.
 */
#include "src/replay/timeline.h"

#include <stdio.h>

#include "src/capture/trace.h"

/* A step back finds its bearings from this far back. No step is as long as half of it. */
enum { STEP_LIMIT = 4096, STEP_BACK_REACH = 4 * STEP_LIMIT };

/* So long into a pause, a timer that keeps setting itself is no longer worth a frame each time. */
#define TIMER_REACH (60 * SECOND)

static int64_t earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static int64_t later(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static size_t host_length(const struct event *event)
{
    return event->kind == EVENT_HOST ? event->length : 0;
}

static void fetch(struct playback *playback)
{
    struct event *next = &playback->next;
    struct slot last = playback->played = playback->slot;

    do
        playback->has_next = replay_next(playback->replay, next);
    while (playback->has_next &&
           (next->kind == EVENT_SENT || (next->kind == EVENT_HOST && next->length == 0)));
    if (!playback->has_next)
        return;
    int64_t pause = earlier(next->time - last.recorded, playback->pace.idle);
    int64_t start = later(last.start + pause, last.end);
    playback->slot =
        (struct slot){next->time, start, start + (int64_t)host_length(next) * playback->pace.byte};
}

void playback_start(struct playback *playback, struct replay *replay, struct pace pace)
{
    *playback = (struct playback){.replay = replay, .pace = pace};
    fetch(playback);
}

void playback_restart(struct playback *playback)
{
    replay_rewind(playback->replay);
    playback_start(playback, playback->replay, playback->pace);
}

int64_t playback_measure(struct playback *playback)
{
    while (playback->has_next)
        fetch(playback);
    int64_t duration = playback->slot.end;
    replay_check(playback->replay);
    playback_restart(playback);
    return duration;
}

/* When the next event, or all but the last `left` of its bytes, will have been played. */
static int64_t time_leaving(const struct playback *playback, size_t left)
{
    return playback->slot.end - (int64_t)left * playback->pace.byte;
}

static int64_t next_event_due(const struct playback *playback)
{
    size_t length = host_length(&playback->next);

    return time_leaving(playback, length ? length - 1 : 0);
}

/* Plays the next event, or up to `most` of its bytes. */
static void play(struct playback *playback, uint64_t most)
{
    struct event *next = &playback->next, part = *next;
    size_t left = host_length(next) > most ? next->length - (size_t)most : 0;

    part.length -= left;
    replay_apply(playback->replay, &part);
    playback->position += part.kind == EVENT_HOST ? part.length : 1;
    playback->time = later(playback->time, time_leaving(playback, left));
    if (left == 0) {
        fetch(playback);
    } else {
        next->bytes += part.length;
        next->length = left;
    }
}

int64_t playback_due(const struct playback *playback)
{
    const struct slot *played = &playback->played;
    int64_t deadline = playback->replay->model->deadline, due = next_event_due(playback);

    if (!playback->has_next)
        return NEVER;
    if (deadline <= earlier(playback->next.time, played->recorded + TIMER_REACH))
        due = earlier(due, played->start + deadline - played->recorded);
    return later(due, playback->time);
}

void playback_seek(struct playback *playback, int64_t time)
{
    const struct slot *played = &playback->played;

    if (time < playback->time)
        playback_restart(playback);
    playback->label[0] = '\0';
    while (playback->has_next && next_event_due(playback) <= time) {
        int64_t byte = playback->pace.byte, spare = time - next_event_due(playback);
        play(playback, byte ? (uint64_t)(spare / byte) + 1 : UINT64_MAX);
    }
    if (!playback->has_next)
        return;
    playback->time = time;
    model_advance(playback->replay->model,
                  earlier(playback->next.time, played->recorded + time - played->start));
}

static void note_meaning(void *context, enum code_kind kind, size_t lag, const char *meaning)
{
    struct playback *playback = context;

    (void)lag;
    if (kind == CODE_IGNORED && playback->label[0])
        return;
    snprintf(playback->label, sizeof playback->label, "%s%s",
             kind == CODE_UNKNOWN ? "unknown: " : "", meaning);
    playback->step_has_text = kind == CODE_TEXT;
    playback->step_done |= kind != CODE_TEXT && kind != CODE_IGNORED;
}

static bool step_goes_on(const struct playback *playback)
{
    const struct event *next = &playback->next;

    if (playback->step_done || !playback->has_next || next->kind != EVENT_HOST)
        return false;
    return !playback->step_has_text || (next->time == playback->replay->model->now &&
                                        ascii_printable(*next->bytes & ASCII_DEL));
}

static void step_host(struct playback *playback)
{
    struct model *model = playback->replay->model;
    size_t taken = 0;

    playback->step_done = playback->step_has_text = false;
    model->sink = (struct model_sink){.context = playback, .explain = note_meaning};
    do
        play(playback, 1);
    while (++taken < STEP_LIMIT && step_goes_on(playback));
    model->sink = (struct model_sink){0};
}

void playback_step(struct playback *playback)
{
    struct buffer text = {0};

    if (!playback->has_next)
        return;
    playback->label[0] = '\0';
    if (playback->next.kind == EVENT_HOST) {
        step_host(playback);
        return;
    }
    trace_format(&text, &playback->next);
    snprintf(playback->label, sizeof playback->label, "%s", buffer_string(&text));
    buffer_free(&text);
    play(playback, 1);
}

static void restart_at(struct playback *playback, uint64_t position)
{
    playback_restart(playback);
    while (playback->has_next && playback->position < position)
        play(playback, position - playback->position);
}

/* Only the model knows where codes begin, so this steps up to the present to learn of the last. */
void playback_step_back(struct playback *playback)
{
    uint64_t present = playback->position;
    uint64_t start = present > STEP_BACK_REACH ? present - STEP_BACK_REACH : 0, before = start;

    restart_at(playback, start);
    while (playback->has_next && playback->position < present) {
        before = start;
        start = playback->position;
        playback_step(playback);
    }
    restart_at(playback, before);
    if (before < start)
        playback_step(playback);
}
