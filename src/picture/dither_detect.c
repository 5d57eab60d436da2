/*
 * Classifies the pixels of one colour, and searches for paths among them.
 *
 * A pixel is "wide" if, along its row, it lies in a run of four or is one of three evenly spaced
 * pixels. It is "tall" if the same holds along its column. Fills and patterns are both wide and
 * tall. A line is at most one of the two, except for a few pixels where it meets other lines.
 * Each of these diagrams shows a small piece of a larger shape:
 *
 *       # # # # #     # . # . #     . . . . .     # . . . .
 *       # # # # #     . # . # .     . . . . .     . # . . .
 *       # # # # #     # . # . #     # # # # #     . . # . .
 *       # # # # #     . # . # .     . . . . .     . . . # .
 *       # # # # #     # . # . #     . . . . .     . . . . #
 *       runs in both  wide and      wide, but     neither wide
 *       directions:   tall:         not tall:     nor tall:
 *       solid         patterned     thin          thin
 *
 * in_band() adds one exception, for patterns that are too low to be tall.
 *
 * A thin pixel may still be a fragment of a pattern, and then it usually has at least one copy at a
 * pattern's spacing both across and down. A thin pixel that lacks a copy in either direction is
 * "isolated". Being wide counts as a copy across, and being tall as a copy down.
 *
 *       t . . . #     . . . . .
 *       . . . . .     . . . . .     t has copies 4 pixels across and 4 down,
 *       . . . . .     . . i . .       so it is thin but not isolated
 *       . . . . .     . . . . .     i has no copies, so it is isolated
 *       # . . . .     . . . . .
 *
 * A path is a chain of touching pixels that advances at every step, either to the right or down,
 * and may also move one pixel sideways. A straight path always moves to the same side.
 *
 *       # # . . . .       # . . # # .
 *       . . # # . .       . # # . . #
 *       . . . . # #       . . . . . .
 *       straight          winding
 */
#include "src/picture/dither_detect.h"

#include <string.h>

enum {
    LONGEST_PATH = 12, /* in pixels */
    CORNER_REACH = 4,  /* how far the tip of a solid area can extend as thin pixels */
    BORDER = TILE_WIDTH,
    WINDOW_ROWS = TILE_HEIGHT + 2 * BORDER
};

/*
 * The classification handles eight rows of a cell at once, as the bytes of a 64-bit word.
 * EACH_ROW() repeats `bits` in all eight bytes.
 */

#define EACH_ROW(bits) (UINT64_C(0x0101010101010101) * (uint8_t)(bits))

static uint64_t load_rows(const uint8_t *rows)
{
    uint64_t word;

    memcpy(&word, rows, sizeof word);
    return word;
}

/*
 * shift_across() and shift_down() fill in `shifted`, which is indexed by a signed distance. A bit
 * is set in shifted[d] if the pixel d to its right, or d below it, has the colour. They cover every
 * distance up to one cell, and the distance of exactly two cells. The loops are unrolled so that
 * the compiler can drop the distances that are never read.
 */
static inline void shift_across(const uint8_t *rows, ptrdiff_t column_size, uint64_t *shifted)
{
    for (int cell = -2; cell <= 2; cell++)
        shifted[cell * TILE_WIDTH] = load_rows(rows + cell * column_size);
#pragma GCC unroll 7
    for (int bits = 1; bits < TILE_WIDTH; bits++) {
        uint64_t near = EACH_ROW(UINT8_MAX >> bits);

        shifted[bits] = (shifted[0] >> bits & near) | (shifted[TILE_WIDTH] << (8 - bits) & ~near);
        shifted[bits - TILE_WIDTH] =
            (shifted[-TILE_WIDTH] >> bits & near) | (shifted[0] << (8 - bits) & ~near);
    }
}

static inline void shift_down(const uint8_t *rows, uint64_t *shifted)
{
#pragma GCC unroll 29
    for (int distance = -TILE_HEIGHT; distance <= TILE_HEIGHT; distance++)
        shifted[distance] = load_rows(rows + distance);
    shifted[-2 * TILE_HEIGHT] = load_rows(rows - 2 * TILE_HEIGHT);
    shifted[2 * TILE_HEIGHT] = load_rows(rows + 2 * TILE_HEIGHT);
}

