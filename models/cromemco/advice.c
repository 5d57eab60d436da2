/* Suggests the 3102 model when a 3100 or 3101 has received codes that only the 3102 has. */
#include <stdio.h>

#include "models/cromemco/cromemco.h"
#include "models/registry.h"

bool cromemco_advise(const struct model *model, char *advice, size_t size)
{
    if (!((const struct cromemco *)model)->saw_3102_code)
        return false;
    snprintf(advice, size, "the host sends codes of the 3102: try -m %s", cromemco3102_type.name);
    return true;
}
