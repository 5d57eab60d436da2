#include "models/registry.h"

static const struct model_type *const types[] = {
    &tek4027_type,      &td850_type,        &tdv2115_type,      &dids400_type,
    &cromemco3100_type, &cromemco3101_type, &cromemco3102_type, &ansi_type,
};

const struct model_type *registry_at(size_t index)
{
    return index < COUNT(types) ? types[index] : NULL;
}

const struct model_type *registry_find(const char *name, struct error *error)
{
    for (size_t i = 0; i < COUNT(types); i++)
        if (name_matches(types[i]->name, name) ||
            (types[i]->alias && name_matches(types[i]->alias, name)))
            return types[i];

    if (*name)
        error_set(error, "no model '%.80s'; the models are", name);
    else
        error_set(error, "no model given; -m takes one of");
    for (size_t i = 0; i < COUNT(types); i++)
        string_append(error->text, sizeof error->text, "%s %s", i ? "," : "", types[i]->name);
    return NULL;
}

const struct model_type *registry_reference(void)
{
    return &ansi_type;
}

bool registry_is_reference(const struct model_type *type)
{
    return type->receive == ansi_type.receive;
}
