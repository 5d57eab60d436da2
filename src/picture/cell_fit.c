/*
 * A cell without lines gets the division into two colours that has the least squared error. That
 * would fade a thin line to nothing, so wherever one passes the part is lit in the line's colour.
 */
#include "src/picture/cell_fit.h"

#include "src/picture/rgb.h"

enum {
    MAX_PENS = FRAME_PALETTE_SIZE,
    CHANCE_SHARE = 75, /* in dithering, each further part explains one in this of the variation */
    /* Contrasts with the background: */
    FAINTEST_INK = 8,
    ALMOST_BLANK = 48,
    ALMOST_SOLID = 160
};

/* The lines of one colour. */
struct pen {
    uint32_t rgb;
    int count;
};

struct sample {
    int count;                          /* of parts */
    struct blend part[BLOCK_MAX_PARTS]; /* without the lines */
    struct blend whole;
    int64_t squares;  /* of every channel of those same pixels */
    unsigned all;     /* a bit for every part */
    unsigned crossed; /* and for those that a line touches */
    struct pen pen[MAX_PENS];
    int pens;
};

bool cell_fit_set_style(struct fitter *fitter, struct block_style style)
{
    if (style.set == fitter->style.set && style.colours == fitter->style.colours)
        return false;
    *fitter = (struct fitter){style, {.colours = style.colours}};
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

void cell_fit_mark_strokes(const struct dots *strokes, uint32_t *pixels, int stride)
{
    for (int y = 0; y < TILE_HEIGHT; y++)
        for (int x = 0; strokes->row[y] >> x; x++)
            if (strokes->row[y] >> x & 1)
                pixels[y * stride + x] |= PIXEL_STROKE;
}

void cell_fit_finish(struct frame *frame)
{
    for (int i = 0; i < frame->rows * frame->cols; i++)
        frame->cells[i].flags &= (uint16_t)~CELL_PIXELS;
}

static void count_stroke(struct sample *sample, uint32_t rgb)
{
    int i = 0;

    while (i < sample->pens && sample->pen[i].rgb != rgb)
        i++;
    if (i == sample->pens && i < MAX_PENS)
        sample->pen[sample->pens++] = (struct pen){rgb, 0};
    if (i < MAX_PENS)
        sample->pen[i].count++;
}

static void add_part(struct sample *sample, const struct patch *patch, struct span across,
                     struct span down, uint32_t stroke)
{
    struct blend sum = {0};
    int64_t squares = 0;

    for (int y = down.from; y < down.to; y++) {
        for (int x = across.from; x < across.to; x++) {
            uint32_t pixel = patch->pixels[y * patch->stride + x];

            if (pixel & stroke) {
                sample->crossed |= 1u << sample->count;
                count_stroke(sample, pixel & RGB_MASK);
            } else {
                sum = blend_add(sum, blend_of(pixel, 1));
                squares += rgb_distance(pixel, 0);
            }
        }
    }
    sample->part[sample->count++] = sum;
    sample->whole = blend_add(sample->whole, sum);
    sample->squares += squares;
}

/* `stroke` is PIXEL_STROKE, or 0 to take lines as part of the area. */
static void take_sample(struct sample *sample, const struct patch *patch, struct block_grid grid,
                        uint32_t stroke)
{
    sample->count = sample->pens = 0;
    sample->whole = (struct blend){0};
    sample->squares = 0;
    sample->crossed = 0;
    for (int row = 0; row < grid.rows; row++)
        for (int col = 0; col < grid.cols; col++)
            add_part(sample, patch, patch->across[col], patch->down[row], stroke);
    sample->all = (1u << sample->count) - 1;
}

static struct blend blend_of_parts(const struct sample *sample, unsigned parts)
{
    struct blend sum = {0};

    for (int i = 0; i < sample->count; i++)
        if (parts >> i & 1)
            sum = blend_add(sum, sample->part[i]);
    return sum;
}

/* By how much the squared error falls when these pixels are shown in their mean, and not black. */
static double merit(struct blend blend)
{
    double red = blend.red, green = blend.green, blue = blend.blue;

    return (red * red + green * green + blue * blue) / blend.count;
}

struct division {
    unsigned lit; /* 0 if one colour does as well as two */
    double gain;  /* the squared error that it saves */
};

static struct division best_division(const struct sample *sample, const struct patch *patch)
{
    struct blend sums[1 << (BLOCK_MAX_PARTS - 1)];
    double flat = merit(sample->whole), variation = (double)sample->squares - flat;
    struct division best = {0, patch->dithered ? 1 + variation * (sample->count - 1) / CHANCE_SHARE
                                               : 1};

    if (patch->even || variation < 1)
        return best;
    /* The last part stays unlit, since swapping the colours gives the other divisions. */
    sums[0] = (struct blend){0};
    for (int part = 0; part < sample->count - 1; part++) {
        for (unsigned others = 0; others < 1u << part; others++) {
            unsigned lit = 1u << part | others;

            sums[lit] = blend_add(sums[others], sample->part[part]);

            double gain = merit(sums[lit]) + merit(blend_less(sample->whole, sums[lit])) - flat;

            if (gain > best.gain)
                best = (struct division){lit, gain};
        }
    }
    return best;
}

/* Text has the nearest colour behind it, so the background is never mixed. */
static struct tint tint_of(struct palette *inks, uint32_t mean, const struct patch *patch)
{
    uint32_t paper = palette_nearest(inks, patch->background);

    if (mean == patch->background)
        return (struct tint){paper, paper, 0};

    struct tint tint = palette_tint(inks, mean);

    /* A sparse pattern is better too strong than not there. */
    if ((patch->dithered || patch->even) && tint.fg == paper && tint.bg == paper &&
        rgb_contrast(mean, patch->background) >= FAINTEST_INK)
        return (struct tint){palette_apart(inks, mean, patch->background, paper), paper, 1};
    return tint;
}

/* A solid area is a full block in one colour on itself, which leaves no seams in any font. */
static struct look look_of_tint(struct tint tint, enum block_set set)
{
    bool solid_blocks = set != BLOCKS_BRAILLE && set != BLOCKS_ASCII;

    if (tint.quarters == 0 || (tint.fg == tint.bg && !solid_blocks))
        return (struct look){' ', COLOUR_DEFAULT, tint.bg};
    return (struct look){block_shade(set, tint.quarters), tint.fg, tint.bg};
}

static double error_of(struct blend pixels, uint32_t shown)
{
    return (double)pixels.count * rgb_distance(blend_mean(pixels), shown);
}

static struct look area_in_colour(struct fitter *fitter, const struct sample *sample,
                                  const struct patch *patch)
{
    enum block_set set = fitter->style.set;
    struct tint tint = tint_of(&fitter->inks, blend_mean(sample->whole), patch);
    struct look flat = look_of_tint(tint, set);
    struct division division = {0};

    if (set != BLOCKS_ASCII)
        division = best_division(sample, patch);
    if (!division.lit)
        return flat;

    struct blend lit = blend_of_parts(sample, division.lit), rest = blend_less(sample->whole, lit);

    /* Dots cover little, so they take the smaller share. Blocks go where the ink is. */
    if (set == BLOCKS_BRAILLE ? lit.count > rest.count
                              : rgb_distance(blend_mean(lit), patch->background) <
                                    rgb_distance(blend_mean(rest), patch->background)) {
        division.lit ^= sample->all;
        rest = lit;
        lit = blend_less(sample->whole, rest);
    }

    struct look look = {block_glyph(set, division.lit),
                        palette_nearest(&fitter->inks, blend_mean(lit)),
                        palette_nearest(&fitter->inks, blend_mean(rest))};
    double error =
        error_of(lit, colour_to_rgb(look.fg, 0)) + error_of(rest, colour_to_rgb(look.bg, 0));

    /* A sharp edge in the wrong colour looks worse than a soft one. */
    if (look.fg == look.bg ||
        2 * error > division.gain + 2 * error_of(sample->whole, tint_rgb(tint)))
        return flat;
    return look;
}

/* The colour around the lines. */
static uint32_t ground_of(const struct sample *sample, const struct patch *patch)
{
    if (sample->crossed != sample->all)
        return blend_mean(blend_of_parts(sample, ~sample->crossed));
    return sample->whole.count ? blend_mean(sample->whole) : patch->background;
}

/* Lines that share a cell must share a colour: that of the one that stands out most. */
static uint32_t boldest_pen(const struct sample *sample, const struct patch *patch, uint32_t ground)
{
    uint32_t best = ground;
    int64_t most = 0;

    for (const struct pen *pen = sample->pen; pen < sample->pen + sample->pens; pen++) {
        int64_t contrast = rgb_contrast(pen->rgb, ground);
        /* One in the background's colour may be a mere gap, so it gives way to any other. */
        int64_t weight =
            pen->rgb == patch->background ? contrast > 0 : 2 * contrast * contrast * pen->count;

        if (weight > most) {
            most = weight;
            best = pen->rgb;
        }
    }
    return best;
}

static struct look lines_in_colour(struct fitter *fitter, const struct sample *sample,
                                   const struct patch *patch)
{
    uint32_t ground = ground_of(sample, patch), bg = palette_nearest(&fitter->inks, ground);

    return (struct look){
        block_glyph(fitter->style.set, sample->crossed),
        palette_apart(&fitter->inks, boldest_pen(sample, patch, ground), ground, bg), bg};
}

/* Without colours, the amount of ink stands for the contrast with the background. */

static int tone_of(struct blend pixels, const struct patch *patch)
{
    return pixels.count ? rgb_contrast(blend_mean(pixels), patch->background) : 0;
}

static int quarters_of(int tone)
{
    return tone < FAINTEST_INK ? 0 : max_int(1, (tone * BLOCK_FULL_SHADE + 127) / 255);
}

static unsigned parts_above(const struct sample *sample, const struct patch *patch, int tone)
{
    unsigned parts = 0;

    for (int i = 0; i < sample->count; i++)
        parts |= (unsigned)(tone_of(sample->part[i], patch) > tone) << i;
    return parts;
}

static uint32_t area_in_ink(enum block_set set, const struct sample *sample,
                            const struct patch *patch)
{
    int peak = 0;

    for (int i = 0; i < sample->count; i++)
        peak = max_int(peak, tone_of(sample->part[i], patch));

    unsigned lit = parts_above(sample, patch, peak / 2);
    bool has_edge = peak >= (patch->dithered ? ALMOST_SOLID : FAINTEST_INK) && lit != sample->all &&
                    tone_of(blend_of_parts(sample, ~lit), patch) < ALMOST_BLANK;

    if (has_edge && !patch->even && set != BLOCKS_ASCII)
        return block_glyph(set, lit);
    return block_shade(set, quarters_of(tone_of(sample->whole, patch)));
}

static uint32_t lines_in_ink(enum block_set set, const struct sample *sample,
                             const struct patch *patch)
{
    unsigned filled = parts_above(sample, patch, ALMOST_SOLID);
    uint32_t pen = boldest_pen(sample, patch, ground_of(sample, patch));

    if (set == BLOCKS_ASCII)
        return block_glyph(set, sample->crossed);
    /* A line in the background's colour is a gap. */
    if (pen == patch->background)
        return block_glyph(set, filled & ~sample->crossed);
    /* Ink on ink would not show. */
    if (filled == sample->all && set == BLOCKS_BRAILLE)
        return block_glyph(set, filled & ~sample->crossed);
    if (filled == sample->all)
        return block_shade(set, BLOCK_FULL_SHADE / 2);
    return block_glyph(set, filled | sample->crossed);
}

struct look cell_fit_patch(struct fitter *fitter, const struct patch *patch)
{
    enum block_set set = fitter->style.set;
    struct sample sample;

    take_sample(&sample, patch, block_grid_of(set), PIXEL_STROKE);
    /* A pattern of lines that lit every part would pass for a solid fill. */
    if (patch->even && sample.crossed == sample.all)
        take_sample(&sample, patch, block_grid_of(set), 0);
    if (sample.crossed)
        return fitter->style.colours ? lines_in_colour(fitter, &sample, patch)
                                     : (struct look){lines_in_ink(set, &sample, patch)};
    return fitter->style.colours ? area_in_colour(fitter, &sample, patch)
                                 : (struct look){area_in_ink(set, &sample, patch)};
}
