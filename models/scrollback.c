#include "models/scrollback.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_RING_SIZE = 256,
    SPARE_BYTES = 16 << 10 /* more than the longest row, so that a small limit still holds it */
};

static uint64_t *start_slot(const struct scrollback *scrollback, uint64_t number)
{
    return &scrollback->starts[number & (scrollback->ring_size - 1)];
}

static uint64_t row_start(const struct scrollback *scrollback, uint64_t number)
{
    return number == scrollback->end ? scrollback->text_end : *start_slot(scrollback, number);
}

static size_t kept_bytes(const struct scrollback *scrollback)
{
    return (size_t)(scrollback->text_end - row_start(scrollback, scrollback->first));
}

static void grow_ring(struct scrollback *scrollback)
{
    size_t size = scrollback->ring_size ? 2 * scrollback->ring_size : FIRST_RING_SIZE;
    uint64_t *starts = must_calloc(size, sizeof *starts);

    for (uint64_t number = scrollback->first; number < scrollback->end; number++)
        starts[number & (size - 1)] = *start_slot(scrollback, number);
    free(scrollback->starts);
    scrollback->starts = starts;
    scrollback->ring_size = size;
}

/*
 * Moves the kept text to the start of the allocation, and makes room for `length` bytes and for
 * half as much again as is kept. Each byte is therefore moved about twice in its life.
 */
static void make_room(struct scrollback *scrollback, size_t length)
{
    size_t kept = kept_bytes(scrollback), wanted = kept + kept / 2 + length + SPARE_BYTES;
    uint64_t base = scrollback->text_end - kept;

    if (kept > 0)
        memmove(scrollback->text, scrollback->text + (base - scrollback->text_base), kept);
    scrollback->text_base = base;
    if (wanted <= scrollback->text_size)
        return;

    char *larger = realloc(scrollback->text, wanted);
    if (!larger)
        abort();
    scrollback->text = larger;
    scrollback->text_size = wanted;
}

void scrollback_add(struct scrollback *scrollback, const char *text, size_t length)
{
    size_t most_bytes = scrollback->limit * SCROLLBACK_BYTES_PER_ROW + SPARE_BYTES;

    if (scrollback->limit == 0)
        return;
    while (scrollback->first < scrollback->end &&
           (scrollback->end - scrollback->first >= scrollback->limit ||
            kept_bytes(scrollback) + length > most_bytes))
        scrollback->first++;
    if (scrollback->end - scrollback->first == scrollback->ring_size)
        grow_ring(scrollback);
    if (scrollback->text_end - scrollback->text_base + length >= scrollback->text_size)
        make_room(scrollback, length);
    memcpy(scrollback->text + (scrollback->text_end - scrollback->text_base), text, length);
    *start_slot(scrollback, scrollback->end++) = scrollback->text_end;
    scrollback->text_end += length;
}

const char *scrollback_row(const struct scrollback *scrollback, uint64_t number, size_t *length)
{
    uint64_t start = row_start(scrollback, number);

    *length = (size_t)(row_start(scrollback, number + 1) - start);
    return scrollback->text + (start - scrollback->text_base);
}

void scrollback_clear(struct scrollback *scrollback)
{
    uint64_t end = scrollback->end;

    free(scrollback->text);
    free(scrollback->starts);
    *scrollback = (struct scrollback){.limit = scrollback->limit, .first = end, .end = end};
}
