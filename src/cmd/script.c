/* `vintty script`. */
#include "src/base/textfile.h"
#include "src/cmd/dispatch.h"
#include "src/script/runner.h"

static const struct flag flags[] = {
    {"bytewise", 0, NULL, "feed the bytes of `host` lines one at a time"},
    {NULL},
};

static int run(const struct args *args)
{
    const char *path = args->operands[0];
    struct buffer text = {0};
    struct error error;

    for (const struct flag *flag = session_flags; flag->name; flag++)
        if (args_has(args, flag->name) && !script_has_line(args))
            args_fail(args, flag->name, "it needs a line; name a host, or a command after --");
    if (!textfile_read(path, &text, &error)) {
        buffer_free(&text);
        die(STATUS_USAGE, "%s", error.text);
    }
    struct script_settings settings = {path, args, stderr, args_has(args, "bytewise")};
    int status = script_run(buffer_string(&text), settings);
    buffer_free(&text);
    return status;
}

const struct command script_command = {
    .name = "script",
    .usage = "FILE [-m MODEL] [LINE]",
    .summary = "Run a script, with or without a host",
    .flags = {model_flags, line_flags, session_flags, flags},
    .min_operands = 1,
    .max_operands = 1,
    .takes_program = true,
    .takes_profile = true,
    .run = run,
};
