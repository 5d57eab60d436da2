/*
 * A pixel is broad in one direction if it lies in a run of four, or is one of three that are evenly
 * spaced. Fills and patterns are broad both across and down; a line never is, but for the odd pixel
 * where it meets others.
 */
#include "src/picture/dither_detect.h"

#include <string.h>

enum {
    LONGEST_PATH = 12, /* in pixels */
    NIB = 4,           /* how far the corner of a solid area can be too thin to count as solid */
    BORDER = TILE_WIDTH,
    WINDOW_ROWS = TILE_HEIGHT + 2 * BORDER
};

/* Eight rows of a cell are worked on at once, as the bytes of a word. */

#define EACH_ROW(bits) (UINT64_C(0x0101010101010101) * (uint8_t)(bits))

static uint64_t load_rows(const uint8_t *rows)
{
    uint64_t word;

    memcpy(&word, rows, sizeof word);
    return word;
}

/*
 * These find the pixels that have one of the colour at each distance up to one cell, and at two.
 * Unrolled, they compute only the distances that are used.
 */
static inline void look_across(const uint8_t *rows, ptrdiff_t column_size, uint64_t *seen)
{
    for (int cell = -2; cell <= 2; cell++)
        seen[cell * TILE_WIDTH] = load_rows(rows + cell * column_size);
#pragma GCC unroll 7
    for (int bits = 1; bits < TILE_WIDTH; bits++) {
        uint64_t near = EACH_ROW(UINT8_MAX >> bits);

        seen[bits] = (seen[0] >> bits & near) | (seen[TILE_WIDTH] << (8 - bits) & ~near);
        seen[bits - TILE_WIDTH] =
            (seen[-TILE_WIDTH] >> bits & near) | (seen[0] << (8 - bits) & ~near);
    }
}

static inline void look_down(const uint8_t *rows, uint64_t *seen)
{
#pragma GCC unroll 29
    for (int distance = -TILE_HEIGHT; distance <= TILE_HEIGHT; distance++)
        seen[distance] = load_rows(rows + distance);
    seen[-2 * TILE_HEIGHT] = load_rows(rows - 2 * TILE_HEIGHT);
    seen[2 * TILE_HEIGHT] = load_rows(rows + 2 * TILE_HEIGHT);
}

/* Within the cell only. */
static uint64_t beside(uint64_t pixels)
{
    return (pixels << 1 & EACH_ROW(0xfe)) | (pixels >> 1 & EACH_ROW(0x7f));
}

static uint64_t in_run(const uint64_t *seen)
{
    return (seen[-1] & seen[-2] & (seen[-3] | seen[1])) |
           (seen[1] & seen[2] & (seen[3] | seen[-1]));
}

static uint64_t in_three(const uint64_t *seen, int spacing)
{
    return (seen[-spacing] & (seen[-2 * spacing] | seen[spacing])) |
           (seen[spacing] & seen[2 * spacing]);
}

/* The twin of a level run must be level too, or a line would find twins in any hatching it crosses.
 */
static uint64_t echo_down(const uint64_t *down, int spacing, uint64_t level)
{
    uint64_t echoes = down[0] & (down[-spacing] | down[spacing]);

    return echoes & (~level | beside(echoes));
}

static uint64_t echo_across(const uint64_t *across, int spacing, uint64_t upright)
{
    uint64_t echoes = across[0] & (across[-spacing] | across[spacing]);

    return echoes & (~upright | echoes << 8 | echoes >> 8);
}

static int count_bits(uint64_t word)
{
    word -= word >> 1 & EACH_ROW(0x55);
    word = (word & EACH_ROW(0x33)) + (word >> 2 & EACH_ROW(0x33));
    return (int)(((word + (word >> 4)) & EACH_ROW(0x0f)) * EACH_ROW(1) >> 56);
}

/*
 * A band of a graded fill is too low to repeat downward. It repeats cell after cell, as a dotted
 * line does, but in several rows.
 */
