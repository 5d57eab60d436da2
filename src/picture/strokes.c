/*
 * Each colour is looked at on its own, as a plane of bits. On a plain ground, all its loose pixels
 * are lines or dots. The ragged edge of a pattern is loose too, so near one only a long path
 * counts, and amid heavy dithering only a long path that has no twin beside it.
 */
#include "src/picture/strokes.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/picture/grain.h"

enum {
    COLOURS = FRAME_PALETTE_SIZE,
    MARGIN = GRAIN_REACH + 1,   /* empty cells all round, which spare every test of bounds */
    ONE_LINE = 3 * TILE_HEIGHT, /* the most pixels that it has in nine cells */
    /* In patterned pixels among nine cells: */
    SOME_GRAIN = 8,  /* of one colour; fewer are chance */
    HEAVY_GRAIN = 64 /* of all colours but the commonest; crowded curves make fewer */
};

enum plane { INK, LOOSE, LONE, PLANES };

enum content { NOTHING, TEXT, PIXELS };

struct census {
    uint16_t pixels[COLOURS]; /* how many are of each colour */
    uint16_t grain[COLOURS];  /* how many of those are patterned */
};

struct site {
    struct tile tile;
    struct tile_reading reading;
    enum content content;
    bool regrade, retrace; /* work that is due */
    struct census census;
    uint8_t loose; /* a bit for each colour that has loose pixels */
};

struct strokes {
    int rows, cols;
    struct site *sites;
    uint8_t *planes[PLANES]; /* each of them once for every colour */
    ptrdiff_t column_size, plane_size;
};

struct strokes *strokes_new(void)
{
    return xcalloc(1, sizeof(struct strokes));
}

