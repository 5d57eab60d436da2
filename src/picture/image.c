/* Counts an image's colours in a hash table, and keeps the commonest as its palette. */
#include "src/picture/image.h"

#include <stdlib.h>

#include "models/colour.h"
#include "src/base/fail.h"

enum { SLOT_BITS = 11, SLOTS = 1 << SLOT_BITS, MAX_COUNTED = SLOTS / 2 };

struct colour_count {
    uint32_t rgb;
    uint32_t count; /* 0 in an empty slot */
    int index;      /* in the palette */
};

void image_resize(struct image *image, int width, int height)
{
    image->pixels = xreallocarray(image->pixels, (size_t)width * (size_t)height, sizeof(uint32_t));
    image->width = width;
    image->height = height;
}

/* Returns the slot that holds `rgb`, or the empty one in which it belongs. */
static struct colour_count *find(struct colour_count *slots, uint32_t rgb)
{
    uint32_t slot = rgb * 0x9e3779b1U >> (32 - SLOT_BITS);

    while (slots[slot].count > 0 && slots[slot].rgb != rgb)
        slot = (slot + 1) % SLOTS;
    return &slots[slot];
}

/* Counts the first MAX_COUNTED colours, and lists them in `found`. Returns how many there are. */
static size_t count_colours(const struct image *image, struct colour_count *slots,
                            struct colour_count *found)
{
    const uint32_t *end = image_row(image, image->height);
    size_t count = 0;

    for (const uint32_t *pixel = image->pixels; pixel < end; pixel++) {
        struct colour_count *slot = find(slots, *pixel);

        if (slot->count == 0 && count == MAX_COUNTED)
            continue;
        if (slot->count++ == 0)
            slot->rgb = found[count++].rgb = *pixel;
    }
    for (size_t i = 0; i < count; i++)
        found[i].count = find(slots, found[i].rgb)->count;
    return count;
}

static int commoner_first(const void *left, const void *right)
{
    const struct colour_count *a = left, *b = right;

    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    return a->rgb < b->rgb ? -1 : 1;
}

static int nearest(const struct indexed_image *indexed, uint32_t rgb)
{
    int best = 0;

    for (int i = 1; i < indexed->colours; i++)
        if (colour_distance(rgb, indexed->palette[i], METRIC_PERCEPTUAL) <
            colour_distance(rgb, indexed->palette[best], METRIC_PERCEPTUAL))
            best = i;
    return best;
}

void image_index(const struct image *image, int limit, struct indexed_image *indexed)
{
    struct colour_count slots[SLOTS] = {0}, found[MAX_COUNTED];
    size_t size = (size_t)image->width * (size_t)image->height;
    size_t count = count_colours(image, slots, found);

    *indexed = (struct indexed_image){image->width, image->height, xcalloc(size, 1),
                                      min_int((int)count, min_int(limit, IMAGE_MAX_COLOURS))};
    qsort(found, count, sizeof *found, commoner_first);
    for (int i = 0; i < (int)count; i++) {
        if (i < indexed->colours)
            indexed->palette[i] = found[i].rgb;
        find(slots, found[i].rgb)->index =
            i < indexed->colours ? i : nearest(indexed, found[i].rgb);
    }
    for (size_t i = 0; i < size; i++) {
        const struct colour_count *slot = find(slots, image->pixels[i]);

        indexed->pixels[i] =
            (uint8_t)(slot->count > 0 ? slot->index : nearest(indexed, image->pixels[i]));
    }
}
