/* How a line of any kind is set up. */
#ifndef LINE_SETTINGS_H
#define LINE_SETTINGS_H

#include "src/cmd/args.h"
#include "src/line/parity.h"

enum flow { FLOW_DEFAULT, FLOW_NONE, FLOW_XON, FLOW_RTSCTS };

/* The words that --parity, --flow and --backspace take. */
extern const char *const settings_parities[PARITIES], *const settings_flows[3],
                                                          *const settings_backspaces[2];

enum { SETTINGS_TERM_LIMIT = 40 }; /* the longest name that telnet may announce */

struct line_settings {
    struct model_host host; /* with --term and --backspace applied */
    int rows, cols;
    bool unicode; /* the terminal reads UTF-8 */
    long baud;    /* the pace of the host's output, or 0 for none */
    enum parity parity;
    enum flow flow;
    int64_t character_delay, line_delay; /* pauses in what is sent */
    /*
     * We are the host: `baud` paces what is written, Ctrl-C is a byte like any other, and dropping
     * DTR hangs up on a caller.
     */
    bool hosting;
};

/* A line for this model, with no flag given. */
struct line_settings settings_for(const struct model *model);
/* The same with the arguments' flags. Wrong words exit. */
struct line_settings settings_from(const struct args *args, const struct model *model);

#endif
