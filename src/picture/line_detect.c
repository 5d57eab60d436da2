/*
 * Line detection. line_detect_update() makes three passes over the cells of a frame.
 *
 * 1. load_tile() splits the pixels into one bit plane for each colour of the palette.
 *
 * 2. classify() sorts the pixels of each colour into solid, patterned and thin ones, and marks some
 * of the thin ones as isolated. dither_detect.c defines these classes.
 *
 * 3. detect_lines() decides which thin pixels are lines. Not all are, because the edge of a pattern
 * can leave pixels that have too few neighbours to count as patterned:
 *
 *       # . # . # . # . . . . . . . . . L
 *       . # . # . # . # . . . . . . . L .      # patterned
 *       # . # . # . # . t . . . . . L . .      t thin, but only the edge of the pattern
 *       . # . # . # . . . . . . . L . . .      L thin, and on a long path: a line
 *       # . # . # . # . . . . . L . . . .
 *
 * The more dithering there is in the 3 x 3 cells around a cell, the more evidence is required:
 *
 *       dithering   is this colour patterned?   pixels that count as lines
 *       not heavy   no                          all thin ones, except the corners of fills
 *       not heavy   yes                         thin ones on a PATH_CURVE
 *       heavy       no                          isolated ones on a PATH_DASH
 *       heavy       yes (or MANY_COLOURS are)   isolated ones on a PATH_STRAIGHT
 *
 * These tests can miss a line that is drawn over a pattern in one of the pattern's own colours. In
 * heavy dithering, drawn_over_pattern() therefore also compares the cell with its neighbours.
 */
#include "src/picture/line_detect.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/picture/dither_detect.h"

enum {
    COLOURS = FRAME_PALETTE_SIZE,
    TILE_PIXELS = TILE_WIDTH * TILE_HEIGHT,
    /* The most pixels that two crossing lines have in one cell. */
    MAX_LINE_PIXELS = 2 * TILE_HEIGHT - 1,
    /* The width in cells of an empty border around the frame, which saves bounds checks. */
    MARGIN = DITHER_REACH + 1,
    /* How many cells to the left and right is_pattern_nearby() searches. */
    ROW_REACH = 12,
    /* With this many patterned colours in a neighbourhood, short paths arise by chance. */
    MANY_COLOURS = 4,
    /*
     * A colour is patterned if it has this many patterned pixels in a neighbourhood of 3 x 3 cells.
     * Fewer can arise by chance.
     */
    MIN_PATTERNED = 8,
    /*
     * Dithering is heavy if a neighbourhood has this many patterned pixels that are not of its
     * dominant (commonest) colour. Curves that are crowded together produce fewer.
     */
    HEAVY_DITHER = 64
};

/* The bit planes: one for each colour, then the thin and the isolated pixels of all colours. */
enum plane { FIRST_COLOUR, THIN = COLOURS, ISOLATED, PLANES };

enum content { NOTHING, TEXT, PIXELS };

struct pixel_counts {
    uint16_t pixels[COLOURS];    /* the number of pixels of each colour */
    uint16_t patterned[COLOURS]; /* how many of those pixels are patterned */
};

/* What the detector keeps for one cell. */
struct cell_state {
    struct tile tile;
    struct tile_analysis analysis;
    enum content content;
    bool same_as_left;             /* the cell to the left has the same pixels */
    bool classify_due, detect_due; /* pass 2 or pass 3 must be repeated for this cell */
    struct pixel_counts counts;
    uint8_t thin; /* a bit for each colour that has thin pixels */
};

struct line_detect {
    int rows, cols;
    struct cell_state *states;
    uint8_t *planes;
    ptrdiff_t column_size, plane_size;
};

struct line_detect *line_detect_new(void)
{
    return xcalloc(1, sizeof(struct line_detect));
}

static void release(struct line_detect *detector)
{
    free(detector->states);
    free(detector->planes);
}

void line_detect_free(struct line_detect *detector)
{
    if (detector)
        release(detector);
    free(detector);
}

