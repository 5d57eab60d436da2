/* The page of cells that the models share. */
#include <criterion/criterion.h>
#include <string.h>

#include "models/grid.h"

enum { ROWS = 5, CELLS = ROWS * GRID_COLS };

Test(grid, a_run_stops_at_every_byte_that_is_not_printable)
{
    for (int byte = 0; byte < 256; byte++)
        for (size_t place = 0; place < 20; place++) {
            uint8_t text[20];
            uint16_t cells[20] = {0};
            size_t expected = byte >= 0x20 && byte <= 0x7e ? sizeof text : place;

            memset(text, '~', sizeof text);
            text[place] = (uint8_t)byte;
            if (printable_run(text, sizeof text) != expected ||
                grid_put_run(cells, text, sizeof text, 0x100) != expected ||
                cells[place] != (expected == place ? 0 : (0x100 | byte)))
                cr_assert_fail("byte %02x at %zu", byte, place);
        }
}

Test(grid, edits_agree_with_a_flat_array)
{
    struct grid grid;
    uint16_t flat[CELLS] = {0};
    uint64_t seed = 1;

    grid_init(&grid, ROWS, 0);
    for (uint16_t step = 1; step < 2000; step++) {
        int from = (int)random_below(&seed, CELLS);
        int to = from + 1 + (int)random_below(&seed, (uint32_t)(CELLS - from));
        size_t moved = (size_t)(to - from - 1) * sizeof *flat;

        if (step % 50 == 0) {
            grid_scroll_up(&grid, 0, ROWS, 0);
            memmove(flat, flat + GRID_COLS, (CELLS - GRID_COLS) * sizeof *flat);
            memset(flat + CELLS - GRID_COLS, 0, GRID_COLS * sizeof *flat);
        } else if (step % 37 == 0) {
            grid_fill(&grid, from, to, step);
            while (from < to)
                flat[from++] = step;
        } else if (step % 2) {
            grid_insert(&grid, from, to, step);
            memmove(flat + from + 1, flat + from, moved);
            flat[from] = step;
        } else {
            grid_delete(&grid, from, to, step);
            memmove(flat + from, flat + from + 1, moved);
            flat[to - 1] = step;
        }
        for (int i = 0; i < CELLS; i++)
            if (grid_read(&grid, i) != flat[i])
                cr_assert_fail("step %d, cell %d", step, i);
    }
}
