/* Finds a model's keys, lamps and options by the names that users type. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "models/model.h"

const char *const modem_signal_names[MODEM_SIGNAL_COUNT] = {"dsr", "dcd", "cts"};

/* A table of keys, lamps or options. The first member of each row is its name. */
struct table {
    const char *noun;
    const void *rows;
    size_t count, row_size;
};

static const char *name_at(struct table table, size_t index)
{
    return *(const char *const *)((const char *)table.rows + index * table.row_size);
}

static int find(const struct model_type *type, struct table table, const char *name,
                struct error *error)
{
    for (size_t i = 0; i < table.count; i++)
        if (strcasecmp(name_at(table, i), name) == 0)
            return (int)i;
    for (size_t i = 0; i < table.count; i++)
        if (name_matches(name_at(table, i), name))
            return (int)i;

    error_set(error, "%s has no %s '%.80s'; it has%s", type->name, table.noun, name,
              table.count ? "" : " none");
    for (size_t i = 0; i < table.count; i++)
        string_append(error->text, sizeof error->text, "%s %s", i ? "," : "", name_at(table, i));
    return -1;
}

int model_find_key(const struct model_type *type, const char *name, struct error *error)
{
    return find(type, (struct table){"key", type->keys, type->key_count, sizeof *type->keys}, name,
                error);
}

int model_find_lamp(const struct model_type *type, const char *name, struct error *error)
{
    return find(type, (struct table){"lamp", type->lamps, type->lamp_count, sizeof *type->lamps},
                name, error);
}

bool model_parse_setting(const struct model_type *type, const char *setting, struct action *action,
                         struct error *error)
{
    struct table table = {"option", type->options, type->option_count, sizeof *type->options};
    const char *equals = strchr(setting, '=');
    char name[OPTION_TEXT_SIZE];

    snprintf(name, sizeof name, "%.*s", (int)min_size(strcspn(setting, "="), sizeof name), setting);
    *action = (struct action){ACTION_OPTION, find(type, table, name, error)};
    if (action->a < 0)
        return false;

    const struct model_option *option = &type->options[action->a];
    const char *implied = option->kind == OPTION_SWITCH ? "on" : "";
    return option_parse(option, equals ? equals + 1 : implied, &action->b, error);
}