static void resize(struct line_detect *detector, int rows, int cols)
{
    release(detector);
    detector->rows = rows;
    detector->cols = cols;
    detector->column_size = (rows + 2 * MARGIN) * TILE_HEIGHT;
    detector->plane_size = (cols + 2 * MARGIN) * detector->column_size;
    detector->states = xcalloc((size_t)(rows + 2 * MARGIN) * (size_t)(cols + 2 * MARGIN),
                               sizeof(struct cell_state));
    detector->planes = xcalloc(PLANES, (size_t)detector->plane_size);
}

static struct cell_state *state_at(const struct line_detect *detector, int row, int col)
{
    return &detector->states[(row + MARGIN) * (detector->cols + 2 * MARGIN) + col + MARGIN];
}

static uint8_t *rows_at(const struct line_detect *detector, int plane, int row, int col)
{
    return detector->planes + plane * detector->plane_size +
           (col + MARGIN) * detector->column_size + (row + MARGIN) * TILE_HEIGHT;
}

const struct tile_analysis *line_detect_at(const struct line_detect *detector, int row, int col)
{
    return &state_at(detector, row, col)->analysis;
}

static struct plane_cell cell_of(const struct line_detect *detector, int plane, int row, int col)
{
    return (struct plane_cell){rows_at(detector, plane, row, col), detector->column_size};
}

static void store(struct line_detect *detector, int plane, int row, int col,
                  const struct dots *dots)
{
    memcpy(rows_at(detector, plane, row, col), dots, sizeof *dots);
}

static void copy_from_left(struct line_detect *detector, int plane, int row, int col)
{
    memcpy(rows_at(detector, plane, row, col), rows_at(detector, plane, row, col - 1), TILE_HEIGHT);
}

static void add_dots(struct dots *sum, const struct dots *more)
{
    for (int y = 0; y < TILE_HEIGHT; y++)
        sum->row[y] |= more->row[y];
}

/*
 * Returns whether every cell that classify() would read equals its own left neighbour. If so, the
 * result can be copied from the cell to the left.
 */
static bool classifies_like_left(const struct line_detect *detector, int row, int col)
{
    for (int away = -DITHER_REACH; away <= DITHER_REACH; away++)
        if (!state_at(detector, row, col + away)->same_as_left ||
            !state_at(detector, row + away, col)->same_as_left)
            return false;
    return true;
}

static void classify_as_left(struct line_detect *detector, int row, int col)
{
    struct cell_state *state = state_at(detector, row, col);

    state->counts = state[-1].counts;
    state->thin = state[-1].thin;
    copy_from_left(detector, THIN, row, col);
    copy_from_left(detector, ISOLATED, row, col);
}

/*
 * Fills in the cell's part of the THIN and ISOLATED planes, and counts its patterned pixels. A
 * colour that is absent from the cell, or fills all of it, is skipped.
 */
static void classify(struct line_detect *detector, int row, int col)
{
    struct cell_state *state = state_at(detector, row, col);
    struct dots thin = {0}, isolated = {0};

    state->thin = 0;
    for (int colour = 0; colour < COLOURS; colour++) {
        state->counts.patterned[colour] = 0;
        if (state->counts.pixels[colour] % TILE_PIXELS == 0)
            continue;

        struct pixel_classes classes =
            dither_classify(cell_of(detector, FIRST_COLOUR + colour, row, col));

        state->counts.patterned[colour] = (uint16_t)dither_count(&classes.patterned);
        state->thin |= (uint8_t)((dither_count(&classes.thin) > 0) << colour);
        add_dots(&thin, &classes.thin);
        add_dots(&isolated, &classes.isolated);
    }
    store(detector, THIN, row, col, &thin);
    store(detector, ISOLATED, row, col, &isolated);
}

/* Totals over a cell and the eight cells around it. */
struct neighbourhood {
    struct pixel_counts counts;
    unsigned thin;
    int dominant;        /* the commonest colour */
    int minor_patterned; /* the patterned pixels of all other colours */
    int patterned_colours;
};

static struct pixel_counts counts_add(struct pixel_counts sum, const struct pixel_counts *more)
{
    for (int colour = 0; colour < COLOURS; colour++) {
        sum.pixels[colour] += more->pixels[colour];
        sum.patterned[colour] += more->patterned[colour];
    }
    return sum;
}

