#include "tests/unit/picture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "models/utf8.h"

void picture_start(struct frame *frame, int rows, int cols, enum test_colour colour)
{
    static const uint32_t palette[FRAME_PALETTE_SIZE] = {0xffffff, 0xff0000, 0x00ff00, 0x0000ff,
                                                         0xffff00, 0x00ffff, 0xff00ff, 0x000000};

    frame_reset(frame, rows, cols);
    memcpy(frame->palette, palette, sizeof palette);
    for (int i = 0; i < rows * cols; i++)
        memset(frame_add_tile(frame, i / cols, i % cols), colour, sizeof(struct tile));
}

void picture_plot(struct frame *frame, int x, int y, enum test_colour colour)
{
    frame_add_tile(frame, y / TILE_HEIGHT, x / TILE_WIDTH)->pixel[y % TILE_HEIGHT][x % TILE_WIDTH] =
        colour;
}

void picture_hatch(struct frame *frame, struct segment corners, int period, enum test_colour colour)
{
    for (int y = corners.y0; y <= corners.y1; y++)
        for (int x = corners.x0; x <= corners.x1; x++)
            if ((x + y % TILE_HEIGHT) % period == 0)
                picture_plot(frame, x, y, colour);
}

bool picture_along(struct segment line, int step, int *x, int *y)
{
    int steps = max_int(1, max_int(abs(line.x1 - line.x0), abs(line.y1 - line.y0)));

    *x = line.x0 + (int)lround((double)(line.x1 - line.x0) * step / steps);
    *y = line.y0 + (int)lround((double)(line.y1 - line.y0) * step / steps);
    return step <= steps;
}

void picture_line(struct frame *frame, struct segment line, enum test_colour colour)
{
    for (int step = 0, x, y; picture_along(line, step, &x, &y); step++)
        picture_plot(frame, x, y, colour);
}

void picture_text(struct frame *frame, int row, int col, const char *text)
{
    while (*text)
        *frame_cell(frame, row, col++) = (struct cell){.glyph = utf8_next(&text)};
}
