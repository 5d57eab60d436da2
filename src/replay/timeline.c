/*
 * The model's clock always follows the recorded times, never the playing times, so the resulting
 * screen does not depend on the pace or the speed.
 */
#include "src/replay/timeline.h"

#include <stdio.h>

#include "src/capture/trace.h"

/*
 * A step takes at most STEP_LIMIT bytes. A step back looks for the boundaries of steps in the last
 * STEP_BACK_WINDOW bytes, which always hold several whole steps.
 */
enum { STEP_LIMIT = 4096, STEP_BACK_WINDOW = 4 * STEP_LIMIT };

/*
 * A model's timer causes a frame only in the first TIMER_FRAME_LIMIT of a pause. Otherwise a timer
 * that keeps restarting would produce frames throughout a pause of any length.
 */
#define TIMER_FRAME_LIMIT (60 * SECOND)

/*
 * timeline_measure gives the model this much of a capture, so that one which asks for too much work
 * is refused at once. The limit keeps the start of a very long capture quick.
 */
enum { TRIAL_LIMIT = 16 << 20 };

static size_t host_length(const struct event *event)
{
    return event->kind == EVENT_HOST ? event->length : 0;
}

/* Reads the next event that can affect the screen, and works out when it is to be played. */
static void read_next(struct timeline *timeline)
{
    struct event *next = &timeline->next;
    struct event_times last = timeline->played = timeline->times;

    do
        timeline->has_next = source_next(timeline->source, next);
    while (timeline->has_next &&
           (next->kind == EVENT_SENT || (next->kind == EVENT_HOST && next->length == 0)));
    if (!timeline->has_next)
        return;
    int64_t pause = min_int64(next->time - last.recorded, timeline->pace.idle);
    int64_t start = max_int64(last.start + pause, last.end);
    timeline->times = (struct event_times){
        next->time, start, start + (int64_t)host_length(next) * timeline->pace.byte};
}

void timeline_start(struct timeline *timeline, struct source *source, struct timeline_pace pace)
{
    *timeline = (struct timeline){.source = source, .pace = pace};
    /* The screen has the recorded window's size before anything is played. */
    for (read_next(timeline);
         timeline->has_next && timeline->next.optional && timeline->next.time == 0;
         read_next(timeline))
        source_apply(source, &timeline->next);
}

static void keep_row(void *context, const char *text, size_t length)
{
    scrollback_add(((struct timeline *)context)->scrollback, text, length);
}

void timeline_keep_history(struct timeline *timeline, struct scrollback *scrollback)
{
    timeline->scrollback = scrollback;
    timeline->source->model->sink =
        (struct model_sink){.context = timeline, .history = scrollback ? keep_row : NULL};
}

void timeline_restart(struct timeline *timeline)
{
    struct scrollback *scrollback = timeline->scrollback;

    timeline_keep_history(timeline, NULL);
    source_rewind(timeline->source);
    timeline_start(timeline, timeline->source, timeline->pace);
    timeline_keep_history(timeline, scrollback);
    if (scrollback)
        scrollback_clear(scrollback);
}

int64_t timeline_measure(struct timeline *timeline)
{
    for (; timeline->has_next; read_next(timeline))
        if (timeline->source->capture->input.offset <= TRIAL_LIMIT)
            source_apply(timeline->source, &timeline->next);
    int64_t duration = timeline->times.end;
    if (!timeline->source->capture->failed)
        timeline_restart(timeline);
    return duration;
}

/* Returns the time at which the next event will have been played, but for its last `left` bytes. */
static int64_t time_with_bytes_left(const struct timeline *timeline, size_t left)
{
    return timeline->times.end - (int64_t)left * timeline->pace.byte;
}

static int64_t next_event_due(const struct timeline *timeline)
{
    size_t length = host_length(&timeline->next);

    return time_with_bytes_left(timeline, length ? length - 1 : 0);
}