/* Returns the left and right neighbours of `pixels`, within the cell only. */
static uint64_t beside(uint64_t pixels)
{
    return (pixels << 1 & EACH_ROW(0xfe)) | (pixels >> 1 & EACH_ROW(0x7f));
}

/* Returns the positions at which a pixel would be part of a run of at least four. */
static uint64_t in_run(const uint64_t *shifted)
{
    return (shifted[-1] & shifted[-2] & (shifted[-3] | shifted[1])) |
           (shifted[1] & shifted[2] & (shifted[3] | shifted[-1]));
}

/* Returns the positions at which a pixel would be one of three that lie `spacing` apart. */
static uint64_t in_spaced_triple(const uint64_t *shifted, int spacing)
{
    return (shifted[-spacing] & (shifted[-2 * spacing] | shifted[spacing])) |
           (shifted[spacing] & shifted[2 * spacing]);
}

/*
 * Returns the pixels that have a copy `spacing` above or below. A pixel in a `horizontal` run
 * counts only if a pixel beside it has a copy too. Otherwise a line would find copies in any
 * hatching that it crosses.
 */
static uint64_t copy_down(const uint64_t *down, int spacing, uint64_t horizontal)
{
    uint64_t copies = down[0] & (down[-spacing] | down[spacing]);

    return copies & (~horizontal | beside(copies));
}

/* Does what copy_down() does, with rows and columns exchanged. */
static uint64_t copy_across(const uint64_t *across, int spacing, uint64_t vertical)
{
    uint64_t copies = across[0] & (across[-spacing] | across[spacing]);

    return copies & (~vertical | copies << 8 | copies >> 8);
}

static int count_bits(uint64_t word)
{
    word -= word >> 1 & EACH_ROW(0x55);
    word = (word & EACH_ROW(0x33)) + (word >> 2 & EACH_ROW(0x33));
    return (int)(((word + (word >> 4)) & EACH_ROW(0x0f)) * EACH_ROW(1) >> 56);
}

/*
 * Returns the pixels that belong to a low band of pattern, such as one step of a gradient. A band
 * is too low to repeat downward, but it repeats from cell to cell along the row. A dotted line does
 * that too, so at least three of the eight rows must repeat.
 */
static uint64_t in_band(const uint64_t *across, const uint64_t *down, uint64_t runs)
{
    uint64_t left = across[-TILE_WIDTH], right = across[TILE_WIDTH], stacked = down[-1] | down[1];
    uint64_t dots = ~(across[-1] | across[1] | stacked | beside(stacked));
    uint64_t in_four = left & right & (across[-2 * TILE_WIDTH] | across[2 * TILE_WIDTH]);
    uint64_t repeated = across[0] & ((in_four & ~runs) | (dots & (left | right)));
    /* The addition carries into the top bit of each row that has any pixel set. */
    uint64_t rows = (repeated | ((repeated & EACH_ROW(0x7f)) + EACH_ROW(0x7f))) & EACH_ROW(0x80);

    return count_bits(rows) >= 3 ? repeated : 0;
}

static void store_rows(struct dots *dots, int top, uint64_t rows)
{
    memcpy(dots->row + top, &rows, sizeof rows);
}

/*
 * Classifies the eight rows that start at `top`. The spacings tested are the common ones in
 * patterns that are the size of a cell.
 */
