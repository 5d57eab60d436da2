/* Opens a line of whichever kind its settings name. */
#include "src/line/open.h"

#include "src/line/network.h"
#include "src/line/pty.h"
#include "src/line/serial.h"
#include "src/line/stdio.h"

typedef struct line *line_opener(const struct line_settings *settings, struct loop *loop,
                                 struct line_sink sink, struct error *error);

static line_opener *const openers[LINE_KINDS] = {
    [LINE_PTY] = pty_open,
    [LINE_STDIO] = stdio_open,
    [LINE_TELNET] = network_open_outgoing,
    [LINE_TCP] = network_open_outgoing,
    [LINE_LISTEN] = network_open_listen,
    [LINE_SERIAL] = serial_open,
};

struct line *line_open(const struct line_settings *settings, const struct model *model,
                       struct loop *loop, struct line_sink sink, struct error *error)
{
    struct line_settings complete = *settings;

    if (!settings_apply_model(&complete, model, error))
        return NULL;
    return openers[complete.kind](&complete, loop, sink, error);
}
