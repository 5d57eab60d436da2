/* Lines over TCP. Each one opens `settings->address`; see line_open. */
#ifndef LINE_NETWORK_H
#define LINE_NETWORK_H

#include "src/line/line.h"
#include "src/line/settings.h"

/* Opens a LINE_TELNET or a LINE_TCP. */
struct line *network_open_outgoing(const struct line_settings *settings, struct loop *loop,
                                   struct line_sink sink, struct error *error);
struct line *network_open_listen(const struct line_settings *settings, struct loop *loop,
                                 struct line_sink sink, struct error *error);

/*
 * Turns a raw TCP line that has `telnet_seen` set into a telnet line, without hanging up, and
 * answers the requests that the server has made.
 */
void network_start_telnet(struct line *line);

#endif
