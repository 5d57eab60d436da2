/*
 * Each new pixel is a mean of source pixels, and no source pixel is skipped. A sharp source pixel
 * counts only toward the new pixel that contains its centre, so a line stays one pixel wide and
 * apart from the next line. A smooth source pixel (SCALE_SMOOTH) is shared by area, as in a box
 * filter, which suits letters and patterns. The mean is taken of the squares of the levels, which
 * is close to a mean of light, and keeps a line bright.
 */
#include "src/picture/scale.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/picture/rgb.h"

/*
 * The weights along an axis add up to 1 << WEIGHT_BITS. The three channels of a sum are packed in
 * one integer, SUM_BITS to each. A mixture is rounded to one of LEVELS + 1 levels in each channel,
 * which keeps palettes small, and includes the levels of two-bit colour.
 */
enum { WEIGHT_BITS = 6, SUM_BITS = 8 + 2 * WEIGHT_BITS, LEVELS = 6, MAX_TAPS = 16 };

enum filter { FILTER_SHARP, FILTER_SMOOTH, FILTERS };

/* The pixels of the source that make one new pixel, along one axis. */
struct taps {
    int first, count;
    uint8_t weights[MAX_TAPS];
};

struct mixer {
    uint32_t invert; /* RGB_MASK if the background is light, so that dark lines are the ones kept */
    uint8_t square[UINT8_MAX + 1], root[UINT8_MAX + 1];
};

struct rectangle scale_to_fit(int width, int height, int window_width, int window_height)
{
    double scale = fmin((double)window_width / width, (double)window_height / height);

    if (scale > 1)
        scale = floor(scale);
    return (struct rectangle){0, 0, max_int(1, (int)lround(width * scale)),
                              max_int(1, (int)lround(height * scale))};
}

/* Returns the taps of new pixel `at`, when `from` pixels are scaled to `to`. */
static struct taps taps_of(enum filter filter, int at, int from, int to)
{
    int64_t start = (int64_t)at * from, end = start + from;

    /*
     * `start` and `end` are in units of 1 / `to` of a source pixel. When FILTER_SHARP reduces an
     * image, both are rounded to the nearest edge of a source pixel.
     */
    if (filter == FILTER_SHARP && to < from) {
        start = (start + to / 2) / to * to;
        end = (end + to / 2) / to * to;
    }

    int64_t length = end - start;
    struct taps taps = {.first = (int)(start / to)};
    int given = 0;

    taps.count = min_int((int)((end - 1) / to) - taps.first + 1, MAX_TAPS);
    for (int i = 0; i < taps.count; i++) {
        int64_t covered = i + 1 < taps.count ? (int64_t)(taps.first + i + 1) * to - start : length;
        int share = (int)(((covered << WEIGHT_BITS) + length / 2) / length);

        taps.weights[i] = (uint8_t)(share - given);
        given = share;
    }
    return taps;
}

static void mixer_init(struct mixer *mixer)
{
    for (int level = 0; level <= UINT8_MAX; level++) {
        mixer->square[level] = (uint8_t)(level * level / UINT8_MAX);
        mixer->root[level] =
            (uint8_t)((int)(sqrt((double)level / UINT8_MAX) * LEVELS + 0.5) * UINT8_MAX / LEVELS);
    }
}

static inline uint64_t to_sum(const struct mixer *mixer, uint32_t rgb)
{
    rgb ^= mixer->invert;
    return (uint64_t)mixer->square[rgb >> 16 & 0xff] << 2 * SUM_BITS |
           (uint64_t)mixer->square[rgb >> 8 & 0xff] << SUM_BITS | mixer->square[rgb & 0xff];
}

static inline uint32_t from_sum(const struct mixer *mixer, uint64_t sum)
{
    sum >>= 2 * WEIGHT_BITS;
    return (uint32_t)(mixer->root[sum >> 2 * SUM_BITS] << 16 |
                      mixer->root[sum >> SUM_BITS & 0xff] << 8 | mixer->root[sum & 0xff]) ^
           mixer->invert;
}

