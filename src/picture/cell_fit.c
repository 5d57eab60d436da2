/*
 * A block character divides its cell into parts. Each part is either "lit", in the foreground
 * colour, or shows the background colour. The examples use quadrants, which have four parts.
 *
 * For a cell without lines, best_split() tries every way to split the parts into two groups. It
 * keeps the split with the least squared error when each group is shown in its mean colour. If that
 * is hardly better than one colour, the whole cell gets a single shade.
 *
 *       # # # . . .
 *       # # # . . .     # .
 *       # # # # # #  -> # #     three parts are lit in the mean colour of their pixels
 *       # # # # # .
 *
 * Averaging would fade a thin line to almost nothing. So in a cell with pixels marked PIXEL_LINE,
 * every part that a line touches is lit in the full colour of the line, and the other pixels only
 * decide the background colour.
 *
 *       . . . . . L
 *       . . . . L .     . #
 *       . . L L . .  -> # #     the line touches three parts
 *       L L . . . .
 *
 * Without colours, the area of the glyph stands for the contrast with the screen's background.
 */
#include "src/picture/cell_fit.h"

#include "src/picture/rgb.h"

enum {
    MAX_LINE_COLOURS = FRAME_PALETTE_SIZE,
    DITHER_NOISE_DIVISOR =
        /*
         * In dithering, each part after the first explains about 1/75 of the variation by chance. A
         * split must gain more than that.
         */
    75,
    /* Thresholds for rgb_contrast() between pixels and the background. */
    MIN_CONTRAST = 8,
    ALMOST_BLANK = 48,
    ALMOST_SOLID = 160
};

/* A colour that lines have in the cell, and the number of their pixels. */
struct line_colour {
    uint32_t rgb;
    int count;
};

/* The totals of a patch's pixels, for each part of the cell and for the whole. */
struct sample {
    int count;                            /* the number of parts */
    struct rgb_sum part[BLOCK_MAX_PARTS]; /* the sum of the pixels that are not on lines */
    struct rgb_sum whole;
    int64_t squares;  /* the sum of the squared channels of those pixels */
    unsigned all;     /* a bit for every part */
    unsigned crossed; /* a bit for each part that a line touches */
    struct line_colour line_colour[MAX_LINE_COLOURS];
    int line_colours;
};

bool cell_fit_set_style(struct cell_fitter *fitter, struct block_style style)
{
    if (style.set == fitter->style.set && style.colours == fitter->style.colours)
        return false;
    *fitter = (struct cell_fitter){style, {.colours = style.colours}};
    return true;
}

struct span cell_fit_span(int part, int parts, int length)
{
    int64_t twice = 2 * (int64_t)parts;
    int from = (int)((2 * (int64_t)part * length + parts) / twice);
    int to = (int)((2 * (int64_t)(part + 1) * length + parts) / twice);
    int middle = (int)((2 * (int64_t)part + 1) * length / twice);

    return from < to ? (struct span){from, to} : (struct span){middle, middle + 1};
}

void cell_fit_mark_lines(const struct dots *lines, uint32_t *pixels, int stride)
{
    for (int y = 0; y < TILE_HEIGHT; y++)
        for (int x = 0; lines->row[y] >> x; x++)
            if (lines->row[y] >> x & 1)
                pixels[y * stride + x] |= PIXEL_LINE;
}

void cell_fit_finish(struct frame *frame)
{
    for (int i = 0; i < frame->rows * frame->cols; i++)
        frame->cells[i].flags &= (uint16_t)~CELL_PIXELS;
}

static void count_line_pixel(struct sample *sample, uint32_t rgb)
{
    int i = 0;

    while (i < sample->line_colours && sample->line_colour[i].rgb != rgb)
        i++;
    if (i == sample->line_colours && i < MAX_LINE_COLOURS)
        sample->line_colour[sample->line_colours++] = (struct line_colour){rgb, 0};
    if (i < MAX_LINE_COLOURS)
        sample->line_colour[i].count++;
}