static struct neighbourhood neighbourhood_of(const struct line_detect *detector, int row, int col)
{
    struct neighbourhood around = {0};

    for (int near = row - 1; near <= row + 1; near++) {
        const struct cell_state *middle = state_at(detector, near, col);

        for (const struct cell_state *state = middle - 1; state <= middle + 1; state++) {
            around.thin |= state->thin;
            around.counts = counts_add(around.counts, &state->counts);
        }
    }
    for (int colour = 0; colour < COLOURS; colour++)
        if (around.counts.pixels[colour] > around.counts.pixels[around.dominant])
            around.dominant = colour;
    for (int colour = 0; colour < COLOURS; colour++) {
        around.minor_patterned += colour == around.dominant ? 0 : around.counts.patterned[colour];
        around.patterned_colours += around.counts.patterned[colour] >= MIN_PATTERNED;
    }
    return around;
}

static bool same_pixels(const struct cell_state *state, const struct cell_state *other)
{
    return other->content == PIXELS && memcmp(&state->tile, &other->tile, sizeof state->tile) == 0;
}

static bool same_analysis(const struct tile_analysis *a, const struct tile_analysis *b)
{
    return a->dithered == b->dithered && a->tiled == b->tiled &&
           memcmp(&a->lines, &b->lines, sizeof a->lines) == 0;
}

bool line_detect_alike(const struct line_detect *detector, int row, int col, int other_col)
{
    const struct cell_state *state = state_at(detector, row, col),
                            *other = state_at(detector, row, other_col);

    return same_pixels(state, other) && same_analysis(&state->analysis, &other->analysis);
}

/* Returns whether the cell equals both a horizontal and a vertical neighbour. */
static bool is_tiled(const struct line_detect *detector, int row, int col)
{
    const struct cell_state *state = state_at(detector, row, col);

    return (same_pixels(state, state - 1) || same_pixels(state, state + 1)) &&
           (same_pixels(state, state_at(detector, row - 1, col)) ||
            same_pixels(state, state_at(detector, row + 1, col)));
}

/* Returns the pixels of `colour` that are lines, by the table at the top of this file. */
static struct dots lines_of_colour(const struct line_detect *detector, int colour, int row, int col,
                                   const struct neighbourhood *around)
{
    bool heavy = around->minor_patterned >= HEAVY_DITHER;
    bool patterned = around->counts.patterned[colour] >= MIN_PATTERNED;
    struct plane_cell candidates = cell_of(detector, heavy ? ISOLATED : THIN, row, col);
    struct plane_cell colour_plane = cell_of(detector, FIRST_COLOUR + colour, row, col);

    if (!heavy)
        return patterned ? dither_paths(candidates, colour_plane, PATH_CURVE)
                         : dither_thin_pixels(candidates, colour_plane);
    if (patterned || around->patterned_colours >= MANY_COLOURS)
        return dither_paths(candidates, colour_plane, PATH_STRAIGHT);
    return dither_paths(candidates, colour_plane, PATH_DASH);
}

static struct dots differences(const struct tile *a, const struct tile *b)
{
    struct dots dots = {0};

    for (int y = 0; y < TILE_HEIGHT; y++)
        for (int x = 0; x < TILE_WIDTH; x++)
            dots.row[y] |= (uint8_t)((a->pixel[y][x] != b->pixel[y][x]) << x);
    return dots;
}

static int count_thin(const struct line_detect *detector, int row, int col)
{
    struct dots dots;

    memcpy(&dots, rows_at(detector, THIN, row, col), sizeof dots);
    return dither_count(&dots);
}

/*
 * Finds a cell that shows the undisturbed pattern around the cell X, or returns NULL. Two equal
 * cells A must lie on opposite sides of X, one or two cells away. The cell returned differs from X
 * and has no more thin pixels than X has.
 *
 *       . . .     . A .     A . .
 *       A X A     . X .     . X .     and so on
 *       . . .     . A .     . . A
 */
