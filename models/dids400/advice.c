/* Suggests a cure when the terminal has ignored everything that the host sent. */
#include <stdio.h>

#include "models/dids400/dids400.h"

bool dids400_advise(const struct model *model, char *advice, size_t size)
{
    const struct dids400 *dids = (const struct dids400 *)model;

    if (dids400_only_foreign_messages(dids))
        snprintf(advice, size, "the messages carry another address: try -o address=%02X",
                 dids->foreign_address);
    else if (dids->unframed && !dids->addressed)
        snprintf(advice, size,
                 "unframed bytes were ignored: a message starts with 02 %02X and ends with 03; "
                 "for an ordinary program try --bridge",
                 model->options[DIDS400_ADDRESS]);
    else
        return false;
    return true;
}