static void add_part(struct sample *sample, const struct patch *patch, struct span across,
                     struct span down, uint32_t line_flag)
{
    struct rgb_sum sum = {0};
    int64_t squares = 0;

    for (int y = down.from; y < down.to; y++) {
        for (int x = across.from; x < across.to; x++) {
            uint32_t pixel = patch->pixels[y * patch->stride + x];

            if (pixel & line_flag) {
                sample->crossed |= 1u << sample->count;
                count_line_pixel(sample, pixel & RGB_MASK);
            } else {
                sum = rgb_sum_add(sum, rgb_sum_of(pixel, 1));
                squares += rgb_distance(pixel, 0);
            }
        }
    }
    sample->part[sample->count++] = sum;
    sample->whole = rgb_sum_add(sample->whole, sum);
    sample->squares += squares;
}

/* Adds up `patch`. `line_flag` is PIXEL_LINE, or 0 to treat lines like any other pixels. */
static void take_sample(struct sample *sample, const struct patch *patch, struct block_grid grid,
                        uint32_t line_flag)
{
    sample->count = sample->line_colours = 0;
    sample->whole = (struct rgb_sum){0};
    sample->squares = 0;
    sample->crossed = 0;
    for (int row = 0; row < grid.rows; row++)
        for (int col = 0; col < grid.cols; col++)
            add_part(sample, patch, patch->across[col], patch->down[row], line_flag);
    sample->all = (1u << sample->count) - 1;
}

static struct rgb_sum sum_of_parts(const struct sample *sample, unsigned parts)
{
    struct rgb_sum sum = {0};

    for (int i = 0; i < sample->count; i++)
        if (parts >> i & 1)
            sum = rgb_sum_add(sum, sample->part[i]);
    return sum;
}

/*
 * Returns how much less the squared error is if the pixels are shown in their mean colour than if
 * they are shown black. The best split is the one for which the total of this is largest.
 */
static double error_saved(struct rgb_sum sum)
{
    double red = sum.red, green = sum.green, blue = sum.blue;

    return (red * red + green * green + blue * blue) / sum.count;
}

struct split {
    unsigned lit; /* a bit for each lit part; 0 if one colour does as well as two */
    double gain;  /* the squared error saved, compared with one colour */
};

static struct split best_split(const struct sample *sample, const struct patch *patch)
{
    struct rgb_sum sums[1 << (BLOCK_MAX_PARTS - 1)];
    double flat = error_saved(sample->whole), variation = (double)sample->squares - flat;
    struct split best = {
        0, patch->dithered ? 1 + variation * (sample->count - 1) / DITHER_NOISE_DIVISOR : 1};

    if (patch->tiled || variation < 1)
        return best;
    /* The last part stays unlit, because the remaining splits only swap the two colours. */
    sums[0] = (struct rgb_sum){0};
    for (int part = 0; part < sample->count - 1; part++) {
        for (unsigned others = 0; others < 1u << part; others++) {
            unsigned lit = 1u << part | others;

            sums[lit] = rgb_sum_add(sums[others], sample->part[part]);

            double gain = error_saved(sums[lit]) +
                          error_saved(rgb_sum_subtract(sample->whole, sums[lit])) - flat;

            if (gain > best.gain)
                best = (struct split){lit, gain};
        }
    }
    return best;
}

/*
 * Returns the shade that shows the colour `mean`. The screen's background is never mixed from two
 * colours, so that it matches the background of the text cells around the picture.
 */
static struct shade shade_of(struct palette *palette, uint32_t mean, const struct patch *patch)
{
    uint32_t bg = palette_nearest(palette, patch->background);

    if (mean == patch->background)
        return (struct shade){bg, bg, 0};

    struct shade shade = palette_shade(palette, mean);

