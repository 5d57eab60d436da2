#include "src/base/glyph.h"

#include <string.h>

#include "models/util.h"

/* Each row covers consecutive characters from `first`, with one look-alike for each. */
static const struct {
    uint32_t first;
    const char *lookalikes;
} runs[] = {
    {0x00a0, " !cL*Y|S\"ca<~-R-o+23'uP.,1o>\?\?\?\?"
             "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy"},
    {0x0100, "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL"
             "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs"},
    {0x02cd, "_"},
    {0x03c0, "*"},
    {0x2000, "           "},
    {0x2010, "------|_'','\"\"\"\"++*>...."},
    {0x2039, "<>"},
    {0x20ac, "E"},
    {0x2190, "<^>v-|"},
    {0x2212, "-"},
    {0x2260, "#==~<>"},
    {0x23ba, "~--_"},
    /* A control picture becomes the letter typed with Ctrl. */
    {0x2400, "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^__?"},
    {0x2500, "--||--||--||++++++++++++++++++++++++++++++++++++++++++++++++++++"
             "++++++++++++--||=|+++++++++++++++++++++++++++++++/\\X-|-|-|-|-|-|"},
    {0x2580, "\"____########|||#.:#-|..'###'###"},
    {0x25a0, "##"},
    {0x25b2, "^^^^>>>>>>vvvv<<<<<<***"},
    {0x25cb, "o???*"},
    {0x25f0, "%"},
    {0x2713, "vvxxxx"},
    {0x276e, "<>"},
    {0x29d6, "X"},
};

char glyph_ascii(uint32_t codepoint)
{
    if (ascii_printable(codepoint))
        return (char)codepoint;
    for (size_t i = 0; i < COUNT(runs); i++)
        if (codepoint >= runs[i].first && codepoint - runs[i].first < strlen(runs[i].lookalikes))
            return runs[i].lookalikes[codepoint - runs[i].first];
    return '?';
}
