/* Fuzzes the messages that the server sends to a client, and draws the resulting frame. */
#include <stdlib.h>

#include "models/registry.h"
#include "src/picture/zoom.h"
#include "src/server/screen_sync.h"
#include "src/server/scrollback_sync.h"
#include "src/terminfo/catalog.h"
#include "tests/fuzz/fuzz.h"

enum { LARGEST_DRAWN = 4000 };

static void draw(const struct frame *shown)
{
    const struct block_style style = {BLOCKS_DEFAULT, 256};
    struct blocks *blocks = blocks_new();
    struct frame frame = {0};
    char text[OPTION_TEXT_SIZE];

    frame_copy(&frame, shown);
    if (frame.cursor.row >= frame.rows || frame.cursor.col >= frame.cols)
        abort();
    for (size_t i = 0; i < frame.type->option_count; i++)
        option_format(&frame.type->options[i], frame.options[i], text);
    blocks_convert(blocks, &frame, style);
    blocks_free(blocks);
    frame_free(&frame);
}

/* XORs the input onto two valid STATEs, since a fuzzer would never guess the tables' digest. */
static void corrupt_state(const uint8_t *data, size_t size, struct buffer *out)
{
    static struct screen_sync_source source;
    struct model *model = model_new(registry_at(data[0] % 8));
    struct shared_screen screen = {0};

    frame_reset(&screen.frame, 2, 3);
    screen.frame.type = model->type;
    frame_add_tile(&screen.frame, 1, 1);
    screen_sync_update(&source, &screen);
    screen_sync_put(&source, 0, out);
    screen_sync_put(&source, 0, out);
    for (size_t i = 1; i < size && i <= out->length; i++)
        out->bytes[i - 1] ^= data[i];
    frame_free(&screen.frame);
    model_free(model);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct shared_screen screen = {0};
    struct screen_sync_peer peer = {size % 8 ? PROTOCOL_VERSION : PROTOCOL_FIRST_VERSION};
    struct scrollback_fetch fetch = {0};
    struct buffer in = {0};
    struct exit_message exit_message;
    struct summary summary;
    struct wire message;
    struct error error;

    if (size > 0 && data[0] < 'A')
        corrupt_state(data, size, &in);
    else
        buffer_append(&in, data, size);
    while (wire_take(&in, PROTOCOL_STATE_LIMIT, &message) == WIRE_MESSAGE) {
        if (message.kind == MESSAGE_SUMMARY)
            protocol_read_summary(&message, &summary);
        else if (message.kind == MESSAGE_EXIT)
            protocol_read_exit(&message, &exit_message);
        else if (message.kind == MESSAGE_ENTRY)
            screen_sync_read_entry(&peer, &message, &error);
        else if (message.kind == MESSAGE_SCROLLBACK)
            scrollback_sync_read(&fetch, &message);
        else
            screen_sync_read(&screen, &peer, &message, &error);
    }
    if (screen.frame.type && screen.frame.rows * screen.frame.cols <= LARGEST_DRAWN)
        draw(&screen.frame);
    frame_free(&screen.frame);
    struct scrollback rows = scrollback_sync_finish(&fetch);
    scrollback_clear(&rows);
    buffer_free(&in);
    catalog_forget();
    return 0;
}
