/* Tests the helpers that pass rows to a sink, the scrollback, and its copying to a client. */
#include <criterion/criterion.h>
#include <string.h>

#include "models/history.h"
#include "models/registry.h"
#include "src/server/scrollback_sync.h"

static void append_row(void *context, const char *text, size_t length)
{
    buffer_append(context, text, length);
    buffer_append_byte(context, '\n');
}

/* Makes the row numbered `number`: the number, padded to a width of up to `widest`. */
static void make_row(struct buffer *row, uint64_t number, uint32_t widest)
{
    uint64_t seed = number;

    buffer_truncate(row, 0);
    if (number % 7 != 0)
        buffer_printf(row, "%*u", (int)random_below(&seed, widest), (unsigned)number);
}

static void add_rows(struct scrollback *scrollback, int count, uint32_t widest)
{
    struct buffer row = {0};

    while (count-- > 0) {
        make_row(&row, scrollback->end, widest);
        scrollback_add(scrollback, buffer_string(&row), row.length);
    }
    buffer_free(&row);
}

/* Expects the kept rows to be those that make_row makes, ending with the number before `end`. */
static void expect_rows(const struct scrollback *scrollback, uint64_t end, uint32_t widest)
{
    struct buffer row = {0};
    size_t length;

    for (uint64_t number = scrollback->end; number > scrollback->first; number--) {
        const char *text = scrollback_row(scrollback, number - 1, &length);

        make_row(&row, --end, widest);
        if (length != row.length || memcmp(text, buffer_string(&row), length) != 0)
            cr_assert_fail("row %u differs", (unsigned)end);
    }
    buffer_free(&row);
}

Test(history, the_newest_rows_are_kept_in_memory_that_stays_flat)
{
    static const size_t limits[] = {0, 1, 256, 257, 3000};

    for (size_t i = 0; i < COUNT(limits); i++) {
        struct scrollback scrollback = {.limit = limits[i]};

        add_rows(&scrollback, 30000, 80);
        cr_expect_eq(scrollback.end - scrollback.first, limits[i]);
        expect_rows(&scrollback, 30000, 80);
        cr_expect_lt(scrollback.text_size, limits[i] * 80 + (32 << 10));
        scrollback_clear(&scrollback);
    }
}

Test(history, very_wide_rows_are_bounded_by_their_bytes)
{
    struct scrollback scrollback = {.limit = 1000};

    add_rows(&scrollback, 3000, 4000);
    cr_expect(scrollback.end - scrollback.first > 100 && scrollback.end - scrollback.first < 250);
    expect_rows(&scrollback, 3000, 4000);
    cr_expect_lt(scrollback.text_size, (size_t)2 * 1000 * SCROLLBACK_BYTES_PER_ROW);
    scrollback_clear(&scrollback);
}

Test(history, a_page_ends_at_its_last_text_and_hides_what_is_invisible)
{
    struct buffer text = {0};
    struct frame frame = {0};

    frame_reset(&frame, 5, 4);
    *frame_cell(&frame, 1, 0) = (struct cell){u'█', .attrs = ATTR_INVISIBLE};
    *frame_cell(&frame, 1, 1) = (struct cell){'e', .combining = 0x301};
    *frame_cell(&frame, 2, 0) = (struct cell){u'日', .flags = CELL_WIDE};
    *frame_cell(&frame, 2, 1) = (struct cell){' ', .flags = CELL_COVERED};
    *frame_cell(&frame, 2, 2) = (struct cell){'!'};
    *frame_cell(&frame, 3, 0) = (struct cell){'x', .attrs = ATTR_INVISIBLE};
    history_add_frame(&(struct model_sink){&text, .history = append_row}, &frame);
    cr_expect_str_eq(buffer_string(&text), "\n e\u0301\n日!\n");
    frame_free(&frame);
    buffer_free(&text);
}

Test(history, only_plain_cells_take_the_fast_way)
{
    struct model *model = model_new(registry_reference());
    uint16_t cells[20] = {'a', 0, 'b' | 0x100, [17] = '~', ' '};
    struct buffer text = {0};

    model->sink = (struct model_sink){&text, .history = append_row};
    cr_expect_not(history_add_plain(model, cells, 20, 0));
    cr_expect(history_add_plain(model, cells, 20, 0x100));
    cells[19] = ASCII_DEL;
    cr_expect_not(history_add_plain(model, cells, 20, 0x100));
    cr_expect_str_eq(buffer_string(&text), "a b              ~\n");
    model_free(model);
    buffer_free(&text);
}

/* Copies `scrollback` part by part, while `added` rows arrive after each part. */
static struct scrollback fetch_rows(struct scrollback *scrollback, int added)
{
    struct scrollback_fetch fetch = {0};
    struct buffer bytes = {0};
    struct wire message;

    while (!fetch.complete) {
        scrollback_sync_put(scrollback, fetch.before, &bytes);
        cr_assert_eq(wire_take(&bytes, 128 << 10, &message), WIRE_MESSAGE);
        cr_assert(scrollback_sync_read(&fetch, &message));
        add_rows(scrollback, added, 80);
    }
    buffer_free(&bytes);
    return scrollback_sync_finish(&fetch);
}

Test(history, a_client_gets_every_row_or_in_a_flood_the_newest_without_a_gap)
{
    struct scrollback scrollback = {.limit = 10000};

    add_rows(&scrollback, 12345, 80);
    struct scrollback copy = fetch_rows(&scrollback, 0);
    cr_expect_eq(copy.end - copy.first, 10000);
    expect_rows(&copy, 12345, 80);
    scrollback_clear(&copy);

    copy = fetch_rows(&scrollback, 3000);
    cr_expect(copy.end - copy.first > 3000 && copy.end - copy.first < 10000);
    expect_rows(&copy, 12345, 80);
    scrollback_clear(&copy);
    scrollback_clear(&scrollback);
}