static void release(struct strokes *strokes)
{
    free(strokes->sites);
    for (int plane = 0; plane < PLANES; plane++)
        free(strokes->planes[plane]);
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
    for (int plane = 0; plane < PLANES; plane++)
        strokes->planes[plane] = xcalloc(COLOURS, (size_t)strokes->plane_size);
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

static struct plane_cell cell_of(const struct strokes *strokes, enum plane plane, ptrdiff_t at)
{
    return (struct plane_cell){strokes->planes[plane] + at, strokes->column_size};
}

static void store(struct strokes *strokes, enum plane plane, ptrdiff_t at, const struct dots *dots)
{
    memcpy(strokes->planes[plane] + at, dots, sizeof *dots);
}

static void grade(struct strokes *strokes, int row, int col)
{
    struct site *site = site_at(strokes, row, col);
    unsigned was_loose = site->loose;

    site->loose = 0;
    for (int colour = 0; colour < COLOURS; colour++) {
        ptrdiff_t at = offset_of(strokes, colour, row, col);
        struct grades grades = {0};

        site->census.grain[colour] = 0;
        if (site->census.pixels[colour] > 0 &&
            site->census.pixels[colour] < TILE_WIDTH * TILE_HEIGHT) {
            grades = grain_grade(cell_of(strokes, INK, at));
            site->census.grain[colour] = (uint16_t)grain_count(&grades.patterned);
            site->loose |= (uint8_t)((grain_count(&grades.loose) > 0) << colour);
        }
        if ((was_loose | site->loose) >> colour & 1) {
            store(strokes, LOOSE, at, &grades.loose);
            store(strokes, LONE, at, &grades.lone);
        }
    }
}

/* What a cell and the eight around it hold. */
struct survey {
    struct census census;
    unsigned loose;
    int ground;       /* the commonest colour */
    int figure_grain; /* of all the others */
};

static struct census census_add(struct census sum, const struct census *more)
{
    for (int colour = 0; colour < COLOURS; colour++) {
        sum.pixels[colour] += more->pixels[colour];
        sum.grain[colour] += more->grain[colour];
    }
    return sum;
}

static struct survey survey_around(const struct strokes *strokes, int row, int col)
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
    for (int colour = 0; colour < COLOURS; colour++)
        survey.figure_grain += colour == survey.ground ? 0 : survey.census.grain[colour];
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

static void add_strokes(struct dots *found, const struct strokes *strokes, ptrdiff_t at,
                        const struct survey *survey, int colour)
{
    bool heavy = survey->figure_grain >= HEAVY_GRAIN;
    struct plane_cell thin = cell_of(strokes, heavy ? LONE : LOOSE, at),
                      ink = cell_of(strokes, INK, at);
    bool patterned = survey->census.grain[colour] >= SOME_GRAIN;
    struct dots more;

    if (!heavy)
        more = patterned ? grain_paths(thin, ink, PATH_CURVE) : grain_marks(thin, ink);
    else if (patterned)
        more = grain_paths(thin, ink, PATH_STRAIGHT);
    else
        more = grain_paths(thin, ink,
                           survey->census.pixels[colour] > ONE_LINE ? PATH_CURVE : PATH_DASH);
    for (int y = 0; y < TILE_HEIGHT; y++)
        found->row[y] |= more.row[y];
}

static void trace(struct strokes *strokes, int row, int col)
{
    struct site *site = site_at(strokes, row, col);
    struct survey survey = survey_around(strokes, row, col);
    struct tile_reading reading = {0};

    /* The ground comes last: a gap between lines looks like a line, and must not outshine them. */
    for (int turn = 1; turn <= COLOURS; turn++) {
        int colour = (survey.ground + turn) % COLOURS;
        bool is_ground = colour == survey.ground;

        if (site->census.pixels[colour] == 0)
            continue;
        reading.dithered |= !is_ground && survey.census.grain[colour] >= SOME_GRAIN;
        /* On a plain ground, a corner's one pixel may be all that a cell has of two lines. */
        if ((survey.figure_grain < SOME_GRAIN ? survey.loose : site->loose) >> colour & 1 &&
            !(is_ground && grain_count(&reading.strokes)))
            add_strokes(&reading.strokes, strokes, offset_of(strokes, colour, row, col), &survey,
                        colour);
    }
    reading.even = reading.dithered && is_tiled(strokes, row, col);
    reading.changed = site->reading.changed || !read_alike(&reading, &site->reading);
    site->reading = reading;
}

static void spread_into_planes(struct strokes *strokes, int row, int col)
{
    struct site *site = site_at(strokes, row, col);
    struct dots planes[COLOURS] = {0};
    bool copies = col > 0 && memcmp(&site->tile, &site[-1].tile, sizeof site->tile) == 0;

    for (int x = 0; !copies && x < TILE_WIDTH; x++)
        for (int y = 0; y < TILE_HEIGHT; y++)
            planes[site->tile.pixel[y][x] % COLOURS].row[y] |= (uint8_t)(1 << x);
    for (int colour = 0; colour < COLOURS; colour++) {
        ptrdiff_t at = offset_of(strokes, colour, row, col);
        int count = copies ? site[-1].census.pixels[colour] : grain_count(&planes[colour]);

        if (copies && count)
            memcpy(&planes[colour], strokes->planes[INK] + at - strokes->column_size, TILE_HEIGHT);
        if (count || site->census.pixels[colour])
            store(strokes, INK, at, &planes[colour]);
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

static void take_tile(struct strokes *strokes, const struct frame *frame, int row, int col)
{
    struct site *site = site_at(strokes, row, col);
    enum content content = frame_cell(frame, row, col)->flags & CELL_PIXELS ? PIXELS : TEXT;
    struct tile blank;
    const struct tile *tile = tile_of(frame, row, col, &blank);

    site->reading.changed =
        content != site->content || memcmp(tile, &site->tile, sizeof *tile) != 0;
    if (!site->reading.changed)
        return;
    site->content = content;
    site->tile = *tile;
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
    for (int near = row - 1; near <= row + 1; near++) {
        struct site *middle = site_at(strokes, near, col);

        middle[-1].retrace = middle[0].retrace = middle[1].retrace = true;
    }
}

static void trace_if_due(struct strokes *strokes, int row, int col)
{
    if (!site_at(strokes, row, col)->retrace)
        return;
    site_at(strokes, row, col)->retrace = false;
    if (site_at(strokes, row, col)->content == PIXELS)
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