    /* A sparse pattern that would round to the background gets the lightest shade instead. */
    if ((patch->dithered || patch->tiled) && shade.fg == bg && shade.bg == bg &&
        rgb_contrast(mean, patch->background) >= MIN_CONTRAST)
        return (struct shade){palette_contrasting(palette, mean, patch->background, bg), bg, 1};
    return shade;
}

/*
 * Returns the cell that shows `shade`. A solid area is a full block with equal foreground and
 * background, so that no seams appear in a font whose blocks do not fill the cell.
 */
static struct fitted_cell fit_shade(struct shade shade, enum block_set set)
{
    bool solid_blocks = set != BLOCKS_BRAILLE && set != BLOCKS_ASCII;

    if (shade.quarters == 0 || (shade.fg == shade.bg && !solid_blocks))
        return (struct fitted_cell){' ', COLOUR_DEFAULT, shade.bg};
    return (struct fitted_cell){block_shade(set, shade.quarters), shade.fg, shade.bg};
}

static double error_of(struct rgb_sum pixels, uint32_t shown)
{
    return (double)pixels.count * rgb_distance(rgb_sum_mean(pixels), shown);
}

static struct fitted_cell area_in_colour(struct cell_fitter *fitter, const struct sample *sample,
                                         const struct patch *patch)
{
    enum block_set set = fitter->style.set;
    struct shade shade = shade_of(&fitter->palette, rgb_sum_mean(sample->whole), patch);
    struct fitted_cell flat = fit_shade(shade, set);
    struct split split = {0};

    if (set != BLOCKS_ASCII)
        split = best_split(sample, patch);
    if (!split.lit)
        return flat;

    struct rgb_sum lit = sum_of_parts(sample, split.lit),
                   rest = rgb_sum_subtract(sample->whole, lit);

    /*
     * Choose which group is lit. Braille dots cover little of a cell, so they get the group with
     * fewer pixels. Blocks get the group that differs more from the background.
     */
    if (set == BLOCKS_BRAILLE ? lit.count > rest.count
                              : rgb_distance(rgb_sum_mean(lit), patch->background) <
                                    rgb_distance(rgb_sum_mean(rest), patch->background)) {
        split.lit ^= sample->all;
        rest = lit;
        lit = rgb_sum_subtract(sample->whole, rest);
    }

    struct fitted_cell fitted = {block_glyph(set, split.lit),
                                 palette_nearest(&fitter->palette, rgb_sum_mean(lit)),
                                 palette_nearest(&fitter->palette, rgb_sum_mean(rest))};
    double error =
        error_of(lit, colour_to_rgb(fitted.fg, 0)) + error_of(rest, colour_to_rgb(fitted.bg, 0));

    /* Use one shade if rounding to the palette costs the split more than half of its gain. */
    if (fitted.fg == fitted.bg ||
        2 * error > split.gain + 2 * error_of(sample->whole, shade_rgb(shade)))
        return flat;
    return fitted;
}

/*
 * Returns the mean colour around the lines, from the parts that no line touches if there are any.
 */
static uint32_t surrounding_colour(const struct sample *sample, const struct patch *patch)
{
    if (sample->crossed != sample->all)
        return rgb_sum_mean(sum_of_parts(sample, ~sample->crossed));
    return sample->whole.count ? rgb_sum_mean(sample->whole) : patch->background;
}

/*
 * Returns the line colour that stands out most against `surround`. A cell has one foreground
 * colour, so all its lines are shown in that one.
 */
static uint32_t strongest_line_colour(const struct sample *sample, const struct patch *patch,
                                      uint32_t surround)
{
    uint32_t best = surround;
    int64_t most = 0;

    for (const struct line_colour *line_colour = sample->line_colour;
         line_colour < sample->line_colour + sample->line_colours; line_colour++) {
        int64_t contrast = rgb_contrast(line_colour->rgb, surround);
        /* A line in the background colour may be only a gap, so any other line outweighs it. */
        int64_t weight = line_colour->rgb == patch->background
                             ? contrast > 0
                             : 2 * contrast * contrast * line_colour->count;

        if (weight > most) {
            most = weight;
            best = line_colour->rgb;
        }
    }
    return best;
}

