#include "src/terminfo/attributes.h"

#include <string.h>

#include "models/frame.h"
#include "models/terminfo/codes.h"

/* In the order of sgr's parameters. The first is standout, which differs between terminals. */
static const struct {
    const char *name;
    uint32_t mode;
} parameters[EXPAND_PARAMETERS] = {
    {"smso", 0},
    {"smul", ATTR_UNDERLINE},
    {"rev", ATTR_REVERSE},
    {"blink", ATTR_BLINK},
    {"dim", ATTR_DIM},
    {"bold", ATTR_BRIGHT},
    {"invis", ATTR_INVISIBLE},
    {"prot", ATTR_PROTECTED},
    {"smacs", MODE_ALTERNATE},
};

uint32_t attributes_standout(const struct entry *entry)
{
    /* The parameters that standout can be, the most usual first. */
    static const size_t candidates[] = {2, 5, 1, 4, 3};
    const char *standout = entry_string(entry, "smso");

    for (size_t i = 0; standout && i < COUNT(candidates); i++) {
        const char *string = entry_string(entry, parameters[candidates[i]].name);

        if (string && strcmp(string, standout) == 0)
            return parameters[candidates[i]].mode;
    }
    return ATTR_REVERSE;
}

void attributes_order(unsigned combinations[SGR_COMBINATIONS])
{
    size_t count = 0;

    for (unsigned standout = 0; standout <= 1; standout++)
        for (int others = 0; others < EXPAND_PARAMETERS; others++)
            for (unsigned bits = standout; bits < SGR_COMBINATIONS; bits += 2)
                if (__builtin_popcount(bits >> 1) == others)
                    combinations[count++] = bits;
}

unsigned attributes_read_by(const char *sgr)
{
    unsigned combination = 0;

    for (; (sgr = strstr(sgr, "%p")); sgr += 2)
        if (sgr[2] >= '1' && sgr[2] <= '9')
            combination |= 1U << (sgr[2] - '1');
    return combination;
}

uint32_t attributes_of(unsigned combination, uint32_t standout, int values[EXPAND_PARAMETERS])
{
    uint32_t modes = combination & 1 ? standout : 0;

    for (size_t i = 0; i < EXPAND_PARAMETERS; i++) {
        values[i] = (int)(combination >> i & 1);
        modes |= values[i] ? parameters[i].mode : 0;
    }
    return modes;
}