static void classify_rows(struct pixel_classes *classes, struct plane_cell colour, int top)
{
    uint64_t shifted_across[4 * TILE_WIDTH + 1], *across = shifted_across + 2 * TILE_WIDTH;
    uint64_t shifted_down[4 * TILE_HEIGHT + 1], *down = shifted_down + 2 * TILE_HEIGHT;

    shift_across(colour.rows + top, colour.column_size, across);
    shift_down(colour.rows + top, down);

    uint64_t horizontal = in_run(across), vertical = in_run(down);
    /* Parallel solid lines that are a whole cell apart are shown as lines, not as a pattern. */
    uint64_t wide = horizontal | in_spaced_triple(across, 2) | in_spaced_triple(across, 3) |
                    in_spaced_triple(across, 4) |
                    (in_spaced_triple(across, TILE_WIDTH) & ~vertical);
    uint64_t tall = vertical | in_spaced_triple(down, 2) | in_spaced_triple(down, 3) |
                    in_spaced_triple(down, 4) | in_spaced_triple(down, TILE_HEIGHT / 2) |
                    (in_spaced_triple(down, TILE_HEIGHT) & ~horizontal);
    uint64_t thin = across[0] & ~(wide & tall) & ~in_band(across, down, horizontal | vertical);
    uint64_t has_copy =
        (wide | copy_across(across, 4, vertical) | copy_across(across, TILE_WIDTH, vertical)) &
        (tall | copy_down(down, 4, horizontal) | copy_down(down, 8, horizontal) |
         copy_down(down, TILE_HEIGHT, horizontal));

    store_rows(&classes->patterned, top, across[0] & ~thin & ~(horizontal & vertical));
    store_rows(&classes->thin, top, thin);
    store_rows(&classes->isolated, top, thin & ~has_copy);
}

struct pixel_classes dither_classify(struct plane_cell colour)
{
    struct pixel_classes classes;

    classify_rows(&classes, colour, 0);
    classify_rows(&classes, colour, TILE_HEIGHT - (int)sizeof(uint64_t));
    return classes;
}

int dither_count(const struct dots *dots)
{
    uint64_t words[2] = {0};

    memcpy(words, dots, sizeof *dots);
    return count_bits(words[0]) + count_bits(words[1]);
}

/*
 * A bitmap of a cell with BORDER pixels on every side. The rows are numbered from 1, and there is
 * an empty row at each end so that step() needs no bounds check.
 */
struct window {
    uint32_t row[1 + WINDOW_ROWS + 1];
};

static struct window window_on(struct plane_cell cell)
{
    struct window window = {0};

    for (int y = 1; y <= WINDOW_ROWS; y++) {
        const uint8_t *at = cell.rows + y - 1 - BORDER;

        window.row[y] = (uint32_t)(at[-cell.column_size] | at[0] << 8 | at[cell.column_size] << 16);
    }
    return window;
}

static struct window thin_window_on(struct plane_cell thin, const struct window *colour)
{
    struct window window = window_on(thin);

    for (int y = 1; y <= WINDOW_ROWS; y++)
        window.row[y] &= colour->row[y];
    return window;
}

static struct dots middle_of(const struct window *window)
{
    struct dots dots;

    for (int y = 0; y < TILE_HEIGHT; y++)
        dots.row[y] = (uint8_t)(window->row[1 + BORDER + y] >> BORDER);
    return dots;
}

static uint32_t widen(uint32_t bits)
{
    return bits | bits << 1 | bits >> 1;
}

/*
 * The steps that a path may take. Each step goes one pixel down if `downward` is set, and otherwise
 * one pixel right. It may also change the other coordinate by plus or minus one.
 */
struct direction {
    bool downward;
    uint32_t plus, minus; /* all ones if that sideways move is allowed, or else 0 */
};

static const struct direction winding[] = {{false, ~0u, ~0u}, {true, ~0u, ~0u}};
static const struct direction straight[] = {
    {false, ~0u, 0}, {false, 0, ~0u}, {true, ~0u, 0}, {true, 0, ~0u}};

/*
 * Returns the pixels of row `y` that are one step after a pixel of `from`, or one step before it if
 * `back` is set.
 */
static inline uint32_t step(const struct window *from, int y, struct direction direction, bool back)
{
    const uint32_t *row = &from->row[y];
    uint32_t plus = back ? direction.minus : direction.plus;
    uint32_t minus = back ? direction.plus : direction.minus;

    if (direction.downward) {
        uint32_t bits = row[back ? 1 : -1];

        return bits | (bits << 1 & plus) | (bits >> 1 & minus);
    }
    uint32_t bits = row[0] | (row[-1] & plus) | (row[1] & minus);

    return back ? bits >> 1 : bits << 1;
}

/*
 * Sets ends[n] to the pixels at which a path of n steps through `passable` ends, for each n below
 * `length`. Returns false if no path has `length` pixels.
 */
