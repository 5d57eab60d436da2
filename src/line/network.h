/* Lines over TCP. Each function opens `settings->address`; see line_open. */
#ifndef LINE_NETWORK_H
#define LINE_NETWORK_H

#include "src/line/line.h"
#include "src/line/settings.h"

struct line *network_open_telnet(const struct line_settings *settings, struct loop *loop,
                                 struct line_sink sink, struct error *error);
struct line *network_open_tcp(const struct line_settings *settings, struct loop *loop,
                              struct line_sink sink, struct error *error);
struct line *network_open_listen(const struct line_settings *settings, struct loop *loop,
                                 struct line_sink sink, struct error *error);

#endif
