/*
 * Reads the input as each capture format. Every event must be unchanged by formatting and parsing
 * it again. Input that is readable is also run through `decode` and `play --asciicast`.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "models/registry.h"
#include "src/capture/trace.h"
#include "src/cmd/dispatch.h"
#include "src/terminfo/catalog.h"
#include "tests/fuzz/fuzz.h"

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void check_round_trip(const struct event *event)
{
    struct buffer text = {0};
    struct event again = {0};

    trace_format(&text, event);
    struct lexer lexer = {.at = buffer_string(&text)};
    require(trace_parse(&lexer, &again));
    require(again.kind == event->kind && again.length == event->length);
    require(event->length == 0 || memcmp(again.bytes, event->bytes, event->length) == 0);
    require(memcmp(&again.action, &event->action, sizeof again.action) == 0);
    buffer_free(&text);
    lexer_free(&lexer);
}

/* A timing file is given the input itself as its typescript, so that its entries are reached. */
static struct capture *open_input(enum capture_format format)
{
    static int typescript;
    struct error error;

    lseek(STDIN_FILENO, 0, SEEK_SET);
    if (format != CAPTURE_TIMING)
        return capture_open(STDIN_FILENO, "input", format, &error);
    if (!typescript)
        typescript = open("/proc/self/fd/0", O_RDONLY);
    lseek(typescript, 0, SEEK_SET);
    return capture_open_timed((struct capture_file){STDIN_FILENO, "input"},
                              (struct capture_file){typescript, "typescript"}, &error);
}

static bool is_readable(enum capture_format format)
{
    struct event event;
    int64_t time = 0;

    struct capture *capture = open_input(format);
    if (!capture)
        return false;
    while (capture_next(capture, &event)) {
        require(event.time >= time && event.time <= CAPTURE_MAX_TIME);
        time = event.time;
        if (!event.name)
            check_round_trip(&event);
    }
    bool readable = !capture->failed;
    capture_close(capture);
    return readable;
}

static void run(const struct command *command, const struct model_type *type)
{
    struct arg flags[] = {
        {"model", type->name}, {"asciicast", "-"}, {"idle", "0.05"}, {"baud", "115200"}};

    lseek(STDIN_FILENO, 0, SEEK_SET);
    command->run(&(struct args){command->name, flags, COUNT(flags)});
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static size_t models;

    if (models == 0) {
        FILE *input = tmpfile();
        require(input && dup2(fileno(input), STDIN_FILENO) >= 0);
        fclose(input);
        require(freopen("/dev/null", "w", stdout));
        while (registry_at(models))
            models++;
    }
    require(ftruncate(STDIN_FILENO, 0) == 0 &&
            pwrite(STDIN_FILENO, data, size, 0) == (ssize_t)size);
    for (enum capture_format format = CAPTURE_RAW; format < CAPTURE_FORMATS; format++)
        is_readable(format);
    if (is_readable(CAPTURE_AUTO)) {
        run(&decode_command, registry_at(size % models));
        run(&play_command, registry_at(size % models));
    }
    catalog_forget();
    return 0;
}
