/* Chooses a line by the arguments, and calls on any kind of line. */
#include "src/line/line.h"

#include "src/line/open.h"
#include "src/line/pty.h"

const struct flag line_flags[] = {
    {"telnet", 0, "HOST:PORT", "connect to a telnet server"},
    {"tcp", 0, "HOST:PORT", "connect to a raw TCP port"},
    {"listen", 0, "[ADDR:]PORT", "wait for a raw TCP caller, on loopback by default"},
    {"serial", 0, "DEVICE[,SPEED[,7E1]]", "use a serial port (9600,8N1)"},
    {"term", 0, "NAME", "the terminal type to announce"},
    {"baud", 0, "N", "pace the host's output as a line of this speed would"},
    {"parity", 0, "PARITY", "none, even, odd, mark or space, in software", settings_parities,
     PARITIES},
    {"flow", 0, "KIND", "flow control: none, xon or rtscts", settings_flows, COUNT(settings_flows)},
    {"char-delay", 0, "MS", "pause after each character sent"},
    {"line-delay", 0, "MS", "pause after each line sent"},
    {"backspace", 0, "CODE", "what Backspace sends: bs or del", settings_backspaces,
     COUNT(settings_backspaces)},
    {NULL},
};

bool line_is_remote(const struct args *args)
{
    return remote_flag(args) != NULL;
}

struct line *line_open(const struct args *args, const struct model *model, struct loop *loop,
                       struct line_sink sink)
{
    struct line_settings settings = settings_from(args, model);
    const struct arg *flag = remote_flag(args);

    if (!flag)
        return pty_open(args->program, &settings, loop, sink);
    if (args->program && args->program[0])
        args_fail(args, flag->name, "a terminal has one line; leave out this or the command");
    return remote_open(args, &settings, loop, sink);
}

void line_write(struct line *line, const void *bytes, size_t length)
{
    line->ops->write(line, bytes, length);
}

size_t line_backlog(const struct line *line)
{
    return line->ops->backlog(line);
}

size_t line_unsent(const struct line *line)
{
    return line_backlog(line) + (line->ops->in_flight ? line->ops->in_flight(line) : 0);
}

void line_pause(struct line *line, bool paused)
{
    if (line->ops->pause)
        line->ops->pause(line, paused);
}

void line_event(struct line *line, enum line_event event)
{
    line->ops->event(line, event);
}

void line_reconnect(struct line *line)
{
    line->ops->reconnect(line);
}

void line_close(struct line *line)
{
    if (line)
        line->ops->close(line);
}
