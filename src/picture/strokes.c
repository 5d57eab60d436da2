/*
 * Each colour is looked at on its own, as a plane of bits. A pixel is broad in one direction if it
 * lies in a run of four, or is one of three that are evenly spaced. Fills and dithering are broad
 * both across and down; a line never is, but for the odd pixel where it meets others. What is left
 * is loose. Loose pixels are lines, except in a colour that is also dithered nearby: the ragged
 * edge of a pattern is loose too, so there only a long path counts.
 */
#include "src/picture/strokes.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"

enum {
    COLOURS = FRAME_PALETTE_SIZE,
    MARGIN = 3,      /* empty cells around the planes, which spare all tests of bounds */
    GRAIN_REACH = 2, /* how many cells away a change can alter what is loose */
    LEAST_GRAIN = 8, /* so many patterned pixels in nine cells are dithering, not chance */
    LONG_PATH = 9,   /* in pixels */
    PATH_MARGIN = LONG_PATH - 1,
    PATH_ROWS = TILE_HEIGHT + 2 * PATH_MARGIN
};

/* The spacings that a pattern the size of a cell can have, short of the cell itself. */
static const int spacings_across[] = {2, 3, 4}, spacings_down[] = {2, 3, 4, TILE_HEIGHT / 2};

struct site {
    struct tile tile;
    struct tile_reading reading;
    bool has_pixels;
    bool regrade, retrace;   /* work that is due */
    uint8_t pixels[COLOURS]; /* how many are of each colour */
    uint8_t grain[COLOURS];  /* how many of those are in a fine pattern */
    uint8_t loose;           /* a bit for each colour that has loose pixels */
};

struct strokes {
    int rows, cols;
    struct site *sites;
    /* A byte is one row of a cell. A plane holds each column of cells whole, from top to bottom. */
    uint8_t *ink, *loose;
    ptrdiff_t column_size, plane_size;
};

struct strokes *strokes_new(void)
{
    return xcalloc(1, sizeof(struct strokes));
}

static void release(struct strokes *strokes)
{
    free(strokes->sites);
    free(strokes->ink);
    free(strokes->loose);
}

void strokes_free(struct strokes *strokes)
{
    if (strokes)
        release(strokes);
    free(strokes);
}

static void resize(struct strokes *strokes, int rows, int cols)
{
    release(strokes);
    strokes->rows = rows;
    strokes->cols = cols;
    strokes->column_size = (rows + 2 * MARGIN) * TILE_HEIGHT;
    strokes->plane_size = (cols + 2 * MARGIN) * strokes->column_size;
    strokes->sites =
        xcalloc((size_t)(rows + 2 * MARGIN) * (size_t)(cols + 2 * MARGIN), sizeof(struct site));
    strokes->ink = xcalloc(COLOURS, (size_t)strokes->plane_size);
    strokes->loose = xcalloc(COLOURS, (size_t)strokes->plane_size);
}

static struct site *site_at(const struct strokes *strokes, int row, int col)
{
    return &strokes->sites[(row + MARGIN) * (strokes->cols + 2 * MARGIN) + col + MARGIN];
}

static ptrdiff_t offset_of(const struct strokes *strokes, int colour, int row, int col)
{
    return colour * strokes->plane_size + (col + MARGIN) * strokes->column_size +
           (row + MARGIN) * TILE_HEIGHT;
}

const struct tile_reading *strokes_at(const struct strokes *strokes, int row, int col)
{
    return &site_at(strokes, row, col)->reading;
}

/* Eight rows of a cell are worked on at once, as the bytes of a word. */

#define EACH_ROW(bits) (UINT64_C(0x0101010101010101) * (uint8_t)(bits))

static uint64_t load_rows(const uint8_t *rows)
{
    uint64_t word;

    memcpy(&word, rows, sizeof word);
    return word;
}

/* The pixels that have one of their colour at each distance, from -2 cells to 2. */
static void look_across(const uint8_t *rows, ptrdiff_t column_size, uint64_t *seen)
{
    for (int cell = -2; cell <= 2; cell++)
        seen[cell * TILE_WIDTH] = load_rows(rows + cell * column_size);
    for (int bits = 1; bits < TILE_WIDTH; bits++) {
        uint64_t near = EACH_ROW(UINT8_MAX >> bits);

        seen[bits] = (seen[0] >> bits & near) | (seen[TILE_WIDTH] << (8 - bits) & ~near);
        seen[bits - TILE_WIDTH] =
            (seen[-TILE_WIDTH] >> bits & near) | (seen[0] << (8 - bits) & ~near);
    }
}

