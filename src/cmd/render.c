/* vintty render: replays a capture and prints the final screen, or the whole transcript. */
#include <stdint.h>
#include <string.h>
#include <unistd.h>

#include "models/history.h"
#include "src/base/fail.h"
#include "src/cmd/dispatch.h"
#include "src/cmd/source_flags.h"
#include "src/export/export.h"

/* The most bytes from the terminal that are kept for the "sent" member of the JSON. */
enum { SENT_LIMIT = 4 << 20 };

struct sent_bytes {
    struct buffer bytes;
    bool truncated;
};

static const struct flag render_flags[] = {
    {"format", 0, "FORMAT",
     "text, ansi, json, png or sixel (default: by --output's ending, else text)",
     export_format_names, EXPORT_FORMATS},
    {"output", 0, "FILE", "write there instead of to standard output"},
    {"blocks", 0, "SET", "draw graphics with sextant, quadrant (default), half, braille or ascii",
     block_set_names, BLOCK_SETS},
    {"history", 0, NULL, "print the lines that left the screen, and then the last screen, as text"},
    {NULL},
};

static void keep_sent(void *context, const uint8_t *bytes, size_t length)
{
    struct sent_bytes *sent = context;
    size_t room = SENT_LIMIT - sent->bytes.length;

    sent->truncated |= length > room;
    buffer_append(&sent->bytes, bytes, min_size(length, room));
}

static struct export_settings choose_settings(const struct args *args, const char *output)
{
    struct export_settings settings = {
        .format = (enum export_format)args_choice(args, "format", export_format_names,
                                                  EXPORT_FORMATS, export_format_of(output)),
        .blocks = (enum block_set)args_choice(args, "blocks", block_set_names, BLOCK_SETS,
                                              BLOCKS_DEFAULT)};

    if (args_has(args, "history") && settings.format != EXPORT_TEXT)
        args_fail(args, "history", "a transcript is plain text; use --format text");
    if (settings.format == EXPORT_PNG && strcmp(output, "-") == 0 && isatty(STDOUT_FILENO))
        die(STATUS_USAGE, "a PNG would garble the terminal; use --output FILE, or a pipe");
    return settings;
}

static void replay(const struct args *args, struct source *source)
{
    struct event event;
    struct error error;

    while (source_next(source, &event))
        source_apply(source, &event);
    if (!source_check(source, &error))
        args_exit(args, &error);
}

static void print_screen(const struct args *args, struct source *source,
                         struct export_settings settings, const char *output)
{
    struct sent_bytes sent = {0};
    struct frame frame = {0};
    struct error error;

    if (settings.format == EXPORT_JSON) {
        source->model->sink = (struct model_sink){.context = &sent, .send = keep_sent};
        settings.sent = &sent.bytes;
    }
    replay(args, source);
    source->model->sink = (struct model_sink){0};
    model_take_frame(source->model, &frame);
    /* No session is running and no signal is caught, so it is safe to block on a slow pipe. */
    FILE *stream = output_open(output);
    bool exported = export_frame(&frame, settings, stream, &error);

    output_close(stream, output);
    if (!exported)
        die(STATUS_BROKEN, "%s", error.text);
    if (sent.truncated)
        warn_user("the terminal sent more than %d MiB, and \"sent\" holds only that much",
                  SENT_LIMIT >> 20);
    frame_free(&frame);
    buffer_free(&sent.bytes);
}

static void print_row(void *context, const char *text, size_t length)
{
    fwrite(text, 1, length, context);
    putc('\n', context);
}

static void print_history(const struct args *args, struct source *source, const char *output)
{
    FILE *stream = output_open(output);

    source->model->sink = (struct model_sink){.context = stream, .history = print_row};
    replay(args, source);
    history_flush(source->model);
    output_close(stream, output);
}

static int render(const struct args *args)
{
    const char *output = args_has(args, "output") ? args_value(args, "output") : "-";
    struct export_settings settings = choose_settings(args, output);
    struct source source;
    struct error error;

    args_open_source(args, &source, false);
    if (!source_check_output(&source, output, &error))
        args_exit(args, &error);
    if (args_has(args, "history"))
        print_history(args, &source, output);
    else
        print_screen(args, &source, settings, output);
    source_warn(&source);
    source_close(&source);
    return STATUS_OK;
}

const struct command render_command = {
    .name = "render",
    .usage = "[-m MODEL] [-o NAME=VALUE]... [--format FORMAT] [--output FILE] [FILE]",
    .summary = "Print the screen that a capture leaves",
    .flags = {model_flags, render_flags, source_flags},
    .max_operands = 1,
    .run = render,
};
