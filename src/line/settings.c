/* Reads the flags that every kind of line shares. */
#include "src/line/settings.h"

#include <string.h>

#include "models/registry.h"
#include "src/line/line.h"

enum { BAUD_MIN = 45, BAUD_MAX = 4000000, DELAY_MAX_MS = 60000 };

const char *const settings_parities[] = {"none", "even", "odd", "mark", "space"};
const char *const settings_flows[] = {"none", "xon", "rtscts"};
const char *const settings_backspaces[] = {"bs", "del"};

uint8_t line_backspace(const struct args *args, const struct model *model)
{
    const size_t count = COUNT(settings_backspaces);
    const uint8_t codes[] = {ASCII_BS, ASCII_DEL, model_describe_host(model).erase};

    return codes[args_choice(args, "backspace", settings_backspaces, count, count)];
}

static const char *read_term(const struct args *args, const char *fallback)
{
    const char *name = args_value(args, "term");

    if (!name)
        return fallback;
    size_t length = 0;
    while (ascii_printable((uint8_t)name[length]))
        length++;
    if (length == 0 || length > SETTINGS_TERM_LIMIT || name[length] != '\0')
        args_fail(args, "term", "give a name of 1 to %d ASCII characters", SETTINGS_TERM_LIMIT);
    return name;
}

static enum flow read_flow(const struct args *args, const struct model *model)
{
    static const enum flow flows[] = {FLOW_NONE, FLOW_XON, FLOW_RTSCTS, FLOW_DEFAULT};
    const size_t count = COUNT(settings_flows);
    enum flow flow = flows[args_choice(args, "flow", settings_flows, count, count)];

    if (flow == FLOW_XON && !model_describe_host(model).flow_control)
        args_fail(args, "flow",
                  "the %s needs the codes of XON and XOFF for itself; "
                  "use rtscts, --char-delay or --line-delay",
                  model->type->name);
    if (flow == FLOW_RTSCTS && !args_has(args, "serial"))
        args_fail(args, "flow", "rtscts needs the wires of a --serial line; use xon or none");
    return flow;
}

struct line_settings settings_for(const struct model *model)
{
    return (struct line_settings){.host = model_describe_host(model),
                                  .rows = model->rows,
                                  .cols = model->cols,
                                  .unicode = model->type == registry_reference()};
}

struct line_settings settings_from(const struct args *args, const struct model *model)
{
    struct line_settings settings = settings_for(model);
    const char *term = read_term(args, settings.host.term);

    if (strcmp(term, settings.host.term) != 0)
        settings.host.environment = NULL; /* it makes up for what the model's own entry lacks */
    settings.host.term = term;
    settings.host.erase = line_backspace(args, model);
    settings.baud = args_number(args, "baud", BAUD_MIN, BAUD_MAX, 0);
    settings.parity =
        (enum parity)args_choice(args, "parity", settings_parities, PARITIES, PARITY_NONE);
    settings.flow = read_flow(args, model);
    settings.character_delay = args_number(args, "char-delay", 0, DELAY_MAX_MS, 0) * MILLISECOND;
    settings.line_delay = args_number(args, "line-delay", 0, DELAY_MAX_MS, 0) * MILLISECOND;
    return settings;
}
