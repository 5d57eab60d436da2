/* An image is sent as a PNG file with a palette, in base64, in chunks. */
#include "src/picture/kitty.h"

#include <inttypes.h>
#include <png.h>
#include <stdlib.h>

#include "models/colour.h"
#include "src/base/fail.h"

/* The protocol allows 4096 characters in a chunk. */
enum { CHUNK_BYTES = 4096 / 4 * 3 };

/* Returns an allocated PNG file. Writing one to memory fails only if memory has run out. */
static uint8_t *make_png(const struct indexed_image *indexed, size_t *length)
{
    uint8_t palette[IMAGE_MAX_COLOURS][3];
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)indexed->width,
                     .height = (png_uint_32)indexed->height,
                     .format = PNG_FORMAT_RGB_COLORMAP,
                     .flags = PNG_IMAGE_FLAG_FAST,
                     .colormap_entries = (png_uint_32)indexed->colours};

    for (int i = 0; i < indexed->colours; i++)
        for (int channel = 0; channel < 3; channel++)
            palette[i][channel] = (uint8_t)colour_channel(indexed->palette[i], channel);
    *length = PNG_IMAGE_PNG_SIZE_MAX(png);

    uint8_t *bytes = xcalloc(*length, 1);

    if (!png_image_write_to_memory(&png, bytes, length, 0, indexed->pixels, 0, palette))
        abort();
    return bytes;
}

static void put_base64(const uint8_t *bytes, size_t length, struct buffer *output)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

    for (size_t at = 0; at < length; at += 3) {
        size_t count = min_size(length - at, 3);
        char text[] = "====";
        uint32_t bits = 0;

        for (size_t i = 0; i < count; i++)
            bits |= (uint32_t)bytes[at + i] << (16 - 8 * i);
        for (size_t i = 0; i <= count; i++)
            text[i] = digits[bits >> (18 - 6 * i) & 0x3f];
        buffer_append(output, text, 4);
    }
}

void kitty_encode(const struct image *image, uint32_t id, int cols, struct buffer *output)
{
    struct indexed_image indexed;
    size_t length;

    image_index(image, IMAGE_MAX_COLOURS, &indexed);

    uint8_t *png = make_png(&indexed, &length);

    for (size_t at = 0; at < length; at += CHUNK_BYTES) {
        buffer_printf(output, "\033_G");
        if (at == 0)
            buffer_printf(output, "a=T,f=100,i=%" PRIu32 ",c=%d,r=1,C=1,", id, cols);
        buffer_printf(output, "q=2,m=%d;", length - at > CHUNK_BYTES);
        put_base64(png + at, min_size(length - at, CHUNK_BYTES), output);
        buffer_printf(output, "\033\\");
    }
    free(png);
    free(indexed.pixels);
}

void kitty_delete(uint32_t id, struct buffer *output)
{
    buffer_printf(output, "\033_Ga=d,d=I,i=%" PRIu32 ",q=2\033\\", id);
}
