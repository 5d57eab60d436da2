/* Telnet: any bytes from the host give the same data and answers, wherever they are split. */
#include <stdlib.h>
#include <string.h>

#include "src/line/telnet.h"
#include "tests/fuzz/fuzz.h"

struct result {
    struct buffer data, wire;
};

static struct result receive(const uint8_t *bytes, size_t size, size_t step)
{
    struct line_settings settings = {
        .host = {.term = "fuzz", .raw_output = size % 2}, .rows = 24, .cols = 255};
    struct result result = {0};
    struct buffer piece = {0};
    struct telnet_client *client = telnet_client_new(&settings, &result.wire);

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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Longer input could reach the limit on answers, which is checked once a read. */
    size = min_size(size, TELNET_CLIENT_ANSWER_LIMIT / 4);
    struct result whole = receive(data, size, size), split = receive(data, size, 1);

    require_same(&whole.data, &split.data);
    require_same(&whole.wire, &split.wire);
    return 0;
}