/* Plays the next event. Of an event from the host, it plays at most `max_bytes` bytes. */
static void play(struct timeline *timeline, uint64_t max_bytes)
{
    struct event *next = &timeline->next, part = *next;
    size_t left = host_length(next) > max_bytes ? next->length - (size_t)max_bytes : 0;

    part.length -= left;
    source_apply(timeline->source, &part);
    timeline->position += part.kind == EVENT_HOST ? part.length : 1;
    timeline->time = max_int64(timeline->time, time_with_bytes_left(timeline, left));
    if (left == 0) {
        read_next(timeline);
    } else {
        next->bytes += part.length;
        next->length = left;
    }
}

int64_t timeline_due(const struct timeline *timeline)
{
    const struct event_times *played = &timeline->played;
    int64_t deadline = timeline->source->model->deadline, due = next_event_due(timeline);

    if (!timeline->has_next)
        return NEVER;
    if (deadline <= min_int64(timeline->next.time, played->recorded + TIMER_FRAME_LIMIT))
        due = min_int64(due, played->start + deadline - played->recorded);
    return max_int64(due, timeline->time);
}

void timeline_seek(struct timeline *timeline, int64_t time)
{
    const struct event_times *played = &timeline->played;

    if (time < timeline->time)
        timeline_restart(timeline);
    timeline->label[0] = '\0';
    while (timeline->has_next && next_event_due(timeline) <= time) {
        int64_t byte = timeline->pace.byte, overdue = time - next_event_due(timeline);
        play(timeline, byte ? (uint64_t)(overdue / byte) + 1 : UINT64_MAX);
    }
    if (!timeline->has_next)
        return;
    timeline->time = time;
    model_advance(timeline->source->model,
                  min_int64(timeline->next.time, played->recorded + time - played->start));
}

static void note_meaning(void *context, enum code_kind kind, size_t lag, const char *meaning)
{
    struct timeline *timeline = context;

    (void)lag;
    if (kind == CODE_IGNORED && timeline->label[0])
        return;
    snprintf(timeline->label, sizeof timeline->label, "%s%s",
             kind == CODE_UNKNOWN ? "unknown: " : "", meaning);
    timeline->step_has_text = kind == CODE_TEXT;
    timeline->step_done |= kind != CODE_TEXT && kind != CODE_IGNORED;
}

static bool step_continues(const struct timeline *timeline)
{
    const struct event *next = &timeline->next;

    if (timeline->step_done || !timeline->has_next || next->kind != EVENT_HOST)
        return false;
    return !timeline->step_has_text || (next->time == timeline->source->model->now &&
                                        ascii_printable(*next->bytes & ASCII_DEL));
}

static void step_host(struct timeline *timeline)
{
    struct model *model = timeline->source->model;
    size_t taken = 0;

    timeline->step_done = timeline->step_has_text = false;
    model->sink.context = timeline;
    model->sink.explain = note_meaning;
    do
        play(timeline, 1);
    while (++taken < STEP_LIMIT && step_continues(timeline));
    model->sink.explain = NULL;
}

void timeline_step(struct timeline *timeline)
{
    struct buffer text = {0};

    if (!timeline->has_next)
        return;
    timeline->label[0] = '\0';
    if (timeline->next.kind == EVENT_HOST) {
        step_host(timeline);
        return;
    }
    trace_format(&text, &timeline->next);
    snprintf(timeline->label, sizeof timeline->label, "%s", buffer_string(&text));
    buffer_free(&text);
    play(timeline, 1);
}

static void restart_at(struct timeline *timeline, uint64_t position)
{
    timeline_restart(timeline);
    while (timeline->has_next && timeline->position < position)
        play(timeline, position - timeline->position);
}

void timeline_replay(struct timeline *timeline)
{
    int64_t time = timeline->time;

    restart_at(timeline, timeline->position);
    timeline->time = time;
}

/*
 * Only the model knows where a code begins. So this first steps forward to the current position to
 * find the last two boundaries, and then replays the step between them, which also sets `label`.
 */
void timeline_step_back(struct timeline *timeline)
{
    uint64_t present = timeline->position;
    uint64_t start = present > STEP_BACK_WINDOW ? present - STEP_BACK_WINDOW : 0, before = start;

    restart_at(timeline, start);
    while (timeline->has_next && timeline->position < present) {
        before = start;
        start = timeline->position;
        timeline_step(timeline);
    }
    restart_at(timeline, before);
    if (before < start)
        timeline_step(timeline);
}
