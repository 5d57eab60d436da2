/* Suggests underline mode when the host seems to use SO for underlining. */
#include <stdio.h>

#include "models/tdv2115/tdv2115.h"

/* An attribute cell is one character between SO and SI; underlined text is mostly longer. */
bool tdv2115_advise(const struct model *model, char *advice, size_t size)
{
    const struct tdv2115 *tdv = (const struct tdv2115 *)model;

    if (model->options[OPT_ATTRIBUTES] != ATTRIBUTES_CELLS || tdv->flagged <= 2 * tdv->shifts)
        return false;
    snprintf(advice, size, "whole words come between SO and SI: try -o attributes=underline");
    return true;
}
