/*
 * The body of a SCROLLBACK is whether it is a refusal, the scrollback's limit, the number to ask
 * for next (or 0 if no older row is kept), and then rows as strings, newest first.
 */
#include "src/server/scrollback_sync.h"

#include "models/utf8.h"

/* A part ends with the row that takes it past PART_SIZE. */
enum { PART_SIZE = 64 << 10, ROW_LIMIT = FRAME_MAX_COLS * 2 * UTF8_MAX };

void scrollback_sync_put(const struct scrollback *scrollback, uint64_t before, struct buffer *out)
{
    const struct scrollback *rows = scrollback ? scrollback : &(struct scrollback){0};
    uint64_t end = before == 0 || before > rows->end ? rows->end : before, first = end;
    size_t start = wire_begin(out, MESSAGE_SCROLLBACK), length;

    for (size_t size = 0; first > rows->first && size < PART_SIZE; size += length + 1)
        scrollback_row(rows, --first, &length);
    wire_put_number(out, !scrollback);
    wire_put_number(out, rows->limit);
    wire_put_number(out, first > rows->first ? first : 0);
    while (end > first) {
        const char *text = scrollback_row(rows, --end, &length);

        wire_put_number(out, length);
        buffer_append(out, text, length);
    }
    wire_end(out, start);
}

bool scrollback_sync_read(struct scrollback_fetch *fetch, struct wire *message)
{
    fetch->refused = wire_number(message, true);
    fetch->newest_first.limit = (size_t)wire_number(message, SCROLLBACK_MAX_ROWS);
    /* Each part must lead further back, so that the fetching ends. */
    fetch->before = wire_number(message, fetch->before - 1);
    fetch->complete = fetch->before == 0;
    while (!message->bad && message->at < message->end) {
        size_t length = (size_t)wire_number(message, ROW_LIMIT);
        const uint8_t *text = wire_bytes(message, length);

        if (text)
            scrollback_add(&fetch->newest_first, (const char *)text, length);
    }
    return !message->bad;
}

struct scrollback scrollback_sync_finish(struct scrollback_fetch *fetch)
{
    struct scrollback *fetched = &fetch->newest_first, rows = {.limit = fetched->limit};
    size_t length;

    for (uint64_t number = fetched->end; number > fetched->first; number--) {
        const char *text = scrollback_row(fetched, number - 1, &length);

        scrollback_add(&rows, text, length);
    }
    scrollback_clear(fetched);
    *fetch = (struct scrollback_fetch){0};
    return rows;
}
