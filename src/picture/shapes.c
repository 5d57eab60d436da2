/* The shapes are computed from their code points, so that their edges always line up. */
#include "src/picture/shapes.h"

#include "src/picture/block_glyphs.h"

enum { FIRST_BOX_CHARACTER = 0x2500, CENTRE_X = 3, CENTRE_Y = 6 };
enum arm { LEFT, UP, RIGHT, DOWN, ARMS };

/*
 * The arms of each box-drawing character, in the order of enum arm: l is light, h heavy, d double
 * and a dot is no arm. Dashed lines are drawn solid.
 */
/* clang-format off */
static const char box_arms[][ARMS + 1] = {
    "l.l.", "h.h.", ".l.l", ".h.h", "l.l.", "h.h.", ".l.l", ".h.h", /* ─ ━ │ ┃ ┄ ┅ ┆ ┇ */
    "l.l.", "h.h.", ".l.l", ".h.h", "..ll", "..hl", "..lh", "..hh", /* ┈ ┉ ┊ ┋ ┌ ┍ ┎ ┏ */
    "l..l", "h..l", "l..h", "h..h", ".ll.", ".lh.", ".hl.", ".hh.", /* ┐ ┑ ┒ ┓ └ ┕ ┖ ┗ */
    "ll..", "hl..", "lh..", "hh..", ".lll", ".lhl", ".hll", ".llh", /* ┘ ┙ ┚ ┛ ├ ┝ ┞ ┟ */
    ".hlh", ".hhl", ".lhh", ".hhh", "ll.l", "hl.l", "lh.l", "ll.h", /* ┠ ┡ ┢ ┣ ┤ ┥ ┦ ┧ */
    "lh.h", "hh.l", "hl.h", "hh.h", "l.ll", "h.ll", "l.hl", "h.hl", /* ┨ ┩ ┪ ┫ ┬ ┭ ┮ ┯ */
    "l.lh", "h.lh", "l.hh", "h.hh", "lll.", "hll.", "llh.", "hlh.", /* ┰ ┱ ┲ ┳ ┴ ┵ ┶ ┷ */
    "lhl.", "hhl.", "lhh.", "hhh.", "llll", "hlll", "llhl", "hlhl", /* ┸ ┹ ┺ ┻ ┼ ┽ ┾ ┿ */
    "lhll", "lllh", "lhlh", "hhll", "lhhl", "hllh", "llhh", "hhhl", /* ╀ ╁ ╂ ╃ ╄ ╅ ╆ ╇ */
    "hlhh", "hhlh", "lhhh", "hhhh", "l.l.", "h.h.", ".l.l", ".h.h", /* ╈ ╉ ╊ ╋ ╌ ╍ ╎ ╏ */
    "d.d.", ".d.d", "..dl", "..ld", "..dd", "d..l", "l..d", "d..d", /* ═ ║ ╒ ╓ ╔ ╕ ╖ ╗ */
    ".ld.", ".dl.", ".dd.", "dl..", "ld..", "dd..", ".ldl", ".dld", /* ╘ ╙ ╚ ╛ ╜ ╝ ╞ ╟ */
    ".ddd", "dl.l", "ld.d", "dd.d", "d.dl", "l.ld", "d.dd", "dld.", /* ╠ ╡ ╢ ╣ ╤ ╥ ╦ ╧ */
    "ldl.", "ddd.", "dldl", "ldld", "dddd", "..ll", "l..l", "ll..", /* ╨ ╩ ╪ ╫ ╬ ╭ ╮ ╯ */
    ".ll.", "....", "....", "....", "l...", ".l..", "..l.", "...l", /* ╰ ╱ ╲ ╳ ╴ ╵ ╶ ╷ */
    "h...", ".h..", "..h.", "...h", "l.h.", ".l.h", "h.l.", ".h.l", /* ╸ ╹ ╺ ╻ ╼ ╽ ╾ ╿ */
};
/* clang-format on */

/* Sets or clears a rectangle of `dots`, which excludes column `right` and row `bottom`. */
static void paint(struct dots *dots, int left, int top, int right, int bottom, bool lit)
{
    int bits = (1 << right) - (1 << left);

    for (int y = top; y < bottom; y++)
        dots->row[y] = (uint8_t)(lit ? dots->row[y] | bits : dots->row[y] & ~bits);
}

/* Paints `arm` from the cell's edge to `reach` dots past the centre, 2 * `spread` + 1 wide. */
static void paint_arm(struct dots *dots, enum arm arm, int spread, int reach, bool lit)
{
    int half_width = arm == LEFT || arm == RIGHT ? reach : spread;
    int half_height = arm == LEFT || arm == RIGHT ? spread : reach;

    paint(dots, arm == LEFT ? 0 : CENTRE_X - half_width, arm == UP ? 0 : CENTRE_Y - half_height,
          arm == RIGHT ? TILE_WIDTH : CENTRE_X + half_width + 1,
          arm == DOWN ? TILE_HEIGHT : CENTRE_Y + half_height + 1, lit);
}

