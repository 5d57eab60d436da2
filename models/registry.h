/* The terminals that exist. */
#ifndef MODELS_REGISTRY_H
#define MODELS_REGISTRY_H

#include "models/model.h"

extern const struct model_type ansi_type, cromemco3100_type, cromemco3101_type, cromemco3102_type,
    dids400_type, td850_type, tdv2115_type, tek4027_type;

/* NULL past the last. */
const struct model_type *registry_at(size_t index);
/* By name or alias, in any letter case; NULL with a message that lists the models. */
const struct model_type *registry_find(const char *name, struct error *error);
/* The modern terminal, by which entries are judged and on which the bridge runs programs. */
const struct model_type *registry_reference(void);

#endif
