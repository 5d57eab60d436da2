#include "src/cmd/source_flags.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"

const struct flag source_flags[] = {
    {"input-format", 0, "FORMAT",
     "auto (the default), raw, trace, asciicast, timing, ttyrec or typescript",
     capture_format_names, CAPTURE_FORMATS},
    {"timing", 0, "FILE", "the timing file that script(1) wrote with the typescript"},
    {"implicit-lf", 0, NULL, "start a new line at each CR from the host"},
    {"implicit-cr", 0, NULL, "return the carriage at each LF from the host"},
    {NULL},
};

void args_open_source(const struct args *args, struct source *source, bool rewindable)
{
    struct source_settings settings = {.path = args->operand_count ? args->operands[0] : "-",
                                       .timing_path = args_value(args, "timing"),
                                       .rewindable = rewindable,
                                       .implicit_lf = args_has(args, "implicit-lf"),
                                       .implicit_cr = args_has(args, "implicit-cr")};
    struct error error;

    settings.format = (enum capture_format)args_choice(args, "input-format", capture_format_names,
                                                       CAPTURE_FORMATS, CAPTURE_AUTO);
    if (settings.timing_path && settings.format != CAPTURE_AUTO &&
        settings.format != CAPTURE_TYPESCRIPT)
        args_fail(args, "timing", "it goes with a typescript; leave out --input-format");
    if (args_has(args, "model"))
        settings.type = args_model_type(args);
    if (args->operand_count == 0 && isatty(STDIN_FILENO))
        die(STATUS_USAGE, "%s needs a capture: name a file, or pipe one in", args->command_name);
    if (!source_open(source, settings, &error))
        args_exit(args, &error);
    for (const struct arg *arg = NULL; (arg = args_next(args, "option", arg));)
        if (!source_override(source, arg->value, &error))
            arg_fail(arg, error.text);
}

FILE *output_open(const char *path)
{
    FILE *stream = strcmp(path, "-") == 0 ? stdout : fopen(path, "w");

    if (!stream)
        die(STATUS_BROKEN, "cannot write %s: %s", path, strerror(errno));
    return stream;
}

void output_close(FILE *stream, const char *path)
{
    bool is_stdout = stream == stdout;

    if (ferror(stream) || (is_stdout ? fflush(stream) : fclose(stream)) != 0)
        die(STATUS_BROKEN, "cannot write %s: %s", is_stdout ? "standard output" : path,
            strerror(errno));
}
