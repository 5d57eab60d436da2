/* A replay laid out in time. */
#include <criterion/criterion.h>

#include "src/replay/timeline.h"
#include "tests/support/shell.h"

static struct replay replay;
static struct playback playback;

static void start(const char *trace, struct pace pace)
{
    static char name[] = "trace", *operands[] = {name};
    static const struct args args = {.operands = operands, .operand_count = 1};

    file_write_text(name, trace);
    replay_open(&replay, &args, true);
    playback_start(&playback, &replay, pace);
}

static void stop(void)
{
    replay_close(&replay);
}

TestSuite(playback, .fini = stop);

Test(playback, the_models_clock_keeps_the_recorded_times_under_an_idle_cap)
{
    start("vintty-trace 1\nmodel ansi\n100 host \"a\"\n100.5 host \"b\"\n500 end\n",
          (struct pace){.idle = 2 * SECOND});
    cr_expect_eq(playback_measure(&playback), 4500 * MILLISECOND);
    playback_seek(&playback, SECOND);
    cr_expect_eq(replay.model->now, SECOND);
    cr_expect_eq(playback_due(&playback), 2 * SECOND);
    playback_seek(&playback, 2250 * MILLISECOND);
    cr_expect_eq(replay.model->now, 100250 * MILLISECOND);
    playback_seek(&playback, 60 * SECOND);
    cr_expect_eq(replay.model->now, 500 * SECOND);
    cr_expect_eq(playback_due(&playback), NEVER);
}

Test(playback, paced_bytes_hold_up_what_follows_only_while_the_line_is_busy)
{
    start("vintty-trace 1\nmodel ansi\n0 host \"abcd\"\n1 host \"ef\"\n20 host \"g\"\n20 end\n",
          (struct pace){.idle = NEVER, .byte = SECOND});
    playback_seek(&playback, 2999 * MILLISECOND);
    cr_expect_eq(playback.position, 2);
    playback_seek(&playback, 5 * SECOND);
    cr_expect_eq(playback.position, 5);
    playback_seek(&playback, 6 * SECOND);
    cr_expect_eq(playback_due(&playback), 24 * SECOND);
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

Test(playback, a_step_back_undoes_a_step_and_any_way_to_the_end_gives_one_screen)
{
    struct frame before = {0}, after = {0}, last = {0};
    struct buffer trace = {0};
    uint64_t seed = 3;

    make_session(&trace, &seed);
    start(buffer_string(&trace), (struct pace){.idle = NEVER, .byte = MILLISECOND});
    playback_seek(&playback, 150 * SECOND);
    model_take_frame(replay.model, &last);
    for (playback_restart(&playback); playback.has_next; playback_step(&playback)) {
        uint64_t position = playback.position;
        model_take_frame(replay.model, &before);
        playback_step(&playback);
        playback_step_back(&playback);
        model_take_frame(replay.model, &after);
        cr_assert(playback.position == position && frame_equal(&before, &after));
    }
    for (int i = 0; i < 20; i++)
        playback_seek(&playback, random_below(&seed, 150000) * MILLISECOND);
    playback_seek(&playback, 150 * SECOND);
    model_take_frame(replay.model, &after);
    cr_expect(frame_equal(&last, &after));

    frame_free(&before);
    frame_free(&after);
    frame_free(&last);
    buffer_free(&trace);
}
