/*
 * Each colour is looked at on its own, as a plane of bits. On a plain ground, all its loose pixels
 * are lines or dots. The ragged edge of a pattern is loose too, so near one only a long path
 * counts, and amid heavy dithering only a path that has no twin beside it. Well inside a pattern,
 * whatever departs from it counts as well.
 */
#include "src/picture/line_detect.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/picture/dither_detect.h"

enum {
    COLOURS = FRAME_PALETTE_SIZE,
    TILE_PIXELS = TILE_WIDTH * TILE_HEIGHT,
    CROSSING = 2 * TILE_HEIGHT - 1, /* the most pixels that two crossing lines have in a cell */
    MARGIN = DITHER_REACH + 1,      /* empty cells all round, which spare every test of bounds */
    ROW_REACH = 12,                 /* in cells: how far to look for one with the same pixels */
    MEDLEY = 4, /* among so many patterned colours, short paths arise by chance */
    /* In patterned pixels among nine cells: */
    SOME_GRAIN = 8,  /* of one colour; fewer are chance */
    HEAVY_GRAIN = 64 /* of all colours but the commonest; crowded curves make fewer */
};

/* One for the pixels of each colour, and two for all colours together. */
enum plane { INK, LOOSE = COLOURS, LONE, PLANES };

enum content { NOTHING, TEXT, PIXELS };

struct census {
    uint16_t pixels[COLOURS]; /* how many are of each colour */
    uint16_t grain[COLOURS];  /* how many of those are patterned */
};

struct site {
    struct tile tile;
    struct tile_reading reading;
    enum content content;
    bool like_left;        /* it has the same tile */
    bool regrade, retrace; /* work that is due */
    struct census census;
    uint8_t loose; /* a bit for each colour that has loose pixels */
};

struct line_detect {
    int rows, cols;
    struct site *sites;
    uint8_t *planes;
    ptrdiff_t column_size, plane_size;
};

struct line_detect *line_detect_new(void)
{
    return xcalloc(1, sizeof(struct line_detect));
}

static void release(struct line_detect *strokes)
{
    free(strokes->sites);
    free(strokes->planes);
}

void line_detect_free(struct line_detect *strokes)
{
    if (strokes)
        release(strokes);
    free(strokes);
}

static void resize(struct line_detect *strokes, int rows, int cols)
{
    release(strokes);
    strokes->rows = rows;
    strokes->cols = cols;
    strokes->column_size = (rows + 2 * MARGIN) * TILE_HEIGHT;
    strokes->plane_size = (cols + 2 * MARGIN) * strokes->column_size;
    strokes->sites =
        xcalloc((size_t)(rows + 2 * MARGIN) * (size_t)(cols + 2 * MARGIN), sizeof(struct site));
    strokes->planes = xcalloc(PLANES, (size_t)strokes->plane_size);
}

static struct site *site_at(const struct line_detect *strokes, int row, int col)
{
    return &strokes->sites[(row + MARGIN) * (strokes->cols + 2 * MARGIN) + col + MARGIN];
}

static uint8_t *rows_at(const struct line_detect *strokes, int plane, int row, int col)
{
    return strokes->planes + plane * strokes->plane_size + (col + MARGIN) * strokes->column_size +
           (row + MARGIN) * TILE_HEIGHT;
}

const struct tile_reading *line_detect_at(const struct line_detect *strokes, int row, int col)
{
    return &site_at(strokes, row, col)->reading;
}

static struct plane_cell cell_of(const struct line_detect *strokes, int plane, int row, int col)
{
    return (struct plane_cell){rows_at(strokes, plane, row, col), strokes->column_size};
}

static void store(struct line_detect *strokes, int plane, int row, int col, const struct dots *dots)
{
    memcpy(rows_at(strokes, plane, row, col), dots, sizeof *dots);
}

static void copy_from_left(struct line_detect *strokes, int plane, int row, int col)
{
    memcpy(rows_at(strokes, plane, row, col), rows_at(strokes, plane, row, col - 1), TILE_HEIGHT);
}

static void add_dots(struct dots *sum, const struct dots *more)
{
    for (int y = 0; y < TILE_HEIGHT; y++)
        sum->row[y] |= more->row[y];
}

