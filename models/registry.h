/* The list of all models. */
#ifndef MODELS_REGISTRY_H
#define MODELS_REGISTRY_H

#include "models/model.h"

extern const struct model_type ansi_type, cromemco3100_type, cromemco3101_type, cromemco3102_type,
    dids400_type, td850_type, tdv2115_type, tek4027_type;

/* Returns the model at `index` in the list, or NULL past the end. */
const struct model_type *registry_at(size_t index);
/*
 * Finds a model by name or alias, in any letter case. If there is none, it returns NULL and the
 * error lists the models.
 */
const struct model_type *registry_find(const char *name, struct error *error);
/* Returns the model of a modern terminal, on which the bridge runs its programs. */
const struct model_type *registry_reference(void);
/* Whether `type` is registry_reference(), or a copy of it that was made from a terminfo entry. */
bool registry_is_reference(const struct model_type *type);

#endif
