/*
 * The time to draw the Radiance picture and encode it for a terminal that shows pixels, beside the
 * time to convert it to blocks; and the bytes sent for it and for a character typed over it.
 */
#include <stdio.h>
#include <stdlib.h>

#include "models/registry.h"
#include "src/base/loop.h"
#include "src/picture/blocks.h"
#include "src/picture/overlay.h"
#include "src/picture/scale.h"
#include "tests/bench/process.h"

enum { RUNS = 9, KEYS = 70 };

static const struct window {
    int rows, cols, cell_width, cell_height;
} windows[] = {{24, 80, 6, 13}, {24, 80, 9, 18}, {36, 80, 9, 18}, {36, 80, 18, 36}};

static uint8_t capture[1 << 20];
static size_t capture_length;

static struct model *draw_picture(void)
{
    struct model *model = model_new(&tek4027_type);

    model_preset(model, "command-char=31");
    model_receive(model, capture, capture_length);
    return model;
}

/* Brings `overlay` up to date as the view does, and returns the number of bytes that it takes. */
static size_t show(struct overlay *overlay, const struct model *model, const struct window *size)
{
    struct frame frame = {0}, window = {0};
    struct buffer output = {0};
    struct rectangle place =
        scale_to_fit(model->cols * TILE_WIDTH, model->rows * TILE_HEIGHT,
                     size->cols * size->cell_width, (size->rows - 1) * size->cell_height);

    model_take_frame(model, &frame);
    frame_reset(&window, size->rows, size->cols);
    for (int row = 0; row * size->cell_height < place.height; row++)
        for (int col = 0; col * size->cell_width < place.width; col++)
            frame_cell(&window, row, col)->flags = CELL_PIXELS;
    overlay_update(overlay, &frame, place, &window);
    while (overlay_next(overlay, &output))
        continue;

    size_t length = output.length;

    buffer_free(&output);
    frame_free(&frame);
    frame_free(&window);
    return length;
}

/* Types a line across the middle of the picture. Returns the most bytes that one key took. */
static size_t type_line(struct overlay *overlay, struct model *model, const struct window *size)
{
    static const char move[] = "\037wor k\037jum 17;";
    size_t most = 0;

    model_receive(model, move, sizeof move - 1);
    show(overlay, model, size);
    for (int key = 0; key < KEYS; key++) {
        model_act(model, (struct action){ACTION_CHARACTER, 'a' + key % 26});

        size_t length = show(overlay, model, size);

        most = length > most ? length : most;
    }
    return most;
}

static double time_blocks(void)
{
    double times[RUNS];

    for (size_t run = 0; run < RUNS; run++) {
        int64_t start = clock_now();
        struct model *model = draw_picture();
        struct blocks *blocks = blocks_new();
        struct frame frame = {0};

        model_take_frame(model, &frame);
        blocks_convert(blocks, &frame, (struct block_style){BLOCKS_DEFAULT, COLOURS_DIRECT});
        times[run] = seconds_since(start);
        frame_free(&frame);
        blocks_free(blocks);
        model_free(model);
    }
    return median(times, RUNS);
}

static void measure(enum pixel_protocol protocol, const struct window *size, double blocks)
{
    struct pixel_terminal terminal = {protocol, size->cell_width, size->cell_height,
                                      IMAGE_MAX_COLOURS};
    struct buffer deletions = {0};
    double times[RUNS];
    size_t picture = 0, key = 0;

    for (size_t run = 0; run < RUNS; run++) {
        int64_t start = clock_now();
        struct model *model = draw_picture();
        struct overlay *overlay = overlay_new(terminal);

        picture = show(overlay, model, size);
        times[run] = seconds_since(start);
        if (run == 0)
            key = type_line(overlay, model, size);
        overlay_close(overlay, &deletions);
        model_free(model);
    }
    buffer_free(&deletions);
    printf("%-6s %3dx%-3d %3dx%-3d %6.1f %9.1f %11zu %11zu\n",
           protocol == PROTOCOL_SIXEL ? "sixel" : "kitty", size->cols, size->rows, size->cell_width,
           size->cell_height, median(times, RUNS) * 1000, median(times, RUNS) / blocks, picture,
           key);
}

int main(void)
{
    const char *path = getenv("RADIANCE");
    FILE *stream = path ? fopen(path, "rb") : NULL;

    if (!stream) {
        puts("(the Radiance capture is absent)");
        return 0;
    }
    capture_length = fread(capture, 1, sizeof capture, stream);
    fclose(stream);

    double blocks = time_blocks();

    puts("\nPixels  window    cell     ms  / blocks  picture, B  one key, B");
    for (enum pixel_protocol protocol = PROTOCOL_SIXEL; protocol <= PROTOCOL_KITTY; protocol++)
        for (size_t i = 0; i < COUNT(windows); i++)
            measure(protocol, &windows[i], blocks);
    return 0;
}
