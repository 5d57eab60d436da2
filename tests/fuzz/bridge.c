/*
 * The first byte picks a terminal. The rest is cut at each FF byte: a piece is a program's output,
 * which must appear, and is then read as the terminal's keys and as its block.
 */
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "src/bridge/block.h"
#include "src/bridge/keys.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/bridge_fixture.h"

static void take_piece(struct bridge_fixture *fixture, struct keys *keys, const uint8_t *piece,
                       size_t length)
{
    const struct remote_screen *screen = painter_screen(fixture->painter);
    struct buffer typed = {0};

    bridge_fixture_show(fixture, piece, length);
    if (bridge_fixture_first_wrong_cell(fixture) >= 0 || !bridge_fixture_cursor_is_right(fixture) ||
        fixture->remote->frame.unknown)
        abort();
    keys_receive(keys, piece, length);
    keys_flush(keys);
    block_to_keys(block_find_typing(screen, piece, length), &typed);
    if (typed.length > length + 1)
        abort();
    block_ran_on(screen, piece, length);
    buffer_free(&typed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0 || !registry_at(data[0] & 0x0f))
        return 0;
    struct bridge_fixture *fixture =
        bridge_fixture_new(registry_at(data[0] & 0x0f), NULL, data[0] & 0x10);
    const struct caps *caps = painter_screen(fixture->painter)->caps;
    struct keys keys = {fixture->source, caps->glyphs, ASCII_BS};

    fixture->budget = data[0] & 0x20 ? 40 : SIZE_MAX;
    keys_learn(&keys, caps, fixture->suited);
    for (size_t at = 1, length; at < size; at += length + 1) {
        const uint8_t *end = memchr(data + at, 0xff, size - at);

        length = end ? (size_t)(end - data) - at : size - at;
        take_piece(fixture, &keys, data + at, length);
    }
    bridge_fixture_free(fixture);
    return 0;
}
