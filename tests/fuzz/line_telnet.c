/*
 * Fuzzes what looks at a host's bytes before the model does. Telnet must give the same data and
 * answers wherever the bytes are split. The data then goes to the detector of ANSI codes, and to
 * the watcher for the end of a transfer.
 */
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "src/capture/ansi_detect.h"
#include "src/line/telnet.h"
#include "src/session/transfer_end.h"
#include "tests/fuzz/fuzz.h"

struct result {
    struct buffer data, wire;
};

static struct result receive(const uint8_t *bytes, size_t size, size_t step)
{
    struct line_settings settings = {
        .host = {.term = "fuzz", .raw_output = size % 2, .binary_addresses = size / 2 % 2},
        .telnet_nul = (enum telnet_nul)(size / 4 % 3),
        .rows = 24,
        .cols = 255};
    struct result result = {0};
    struct buffer piece = {0};
    struct telnet_client *client = telnet_client_new(&settings, &result.wire);

    if (size % 5 == 0)
        telnet_client_set_raw(client, true);
    for (size_t at = 0; at < size; at += step) {
        buffer_truncate(&piece, 0);
        buffer_append(&piece, bytes + at, min_size(step, size - at));
        buffer_append(&result.data, piece.bytes,
                      telnet_client_receive(client, piece.bytes, piece.length));
    }
    telnet_client_send(client, bytes, size, false);
    telnet_client_free(client);
    buffer_free(&piece);
    return result;
}

static void require_same(struct buffer *a, struct buffer *b)
{
    if (a->length != b->length || memcmp(buffer_string(a), buffer_string(b), a->length) != 0)
        abort();
    buffer_free(a);
    buffer_free(b);
}

static void detect_ansi(const struct buffer *data)
{
    static struct model *model;
    const uint8_t *bytes = (const uint8_t *)buffer_string(data);
    struct ansi_detect detector = {0};
    size_t half = data->length / 2;
    char advice[200];

    if (!model)
        model = model_new(&tdv2115_type);
    ansi_detect_scan(&detector, bytes, half);
    ansi_detect_scan(&detector, bytes + half, data->length - half);
    ansi_detect_advise(&detector, model, advice, sizeof advice);
    ansi_detect_free(&detector);
}

/* Each '|' ends a turn, and the transfer program and the host take turns. */
static void watch_transfer(const struct buffer *data)
{
    struct transfer_end end = {0};
    const char *lost;

    for (size_t at = 0, turn = 0, length; at < data->length; at += length + 1, turn++) {
        const uint8_t *bytes = data->bytes + at, *bar = memchr(bytes, '|', data->length - at);

        length = bar ? (size_t)(bar - bytes) : data->length - at;
        if (length == 0)
            transfer_end_give_up(&end);
        else if (turn % 2 == 0)
            transfer_end_sent(&end, bytes, length);
        else if (transfer_end_received(&end, bytes, length, &lost) > length || !lost)
            abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Longer input could reach the limit on answers, which is checked once a read. */
    size = min_size(size, TELNET_CLIENT_ANSWER_LIMIT / 4);
    struct result whole = receive(data, size, size), split = receive(data, size, 1);

    telnet_is_negotiating(data, size);
    detect_ansi(&whole.data);
    watch_transfer(&whole.data);
    require_same(&whole.data, &split.data);
    require_same(&whole.wire, &split.wire);
    return 0;
}
