/* The settings of a line: which kind it is, where it leads, and how it treats the bytes on it. */
#ifndef LINE_SETTINGS_H
#define LINE_SETTINGS_H

#include "models/model.h"
#include "src/line/address.h"
#include "src/line/parity.h"
#include "src/line/serial_config.h"

enum line_kind {
    LINE_PTY,    /* a local program */
    LINE_STDIO,  /* standard input and output */
    LINE_TELNET, /* a connection to a telnet server */
    LINE_TCP,    /* a raw connection to a TCP port */
    LINE_LISTEN, /* raw TCP connections that we accept, one at a time */
    LINE_SERIAL,
    LINE_KINDS
};

/* With FLOW_DEFAULT we do no flow control, but a pty keeps IXON if the terminal allows it. */
enum flow { FLOW_DEFAULT, FLOW_NONE, FLOW_XON, FLOW_RTSCTS };

/* What becomes of a NUL that follows a CR from a telnet server, outside BINARY mode. */
enum telnet_nul { TELNET_NUL_AUTO, TELNET_NUL_KEEP, TELNET_NUL_STRIP };

enum { BAUD_MIN = 45, BAUD_MAX = 4000000 }; /* the speeds that a line can be paced to */
enum { SETTINGS_TERM_LIMIT = 40 };          /* the longest terminal name that telnet may announce */

/* Zero is the default for every member, and gives the user's shell on a pty. */
struct line_settings {
    enum line_kind kind;
    char *const *program;        /* for LINE_PTY: the argument vector, or NULL for the shell */
    bool raw;                    /* for LINE_PTY: the pty alters no byte, and sends no signal */
    enum telnet_nul telnet_nul;  /* for LINE_TELNET */
    struct address address;      /* for LINE_TELNET, LINE_TCP and LINE_LISTEN */
    struct serial_config serial; /* for LINE_SERIAL */

    bool reconnect;    /* a connection or a serial port that is down tries again by itself */
    const char *term;  /* the terminal name to announce, or NULL for the model's own */
    uint8_t backspace; /* the code that the Backspace key sends, or 0 for the model's own */
    long baud;         /* the speed to which the host's output is slowed, or 0 for no limit */
    enum parity parity;
    enum flow flow;
    int64_t character_delay, line_delay; /* pauses after each character and line of text sent */
    /*
     * Set when vintty is the host and a terminal is at the other end. `baud` then paces what is
     * written, Ctrl-C is an ordinary byte, and dropping DTR disconnects a caller.
     */
    bool hosting;

    /* The remaining members describe the terminal. settings_apply_model fills them in. */
    struct model_host host; /* with `term` and `backspace` applied */
    int rows, cols;
    bool unicode; /* the terminal reads UTF-8 */
};

/* Returns the default settings, with the members that describe the terminal taken from `model`. */
struct line_settings settings_for(const struct model *model);
/*
 * Fills in the members that describe the terminal, as the options of `model` stand at present.
 * Returns false if the other settings cannot work with that terminal.
 */
bool settings_apply_model(struct line_settings *settings, const struct model *model,
                          struct error *error);

/* Whether the line is a network connection or a serial port. */
bool line_is_remote(const struct line_settings *settings);
/* The code that the Backspace key sends: `settings->backspace`, or else the model's own. */
uint8_t line_backspace(const struct line_settings *settings, const struct model *model);

#endif
