/* The operations on an open line, each passed on to its kind of line. */
#include "src/line/line.h"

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

void line_discard(struct line *line)
{
    if (line->ops->discard)
        line->ops->discard(line);
}

void line_set_coding(struct line *line, enum line_coding coding)
{
    if (line->ops->set_coding)
        line->ops->set_coding(line, coding);
}

bool line_set_speed(struct line *line, long speed, struct error *error)
{
    if (!line->ops->set_speed)
        return error_set(error, "the speed of %s is fixed; start again with --baud", line->name);
    return line->ops->set_speed(line, speed, error);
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
