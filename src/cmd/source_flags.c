#include "src/cmd/source_flags.h"

#include <unistd.h>

#include "src/base/fail.h"

const struct flag source_flags[] = {
    {"input-format", 0, "FORMAT", "auto (the default), raw, trace, ttyrec or typescript",
     capture_format_names, CAPTURE_FORMATS},
    {NULL},
};

void args_open_source(const struct args *args, struct source *source, bool rewindable)
{
    struct source_settings settings = {.path = args->operand_count ? args->operands[0] : "-",
                                       .rewindable = rewindable};
    struct error error;

    settings.format = (enum capture_format)args_choice(args, "input-format", capture_format_names,
                                                       CAPTURE_FORMATS, CAPTURE_AUTO);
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
