/* Finds the connection or port that the arguments name. */
#include "src/line/open.h"

#include <string.h>

#include "src/line/network.h"
#include "src/line/serial.h"

static const struct remote {
    const char *flag;
    struct line *(*open)(const struct args *args, const struct line_settings *settings,
                         struct loop *loop, struct line_sink sink);
} remotes[] = {
    {"telnet", network_open_telnet},
    {"tcp", network_open_tcp},
    {"listen", network_open_listen},
    {"serial", serial_open},
};

static const struct remote *remote_of(const struct arg *arg)
{
    for (size_t i = 0; i < COUNT(remotes); i++) {
        if (strcmp(arg->name, remotes[i].flag) == 0)
            return &remotes[i];
    }
    return NULL;
}

const struct arg *remote_flag(const struct args *args)
{
    const struct arg *chosen = NULL;

    for (size_t i = 0; i < args->flag_count; i++) {
        const struct arg *arg = &args->flags[i];

        if (!remote_of(arg))
            continue;
        if (chosen && remote_of(chosen) != remote_of(arg) && !chosen->origin == !arg->origin)
            args_fail(args, arg->name, "a terminal has one line; leave out this or --%s",
                      chosen->name);
        chosen = arg;
    }
    return chosen;
}

struct line *remote_open(const struct args *args, const struct line_settings *settings,
                         struct loop *loop, struct line_sink sink)
{
    const struct arg *flag = remote_flag(args);

    return flag ? remote_of(flag)->open(args, settings, loop, sink) : NULL;
}
