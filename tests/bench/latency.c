#include "tests/bench/latency.h"

#include <stdio.h>
#include <stdlib.h>

#include "src/base/fail.h"
#include "src/base/loop.h"
#include "tests/bench/process.h"

/* The pauses before each key. A process gets every third key, so its keys are 3 pauses apart. */
#define TYPING_PAUSE (11 * MILLISECOND)
#define BURST_PAUSE (MILLISECOND / 2)

/* The model that is measured through the bridge and in an attached window. */
#define SAMPLE_MODEL "tdv2115"

enum { KEYS = 101, INTERRUPTS = 3 };
enum program { VINTTY, PEER_TMUX, PEER_SCREEN, PROGRAMS };

/* Types at the processes in turn, so that all see the same load. The medians are microseconds. */
static void time_echoes(const struct process processes[PROGRAMS], int64_t pause,
                        double medians[PROGRAMS])
{
    static const char keys[] = "%&"; /* no drawing code holds either */
    double times[PROGRAMS][KEYS];

    for (size_t key = 0; key < KEYS; key++)
        for (size_t i = 0; i < PROGRAMS; i++) {
            process_read(processes[i], NO_BYTE, pause);
            int64_t start = clock_now();
            process_type(processes[i], keys[key % 2]);
            if (!process_read(processes[i], keys[key % 2], 10 * SECOND))
                die(STATUS_BROKEN, "a command under test did not echo a key");
            times[i][key] = seconds_since(start) * 1e6;
        }
    for (size_t i = 0; i < PROGRAMS; i++)
        medians[i] = median(times[i], KEYS);
}

/* Prints the first columns of a row, for vintty with `arguments`. */
static void print_echoes(const char *label, const char *arguments)
{
    const struct process processes[PROGRAMS] = {process_start("$VINTTY %s", arguments),
                                                process_start(TMUX "cat"),
                                                process_start("screen -c /dev/null cat")};
    double typing[PROGRAMS], burst[PROGRAMS];

    for (size_t i = 0; i < PROGRAMS; i++)
        process_read(processes[i], NO_BYTE, 200 * MILLISECOND);
    time_echoes(processes, TYPING_PAUSE, typing);
    time_echoes(processes, BURST_PAUSE, burst);
    process_stop(processes[VINTTY]);
    for (size_t i = PEER_TMUX; i < PROGRAMS; i++) {
        process_type(processes[i], ASCII_ETX);
        process_finish(processes[i]);
    }
    printf("%-13s %7.0f %7.2f %9.2f %9.0f %7.2f", label, typing[VINTTY],
           typing[VINTTY] / typing[PEER_TMUX], typing[VINTTY] / typing[PEER_SCREEN], burst[VINTTY],
           burst[VINTTY] / burst[PEER_TMUX]);
}

/* A block-mode terminal can interrupt only through the bridge. */
static double time_interrupt(const struct model *model)
{
    double times[INTERRUPTS];

    for (size_t run = 0; run < INTERRUPTS; run++) {
        struct process process =
            process_start("$VINTTY -m %s %s -- yes 'a flood of text'", model->type->name,
                          model_describe_host(model).block_mode ? "--bridge" : "");

        process_read(process, NO_BYTE, 300 * MILLISECOND);
        int64_t start = clock_now();
        process_type(process, ASCII_ETX);
        process_finish(process);
        times[run] = seconds_since(start) * 1e3;
    }
    return median(times, INTERRUPTS);
}

static void measure_model(const struct model *model)
{
    char *arguments = xasprintf("-m %s -- cat", model->type->name);

    print_echoes(model->type->name, arguments);
    printf(" %10.1f\n", time_interrupt(model));
    free(arguments);
}

static void stop_session(void)
{
    die_cleanup(NULL);
    process_time("$VINTTY stop echo");
}

void latency_measure(const struct model *modern, struct model *const *models, size_t count)
{
    puts("\nThe time of an echo, at a person's pace and in a burst, over its peers' (less is "
         "better)\n"
         "              echo us  / tmux  / screen  burst us  / tmux  Ctrl-C ms");
    measure_model(modern);
    for (size_t i = 0; i < count; i++)
        measure_model(models[i]);
    print_echoes("bridged", "-m " SAMPLE_MODEL " --bridge -- cat");
    putchar('\n');

    setenv("VINTTY_DIR", "sessions", 1);
    setenv("XDG_STATE_HOME", "state", 1);
    process_time("$VINTTY serve echo -m " SAMPLE_MODEL " -- cat");
    die_cleanup(stop_session);
    print_echoes("attached", "attach echo");
    putchar('\n');
    stop_session();
}