static void look_down(const uint8_t *rows, uint64_t *seen)
{
    for (int distance = -TILE_HEIGHT; distance <= TILE_HEIGHT; distance++)
        seen[distance] = load_rows(rows + distance);
    seen[-2 * TILE_HEIGHT] = load_rows(rows - 2 * TILE_HEIGHT);
    seen[2 * TILE_HEIGHT] = load_rows(rows + 2 * TILE_HEIGHT);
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

static void grade_rows(const uint8_t *ink, ptrdiff_t column_size, uint8_t *loose, uint8_t *grain)
{
    uint64_t seen_across[4 * TILE_WIDTH + 1], *across = seen_across + 2 * TILE_WIDTH;
    uint64_t seen_down[4 * TILE_HEIGHT + 1], *down = seen_down + 2 * TILE_HEIGHT;

    look_across(ink, column_size, across);
    look_down(ink, down);

    uint64_t level = in_run(across), upright = in_run(down);
    /* Straight rules a whole cell apart are far enough apart to be shown as lines. */
    uint64_t wide = level | (in_three(across, TILE_WIDTH) & ~upright);
    uint64_t tall = upright | (in_three(down, TILE_HEIGHT) & ~level);

    for (size_t i = 0; i < COUNT(spacings_across); i++)
        wide |= in_three(across, spacings_across[i]);
    for (size_t i = 0; i < COUNT(spacings_down); i++)
        tall |= in_three(down, spacings_down[i]);

    uint64_t loose_rows = across[0] & ~(wide & tall);
    uint64_t grain_rows = across[0] & wide & tall & ~(level & upright);

    memcpy(loose, &loose_rows, sizeof loose_rows);
    memcpy(grain, &grain_rows, sizeof grain_rows);
}

static int count_bits(uint64_t word)
{
    word -= word >> 1 & EACH_ROW(0x55);
    word = (word & EACH_ROW(0x33)) + (word >> 2 & EACH_ROW(0x33));
    return (int)(((word + (word >> 4)) & EACH_ROW(0x0f)) * EACH_ROW(1) >> 56);
}

static uint8_t count_dots(const uint8_t *rows)
{
    uint64_t words[2] = {0};

    memcpy(words, rows, TILE_HEIGHT);
    return (uint8_t)(count_bits(words[0]) + count_bits(words[1]));
}

/* Finds the loose and the patterned pixels of a cell. */
static void grade(struct strokes *strokes, int row, int col)
{
    enum { LOWER = TILE_HEIGHT - sizeof(uint64_t) };
    struct site *site = site_at(strokes, row, col);

    site->loose = 0;
    for (int colour = 0; colour < COLOURS; colour++) {
        ptrdiff_t at = offset_of(strokes, colour, row, col);
        uint8_t *ink = strokes->ink + at, *loose = strokes->loose + at, grain[TILE_HEIGHT];

        site->grain[colour] = 0;
        memset(loose, 0, TILE_HEIGHT);
        if (site->pixels[colour] == 0 || site->pixels[colour] == TILE_WIDTH * TILE_HEIGHT)
            continue;
        grade_rows(ink, strokes->column_size, loose, grain);
        grade_rows(ink + LOWER, strokes->column_size, loose + LOWER, grain + LOWER);
        site->grain[colour] = count_dots(grain);
        if (count_dots(loose))
            site->loose |= (uint8_t)(1 << colour);
    }
}

/* A cell of a plane with PATH_MARGIN pixels all round, between two empty rows. */
struct window {
    uint32_t row[1 + PATH_ROWS + 1];
};

static struct window window_on(const uint8_t *cell, ptrdiff_t column_size)
{
    struct window window = {0};

    for (int y = 1; y <= PATH_ROWS; y++) {
        const uint8_t *at = cell + y - 1 - PATH_MARGIN;

        window.row[y] = (uint32_t)(at[-column_size] | at[0] << 8 | at[column_size] << 16);
    }
    return window;
}

/* The pixels of a row that are one step on from the window's, straight or aslant. */
static uint32_t step(const struct window *from, int y, bool downward, int sense)
{
    if (downward) {
        uint32_t bits = from->row[y - sense];

        return bits | bits << 1 | bits >> 1;
    }
    uint32_t bits = from->row[y - 1] | from->row[y] | from->row[y + 1];

    return sense > 0 ? bits << 1 : bits >> 1;
}

/* Sets `ends[n]` to where paths of n steps end; false if none is long. */
static bool walk(struct window *ends, const struct window *open, bool downward, int sense)
{
    ends[0] = *open;
    for (int n = 1; n < LONG_PATH; n++) {
        uint32_t any = 0;

        ends[n] = (struct window){0};
        for (int y = 1; y <= PATH_ROWS; y++)
            any |= ends[n].row[y] = open->row[y] & step(&ends[n - 1], y, downward, sense);
        if (!any)
            return false;
    }
    return true;
}

/* A path may pass over single pixels that happen to fit the pattern under it. */
static void add_long_paths(struct dots *found, const struct window *loose, const struct window *ink,
                           bool downward)
{
    struct window open = *loose, behind[LONG_PATH], ahead[LONG_PATH];

    for (int y = 1; y <= PATH_ROWS; y++)
        open.row[y] |= ink->row[y] & step(loose, y, downward, 1) & step(loose, y, downward, -1);
    if (!walk(behind, &open, downward, 1) || !walk(ahead, &open, downward, -1))
        return;
    for (int n = 0; n < LONG_PATH; n++) {
        for (int y = 0; y < TILE_HEIGHT; y++) {
            int at = 1 + PATH_MARGIN + y;

            found->row[y] |= (uint8_t)((behind[n].row[at] & ahead[LONG_PATH - 1 - n].row[at]) >> 8);
        }
    }
}

/* The pixel where a level line meets an upright one is not loose, but belongs to both. */
static void add_loose(struct dots *found, const struct window *loose, const struct window *ink)
{
    for (int y = 0; y < TILE_HEIGHT; y++) {
        const uint32_t *row = &loose->row[1 + PATH_MARGIN + y];
        uint32_t joints =
            ink->row[1 + PATH_MARGIN + y] & (row[0] << 1 | row[0] >> 1) & (row[-1] | row[1]);

        found->row[y] |= (uint8_t)((row[0] | joints) >> 8);
    }
}

static struct dots trace_colour(const struct strokes *strokes, ptrdiff_t at, bool dithered)
{
    struct window loose = window_on(strokes->loose + at, strokes->column_size);
    struct window ink = window_on(strokes->ink + at, strokes->column_size);
    struct dots found = {0};

    if (dithered) {
        add_long_paths(&found, &loose, &ink, false);
        add_long_paths(&found, &loose, &ink, true);
    } else {
        add_loose(&found, &loose, &ink);
    }
    return found;
}

/* What a cell and the eight around it hold. */
struct survey {
    int pixels[COLOURS], grain[COLOURS];
    unsigned loose;
    int ground; /* the commonest colour */
};

static struct survey survey_around(const struct strokes *strokes, int row, int col)
{
    struct survey survey = {0};

    for (int near = 0; near < 9; near++) {
        const struct site *site = site_at(strokes, row + near / 3 - 1, col + near % 3 - 1);

        survey.loose |= site->loose;
        for (int colour = 0; colour < COLOURS; colour++) {
            survey.pixels[colour] += site->pixels[colour];
            survey.grain[colour] += site->grain[colour];
        }
    }
    for (int colour = 0; colour < COLOURS; colour++)
        if (survey.pixels[colour] > survey.pixels[survey.ground])
            survey.ground = colour;
    return survey;
}

static bool repeats(const struct site *site, const struct site *other)
{
    return other->has_pixels && memcmp(&site->tile, &other->tile, sizeof site->tile) == 0;
}

static bool read_alike(const struct tile_reading *a, const struct tile_reading *b)
{
    return a->dithered == b->dithered && a->even == b->even &&
           memcmp(&a->strokes, &b->strokes, sizeof a->strokes) == 0;
}

bool strokes_alike(const struct strokes *strokes, int row, int col, int other_col)
{
    const struct site *site = site_at(strokes, row, col), *other = site_at(strokes, row, other_col);

    return repeats(site, other) && read_alike(&site->reading, &other->reading);
}

static bool is_tiled(const struct strokes *strokes, int row, int col)
{
    const struct site *site = site_at(strokes, row, col);

    return (repeats(site, site - 1) || repeats(site, site + 1)) &&
           (repeats(site, site_at(strokes, row - 1, col)) ||
            repeats(site, site_at(strokes, row + 1, col)));
}

static void trace(struct strokes *strokes, int row, int col)
{
    struct site *site = site_at(strokes, row, col);
    struct survey survey = survey_around(strokes, row, col);
    struct tile_reading reading = {0};

    /* The ground comes last: a gap between lines looks like a line, and must not outshine them. */
    for (int turn = 1; turn <= COLOURS; turn++) {
        int colour = (survey.ground + turn) % COLOURS;
        bool dithered = survey.grain[colour] >= LEAST_GRAIN;

        if (site->pixels[colour] == 0)
            continue;
        reading.dithered |= dithered && colour != survey.ground;
        if (!(survey.loose >> colour & 1) || (turn == COLOURS && count_dots(reading.strokes.row)))
            continue;

        struct dots found = trace_colour(strokes, offset_of(strokes, colour, row, col), dithered);

        for (int y = 0; y < TILE_HEIGHT; y++)
            reading.strokes.row[y] |= found.row[y];
    }
    reading.even = reading.dithered && is_tiled(strokes, row, col);
    reading.changed = site->reading.changed || !read_alike(&reading, &site->reading);
    site->reading = reading;
}

static void spread_into_planes(struct strokes *strokes, int row, int col)
{
    struct site *site = site_at(strokes, row, col);
    struct dots planes[COLOURS] = {0};

    for (int x = 0; site->has_pixels && x < TILE_WIDTH; x++)
        for (int y = 0; y < TILE_HEIGHT; y++)
            planes[site->tile.pixel[y][x] % COLOURS].row[y] |= (uint8_t)(1 << x);
    for (int colour = 0; colour < COLOURS; colour++) {
        memcpy(strokes->ink + offset_of(strokes, colour, row, col), &planes[colour], TILE_HEIGHT);
        site->pixels[colour] = count_dots(planes[colour].row);
    }
}

static void take_tile(struct strokes *strokes, const struct frame *frame, int row, int col)
{
    struct site *site = site_at(strokes, row, col);
    bool has_pixels = frame_cell(frame, row, col)->flags & CELL_PIXELS;

    site->reading.changed =
        has_pixels != site->has_pixels ||
        (has_pixels && memcmp(frame_tile(frame, row, col), &site->tile, sizeof site->tile) != 0);
    if (!site->reading.changed)
        return;
    site->has_pixels = has_pixels;
    if (has_pixels)
        site->tile = *frame_tile(frame, row, col);
    spread_into_planes(strokes, row, col);
    for (int away = -GRAIN_REACH; away <= GRAIN_REACH; away++)
        site[away].regrade = site_at(strokes, row + away, col)->regrade = true;
}

static void grade_if_due(struct strokes *strokes, int row, int col)
{
    if (!site_at(strokes, row, col)->regrade)
        return;
    site_at(strokes, row, col)->regrade = false;
    grade(strokes, row, col);
    for (int near = 0; near < 9; near++)
        site_at(strokes, row + near / 3 - 1, col + near % 3 - 1)->retrace = true;
}

static void trace_if_due(struct strokes *strokes, int row, int col)
{
    if (!site_at(strokes, row, col)->retrace)
        return;
    site_at(strokes, row, col)->retrace = false;
    trace(strokes, row, col);
}

void strokes_update(struct strokes *strokes, const struct frame *frame)
{
    if (!strokes->sites || strokes->rows != frame->rows || strokes->cols != frame->cols)
        resize(strokes, frame->rows, frame->cols);
    for (int row = 0; row < frame->rows; row++)
        for (int col = 0; col < frame->cols; col++)
            take_tile(strokes, frame, row, col);
    for (int row = 0; row < frame->rows; row++)
        for (int col = 0; col < frame->cols; col++)
            grade_if_due(strokes, row, col);
    for (int row = 0; row < frame->rows; row++)
        for (int col = 0; col < frame->cols; col++)
            trace_if_due(strokes, row, col);
}
