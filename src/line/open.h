/* The lines that do not end at a local program: connections and ports. */
#ifndef LINE_OPEN_H
#define LINE_OPEN_H

#include "src/line/line.h"
#include "src/line/settings.h"

/* The flag that names such a line, or NULL. The command line's overrides a profile's. */
const struct arg *remote_flag(const struct args *args);
/*
 * Opens the --telnet, --tcp, --listen or --serial line that the arguments name, whatever program
 * they name too; NULL if they name none. Wrong words exit, as does a port that cannot be had.
 */
struct line *remote_open(const struct args *args, const struct line_settings *settings,
                         struct loop *loop, struct line_sink sink);

#endif
