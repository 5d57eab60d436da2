#include "src/view/pairs.h"

#define NCURSES_WIDECHAR 1
#include <curses.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/picture/blocks.h"
#include "src/view/truecolour.h"

/* MAX_PAIRS is the largest pair number that fits in the short that setcchar takes. */
enum { MAX_PAIRS = 32767, SLOTS = 1 << 16, MAX_COARSENESS = 4, CURSES_DEFAULT = -1 };

struct pairs {
    int colours;
    int count, limit;
    int coarseness;                   /* see pairs_restart */
    bool has_default;                 /* the terminal can select its default colours */
    uint16_t slots[SLOTS];            /* pair numbers, hashed with linear probing; 0 is empty */
    int fg[MAX_PAIRS], bg[MAX_PAIRS]; /* the colours of each pair */
};

struct pairs *pairs_new(int colours)
{
    struct pairs *pairs = xcalloc(1, sizeof *pairs);

    pairs->colours = colours;
    pairs->has_default = colours > 0 && use_default_colors() == OK;
    /* Once default colours are on, ncurses allows extra pairs for the combinations with them. */
    int extra = pairs->has_default && colours <= 16 ? 2 * colours : 0;
    pairs->limit = min_int(COLOR_PAIRS + extra, MAX_PAIRS) - 1;
    return pairs;
}

void pairs_free(struct pairs *pairs)
{
    free(pairs);
}

uint32_t pairs_reduce(uint32_t colour, int colours)
{
    if (colour == COLOUR_DEFAULT || colours == 0)
        return COLOUR_DEFAULT;
    if (colour & COLOUR_IS_INDEXED ? (int)(colour & 0xff) < colours : colours == COLOURS_DIRECT)
        return colour;
    if (colour & COLOUR_IS_INDEXED && (colour & 0xff) < 16)
        return COLOUR_INDEXED(colour & 7);
    return COLOUR_INDEXED(colour_nearest(colour_to_rgb(colour, 0), colours));
}

/*
 * Returns ncurses' number for `colour`. `fallback` stands in for the default colour on a terminal
 * that cannot select its default.
 */
static int curses_colour(const struct pairs *pairs, uint32_t colour, int fallback)
{
    static const int depths[MAX_COARSENESS + 1] = {COLOURS_DIRECT, 256, 16, 8, 0};

    colour = pairs_reduce(colour, min_int(pairs->colours, depths[pairs->coarseness]));
    if (colour == COLOUR_DEFAULT)
        return pairs->has_default ? CURSES_DEFAULT : fallback;
    if (colour & COLOUR_IS_RGB)
        return (int)(colour & 0xffffff);
    return (int)(colour & 0xff) + (pairs->colours == COLOURS_DIRECT ? TRUECOLOUR_INDEXED : 0);
}

bool pairs_get(struct pairs *pairs, uint32_t fg_colour, uint32_t bg_colour, int *pair)
{
    *pair = 0;
    if ((!fg_colour && !bg_colour) || pairs->colours == 0 || pairs->coarseness == MAX_COARSENESS)
        return true;

    int fg = curses_colour(pairs, fg_colour, COLOR_WHITE);
    int bg = curses_colour(pairs, bg_colour, COLOR_BLACK);
    uint64_t key = (uint64_t)(uint32_t)fg << 32 | (uint32_t)bg;
    /* Seeded with the key, the random number generator serves as the hash function. */
    uint32_t slot = random_below(&key, SLOTS);
    for (; (*pair = pairs->slots[slot]) != 0; slot = (slot + 1) % SLOTS)
        if (pairs->fg[*pair] == fg && pairs->bg[*pair] == bg)
            return true;
    if (pairs->count >= pairs->limit || init_extended_pair(pairs->count + 1, fg, bg) == ERR)
        return false;
    *pair = ++pairs->count;
    pairs->slots[slot] = (uint16_t)*pair;
    pairs->fg[*pair] = fg;
    pairs->bg[*pair] = bg;
    return true;
}

void pairs_restart(struct pairs *pairs, int coarseness)
{
    pairs->count = 0;
    pairs->coarseness = min_int(coarseness, MAX_COARSENESS);
    memset(pairs->slots, 0, sizeof pairs->slots);
    reset_color_pairs();
    if (pairs->has_default)
        use_default_colors();
}
