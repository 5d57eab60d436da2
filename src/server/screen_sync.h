/*
 * A session's screen, carried to its windows. The source encodes each row once and notes when it
 * last changed, so one number says what a window lacks, however many frames it has missed.
 */
#ifndef SERVER_SCREEN_SYNC_H
#define SERVER_SCREEN_SYNC_H

#include "src/server/protocol.h"

/* All that a window shows. All zeros is an empty one. */
struct shared_screen {
    struct frame frame;
    char state[PROTOCOL_TEXT_SIZE]; /* of the line and the files, for the bar */
    bool urgent;
    bool line_down, reconnects;
    unsigned viewers;
};

struct screen_sync_part {
    struct buffer bytes;
    uint64_t generation; /* in which it last changed */
};

/* All zeros is one with no edition yet. */
struct screen_sync_source {
    uint64_t generation; /* counts the updates that changed something */
    int rows;
    struct screen_sync_part head, row[FRAME_MAX_ROWS];
    struct buffer scratch;
};

void screen_sync_update(struct screen_sync_source *source, const struct shared_screen *screen);
int screen_sync_rows_changed(const struct screen_sync_source *source, uint64_t since);
/* Appends a STATE for a window that has that edition, or 0 if it has none. */
void screen_sync_put(const struct screen_sync_source *source, uint64_t since, struct buffer *out);
void screen_sync_source_free(struct screen_sync_source *source);

/* Applies a STATE. Whatever the bytes and the result, the frame is left fit to be drawn. */
bool screen_sync_read(struct shared_screen *screen, struct wire *message, struct error *error);

#endif
