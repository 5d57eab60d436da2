/* The characters of each block set. Octants are left out, since C libraries give them no width. */
#include "src/picture/mosaic.h"

#include <limits.h>
#include <uchar.h>

const char *const block_set_names[BLOCK_SETS] = {
    [BLOCKS_SEXTANT] = "sextant", [BLOCKS_QUADRANT] = "quadrant", [BLOCKS_HALF] = "half",
    [BLOCKS_BRAILLE] = "braille", [BLOCKS_ASCII] = "ascii",
};

static uint32_t half(unsigned lit)
{
    return U" ▀▄█"[lit];
}

static uint32_t quadrant(unsigned lit)
{
    return U" ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"[lit];
}

/* The sextants run in order, less the four that Unicode had before. */
static uint32_t sextant(unsigned lit)
{
    enum { FIRST = 0x1fb00, LEFT_HALF = 21, RIGHT_HALF = 42 };

    if (lit % LEFT_HALF == 0)
        return U" ▌▐█"[lit / LEFT_HALF];
    return FIRST + lit - 1 - (lit > LEFT_HALF) - (lit > RIGHT_HALF);
}

static uint32_t braille(unsigned lit)
{
    static const uint8_t dots[] = {0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80};
    uint32_t glyph = U'⠀';

    for (size_t part = 0; part < COUNT(dots); part++)
        if (lit >> part & 1)
            glyph |= dots[part];
    return lit ? glyph : ' ';
}

/* Of those that come equally close, the first wins. */
/* clang-format off */
static const char line_characters[] =
     "-   _   \"   |   |   |   /   /   /   \\   \\   \\   "
     "'   '   `   .   .   .   -   -   -   -   _   _   "
     "+   +   +   +   +   +   +   +   +   X   #   ";
static const char *const line_pictures[] = {
    "... ... ### .#. #.. ..# ..# .#. ..# #.. .#. #.. "
    ".#. ..# #.. ... ... ... .## ... ##. ... ... ... "
    ".#. #.. ..# ### ... ### ### #.. ..# #.# ### ",
    "### ... ... .#. #.. ..# .#. ##. .## .#. .## ##. "
    "... ... ... ... ... ... ##. .## .## ##. ..# #.. "
    "### ### ### .#. .#. #.. ..# #.. ..# .#. ### ",
    "... ### ... .#. #.. ..# #.. #.. .#. ..# ..# .#. "
    "... ... ... .#. #.. ..# ... ##. ... .## ### ### "
    ".#. #.. ..# .#. ### #.. ..# ### ### #.# ### "};
/* clang-format on */

static uint32_t ascii(unsigned lit)
{
    int least = INT_MAX;
    char best = ' ';

    for (size_t at = 0; lit && line_characters[at]; at += 4) {
        int misses = 0;

        for (size_t part = 0; part < 9; part++)
            misses += (line_pictures[part / 3][at + part % 3] == '#') != (lit >> part & 1);
        if (misses < least) {
            least = misses;
            best = line_characters[at];
        }
    }
    return (uint8_t)best;
}

static const struct {
    struct mosaic grid;
    uint32_t (*glyph)(unsigned lit);
    const char32_t *shades;
} sets[BLOCK_SETS] = {
    [BLOCKS_SEXTANT] = {{2, 3}, sextant, U" ░▒▓█"},
    [BLOCKS_QUADRANT] = {{2, 2}, quadrant, U" ░▒▓█"},
    [BLOCKS_HALF] = {{1, 2}, half, U" ░▒▓█"},
    [BLOCKS_BRAILLE] = {{2, 4}, braille, U" ⠡⢕⣝⣿"},
    [BLOCKS_ASCII] = {{3, 3}, ascii, U" :o%@"},
};

struct mosaic mosaic_of(enum block_set set)
{
    return sets[set].grid;
}

uint32_t mosaic_glyph(enum block_set set, unsigned lit)
{
    return sets[set].glyph(lit);
}

uint32_t mosaic_shade(enum block_set set, int quarters)
{
    return sets[set].shades[quarters];
}
