/* The flags that choose a line and set it up. */
#include "src/cmd/line_flags.h"

#include <string.h>

enum { TELNET_PORT = 23, DELAY_MAX_MS = 60000 };

static const char *const parities[PARITIES] = {"none", "even", "odd", "mark", "space"};
static const char *const flows[] = {"none", "xon", "rtscts"};
static const char *const backspaces[] = {"bs", "del"};
static const char *const nuls[] = {"auto", "keep", "strip"}; /* by enum telnet_nul */

const struct flag line_flags[] = {
    {"telnet", 0, "HOST:PORT", "connect to a telnet server"},
    {"telnet-nul", 0, "WHAT", "keep or strip a NUL after the server's CR (auto)", nuls,
     COUNT(nuls)},
    {"tcp", 0, "HOST:PORT", "connect to a raw TCP port"},
    {"listen", 0, "[ADDR:]PORT", "wait for a raw TCP caller, on loopback by default"},
    {"serial", 0, "DEVICE[,SPEED[,7E1]]", "use a serial port (9600,8N1)"},
    {"reconnect", 0, NULL, "keep trying a host or a serial port that is down"},
    {"term", 0, "NAME", "the terminal type to announce"},
    {"baud", 0, "N", "pace the host's output as a line of this speed would"},
    {"parity", 0, "PARITY", "none, even, odd, mark or space, in software", parities, PARITIES},
    {"flow", 0, "KIND", "flow control: none, xon or rtscts", flows, COUNT(flows)},
    {"char-delay", 0, "MS", "pause after each character sent"},
    {"line-delay", 0, "MS", "pause after each line sent"},
    {"backspace", 0, "CODE", "what Backspace sends: bs or del", backspaces, COUNT(backspaces)},
    {NULL},
};

/* The kind of line that `arg` asks for, or LINE_PTY if it is some other flag. */
static enum line_kind kind_of(const struct arg *arg)
{
    static const char *const names[LINE_KINDS] = {
        [LINE_TELNET] = "telnet",
        [LINE_TCP] = "tcp",
        [LINE_LISTEN] = "listen",
        [LINE_SERIAL] = "serial",
    };

    for (size_t kind = 0; kind < LINE_KINDS; kind++)
        if (names[kind] && strcmp(arg->name, names[kind]) == 0)
            return (enum line_kind)kind;
    return LINE_PTY;
}

const struct arg *line_flags_remote(const struct args *args)
{
    const struct arg *chosen = NULL;

    for (size_t i = 0; i < args->flag_count; i++) {
        const struct arg *arg = &args->flags[i];

        if (kind_of(arg) == LINE_PTY)
            continue;
        if (chosen && kind_of(chosen) != kind_of(arg) && !chosen->origin == !arg->origin)
            args_fail(args, arg->name, "a terminal has one line; leave out this or --%s",
                      chosen->name);
        chosen = arg;
    }
    return chosen;
}

/* Parses `text` as the address or the serial port that `settings->kind` calls for. */
static bool parse_remote(const char *text, struct line_settings *settings, struct error *error)
{
    if (settings->kind == LINE_SERIAL)
        return serial_config_parse(text, &settings->serial, error);
    if (settings->kind == LINE_LISTEN)
        return address_parse_local(text, &settings->address, error);
    return address_parse(text, settings->kind == LINE_TELNET ? TELNET_PORT : 0, &settings->address,
                         error);
}

static const char *read_term(const struct args *args)
{
    const char *name = args_value(args, "term");
    size_t length = 0;

    if (!name)
        return NULL;
    while (ascii_printable((uint8_t)name[length]))
        length++;
    if (length == 0 || length > SETTINGS_TERM_LIMIT || name[length] != '\0')
        args_fail(args, "term", "give a name of 1 to %d ASCII characters", SETTINGS_TERM_LIMIT);
    return name;
}

static uint8_t read_backspace(const struct args *args)
{
    static const uint8_t codes[] = {ASCII_BS, ASCII_DEL, 0};

    return codes[args_choice(args, "backspace", backspaces, COUNT(backspaces), COUNT(backspaces))];
}

static enum flow read_flow(const struct args *args)
{
    static const enum flow values[] = {FLOW_NONE, FLOW_XON, FLOW_RTSCTS, FLOW_DEFAULT};
    enum flow flow = values[args_choice(args, "flow", flows, COUNT(flows), COUNT(flows))];

    if (flow == FLOW_RTSCTS && !args_has(args, "serial"))
        args_fail(args, "flow", "rtscts needs the wires of a --serial line; use xon or none");
    return flow;
}

/*
 * Whether the flag `name` was given on the command line. A flag from a profile may suit only the
 * profile's own line, which the command line can replace.
 */
static bool is_on_command_line(const struct args *args, const char *name)
{
    for (const struct arg *arg = NULL; (arg = args_next(args, name, arg));)
        if (!arg->origin)
            return true;
    return false;
}

struct line_settings line_flags_read(const struct args *args)
{
    const struct arg *remote = line_flags_remote(args);
    struct line_settings settings = {.kind = remote ? kind_of(remote) : LINE_PTY,
                                     .program = args->program};
    struct error error;

    settings.term = read_term(args);
    settings.backspace = read_backspace(args);
    settings.baud = args_number(args, "baud", BAUD_MIN, BAUD_MAX, 0);
    settings.parity = (enum parity)args_choice(args, "parity", parities, PARITIES, PARITY_NONE);
    settings.telnet_nul =
        (enum telnet_nul)args_choice(args, "telnet-nul", nuls, COUNT(nuls), TELNET_NUL_AUTO);
    if (is_on_command_line(args, "telnet-nul") && settings.kind != LINE_TELNET)
        args_fail(args, "telnet-nul", "only a --telnet line has such NULs; leave it out");
    settings.reconnect = args_has(args, "reconnect");
    if (is_on_command_line(args, "reconnect") && !remote)
        args_fail(args, "reconnect", "it needs a --telnet, --tcp or --serial line");
    settings.flow = read_flow(args);
    settings.character_delay = args_number(args, "char-delay", 0, DELAY_MAX_MS, 0) * MILLISECOND;
    settings.line_delay = args_number(args, "line-delay", 0, DELAY_MAX_MS, 0) * MILLISECOND;
    if (remote && !parse_remote(remote->value, &settings, &error))
        args_fail(args, remote->name, "%s", error.text);
    return settings;
}