/* Whether all that grading looks at is the same as for the cell to the left. */
static bool grades_like_left(const struct line_detect *strokes, int row, int col)
{
    for (int away = -DITHER_REACH; away <= DITHER_REACH; away++)
        if (!site_at(strokes, row, col + away)->like_left ||
            !site_at(strokes, row + away, col)->like_left)
            return false;
    return true;
}

static void grade_as_left(struct line_detect *strokes, int row, int col)
{
    struct site *site = site_at(strokes, row, col);

    site->census = site[-1].census;
    site->loose = site[-1].loose;
    copy_from_left(strokes, LOOSE, row, col);
    copy_from_left(strokes, LONE, row, col);
}

static void grade(struct line_detect *strokes, int row, int col)
{
    struct site *site = site_at(strokes, row, col);
    struct dots loose = {0}, lone = {0};

    site->loose = 0;
    for (int colour = 0; colour < COLOURS; colour++) {
        site->census.grain[colour] = 0;
        if (site->census.pixels[colour] % TILE_PIXELS == 0)
            continue;

        struct grades grades = dither_grade(cell_of(strokes, INK + colour, row, col));

        site->census.grain[colour] = (uint16_t)dither_count(&grades.patterned);
        site->loose |= (uint8_t)((dither_count(&grades.loose) > 0) << colour);
        add_dots(&loose, &grades.loose);
        add_dots(&lone, &grades.lone);
    }
    store(strokes, LOOSE, row, col, &loose);
    store(strokes, LONE, row, col, &lone);
}

/* What a cell and the eight around it hold. */
struct survey {
    struct census census;
    unsigned loose;
    int ground;       /* the commonest colour */
    int figure_grain; /* of all the others */
    int patterned_colours;
};

static struct census census_add(struct census sum, const struct census *more)
{
    for (int colour = 0; colour < COLOURS; colour++) {
        sum.pixels[colour] += more->pixels[colour];
        sum.grain[colour] += more->grain[colour];
    }
    return sum;
}

static struct survey survey_around(const struct line_detect *strokes, int row, int col)
{
    struct survey survey = {0};

    for (int near = row - 1; near <= row + 1; near++) {
        const struct site *middle = site_at(strokes, near, col);

        for (const struct site *site = middle - 1; site <= middle + 1; site++) {
            survey.loose |= site->loose;
            survey.census = census_add(survey.census, &site->census);
        }
    }
    for (int colour = 0; colour < COLOURS; colour++)
        if (survey.census.pixels[colour] > survey.census.pixels[survey.ground])
            survey.ground = colour;
    for (int colour = 0; colour < COLOURS; colour++) {
        survey.figure_grain += colour == survey.ground ? 0 : survey.census.grain[colour];
        survey.patterned_colours += survey.census.grain[colour] >= SOME_GRAIN;
    }
    return survey;
}

static bool repeats(const struct site *site, const struct site *other)
{
    return other->content == PIXELS && memcmp(&site->tile, &other->tile, sizeof site->tile) == 0;
}

static bool read_alike(const struct tile_reading *a, const struct tile_reading *b)
{
    return a->dithered == b->dithered && a->even == b->even &&
           memcmp(&a->strokes, &b->strokes, sizeof a->strokes) == 0;
}

bool line_detect_alike(const struct line_detect *strokes, int row, int col, int other_col)
{
    const struct site *site = site_at(strokes, row, col), *other = site_at(strokes, row, other_col);

    return repeats(site, other) && read_alike(&site->reading, &other->reading);
}

static bool is_tiled(const struct line_detect *strokes, int row, int col)
{
    const struct site *site = site_at(strokes, row, col);

    return (repeats(site, site - 1) || repeats(site, site + 1)) &&
           (repeats(site, site_at(strokes, row - 1, col)) ||
            repeats(site, site_at(strokes, row + 1, col)));
}

static struct dots strokes_of(const struct line_detect *strokes, int colour, int row, int col,
                              const struct survey *survey)
{
    bool heavy = survey->figure_grain >= HEAVY_GRAIN;
    bool patterned = survey->census.grain[colour] >= SOME_GRAIN;
    struct plane_cell thin = cell_of(strokes, heavy ? LONE : LOOSE, row, col);
    struct plane_cell ink = cell_of(strokes, INK + colour, row, col);

    if (!heavy)
        return patterned ? dither_paths(thin, ink, PATH_CURVE) : dither_marks(thin, ink);
    if (patterned || survey->patterned_colours >= MEDLEY)
        return dither_paths(thin, ink, PATH_STRAIGHT);
    return dither_paths(thin, ink, PATH_DASH);
}

