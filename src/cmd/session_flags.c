/* The flags of the commands that open a session: run, serve and script. */
#include "src/cmd/session_flags.h"

#include "src/base/fail.h"
#include "src/server/log.h"

const struct flag session_flags[] = {
    {"bridge", 0, NULL, "run the command on a modern terminal, and translate"},
    {"raw", 0, NULL, "run the command on a transparent pty, as a simulator needs"},
    {"record", 0, "FILE", "write a trace of the session to a new file"},
    {"aux", 0, "FILE", "append the auxiliary port's output to a file"},
    {"transcript", 0, "FILE", "append the lines that leave the screen to a file"},
    {"scrollback", 0, "N", "keep this many lines that leave the screen (10000)"},
    {"implicit-lf", 0, NULL, "start a new line at each CR from the host"},
    {"implicit-cr", 0, NULL, "return the carriage at each LF from the host"},
    {"local-echo", 0, NULL, "show what is typed, for a host that does not echo"},
    {NULL},
};

const struct flag session_log_flags[] = {
    {"log", 0, "FILE", "the same as --transcript"},
    {NULL},
};

struct session_settings session_flags_read(const struct args *args)
{
    const struct arg *remote = line_flags_remote(args);
    const char *local = args_has(args, "raw") ? "raw" : "bridge";

    if (remote && args_has(args, local))
        args_fail(args, local, "it runs a local command, so it cannot go with another line");
    if (args_has(args, "raw") && args_has(args, "bridge"))
        args_fail(args, "raw", "it passes every byte unaltered; leave out this or --bridge");
    if (remote && args->program && args->program[0])
        args_fail(args, remote->name, "a terminal has one line; leave out this or the command");
    struct session_settings settings = {
        .line = line_flags_read(args),
        .bridge = args_has(args, "bridge"),
        .record_path = args_value(args, "record"),
        .aux_path = args_value(args, "aux"),
        .transcript_path = args_value(args, "transcript"),
        .transcript_setting = "transcript",
        .scrollback = (size_t)args_number(args, "scrollback", 0, SCROLLBACK_MAX_ROWS,
                                          SCROLLBACK_DEFAULT_ROWS),
        .implicit_lf = args_has(args, "implicit-lf"),
        .implicit_cr = args_has(args, "implicit-cr"),
        .local_echo = args_has(args, "local-echo"),
    };

    settings.line.raw = args_has(args, "raw");
    return settings;
}

bool session_log_is_from_profile(const struct args *args)
{
    const struct arg *last = NULL;

    for (const struct arg *arg = NULL; (arg = args_next(args, "log", arg));)
        last = arg;
    return last && last->origin;
}

/*
 * A profile's `log` may be meant for `serve`. So it is ignored if a transcript is already named, or
 * if the file holds a log that `serve` wrote.
 */
void session_log_flags_read(const struct args *args, struct session_settings *settings)
{
    const char *path = args_value(args, "log");
    bool from_profile = session_log_is_from_profile(args);

    if (!path || (from_profile && settings->transcript_path))
        return;
    if (from_profile && log_inspect(path) == LOG_EVENTS) {
        warn_user("%s is a log of serve, so no transcript is added to it; use --transcript FILE",
                  path);
        return;
    }
    settings->transcript_path = path;
    settings->transcript_setting = "log";
}
