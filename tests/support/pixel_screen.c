#include "tests/support/pixel_screen.h"

#include <criterion/criterion.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/shell.h"

#define ST "\033\\"

void png_file_read(const char *path, struct image *image)
{
    png_image png = {.version = PNG_IMAGE_VERSION};

    cr_assert(png_image_begin_read_from_file(&png, path), "%s: %s", path, png.message);
    png.format = PNG_FORMAT_RGBA;
    image_resize(image, (int)png.width, (int)png.height);
    cr_assert(png_image_finish_read(&png, NULL, image->pixels, 0, NULL));
    for (uint32_t *pixel = image->pixels; pixel < image_row(image, image->height); pixel++) {
        const uint8_t *rgba = (const uint8_t *)pixel;

        *pixel = (uint32_t)(rgba[0] << 16 | rgba[1] << 8 | rgba[2]);
    }
}

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static long value_of(const char *command, const char *key)
{
    const char *found = strstr(command, key);

    cr_assert(found && found < strstr(command, ST), "a kitty command lacks %s", key);
    return strtol(found + strlen(key), NULL, 10);
}

static void remove_images(struct pixel_screen *screen, long id)
{
    size_t kept = 0;

    for (size_t i = 0; i < screen->count; i++)
        if (screen->images[i].id == id)
            free(screen->images[i].image.pixels);
        else
            screen->images[kept++] = screen->images[i];
    screen->count = kept;
}

/* Writes the payload of the chunks at `text` to patch.png. */
static void decode_kitty(const char *text)
{
    struct buffer payload = {0};

    for (bool more = true; more; text = strstr(text, ST) + strlen(ST)) {
        const char *start = strchr(text, ';') + 1;
        size_t length = (size_t)(strstr(text, ST) - start);

        cr_assert_leq(length, 4096);
        buffer_append(&payload, start, length);
        more = value_of(text, ",m=");
    }
    file_write("patch.txt", payload.bytes, payload.length);
    buffer_free(&payload);
    cr_assert_eq(shell("base64 -d <patch.txt >patch.png").status, 0);
}

/* Adds the image at `text`, which comes after the CUP that places it. */
static void add_image(struct pixel_screen *screen, const char *cup, const char *text)
{
    cr_assert_lt(screen->count, PIXEL_SCREEN_MAX_IMAGES);

    struct placed_image *placed = &screen->images[screen->count++];

    *placed = (struct placed_image){
        .x = (int)(strtol(strchr(cup, ';') + 1, NULL, 10) - 1) * screen->cell_width,
        .y = (int)(strtol(cup + 2, NULL, 10) - 1) * screen->cell_height};
    if (text[1] == 'P') {
        file_write("patch.six", text, (size_t)(strstr(text, ST) - text) + strlen(ST));
        cr_assert_eq(shell("sixel2png -i patch.six -o patch.png").status, 0);
    } else {
        placed->id = value_of(text, ",i=");
        decode_kitty(text);
    }
    png_file_read("patch.png", &placed->image);
    screen->bottom = max_int(screen->bottom, placed->y + placed->image.height);
}

/* Follows the sequence at `text`. Returns false if it is not complete yet. */
static bool follow_sequence(struct pixel_screen *screen, const char *text)
{
    if (starts_with("\033[2J", text) || starts_with("\033_Ga=d", text) ||
        starts_with("\0337", text))
        return false;
    if (starts_with(text, "\033[2J")) {
        remove_images(screen, 0);
    } else if (starts_with(text, "\033_Ga=d")) {
        if (!strstr(text, ST))
            return false;
        remove_images(screen, value_of(text, ",i="));
    } else if (starts_with(text, "\0337")) {
        if (!strstr(text, "\0338"))
            return false;

        const char *image = strchr(text + 3, '\033');

        if (starts_with(image, "\033P") || starts_with(image, "\033_G"))
            add_image(screen, text + 2, image);
    }
    return true;
}

void pixel_screen_follow(struct pixel_screen *screen, const struct buffer *output)
{
    const char *text = buffer_string(output);

    for (; screen->seen < output->length; screen->seen++)
        if (text[screen->seen] == '\033' && !follow_sequence(screen, text + screen->seen))
            return;
}

int32_t pixel_screen_at(const struct pixel_screen *screen, int x, int y)
{
    for (size_t i = screen->count; i-- > 0;) {
        const struct placed_image *placed = &screen->images[i];

        if (y >= placed->y && y < placed->y + placed->image.height && x >= placed->x &&
            x < placed->x + placed->image.width)
            return (int32_t)image_row(&placed->image, y - placed->y)[x - placed->x];
    }
    return -1;
}

void pixel_screen_free(struct pixel_screen *screen)
{
    while (screen->count > 0)
        remove_images(screen, screen->images[0].id);
}
