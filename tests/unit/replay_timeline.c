/* Tests the timeline: shortened pauses, pacing, seeking and stepping. */
#include <criterion/criterion.h>

#include "src/replay/timeline.h"
#include "tests/support/shell.h"

static struct source source;
static struct timeline timeline;

static void start(const char *trace, struct timeline_pace pace)
{
    struct source_settings settings = {.path = "trace", .rewindable = true};
    struct error error;

    file_write_text(settings.path, trace);
    cr_assert(source_open(&source, settings, &error), "%s", error.text);
    timeline_start(&timeline, &source, pace);
}

static void stop(void)
{
    source_close(&source);
}

TestSuite(timeline, .fini = stop);

Test(timeline, the_models_clock_keeps_the_recorded_times_under_an_idle_cap)
{
    start("vintty-trace 1\nmodel ansi\n100 host \"a\"\n100.5 host \"b\"\n500 end\n",
          (struct timeline_pace){.idle = 2 * SECOND});
    cr_expect_eq(timeline_measure(&timeline), 4500 * MILLISECOND);
    timeline_seek(&timeline, SECOND);
    cr_expect_eq(source.model->now, SECOND);
    cr_expect_eq(timeline_due(&timeline), 2 * SECOND);
    timeline_seek(&timeline, 2250 * MILLISECOND);
    cr_expect_eq(source.model->now, 100250 * MILLISECOND);
    timeline_seek(&timeline, 60 * SECOND);
    cr_expect_eq(source.model->now, 500 * SECOND);
    cr_expect_eq(timeline_due(&timeline), NEVER);
}

Test(timeline, paced_bytes_hold_up_what_follows_only_while_the_line_is_busy)
{
    start("vintty-trace 1\nmodel ansi\n0 host \"abcd\"\n1 host \"ef\"\n20 host \"g\"\n20 end\n",
          (struct timeline_pace){.idle = NEVER, .byte = SECOND});
    timeline_seek(&timeline, 2999 * MILLISECOND);
    cr_expect_eq(timeline.position, 2);
    timeline_seek(&timeline, 5 * SECOND);
    cr_expect_eq(timeline.position, 5);
    timeline_seek(&timeline, 6 * SECOND);
    cr_expect_eq(timeline_due(&timeline), 24 * SECOND);
}

static void make_session(struct buffer *trace, uint64_t *seed)
{
    static const char *const events[] = {"host \"some text\\r\\n\"",
                                         "host \"\\eF\"",
                                         "host \"%%\"",
                                         "host \"\\eK\" 00 00",
                                         "type \"ab\"",
                                         "option mode=block",
                                         "key UP",
                                         "option mode=full"};

    buffer_printf(trace, "vintty-trace 1\nmodel cromemco3101\n");
    for (int second = 0; second < 150; second++)
        buffer_printf(trace, "%d %s\n", second, events[random_below(seed, COUNT(events))]);
}

Test(timeline, a_step_back_undoes_a_step_and_any_way_to_the_end_gives_one_screen)
{
    struct frame before = {0}, after = {0}, last = {0};
    struct buffer trace = {0};
    uint64_t seed = 3;

    make_session(&trace, &seed);
    start(buffer_string(&trace), (struct timeline_pace){.idle = NEVER, .byte = MILLISECOND});
    timeline_seek(&timeline, 150 * SECOND);
    model_take_frame(source.model, &last);
    for (timeline_restart(&timeline); timeline.has_next; timeline_step(&timeline)) {
        uint64_t position = timeline.position;
        model_take_frame(source.model, &before);
        timeline_step(&timeline);
        timeline_step_back(&timeline);
        model_take_frame(source.model, &after);
        cr_assert(timeline.position == position && frame_equal(&before, &after));
    }
    for (int i = 0; i < 20; i++)
        timeline_seek(&timeline, random_below(&seed, 150000) * MILLISECOND);
    timeline_seek(&timeline, 150 * SECOND);
    model_take_frame(source.model, &after);
    cr_expect(frame_equal(&last, &after));

    frame_free(&before);
    frame_free(&after);
    frame_free(&last);
    buffer_free(&trace);
}