/* Makes one new row from the rows `down`. `sums` has room for a row of the source. */
static void mix_row(const struct mixer *mixer, const struct image *source, const struct taps *down,
                    const struct taps *across, int width, uint64_t *sums, uint32_t *row)
{
    int left = across[0].first, right = across[width - 1].first + across[width - 1].count;

    memset(sums + left, 0, (size_t)(right - left) * sizeof *sums);
    for (int i = 0; i < down->count; i++) {
        const uint32_t *pixels = image_row(source, down->first + i);

        for (int x = left; x < right; x++)
            sums[x] += to_sum(mixer, pixels[x]) * down->weights[i];
    }
    for (int x = 0; x < width; x++) {
        uint64_t sum = 0;

        for (int i = 0; i < across[x].count; i++)
            sum += sums[across[x].first + i] * across[x].weights[i];
        row[x] = from_sum(mixer, sum);
    }
}

static void copy_row(const uint32_t *pixels, const struct taps *across, int width, uint32_t *row)
{
    for (int x = 0; x < width; x++)
        row[x] = pixels[across[x].first] & RGB_MASK;
}

/* Returns the end of the run of new pixels, from `x` on, whose `pixels` have the same flags. */
static int run_end(const uint32_t *pixels, const struct taps *across, int x, int width)
{
    uint32_t flags = pixels[across[x].first] & SCALE_FLAGS;

    while (x < width && (pixels[across[x].first] & SCALE_FLAGS) == flags)
        x++;
    return x;
}

void scale_image(const struct image *source, uint32_t background, struct rectangle place,
                 struct rectangle area, struct image *part)
{
    int left = max_int(area.x, place.x), top = max_int(area.y, place.y);
    int width = min_int(area.x + area.width, place.x + place.width) - left;
    int bottom = min_int(area.y + area.height, place.y + place.height);
    bool is_multiple = place.width % source->width == 0 && place.height % source->height == 0;
    uint32_t ink = rgb_opposite(background);
    struct mixer mixer;

    image_resize(part, area.width, area.height);
    memset(part->pixels, 0, (size_t)area.width * (size_t)area.height * sizeof *part->pixels);
    if (width <= 0)
        return;

    struct taps *across[FILTERS], down[FILTERS];
    uint64_t *sums = xcalloc((size_t)source->width, sizeof *sums);

    mixer_init(&mixer);
    for (enum filter filter = 0; filter < FILTERS; filter++) {
        across[filter] = xcalloc((size_t)width, sizeof(struct taps));
        for (int x = 0; x < width; x++)
            across[filter][x] = taps_of(filter, left - place.x + x, source->width, place.width);
    }
    for (int y = top; y < bottom; y++) {
        for (enum filter filter = 0; filter < FILTERS; filter++)
            down[filter] = taps_of(filter, y - place.y, source->height, place.height);

        const uint32_t *pixels = image_row(source, down[FILTER_SHARP].first);
        uint32_t *row = image_row(part, y - area.y) + (left - area.x);

        if (is_multiple) {
            copy_row(pixels, across[FILTER_SHARP], width, row);
            continue;
        }
        for (int x = 0, end; x < width; x = end) {
            uint32_t first = pixels[across[FILTER_SHARP][x].first];
            enum filter filter = first & SCALE_SMOOTH ? FILTER_SMOOTH : FILTER_SHARP;

            mixer.invert = first & SCALE_REVERSE ? ink : ink ^ RGB_MASK;
            end = run_end(pixels, across[FILTER_SHARP], x, width);
            mix_row(&mixer, source, &down[filter], across[filter] + x, end - x, sums, row + x);
        }
    }
    free(across[FILTER_SHARP]);
    free(across[FILTER_SMOOTH]);
    free(sums);
}
