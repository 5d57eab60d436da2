/* `vintty script`: reads the flags and the script's file, and runs the script. */
#include <stdlib.h>

#include "src/base/fail.h"
#include "src/base/textfile.h"
#include "src/cmd/dispatch.h"
#include "src/cmd/session_flags.h"
#include "src/script/script.h"

static const struct flag flags[] = {
    {"bytewise", 0, NULL, "feed the bytes of `host` lines one at a time"},
    {NULL},
};

static const char *const need_line[] = {"record", "aux", "transcript", "log", "local-echo"};

/* Whether the arguments name a host for the script to talk to. */
static bool has_line(const struct args *args)
{
    return args->program || line_flags_remote(args) || args_has(args, "bridge") ||
           args_has(args, "raw");
}

/* Returns every -o, in an array for the caller to free, and adds their number to `count`. */
static struct script_option *read_options(const struct args *args, size_t *count)
{
    struct script_option *options = xcalloc(args->flag_count + 1, sizeof *options);

    for (const struct arg *arg = NULL; (arg = args_next(args, "option", arg));)
        options[(*count)++] = (struct script_option){arg->value, arg->origin, arg->line};
    return options;
}

static int run(const struct args *args)
{
    struct script_settings settings = {.name = args->operands[0],
                                       .messages = stderr,
                                       .bytewise = args_has(args, "bytewise"),
                                       .implicit_lf = args_has(args, "implicit-lf"),
                                       .implicit_cr = args_has(args, "implicit-cr")};
    struct session_settings session;
    struct buffer text = {0};
    struct error error;

    for (size_t i = 0; i < COUNT(need_line); i++)
        if (args_has(args, need_line[i]) && !has_line(args))
            args_fail(args, need_line[i], "it needs a line; name a host, or a command after --");
    if (args_has(args, "model"))
        settings.type = args_model_type(args);
    if (has_line(args)) {
        session = session_flags_read(args);
        session_log_flags_read(args, &session);
        session.scrollback = 0; /* a script has no way to look at it */
        settings.session = &session;
    }
    if (!textfile_read(settings.name, &text, &error)) {
        buffer_free(&text);
        die(STATUS_USAGE, "%s", error.text);
    }
    struct script_option *options = read_options(args, &settings.option_count);

    settings.options = options;
    int status = script_run(buffer_string(&text), settings, &error);
    free(options);
    buffer_free(&text);
    if (status == SCRIPT_SETUP_FAILED)
        args_exit(args, &error);
    return status;
}

const struct command script_command = {
    .name = "script",
    .usage = "FILE [-m MODEL] [LINE]",
    .summary = "Run a script, with or without a host",
    .flags = {model_flags, line_flags, session_flags, session_log_flags, flags},
    .min_operands = 1,
    .max_operands = 1,
    .takes_program = true,
    .takes_profile = true,
    .run = run,
};