static const struct cell_state *pattern_around(const struct line_detect *detector, int row, int col)
{
    static const int sides[][2] = {{0, 1}, {1, 0}, {1, 1},  {1, -1}, {0, 2},
                                   {2, 0}, {1, 2}, {1, -2}, {2, 1},  {2, -1}};

    for (size_t i = 0; i < COUNT(sides); i++) {
        int down = sides[i][0], right = sides[i][1];
        const struct cell_state *state = state_at(detector, row + down, col + right);

        if (same_pixels(state, state_at(detector, row - down, col - right)) &&
            !same_pixels(state, state_at(detector, row, col)) &&
            count_thin(detector, row + down, col + right) <= count_thin(detector, row, col))
            return state;
    }
    return NULL;
}

/* Returns the number of the cell's pixels that are not of its commonest colour. */
static int minor_pixels(const struct cell_state *state)
{
    int most = 0;

    for (int colour = 0; colour < COLOURS; colour++)
        most = max_int(most, state->counts.pixels[colour]);
    return TILE_PIXELS - most;
}

/*
 * Returns the pixels in which the cell differs from the pattern around it. They were drawn over the
 * pattern, even if they have one of its colours. Returns no pixels if any of the 3 x 3 cells
 * differs by more than lines could explain, because that is the edge of another area.
 */
static struct dots drawn_over_pattern(const struct line_detect *detector, int row, int col)
{
    const struct cell_state *state = state_at(detector, row, col),
                            *pattern = pattern_around(detector, row, col);

    if (!pattern || minor_pixels(pattern) == 0)
        return (struct dots){0};

    int most = min_int(minor_pixels(pattern) - 1, MAX_LINE_PIXELS);

    for (int near = 0; near < 9; near++) {
        const struct cell_state *other = state_at(detector, row + near / 3 - 1, col + near % 3 - 1);

        if (other->content != PIXELS || same_pixels(other, pattern))
            continue;

        struct dots departures = differences(&other->tile, &pattern->tile);

        if (dither_count(&departures) > most)
            return (struct dots){0};
    }
    return differences(&state->tile, &pattern->tile);
}

static bool is_patterned(const struct cell_state *state)
{
    int colours = 0;

    for (int colour = 0; colour < COLOURS; colour++)
        colours += state->counts.patterned[colour] > 0;
    return colours >= 2;
}

/*
 * Returns whether a cell with the same pixels, within ROW_REACH on this row, was classified as pure
 * pattern. In a narrow gap a pattern has no room to repeat, so its pixels look thin there.
 */
static bool is_pattern_nearby(const struct line_detect *detector, int row, int col)
{
    for (int other = max_int(0, col - ROW_REACH);
         other <= min_int(col + ROW_REACH, detector->cols - 1); other++) {
        const struct cell_state *state = state_at(detector, row, other);

        if (!state->thin && same_pixels(state_at(detector, row, col), state) && is_patterned(state))
            return true;
    }
    return false;
}

static void detect_lines(struct line_detect *detector, int row, int col)
{
    struct cell_state *state = state_at(detector, row, col);
    struct neighbourhood around = neighbourhood_of(detector, row, col);
    struct tile_analysis analysis = {0};
    /*
     * Where two lines meet, the cell may hold only the corner pixel, which is not thin itself. So
     * where there is no dithering, try every colour that has thin pixels in the neighbourhood.
     */
    unsigned thin = around.minor_patterned < MIN_PATTERNED ? around.thin : state->thin;

    /*
     * The dominant colour is tried last, and only if no other colour has lines. The gap between two
     * lines looks like a line itself, and must not be shown in their place.
     */
    for (int turn = 1; turn <= COLOURS; turn++) {
        int colour = (around.dominant + turn) % COLOURS;
        bool is_dominant = colour == around.dominant;

        if (state->counts.pixels[colour] == 0)
            continue;
        analysis.dithered |= !is_dominant && around.counts.patterned[colour] >= MIN_PATTERNED;
        if (!(thin >> colour & 1) || (is_dominant && dither_count(&analysis.lines)))
            continue;

        struct dots found = lines_of_colour(detector, colour, row, col, &around);

        add_dots(&analysis.lines, &found);
    }
    if (state->thin && dither_count(&analysis.lines) && is_pattern_nearby(detector, row, col))
        analysis = (struct tile_analysis){.dithered = true};
    analysis.tiled =
        (analysis.dithered || dither_count(&analysis.lines)) && is_tiled(detector, row, col);
    if (around.minor_patterned >= HEAVY_DITHER && !analysis.tiled) {
        struct dots found = drawn_over_pattern(detector, row, col);

        add_dots(&analysis.lines, &found);
    }
    analysis.changed = state->analysis.changed || !same_analysis(&analysis, &state->analysis);
    state->analysis = analysis;
}