static uint64_t in_band(const uint64_t *across, const uint64_t *down, uint64_t runs)
{
    uint64_t left = across[-TILE_WIDTH], right = across[TILE_WIDTH], stacked = down[-1] | down[1];
    uint64_t dots = ~(across[-1] | across[1] | stacked | beside(stacked));
    uint64_t in_four = left & right & (across[-2 * TILE_WIDTH] | across[2 * TILE_WIDTH]);
    uint64_t repeated = across[0] & ((in_four & ~runs) | (dots & (left | right)));
    uint64_t rows = (repeated | ((repeated & EACH_ROW(0x7f)) + EACH_ROW(0x7f))) & EACH_ROW(0x80);

    return count_bits(rows) >= 3 ? repeated : 0;
}

static void store_rows(struct dots *dots, int top, uint64_t rows)
{
    memcpy(dots->row + top, &rows, sizeof rows);
}

/* The spacings are those that patterns the size of a cell commonly have. */
static void grade_rows(struct grades *grades, struct plane_cell ink, int top)
{
    uint64_t seen_across[4 * TILE_WIDTH + 1], *across = seen_across + 2 * TILE_WIDTH;
    uint64_t seen_down[4 * TILE_HEIGHT + 1], *down = seen_down + 2 * TILE_HEIGHT;

    look_across(ink.rows + top, ink.column_size, across);
    look_down(ink.rows + top, down);

    uint64_t level = in_run(across), upright = in_run(down);
    /* Straight rules a whole cell apart are far enough apart to be shown as lines. */
    uint64_t wide = level | in_three(across, 2) | in_three(across, 3) | in_three(across, 4) |
                    (in_three(across, TILE_WIDTH) & ~upright);
    uint64_t tall = upright | in_three(down, 2) | in_three(down, 3) | in_three(down, 4) |
                    in_three(down, TILE_HEIGHT / 2) | (in_three(down, TILE_HEIGHT) & ~level);
    uint64_t loose = across[0] & ~(wide & tall) & ~in_band(across, down, level | upright);
    uint64_t twinned =
        (wide | echo_across(across, 4, upright) | echo_across(across, TILE_WIDTH, upright)) &
        (tall | echo_down(down, 4, level) | echo_down(down, 8, level) |
         echo_down(down, TILE_HEIGHT, level));

    store_rows(&grades->patterned, top, across[0] & ~loose & ~(level & upright));
    store_rows(&grades->loose, top, loose);
    store_rows(&grades->lone, top, loose & ~twinned);
}

struct grades dither_grade(struct plane_cell ink)
{
    struct grades grades;

    grade_rows(&grades, ink, 0);
    grade_rows(&grades, ink, TILE_HEIGHT - (int)sizeof(uint64_t));
    return grades;
}

int dither_count(const struct dots *dots)
{
    uint64_t words[2] = {0};

    memcpy(words, dots, sizeof *dots);
    return count_bits(words[0]) + count_bits(words[1]);
}

/* A cell with BORDER pixels all round. Rows count from 1, between two that are empty. */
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

static struct window thin_window_on(struct plane_cell thin, const struct window *ink)
{
    struct window window = window_on(thin);

    for (int y = 1; y <= WINDOW_ROWS; y++)
        window.row[y] &= ink->row[y];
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

/* A path keeps on down or to the right, and at each step may veer one way, the other or either. */
struct heading {
    bool downward;
    uint32_t veer, counter; /* all ones if it may */
};

static const struct heading winding[] = {{false, ~0u, ~0u}, {true, ~0u, ~0u}};
static const struct heading straight[] = {
    {false, ~0u, 0}, {false, 0, ~0u}, {true, ~0u, 0}, {true, 0, ~0u}};

/* The pixels of a row that are one step on from the window's, or one step back. */
static inline uint32_t step(const struct window *from, int y, struct heading heading, bool back)
{
    const uint32_t *row = &from->row[y];
    uint32_t veer = back ? heading.counter : heading.veer;
    uint32_t counter = back ? heading.veer : heading.counter;

    if (heading.downward) {
        uint32_t bits = row[back ? 1 : -1];

        return bits | (bits << 1 & veer) | (bits >> 1 & counter);
    }
    uint32_t bits = row[0] | (row[-1] & veer) | (row[1] & counter);

    return back ? bits >> 1 : bits << 1;
}

/* Sets `ends[n]` to where paths of n steps end; false if none is long enough. */
static bool walk(struct window *ends, const struct window *open, struct heading heading, bool back,
                 int length)
{
    ends[0] = *open;
    for (int n = 1; n < length; n++) {
        uint32_t any = 0;

        ends[n].row[0] = ends[n].row[WINDOW_ROWS + 1] = 0;
        for (int y = 1; y <= WINDOW_ROWS; y++)
            any |= ends[n].row[y] = open->row[y] & step(&ends[n - 1], y, heading, back);
        if (!any)
            return false;
    }
    return true;
}

/* A path may pass over single pixels that happen to fit the pattern under it. */
static void follow(struct window *found, const struct window *thin, const struct window *ink,
                   struct heading heading, int length)
{
    struct window open = *thin, behind[LONGEST_PATH], ahead[LONGEST_PATH];