/* Returns how far `arm` must extend past the centre to meet the arms at right angles to it. */
static int arm_reach(const char *arms, enum arm arm)
{
    char before = arms[(arm + 3) % ARMS], after = arms[(arm + 1) % ARMS];
    bool continues = arms[(arm + 2) % ARMS] != '.';

    if (arms[arm] == 'l' && before == 'd' && after == 'd' && !continues)
        return -1;
    return before == 'd' || after == 'd' || before == 'h' || after == 'h';
}

/* A double line is a heavy one with its middle taken out. */
static void draw_box_character(struct dots *dots, const char *arms)
{
    for (enum arm arm = LEFT; arm < ARMS; arm++)
        if (arms[arm] == 'h' || arms[arm] == 'd')
            paint_arm(dots, arm, 1, arm_reach(arms, arm), true);
    for (enum arm arm = LEFT; arm < ARMS; arm++)
        if (arms[arm] == 'd')
            paint_arm(dots, arm, 0, 0, false);
    for (enum arm arm = LEFT; arm < ARMS; arm++)
        if (arms[arm] == 'l')
            paint_arm(dots, arm, 0, arm_reach(arms, arm), true);
}

static void draw_diagonals(struct dots *dots, uint32_t codepoint)
{
    for (int y = 0; y < TILE_HEIGHT; y++) {
        int x = (2 * y + 1) * TILE_WIDTH / (2 * TILE_HEIGHT);

        dots->row[y] =
            (uint8_t)((codepoint != U'╱') << x | (codepoint != U'╲') << (TILE_WIDTH - 1 - x));
    }
}

static void draw_shade(struct dots *dots, uint32_t codepoint)
{
    static const uint8_t rows[][2] = {{0x11, 0x44}, {0x55, 0xaa}, {0xee, 0xbb}};

    for (int y = 0; y < TILE_HEIGHT; y++)
        dots->row[y] = rows[codepoint - U'░'][y % 2];
}

static int eighths_of_height(uint32_t eighths)
{
    return ((int)eighths * TILE_HEIGHT + 4) / 8;
}

static bool draw_bar(struct dots *dots, uint32_t codepoint)
{
    if (codepoint >= U'▁' && codepoint <= U'█')
        paint(dots, 0, eighths_of_height(U'█' - codepoint), TILE_WIDTH, TILE_HEIGHT, true);
    else if (codepoint >= U'▉' && codepoint <= U'▏')
        paint(dots, 0, 0, (int)(U'▏' - codepoint) + 1, TILE_HEIGHT, true);
    else if (codepoint == U'▔')
        paint(dots, 0, 0, TILE_WIDTH, eighths_of_height(1), true);
    else if (codepoint == U'▕')
        paint(dots, TILE_WIDTH - 1, 0, TILE_WIDTH, TILE_HEIGHT, true);
    else
        return false;
    return true;
}

static bool draw_scan_line(struct dots *dots, uint32_t codepoint)
{
    static const int rows[] = {0, 3, 9, 12};

    if (codepoint < U'⎺' || codepoint > U'⎽')
        return false;
    dots->row[rows[codepoint - U'⎺']] = UINT8_MAX;
    return true;
}

static void draw_block(struct dots *dots, enum block_set set, unsigned lit)
{
    struct block_grid grid = block_grid_of(set);
    int gap = set == BLOCKS_BRAILLE;

    for (int part = 0; part < grid.cols * grid.rows; part++) {
        int col = part % grid.cols, row = part / grid.cols;

        if (lit >> part & 1)
            paint(dots, col * TILE_WIDTH / grid.cols + gap,
                  (row * TILE_HEIGHT + grid.rows / 2) / grid.rows + gap,
                  (col + 1) * TILE_WIDTH / grid.cols - gap,
                  ((row + 1) * TILE_HEIGHT + grid.rows / 2) / grid.rows, true);
    }
}

static bool find_block(struct dots *dots, enum block_set set, uint32_t codepoint)
{
    struct block_grid grid = block_grid_of(set);

    for (unsigned lit = 1; lit < 1u << grid.cols * grid.rows; lit++) {
        if (block_glyph(set, lit) == codepoint) {
            draw_block(dots, set, lit);
            return true;
        }
    }
    return false;
}

bool shapes_draw(struct dots *dots, uint32_t codepoint)
{
    if (codepoint < U'⎺')
        return false;
    if (codepoint >= U'╱' && codepoint <= U'╳')
        draw_diagonals(dots, codepoint);
    else if (codepoint - FIRST_BOX_CHARACTER < COUNT(box_arms))
        draw_box_character(dots, box_arms[codepoint - FIRST_BOX_CHARACTER]);
    else if (codepoint >= U'░' && codepoint <= U'▓')
        draw_shade(dots, codepoint);
    else if (codepoint != U'⠀')
        return draw_bar(dots, codepoint) || draw_scan_line(dots, codepoint) ||
               find_block(dots, BLOCKS_QUADRANT, codepoint) ||
               find_block(dots, BLOCKS_SEXTANT, codepoint) ||
               find_block(dots, BLOCKS_BRAILLE, codepoint);
    return true;
}