static bool find_path_ends(struct window *ends, const struct window *passable,
                           struct direction direction, bool back, int length)
{
    ends[0] = *passable;
    for (int n = 1; n < length; n++) {
        uint32_t any = 0;

        ends[n].row[0] = ends[n].row[WINDOW_ROWS + 1] = 0;
        for (int y = 1; y <= WINDOW_ROWS; y++)
            any |= ends[n].row[y] = passable->row[y] & step(&ends[n - 1], y, direction, back);
        if (!any)
            return false;
    }
    return true;
}

/*
 * Adds to `found` the pixels of the cell that lie on a path of `length` pixels. A pixel does so if
 * it has n steps behind it and length - 1 - n steps ahead. A path may cross a single pixel of
 * `colour` that is not thin, since a pixel of a line can fit the pattern under it by chance.
 */
static void add_paths_along(struct window *found, const struct window *thin,
                            const struct window *colour, struct direction direction, int length)
{
    struct window passable = *thin, behind[LONGEST_PATH], ahead[LONGEST_PATH];

    for (int y = 1; y <= WINDOW_ROWS; y++)
        passable.row[y] |=
            colour->row[y] & step(thin, y, direction, false) & step(thin, y, direction, true);
    if (!find_path_ends(behind, &passable, direction, false, length) ||
        !find_path_ends(ahead, &passable, direction, true, length))
        return;
    for (int n = 0; n < length; n++)
        for (int y = 1 + BORDER; y <= BORDER + TILE_HEIGHT; y++)
            found->row[y] |= behind[n].row[y] & ahead[length - 1 - n].row[y];
}

static void add_paths(struct window *found, const struct window *thin, const struct window *colour,
                      enum path path)
{
    static const struct {
        const struct direction *directions;
        size_t count;
        int length;
    } paths[] = {
        [PATH_DASH] = {straight, COUNT(straight), 4},
        [PATH_CURVE] = {winding, COUNT(winding), BORDER + 1},
        [PATH_STRAIGHT] = {straight, COUNT(straight), LONGEST_PATH},
    };

    for (size_t i = 0; i < paths[path].count; i++)
        add_paths_along(found, thin, colour, paths[path].directions[i], paths[path].length);
}

struct dots dither_paths(struct plane_cell thin, struct plane_cell colour, enum path path)
{
    struct window colour_around = window_on(colour),
                  thin_around = thin_window_on(thin, &colour_around), found = {0};
    struct dots here = middle_of(&thin_around);

    if (dither_count(&here))
        add_paths(&found, &thin_around, &colour_around, path);
    return middle_of(&found);
}

/* Returns the pixels that are within CORNER_REACH of a filled square of 3 x 3 pixels. */
static struct window near_solid(const struct window *thin, const struct window *colour)
{
    struct window near = {0};

    for (int y = 2; y < WINDOW_ROWS; y++) {
        uint32_t solid = colour->row[y - 1] & colour->row[y] & colour->row[y + 1] & ~thin->row[y];
        uint32_t core = solid & solid << 1 & solid >> 1;

        if (!core)
            continue;
        for (int grown = 0; grown <= CORNER_REACH; grown++)
            core = widen(core);
        for (int row = max_int(1, y - CORNER_REACH - 1);
             row <= min_int(WINDOW_ROWS, y + CORNER_REACH + 1); row++)
            near.row[row] |= core;
    }
    return near;
}

struct dots dither_thin_pixels(struct plane_cell thin, struct plane_cell colour)
{
    struct window colour_around = window_on(colour),
                  thin_around = thin_window_on(thin, &colour_around), found = {0};
    struct window near_fill = near_solid(&thin_around, &colour_around);
    uint32_t any_near_fill = 0;

    for (int y = 1 + BORDER; y <= BORDER + TILE_HEIGHT; y++) {
        const uint32_t *row = &thin_around.row[y];
        /* The pixel where a horizontal and a vertical line meet is not thin, but is on both. */
        uint32_t joints = colour_around.row[y] & (row[0] << 1 | row[0] >> 1) & (row[-1] | row[1]);

        found.row[y] = (row[0] | joints) & ~near_fill.row[y];
        any_near_fill |= row[0] & near_fill.row[y];
    }
    if (any_near_fill)
        add_paths(&found, &thin_around, &colour_around, PATH_CURVE);
    return middle_of(&found);
}