    for (int y = 1; y <= WINDOW_ROWS; y++)
        open.row[y] |= ink->row[y] & step(thin, y, heading, false) & step(thin, y, heading, true);
    if (!walk(behind, &open, heading, false, length) || !walk(ahead, &open, heading, true, length))
        return;
    for (int n = 0; n < length; n++)
        for (int y = 1 + BORDER; y <= BORDER + TILE_HEIGHT; y++)
            found->row[y] |= behind[n].row[y] & ahead[length - 1 - n].row[y];
}

static void add_paths(struct window *found, const struct window *thin, const struct window *ink,
                      enum path path)
{
    static const struct {
        const struct heading *headings;
        size_t count;
        int length;
    } paths[] = {
        [PATH_DASH] = {straight, COUNT(straight), 4},
        [PATH_CURVE] = {winding, COUNT(winding), BORDER + 1},
        [PATH_STRAIGHT] = {straight, COUNT(straight), LONGEST_PATH},
    };

    for (size_t i = 0; i < paths[path].count; i++)
        follow(found, thin, ink, paths[path].headings[i], paths[path].length);
}

struct dots dither_paths(struct plane_cell thin, struct plane_cell ink, enum path path)
{
    struct window ink_around = window_on(ink), thin_around = thin_window_on(thin, &ink_around),
                  found = {0};
    struct dots here = middle_of(&thin_around);

    if (dither_count(&here))
        add_paths(&found, &thin_around, &ink_around, path);
    return middle_of(&found);
}

/* The pixels within NIB of a solid square of nine. */
static struct window near_solid(const struct window *thin, const struct window *ink)
{
    struct window near = {0};

    for (int y = 2; y < WINDOW_ROWS; y++) {
        uint32_t solid = ink->row[y - 1] & ink->row[y] & ink->row[y + 1] & ~thin->row[y];
        uint32_t core = solid & solid << 1 & solid >> 1;

        if (!core)
            continue;
        for (int grown = 0; grown <= NIB; grown++)
            core = widen(core);
        for (int row = max_int(1, y - NIB - 1); row <= min_int(WINDOW_ROWS, y + NIB + 1); row++)
            near.row[row] |= core;
    }
    return near;
}

struct dots dither_marks(struct plane_cell thin, struct plane_cell ink)
{
    struct window ink_around = window_on(ink), thin_around = thin_window_on(thin, &ink_around),
                  found = {0};
    struct window doubtful = near_solid(&thin_around, &ink_around);
    uint32_t doubts = 0;

    for (int y = 1 + BORDER; y <= BORDER + TILE_HEIGHT; y++) {
        const uint32_t *row = &thin_around.row[y];
        /* The pixel where a level line meets an upright one is not thin, but belongs to both. */
        uint32_t joints = ink_around.row[y] & (row[0] << 1 | row[0] >> 1) & (row[-1] | row[1]);

        found.row[y] = (row[0] | joints) & ~doubtful.row[y];
        doubts |= row[0] & doubtful.row[y];
    }
    if (doubts)
        add_paths(&found, &thin_around, &ink_around, PATH_CURVE);
    return middle_of(&found);
}
