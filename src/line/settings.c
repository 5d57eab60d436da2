/* Completes the settings of a line with what the model says of its terminal. */
#include "src/line/settings.h"

#include <string.h>

#include "models/registry.h"

bool line_is_remote(const struct line_settings *settings)
{
    return settings->kind != LINE_PTY && settings->kind != LINE_STDIO;
}

uint8_t line_backspace(const struct line_settings *settings, const struct model *model)
{
    return settings->backspace ? settings->backspace : model_describe_host(model).erase;
}

static void describe_terminal(struct line_settings *settings, const struct model *model)
{
    settings->host = model_describe_host(model);
    settings->host.erase = line_backspace(settings, model);
    settings->rows = model->rows;
    settings->cols = model->cols;
    settings->unicode = registry_is_reference(model->type);
    if (settings->term && strcmp(settings->term, settings->host.term) != 0) {
        settings->host.term = settings->term;
        /* The model's variables make up for what its own entry lacks, and suit no other entry. */
        settings->host.environment = NULL;
    }
}

struct line_settings settings_for(const struct model *model)
{
    struct line_settings settings = {0};

    describe_terminal(&settings, model);
    return settings;
}

bool settings_apply_model(struct line_settings *settings, const struct model *model,
                          struct error *error)
{
    describe_terminal(settings, model);
    if (settings->flow == FLOW_XON && !settings->host.flow_control)
        return error_set_setting(error, "flow",
                                 "the %s needs the codes of XON and XOFF for itself; "
                                 "use rtscts, --char-delay or --line-delay",
                                 model->type->name);
    return true;
}
