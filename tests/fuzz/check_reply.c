/*
 * Fuzzes the checker's ECMA-48 reader, and its reader of cursor reports. The first line of input is
 * the form of a report, as in u6, and the rest is what the terminal sends.
 */
#include <stdlib.h>
#include <string.h>

#include "src/check/remote.h"
#include "tests/fuzz/fuzz.h"

/* The codes must cover the bytes exactly, and each must hold at least one. */
static void read_codes(const char *bytes, size_t length)
{
    struct ecma48_reader reader = {bytes, bytes + length};
    struct buffer normal = {0};
    size_t covered = 0;

    for (struct ecma48_code code; ecma48_next(&reader, &code); covered += code.length)
        if (!code.length || code.bytes != bytes + covered)
            abort();
    if (covered != length)
        abort();
    ecma48_normalise(bytes, length, &normal);
    buffer_free(&normal);
}

static struct buffer reply;

/* The terminal sends all of `reply` as soon as it is written to. */
static void answer(struct remote *remote, const void *bytes, size_t length)
{
    (void)bytes, (void)length;
    remote_receive(remote, (const uint8_t *)buffer_string(&reply), reply.length);
    buffer_truncate(&reply, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct remote_ops ops = {.write = answer};
    const uint8_t *newline = size ? memchr(data, '\n', size) : NULL;

    if (!newline)
        return 0;
    read_codes((const char *)data, size);

    char *form = strndup((const char *)data, (size_t)(newline - data));
    struct line line = {.state = LINE_DOWN};
    struct remote remote = {.ops = &ops, .line = &line, .answer = form, .column_first = size % 2};

    buffer_append(&reply, newline + 1, size - (size_t)(newline + 1 - data));
    buffer_printf(&remote.query, "\033[6n");
    remote_ask(&remote, size % 3 ? "" : "\033[6n");
    buffer_free(&remote.query);
    buffer_free(&remote.received);
    free(form);
    return 0;
}
