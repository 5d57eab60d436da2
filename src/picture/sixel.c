/*
 * A sixel is a column of six pixels, sent as one character. An image is sent in bands of that
 * height, each in one pass for every colour. The first pass fills the band with the commonest
 * colour, and the others print over it.
 */
#include "src/picture/sixel.h"

#include <stdlib.h>
#include <string.h>

#include "models/colour.h"
#include "src/base/fail.h"

/* A run longer than LONGEST_PLAIN_RUN is shorter when it is sent with a repeat count. */
enum { BAND_HEIGHT = 6, EMPTY_SIXEL = '?', LONGEST_PLAIN_RUN = 3, MAX_DIGITS = 10 };

struct band {
    int width;
    uint8_t *sixels; /* a row for each colour; all zeros between bands */
    /* For each colour, the column after its last pixel; 0 if the band does not have it. */
    int ends[IMAGE_MAX_COLOURS];
    char *text; /* room for one pass */
};

static char *put_number(char *text, char introducer, int number)
{
    char digits[MAX_DIGITS];
    int count = 0;

    *text++ = introducer;
    do
        digits[count++] = (char)('0' + number % 10);
    while ((number /= 10) > 0);
    while (count > 0)
        *text++ = digits[--count];
    return text;
}

static char *put_run(char *text, uint8_t sixel, int length)
{
    if (length > LONGEST_PLAIN_RUN) {
        text = put_number(text, '!', length);
        length = 1;
    }
    for (; length > 0; length--)
        *text++ = (char)(EMPTY_SIXEL + sixel);
    return text;
}

/* Returns the end of the run of equal sixels that starts at `x`. Long runs are of empty ones. */
static int run_end(const uint8_t *sixels, int x, int end)
{
    static const uint8_t empty[sizeof(uint64_t)];
    uint8_t sixel = sixels[x++];

    while (sixel == 0 && x + (int)sizeof empty <= end &&
           memcmp(sixels + x, empty, sizeof empty) == 0)
        x += (int)sizeof empty;
    while (x < end && sixels[x] == sixel)
        x++;
    return x;
}

/* Appends the pass of `colour`, after a carriage return, and empties its row of the band. */
static void put_pass(struct band *band, int colour, struct buffer *output)
{
    uint8_t *sixels = band->sixels + colour * band->width;
    char *text = band->text;

    *text++ = '$';
    text = put_number(text, '#', colour);
    for (int x = 0, next; x < band->ends[colour]; x = next) {
        next = run_end(sixels, x, band->ends[colour]);
        text = put_run(text, sixels[x], next - x);
    }
    buffer_append(output, band->text, (size_t)(text - band->text));
    memset(sixels, 0, (size_t)band->ends[colour]);
    band->ends[colour] = 0;
}

static void put_band(struct band *band, const struct indexed_image *image, int top,
                     struct buffer *output)
{
    int height = min_int(BAND_HEIGHT, image->height - top), width = image->width;
    const uint8_t *pixels = image->pixels + (size_t)top * (size_t)width;

    for (int x = 0; x < width; x++) {
        for (int y = 0; y < height; y++) {
            int colour = pixels[y * width + x];

            band->sixels[colour * width + x] |= (uint8_t)(1 << y);
            band->ends[colour] = x + 1;
        }
    }
    buffer_printf(output, "%s#0!%d%c", top > 0 ? "-" : "", width, EMPTY_SIXEL + (1 << height) - 1);
    for (int colour = 1; colour < image->colours; colour++)
        if (band->ends[colour] > 0)
            put_pass(band, colour, output);
}

static int percent(uint32_t rgb, int channel)
{
    return (colour_channel(rgb, channel) * 100 + UINT8_MAX / 2) / UINT8_MAX;
}

void sixel_encode(const struct image *image, int colours, struct buffer *output)
{
    struct indexed_image indexed;
    size_t width = (size_t)image->width;

    image_index(image, colours, &indexed);

    struct band band = {image->width, xcalloc((size_t)indexed.colours, width),
                        .text = xcalloc(width + MAX_DIGITS, 1)};

    /*
     * The 1 before the q leaves unchanged any pixels that the last band does not set. The raster
     * attributes "1;1 make the pixels square.
     */
    buffer_printf(output, "\033P0;1q\"1;1;%d;%d", image->width, image->height);
    for (int i = 0; i < indexed.colours; i++)
        buffer_printf(output, "#%d;2;%d;%d;%d", i, percent(indexed.palette[i], 0),
                      percent(indexed.palette[i], 1), percent(indexed.palette[i], 2));
    for (int top = 0; top < image->height; top += BAND_HEIGHT)
        put_band(&band, &indexed, top, output);
    buffer_printf(output, "\033\\");
    free(band.sixels);
    free(band.text);
    free(indexed.pixels);
}