/* Writes the cell's pixels to the plane of each colour, and counts them. */
static void spread_into_planes(struct line_detect *detector, int row, int col)
{
    struct cell_state *state = state_at(detector, row, col);
    struct dots planes[COLOURS] = {0};

    for (int x = 0; !state->same_as_left && x < TILE_WIDTH; x++)
        for (int y = 0; y < TILE_HEIGHT; y++)
            planes[state->tile.pixel[y][x] % COLOURS].row[y] |= (uint8_t)(1 << x);
    for (int colour = 0; colour < COLOURS; colour++) {
        int count =
            state->same_as_left ? state[-1].counts.pixels[colour] : dither_count(&planes[colour]);

        if (count && state->same_as_left)
            copy_from_left(detector, FIRST_COLOUR + colour, row, col);
        else if (count || state->counts.pixels[colour])
            store(detector, FIRST_COLOUR + colour, row, col, &planes[colour]);
        state->counts.pixels[colour] = (uint16_t)count;
    }
}

/*
 * Returns the pixels of a cell. For a text cell, fills `blank` with its background colour and
 * returns that. Otherwise a narrow margin between a picture and text would look like a line.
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

/* Copies a cell from `frame`. If it changed, marks each cell whose classification reads it. */
static void load_tile(struct line_detect *detector, const struct frame *frame, int row, int col)
{
    struct cell_state *state = state_at(detector, row, col);
    enum content content = frame_cell(frame, row, col)->flags & CELL_PIXELS ? PIXELS : TEXT;
    struct tile blank;
    const struct tile *tile = tile_of(frame, row, col, &blank);

    state->same_as_left = col > 0 && memcmp(tile, &state[-1].tile, sizeof *tile) == 0;
    state->analysis.changed =
        content != state->content || memcmp(tile, &state->tile, sizeof *tile) != 0;
    if (!state->analysis.changed)
        return;
    state->content = content;
    state->tile = *tile;
    spread_into_planes(detector, row, col);
    for (int away = -DITHER_REACH; away <= DITHER_REACH; away++)
        state[away].classify_due = state_at(detector, row + away, col)->classify_due = true;
}

/* Classifies the cell if it is marked, and then marks each cell whose detection reads it. */
static void classify_if_due(struct line_detect *detector, int row, int col)
{
    if (!state_at(detector, row, col)->classify_due)
        return;
    state_at(detector, row, col)->classify_due = false;
    (classifies_like_left(detector, row, col) ? classify_as_left : classify)(detector, row, col);
    for (int near = row - 1; near <= row + 1; near++) {
        struct cell_state *middle = state_at(detector, near, col);

        middle[-1].detect_due = middle[0].detect_due = middle[1].detect_due = true;
    }
    for (int other = max_int(0, col - ROW_REACH);
         other <= min_int(col + ROW_REACH, detector->cols - 1); other++)
        state_at(detector, row, other)->detect_due = true;
}

static void detect_if_due(struct line_detect *detector, int row, int col)
{
    if (!state_at(detector, row, col)->detect_due)
        return;
    state_at(detector, row, col)->detect_due = false;
    if (state_at(detector, row, col)->content == PIXELS)
        detect_lines(detector, row, col);
}

void line_detect_update(struct line_detect *detector, const struct frame *frame)
{
    if (!detector->states || detector->rows != frame->rows || detector->cols != frame->cols)
        resize(detector, frame->rows, frame->cols);
    for (int row = 0; row < frame->rows; row++)
        for (int col = 0; col < frame->cols; col++)
            load_tile(detector, frame, row, col);
    for (int row = 0; row < frame->rows; row++)
        for (int col = 0; col < frame->cols; col++)
            classify_if_due(detector, row, col);
    for (int row = 0; row < frame->rows; row++)
        for (int col = 0; col < frame->cols; col++)
            detect_if_due(detector, row, col);
}