static struct fitted_cell lines_in_colour(struct cell_fitter *fitter, const struct sample *sample,
                                          const struct patch *patch)
{
    uint32_t surround = surrounding_colour(sample, patch),
             bg = palette_nearest(&fitter->palette, surround);

    return (struct fitted_cell){block_glyph(fitter->style.set, sample->crossed),
                                palette_contrasting(&fitter->palette,
                                                    strongest_line_colour(sample, patch, surround),
                                                    surround, bg),
                                bg};
}

/* The functions below are for output without colours. */

static int contrast_of(struct rgb_sum pixels, const struct patch *patch)
{
    return pixels.count ? rgb_contrast(rgb_sum_mean(pixels), patch->background) : 0;
}

static int quarters_of(int contrast)
{
    return contrast < MIN_CONTRAST ? 0 : max_int(1, (contrast * BLOCK_FULL_SHADE + 127) / 255);
}

static unsigned parts_above(const struct sample *sample, const struct patch *patch, int contrast)
{
    unsigned parts = 0;

    for (int i = 0; i < sample->count; i++)
        parts |= (unsigned)(contrast_of(sample->part[i], patch) > contrast) << i;
    return parts;
}

static uint32_t area_in_monochrome(enum block_set set, const struct sample *sample,
                                   const struct patch *patch)
{
    int peak = 0;

    for (int i = 0; i < sample->count; i++)
        peak = max_int(peak, contrast_of(sample->part[i], patch));

    unsigned lit = parts_above(sample, patch, peak / 2);
    bool has_edge = peak >= (patch->dithered ? ALMOST_SOLID : MIN_CONTRAST) && lit != sample->all &&
                    contrast_of(sum_of_parts(sample, ~lit), patch) < ALMOST_BLANK;

    if (has_edge && !patch->tiled && set != BLOCKS_ASCII)
        return block_glyph(set, lit);
    return block_shade(set, quarters_of(contrast_of(sample->whole, patch)));
}

static uint32_t lines_in_monochrome(enum block_set set, const struct sample *sample,
                                    const struct patch *patch)
{
    unsigned filled = parts_above(sample, patch, ALMOST_SOLID);
    uint32_t line_colour = strongest_line_colour(sample, patch, surrounding_colour(sample, patch));

    if (set == BLOCKS_ASCII)
        return block_glyph(set, sample->crossed);
    /* A line in the background's colour is a gap. */
    if (line_colour == patch->background)
        return block_glyph(set, filled & ~sample->crossed);
    /* A lit line would not show on a lit area, so it is cut out of the area or shaded. */
    if (filled == sample->all && set == BLOCKS_BRAILLE)
        return block_glyph(set, filled & ~sample->crossed);
    if (filled == sample->all)
        return block_shade(set, BLOCK_FULL_SHADE / 2);
    return block_glyph(set, filled | sample->crossed);
}

struct fitted_cell cell_fit_patch(struct cell_fitter *fitter, const struct patch *patch)
{
    enum block_set set = fitter->style.set;
    struct sample sample;

    take_sample(&sample, patch, block_grid_of(set), PIXEL_LINE);
    /* Repeating lines that touch every part would look like a solid fill, so average them. */
    if (patch->tiled && sample.crossed == sample.all)
        take_sample(&sample, patch, block_grid_of(set), 0);
    if (sample.crossed)
        return fitter->style.colours
                   ? lines_in_colour(fitter, &sample, patch)
                   : (struct fitted_cell){lines_in_monochrome(set, &sample, patch)};
    return fitter->style.colours ? area_in_colour(fitter, &sample, patch)
                                 : (struct fitted_cell){area_in_monochrome(set, &sample, patch)};
}