static struct dots differences(const struct tile *a, const struct tile *b)
{
    struct dots dots = {0};

    for (int y = 0; y < TILE_HEIGHT; y++)
        for (int x = 0; x < TILE_WIDTH; x++)
            dots.row[y] |= (uint8_t)((a->pixel[y][x] != b->pixel[y][x]) << x);
    return dots;
}

static int count_loose(const struct line_detect *strokes, int row, int col)
{
    struct dots dots;

    memcpy(&dots, rows_at(strokes, LOOSE, row, col), sizeof dots);
    return dither_count(&dots);
}

/* A cell, tidier than this one, that is the same on two opposite sides of it; or NULL. */
static const struct site *pattern_around(const struct line_detect *strokes, int row, int col)
{
    static const int sides[][2] = {{0, 1}, {1, 0}, {1, 1},  {1, -1}, {0, 2},
                                   {2, 0}, {1, 2}, {1, -2}, {2, 1},  {2, -1}};

    for (size_t i = 0; i < COUNT(sides); i++) {
        int down = sides[i][0], right = sides[i][1];
        const struct site *site = site_at(strokes, row + down, col + right);

        if (repeats(site, site_at(strokes, row - down, col - right)) &&
            !repeats(site, site_at(strokes, row, col)) &&
            count_loose(strokes, row + down, col + right) <= count_loose(strokes, row, col))
            return site;
    }
    return NULL;
}

/* How many pixels would change if the cell were filled with its commonest colour. */
static int figure_pixels(const struct site *site)
{
    int most = 0;

    for (int colour = 0; colour < COLOURS; colour++)
        most = max_int(most, site->census.pixels[colour]);
    return TILE_PIXELS - most;
}

/*
 * Whatever departs from a pattern has been drawn over it, even in one of the pattern's own colours.
 * But if a cell nearby departs by much, this is the edge of another area.
 */
static struct dots drawn_over_pattern(const struct line_detect *strokes, int row, int col)
{
    const struct site *site = site_at(strokes, row, col),
                      *pattern = pattern_around(strokes, row, col);

    if (!pattern || figure_pixels(pattern) == 0)
        return (struct dots){0};

    int most = min_int(figure_pixels(pattern) - 1, CROSSING);

    for (int near = 0; near < 9; near++) {
        const struct site *other = site_at(strokes, row + near / 3 - 1, col + near % 3 - 1);

        if (other->content != PIXELS || repeats(other, pattern))
            continue;

        struct dots departures = differences(&other->tile, &pattern->tile);

        if (dither_count(&departures) > most)
            return (struct dots){0};
    }
    return differences(&site->tile, &pattern->tile);
}

static bool is_patterned(const struct site *site)
{
    int colours = 0;

    for (int colour = 0; colour < COLOURS; colour++)
        colours += site->census.grain[colour] > 0;
    return colours >= 2;
}

/* In a narrow gap a pattern has no room to repeat, but the same cell may do so further along. */
static bool is_pattern_nearby(const struct line_detect *strokes, int row, int col)
{
    for (int other = max_int(0, col - ROW_REACH);
         other <= min_int(col + ROW_REACH, strokes->cols - 1); other++) {
        const struct site *site = site_at(strokes, row, other);

        if (!site->loose && repeats(site_at(strokes, row, col), site) && is_patterned(site))
            return true;
    }
    return false;
}

