/* The characters of each block set. Octants are left out, since C libraries give them no width. */
#include "src/picture/block_glyphs.h"

#include <limits.h>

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

/*
 * Unicode has the sextants in the order of `lit`, but omits four that it had already: the blank,
 * the left and right halves, and the full block. Those are the multiples of LEFT_HALF.
 */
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

/*
 * ASCII characters, each with a 3 x 3 picture of the parts that it stands for. ascii() chooses the
 * picture that differs in the fewest parts, and the first one in case of a tie.
 */
/* clang-format off */
static const struct line_strip {
    const char *characters, *rows[3];
} line_strips[] = {
    {"-_-|||/\\||==//////", {
     "... ... ### .#. #.. ..# ..# #.. ##. .## ### ... .#. ..# .## ..# .## ..#",
     "### ... ... .#. #.. ..# .#. .#. ##. .## ### ### ##. .## ##. .## .#. ###",
     "... ### ... .#. #.. ..# #.. ..# ##. .## ... ### #.. .#. #.. ##. ##. #.."}},
    {"\\\\\\\\\\\\''`...'`,.--", {
     ".#. #.. ##. #.. ##. #.. .#. ..# #.. ... ... ... ##. .## ... ... .## ##.",
     ".## ##. .## ##. .#. ### ... ... ... ... ... ... #.. ..# ..# #.. ##. .##",
     "..# .#. ..# .## .## ..# ... ... ... .#. #.. ..# ... ... .## ##. ... ..."}},
    {"---__+++++++++X#", {
     "... ... ... ... ... .#. #.. ..# ### .#. ### ### #.. ..# #.# ###",
     ".## ##. .#. ..# #.. ### ### ### .#. .#. #.. ..# #.. ..# .#. ###",
     "##. .## ... ### ### .#. #.. ..# .#. ### #.. ..# ### ### #.# ###"}},
};
/* clang-format on */

static int count_misses(const struct line_strip *strip, size_t index, unsigned lit)
{
    int misses = 0;

    for (size_t part = 0; part < 9; part++)
        misses += (strip->rows[part / 3][4 * index + part % 3] == '#') != (lit >> part & 1);
    return misses;
}

static uint32_t ascii(unsigned lit)
{
    int least = lit ? INT_MAX : 0;
    char best = ' ';

    for (const struct line_strip *strip = line_strips; strip < line_strips + COUNT(line_strips);
         strip++) {
        for (size_t index = 0; least > 0 && strip->characters[index]; index++) {
            int misses = count_misses(strip, index, lit);

            if (misses < least) {
                least = misses;
                best = strip->characters[index];
            }
        }
    }
    return (uint8_t)best;
}

static const struct {
    struct block_grid grid;
    uint32_t (*glyph)(unsigned lit);
    const uint32_t *shades;
} sets[BLOCK_SETS] = {
    [BLOCKS_SEXTANT] = {{2, 3}, sextant, U" ░▒▓█"},
    [BLOCKS_QUADRANT] = {{2, 2}, quadrant, U" ░▒▓█"},
    [BLOCKS_HALF] = {{1, 2}, half, U" ░▒▓█"},
    [BLOCKS_BRAILLE] = {{2, 4}, braille, U" ⠡⢕⣝⣿"},
    [BLOCKS_ASCII] = {{3, 3}, ascii, U" :o%@"},
};

struct block_grid block_grid_of(enum block_set set)
{
    return sets[set].grid;
}

uint32_t block_glyph(enum block_set set, unsigned lit)
{
    return sets[set].glyph(lit);
}

uint32_t block_shade(enum block_set set, int quarters)
{
    return sets[set].shades[quarters];
}
