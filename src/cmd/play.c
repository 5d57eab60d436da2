/* vintty play: replays a capture on screen, or writes it as an asciicast. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/cmd/dispatch.h"
#include "src/cmd/source_flags.h"
#include "src/cmd/view_flags.h"
#include "src/line/pace.h"
#include "src/replay/asciicast.h"
#include "src/replay/player.h"

enum { DEFAULT_BAUD = 9600, MAX_BAUD = 1000000 };

static const struct flag play_flags[] = {
    {"speed", 0, "FACTOR", "play this many times as fast"},
    {"idle", 0, "SECONDS", "shorten longer pauses to this"},
    {"baud", 0, "N", "pace the host's bytes; 0 for no pace (default 9600 if there are no times)"},
    {"start", 0, "SECONDS", "start at this time"},
    {"paused", 0, NULL, "wait for a key before playing"},
    {"exit", 0, NULL, "exit at the end, and leave the last screen showing"},
    {"asciicast", 0, "FILE", "write an asciicast v2 file instead; it needs no tty"},
    {NULL},
};

static double read_decimal(const struct args *args, const char *name, double min, double max,
                           double fallback)
{
    const char *text = args_value(args, name);
    char *end;

    if (!text)
        return fallback;
    double number = strtod(text, &end);
    if (end == text || *end || !(number >= min && number <= max))
        args_fail(args, name, "'%s' is not a number from %g to %.0f, such as 1.5", text, min, max);
    return number;
}

static int64_t read_seconds(const struct args *args, const char *name, int64_t fallback)
{
    if (!args_has(args, name))
        return fallback;
    return (int64_t)(read_decimal(args, name, 0, (double)CAPTURE_MAX_TIME / SECOND, 0) * SECOND);
}

static struct timeline_pace choose_pace(const struct args *args, const struct capture *capture)
{
    long baud = args_number(args, "baud", 0, MAX_BAUD, capture->timed ? 0 : DEFAULT_BAUD);

    return (struct timeline_pace){.idle = read_seconds(args, "idle", capture->idle_limit),
                                  .byte = character_time(baud)};
}

static void export_cast(const struct args *args, struct timeline *timeline,
                        struct player_settings settings)
{
    const char *path = args_value(args, "asciicast");
    size_t blocks = args_choice(args, "blocks", block_set_names, BLOCK_SETS, BLOCKS_DEFAULT);
    struct error error;

    if (!source_check_output(timeline->source, path, &error))
        args_exit(args, &error);
    if (source_can_rewind(timeline->source))
        timeline_measure(timeline);
    if (!source_check(timeline->source, &error))
        args_exit(args, &error);

    FILE *stream = output_open(path);
    if (settings.start > 0)
        timeline_seek(timeline, settings.start);
    asciicast_write(timeline, settings.speed, (enum block_set)blocks, stream);
    output_close(stream, path);
}

/* If the capture came on standard input, reopens that on /dev/tty so that keys can be read. */
static void reopen_stdin_on_tty(const struct args *args)
{
    if (isatty(STDIN_FILENO) || (args->operand_count && strcmp(args->operands[0], "-") != 0))
        return;
    int fd = open("/dev/tty", O_RDWR | O_CLOEXEC);
    if (fd >= 0) {
        dup2(fd, STDIN_FILENO);
        close(fd);
    }
}

static int play_on_screen(const struct args *args, struct timeline *timeline,
                          struct player_settings settings)
{
    struct view_settings view_settings = view_flags_read(args);
    struct error error;
    int status;

    reopen_stdin_on_tty(args);
    if (!player_run(timeline, settings, &view_settings, &status, &error))
        args_exit(args, &error);
    view_flags_free(&view_settings);
    return status;
}

static int play(const struct args *args)
{
    struct player_settings settings = {
        .speed = read_decimal(args, "speed", PLAYER_MIN_SPEED, PLAYER_MAX_SPEED, 1),
        .start = read_seconds(args, "start", 0),
        .paused = args_has(args, "paused"),
        .exits = args_has(args, "exit")};
    bool exports = args_has(args, "asciicast");
    struct source source;
    struct timeline timeline;
    struct error error;
    int status = STATUS_OK;

    args_open_source(args, &source, !exports);
    timeline_start(&timeline, &source, choose_pace(args, source.capture));
    if (exports)
        export_cast(args, &timeline, settings);
    else
        status = play_on_screen(args, &timeline, settings);
    if (!source_check(&source, &error))
        args_exit(args, &error);
    source_warn(&source);
    source_close(&source);
    return status;
}

const struct command play_command = {
    .name = "play",
    .usage = "[-m MODEL] [--speed FACTOR] [--idle SECONDS] [--asciicast FILE] FILE",
    .summary = "Replay a capture on screen, or export it for the web",
    .flags = {model_flags, play_flags, source_flags, view_flags},
    .max_operands = 1,
    .run = play,
};
