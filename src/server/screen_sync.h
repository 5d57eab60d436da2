/*
 * A session's screen, carried to its windows. The source encodes each row once and notes when it
 * last changed, so one number says what a window lacks, however many frames it has missed.
 */
#ifndef SERVER_SCREEN_SYNC_H
#define SERVER_SCREEN_SYNC_H

#include "src/server/protocol.h"

/* All that a window shows. All zeros is an empty one. */
struct mirror {
    struct frame frame;
    char state[PROTOCOL_TEXT_SIZE]; /* of the line and the files, for the bar */
    bool urgent;
    bool line_down, reconnects;
    unsigned windows;
};

struct mirror_part {
    struct buffer bytes;
    uint64_t edition; /* in which it last changed */
};

/* All zeros is one with no edition yet. */
struct mirror_source {
    uint64_t edition; /* counts the updates that changed something */
    int rows;
    struct mirror_part head, row[FRAME_MAX_ROWS];
    struct buffer scratch;
};

void mirror_update(struct mirror_source *source, const struct mirror *mirror);
int mirror_rows_changed(const struct mirror_source *source, uint64_t since);
/* Appends a STATE for a window that has that edition, or 0 if it has none. */
void mirror_put(const struct mirror_source *source, uint64_t since, struct buffer *out);
void mirror_source_free(struct mirror_source *source);

/* Applies a STATE. Whatever the bytes and the result, the frame is left fit to be drawn. */
bool mirror_read(struct mirror *mirror, struct wire *message, struct error *error);

#endif