static void trace(struct line_detect *strokes, int row, int col)
{
    struct site *site = site_at(strokes, row, col);
    struct survey survey = survey_around(strokes, row, col);
    struct tile_reading reading = {0};
    /* On a plain ground, a corner's one pixel may be all that a cell has of two lines. */
    unsigned loose = survey.figure_grain < SOME_GRAIN ? survey.loose : site->loose;

    /* The ground comes last: a gap between lines looks like a line, and must not outshine them. */
    for (int turn = 1; turn <= COLOURS; turn++) {
        int colour = (survey.ground + turn) % COLOURS;
        bool is_ground = colour == survey.ground;

        if (site->census.pixels[colour] == 0)
            continue;
        reading.dithered |= !is_ground && survey.census.grain[colour] >= SOME_GRAIN;
        if (!(loose >> colour & 1) || (is_ground && dither_count(&reading.strokes)))
            continue;

        struct dots found = strokes_of(strokes, colour, row, col, &survey);

        add_dots(&reading.strokes, &found);
    }
    if (site->loose && dither_count(&reading.strokes) && is_pattern_nearby(strokes, row, col))
        reading = (struct tile_reading){.dithered = true};
    reading.even =
        (reading.dithered || dither_count(&reading.strokes)) && is_tiled(strokes, row, col);
    if (survey.figure_grain >= HEAVY_GRAIN && !reading.even) {
        struct dots found = drawn_over_pattern(strokes, row, col);

        add_dots(&reading.strokes, &found);
    }
    reading.changed = site->reading.changed || !read_alike(&reading, &site->reading);
    site->reading = reading;
}

static void spread_into_planes(struct line_detect *strokes, int row, int col)
{
    struct site *site = site_at(strokes, row, col);
    struct dots planes[COLOURS] = {0};

    for (int x = 0; !site->like_left && x < TILE_WIDTH; x++)
        for (int y = 0; y < TILE_HEIGHT; y++)
            planes[site->tile.pixel[y][x] % COLOURS].row[y] |= (uint8_t)(1 << x);
    for (int colour = 0; colour < COLOURS; colour++) {
        int count =
            site->like_left ? site[-1].census.pixels[colour] : dither_count(&planes[colour]);

        if (count && site->like_left)
            copy_from_left(strokes, INK + colour, row, col);
        else if (count || site->census.pixels[colour])
            store(strokes, INK + colour, row, col, &planes[colour]);
        site->census.pixels[colour] = (uint16_t)count;
    }
}

/* A cell of text counts as its background, or a picture's margin beside it would pass for a line.
 */
static const struct tile *tile_of(const struct frame *frame, int row, int col, struct tile *blank)
{
    const struct cell *cell = frame_cell(frame, row, col);
    int colour = COLOURS - 1;

    if (cell->flags & CELL_PIXELS)
        return frame_tile(frame, row, col);
    for (uint32_t rgb = colour_to_rgb(cell->bg, 0); colour > 0 && frame->palette[colour] != rgb;)
        colour--;
    return memset(blank, colour, sizeof *blank);
}

static void take_tile(struct line_detect *strokes, const struct frame *frame, int row, int col)
{
    struct site *site = site_at(strokes, row, col);
    enum content content = frame_cell(frame, row, col)->flags & CELL_PIXELS ? PIXELS : TEXT;
    struct tile blank;
    const struct tile *tile = tile_of(frame, row, col, &blank);

    site->like_left = col > 0 && memcmp(tile, &site[-1].tile, sizeof *tile) == 0;
    site->reading.changed =
        content != site->content || memcmp(tile, &site->tile, sizeof *tile) != 0;
    if (!site->reading.changed)
        return;
    site->content = content;
    site->tile = *tile;
    spread_into_planes(strokes, row, col);
    for (int away = -DITHER_REACH; away <= DITHER_REACH; away++)
        site[away].regrade = site_at(strokes, row + away, col)->regrade = true;
}

static void grade_if_due(struct line_detect *strokes, int row, int col)
{
    if (!site_at(strokes, row, col)->regrade)
        return;
    site_at(strokes, row, col)->regrade = false;
    (grades_like_left(strokes, row, col) ? grade_as_left : grade)(strokes, row, col);
    for (int near = row - 1; near <= row + 1; near++) {
        struct site *middle = site_at(strokes, near, col);

        middle[-1].retrace = middle[0].retrace = middle[1].retrace = true;
    }
    for (int other = max_int(0, col - ROW_REACH);
         other <= min_int(col + ROW_REACH, strokes->cols - 1); other++)
        site_at(strokes, row, other)->retrace = true;
}

static void trace_if_due(struct line_detect *strokes, int row, int col)
{
    if (!site_at(strokes, row, col)->retrace)
        return;
    site_at(strokes, row, col)->retrace = false;
    if (site_at(strokes, row, col)->content == PIXELS)
        trace(strokes, row, col);
}

void line_detect_update(struct line_detect *strokes, const struct frame *frame)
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
